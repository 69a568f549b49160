/** Decides what each column means, once, so that no command has to guess again. */

import type { Batch } from "../core/batch.js";
import { type Column, type ColumnRole, columnNamed, isNumeric, namesOf, roleOf, wordsOfName } from "../core/column.js";
import { FortableError, quote } from "../core/errors.js";
import type { TableSource } from "../core/source.js";
import { majority } from "../core/tally.js";
import { instantOfDate } from "../core/time.js";
import { type Vector, valuesOf } from "../core/vector.js";
import { hasUnit } from "./units.js";

const SAMPLE_ROWS = 256;

/** Each is held against the words of a name, joined by blanks. */
const NAMED: [ColumnRole, RegExp][] = [
  // flag, qcflag, CO2_Flag, QC_2
  ["flag", /(\b(qc|qa|qf)|flag)( \d+)?$|^(flag|qc) /],
  // wdir, WD_10m, WindDirection, wind_from_direction
  ["direction", /\b(wd|wdir|wdirn|wnddir|drct|(wind|wnd|w|wave|current|gust) ?(from |to )?(dir|direction))\b/],
  // AZIM, solar_azimuth, TrueHeading, direction
  ["direction", /\b(azim|azimuth|heading|hdg|thdg|bearing)\b|^(dir|direction)$/],
  // long, oblon, GPS_Lon, sample_longitude
  ["longitude", /\b(ob|gps)?(lon|longitude)\b|^(ob|gps ?)?long$/],
];
/** A spread of directions, or a difference of longitudes, is an ordinary number. */
const DERIVED = /\b(std|stdev|sd|sig|sigma|var|sem|err|error|unc|uncertainty|diff|delta|shear|count|n)\b/;
const DEGREES = /^[([]?(°|deg|decimal.?deg)|^$/i;

function declaredRole({ attributes = {}, unit = "", type }: Column): ColumnRole | undefined {
  const standardName = String(attributes.standard_name ?? "");
  if ("flag_values" in attributes || "flag_masks" in attributes || standardName.endsWith("_flag")) return "flag";
  if (standardName === "longitude" || /^degrees?_?e(ast)?$/i.test(unit)) return "longitude";
  const isFromNorth = /^deg(rees?)?[ _]?(T|true|mag(netic)?)$/i.test(unit) && isNumeric({ type });
  return isFromNorth || /_direction$|azimuth_angle$/.test(standardName) ? "direction" : undefined;
}

function namedRole(column: Column): ColumnRole | undefined {
  const words = wordsOfName(column.name).join(" ");
  const [role] = NAMED.find(([, pattern]) => pattern.test(words)) ?? [];
  if (role === undefined || role === "flag") return role;
  const unit = hasUnit(column) ? column.unit : /[([](.*)[)\]]/.exec(column.name)?.[1];
  return isNumeric(column) && !DERIVED.test(words) && DEGREES.test(unit?.trim() ?? "") ? role : undefined;
}

/** The count or the spread of some errors is no error of the count or the spread of their values. */
const FIGURE_OF_ERRORS = /_error_(count|sum|min|max|std|sem|p\d+)$/;

/** `xco2_error` and `xco2(ppm)_error`, and also `xco2_error_x2019`, which belongs to `xco2_x2019`. */
function measuredBy(error: Column, numeric: ReadonlySet<string>): string | undefined {
  if (!isNumeric(error) || !error.name.includes("_error") || FIGURE_OF_ERRORS.test(error.name)) return undefined;
  return [error.name.replace(/_error$/, ""), error.name.replace(/_error(?=[_(])/, "")].find(
    (name) => name !== error.name && numeric.has(name),
  );
}

function holdsTimes(vector: Vector, numRows: number): boolean {
  const texts = valuesOf(vector, Math.min(numRows, SAMPLE_ROWS)).filter(Boolean) as string[];
  return majority(texts, (text) => !Number.isNaN(instantOfDate(text)));
}

/**
 * A role that a step or stored metadata gave stays. The others come from what the file declares, then from the
 * name, and last from the values: `timeTexts` are the places of the columns whose first values are ISO times.
 */
export function withRoles(columns: Column[], timeTexts: readonly number[] = []): Column[] {
  const numeric = new Set(namesOf(columns.filter(isNumeric)));
  const decided = columns.map((column, index): Column => {
    if (roleOf(column)) return column;
    const errorOf = measuredBy(column, numeric);
    if (errorOf !== undefined) return { ...column, role: "error", errorOf };
    const role = declaredRole(column) ?? (timeTexts.includes(index) ? "time" : namedRole(column));
    return role ? { ...column, role } : column;
  });
  return decided.every((column, index) => column === columns[index]) ? columns : decided;
}

/** A role from our metadata holds unless another program has changed the column's type, or declared another. */
export function stillHolds(role: ColumnRole, column: Column): boolean {
  const suitsType = role === "flag" || (role === "time" ? column.type === "text" : isNumeric(column));
  return suitsType && !column.isTime && (declaredRole(column) ?? role) === role;
}

/** The places of the columns whose role only their values can show. */
export function undecidedTexts({ columns, refused }: Pick<TableSource, "columns" | "refused">): number[] {
  const isUndecided = (column: Column): boolean =>
    column.type === "text" && !roleOf(column) && !column.isDigits && !refused?.has(column.name);
  return [...columns.keys()].filter((index) => isUndecided(columns[index]));
}

/** Files that share a layout share its list of columns, by which concatenation knows that it has seen them. */
const decidedBefore = new WeakMap<Column[], { timeTexts: string; columns: Column[] }>();

/** `first` has the first values of the columns at `indexes`. */
export function withTimeRoles(columns: Column[], indexes: readonly number[], first: Batch | undefined): Column[] {
  const timeTexts = indexes.filter((_, at) => first && holdsTimes(first.vectors[at], first.numRows));
  if (timeTexts.length === 0) return columns;
  const known = decidedBefore.get(columns);
  if (known?.timeTexts === timeTexts.join()) return known.columns;
  const decided = withRoles(columns, timeTexts);
  decidedBefore.set(columns, { timeTexts: timeTexts.join(), columns: decided });
  return decided;
}

export async function withSampledRoles<Source extends TableSource>(source: Source): Promise<Source> {
  const indexes = undecidedTexts(source);
  if (indexes.length === 0) return source;
  // A column that cannot be read is an error only to those who ask for it.
  const first = await Promise.resolve(source.peek?.(indexes)).catch(() => undefined);
  return { ...source, columns: withTimeRoles(source.columns, indexes, first) };
}

export function isAngle({ role }: Pick<Column, "role">): boolean {
  return role === "direction" || role === "longitude";
}

/** For the directions that a caller has named. */
export function withDirections(columns: readonly Column[], names: readonly string[]): Column[] {
  const other = names.map((name) => columnNamed(columns, name)).find((column) => !isNumeric(column));
  if (other)
    throw new FortableError("BAD_OPTION", `column ${quote(other.name)} has no numbers, and so is no direction`);
  return columns.map((column) => (names.includes(column.name) ? { ...column, role: "direction" } : column));
}

/** Pairs the columns to be written with a format's fields. */

import type { ColumnType } from "../../../core/column.js";
import { FortableError, plural, quote } from "../../../core/errors.js";
import type { Header } from "../../../core/header.js";
import { advice, option } from "../../../core/hint.js";
import { countFields, type Item } from "../../../fortran/format/descriptors.js";
import { type PlacedEdit, placeFields } from "../../../fortran/format/fields.js";
import { parseItems, withBrackets } from "../../../fortran/format/parse.js";
import { likeOf, MARKER_COLUMN, type WriteSettings } from "../../write-options.js";
import { isMarkerName, markerCandidate } from "../layout/rows/marker.js";

export interface Pairing {
  items: Item[];
  /** In the format's order, with the marker's among them. */
  fields: PlacedEdit[];
  markerField: number | undefined;
}

export function pairWith(format: string, count: number, markerField: number | undefined): Pairing {
  const items = parseItems(withBrackets(format));
  const wanted = count + Number(markerField !== undefined);
  const fields = placeFields(items, wanted);
  if (fields.length < wanted) {
    throw new FortableError(
      "BAD_FORMAT",
      `the format has ${plural(fields.length, "field")} for ${plural(count, "column")}`,
    );
  }
  return { items, fields, markerField };
}

/** Which field of a caller's format is a marker: an `a1` in GGG's place for one, that no name is meant for. */
export function markerFieldOf(format: string, names: readonly string[]): number | undefined {
  const items = parseItems(withBrackets(format));
  const [count, fields] = [countFields(items), placeFields(items, 3)];
  const candidate = count > 1 ? markerCandidate(fields) : undefined;
  if (candidate === undefined || count <= names.length || isMarkerName(names[candidate] ?? "")) return undefined;
  return count === names.length + 1 || candidate === 1 || fields[1].type === "text" ? candidate : undefined;
}

/** A column's field in the file that a header came from, and the blanks before it. */
export interface KnownField {
  field: PlacedEdit;
  gap: number;
}

/** The marker's field is under `undefined`. */
export function knownFields(header: Header | undefined): Map<string | undefined, KnownField> {
  if (header?.layout !== "fixed" || header.format === undefined) return new Map();
  const names: (string | undefined)[] = header.names.slice(0, header.names.length - (header.tailColumns ?? 0));
  const { fields, markerField } = pairWith(header.format, names.length, header.markerField);
  if (markerField !== undefined) names.splice(markerField, 0, undefined);
  return new Map(
    fields.map((field, index) => {
      const before = fields[index - 1];
      const gap = before && before.line !== field.line ? 1 : field.start - (before ? before.start + before.width : 0);
      return [names[index], { field, gap: Math.max(gap, 0) }];
    }),
  );
}

/** The types that the format or `like` has for these columns. */
export function expectedTypes(options: WriteSettings, allNames: readonly string[]): (ColumnType | undefined)[] {
  // Whether the columns suit the kind is for the plan to say.
  if (options.as) return allNames.map((name) => (/^(spectrum(_file_name)?|apf|marker)$/i.test(name) ? "text" : "real"));
  const like = likeOf(options);
  if (options.format === undefined) {
    const known = knownFields(like?.header);
    const typeOf = (name: string): ColumnType | undefined =>
      known.get(name)?.field.type ?? like?.columns.find((column) => column.name === name)?.type;
    return allNames.map((name) => (name === MARKER_COLUMN ? (typeOf(name) ?? "text") : typeOf(name)));
  }
  const listed = options.names ?? like?.names ?? allNames;
  const unmarked = listed.filter((name) => name !== MARKER_COLUMN);
  const names = markerFieldOf(options.format, unmarked) === undefined ? listed : unmarked;
  const { fields, markerField } = refuseSpill(
    pairWith(options.format, names.length, markerFieldOf(options.format, names)),
    names,
  );
  const types = fields.filter((_, index) => index !== markerField).map(({ type }) => type);
  return allNames.map((name) => types[names.indexOf(name)] ?? (name === MARKER_COLUMN ? "text" : undefined));
}

/**
 * A format that runs out starts again on a new line. That is meant where it has a last group or one kind of field
 * to go on with, or fills its lines evenly; otherwise the columns are more than the caller thought.
 */
export function refuseSpill(pairing: Pairing, names: readonly string[]): Pairing {
  const { items, fields } = pairing;
  const count = countFields(items);
  const goesOn =
    items.some(({ node }) => node.role === "group") || new Set(fields.map(({ descriptor }) => descriptor)).size === 1;
  if (fields.length <= count || goesOn || fields.length % count === 0) return pairing;
  const reason = `the format has ${plural(count, "field")} for ${plural(names.length, "column")}, so ${quote(names[count])} would go onto a line of its own`;
  const hint = advice`add a field, pick the columns with ${option("columns")}, or start the new line with /`;
  throw new FortableError("BAD_FORMAT", reason, { field: names[count], hint });
}

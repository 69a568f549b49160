/** The marker: a field of one byte, with no name, that annotates its row or comments it out. */

import type { Diagnostic } from "../../../../core/errors.js";
import { quote } from "../../../../core/errors.js";
import { advice, option } from "../../../../core/hint.js";
import { commonest, greatest, majority } from "../../../../core/tally.js";
import type { PlacedEdit } from "../../../../fortran/format/fields.js";
import { doubt } from "../draft.js";
import type { RowPlan } from "../layout.js";
import type { Line } from "../lines/sample.js";
import type { RowLines } from "./fit.js";
import { endOf, fieldsReached, textOf } from "./fit.js";

/** `reached` is how many of the fields the usual row fills. Undefined leaves it to the names. */
export type MarkerRule = (fields: readonly PlacedEdit[], reached: number) => boolean | undefined;

/** A marker stands first, or second after the row's name. */
export function markerCandidate(fields: readonly PlacedEdit[]): number | undefined {
  const isA1 = (field: PlacedEdit | undefined): boolean => field?.descriptor === "a1" && field.line === 0;
  if (fields.length > 1 && isA1(fields[0])) return 0;
  return fields.length > 2 && fields[0].type === "text" && isA1(fields[1]) ? 1 : undefined;
}

/** A file that names its marker field has it as a column. */
export function isMarkerName(name: string): boolean {
  return /^(c|col)_?1$|^marker$/i.test(name);
}

export function isMarker(
  index: number,
  fields: readonly PlacedEdit[],
  { names, hasMarker }: { names: readonly string[]; hasMarker?: MarkerRule },
  rows: readonly RowLines[],
): boolean {
  if (names.length === 0 || isMarkerName(names[index] ?? "")) return false;
  const reached = commonest(rows.map((row) => fieldsReached(row, fields)));
  const settled = hasMarker?.(fields, reached);
  if (settled !== undefined || reached === names.length + 1) return settled ?? true;
  const holdsData = rows.some((row) => /\w/.test(textOf(row, fields[index])));
  const end = greatest(fields.map(endOf));
  const runsOn = majority(rows, (row) => row[0].text.slice(end).trim() !== "");
  return fields.length > names.length ? !(holdsData && reached <= names.length) : runsOn && !holdsData;
}

/** With a name too many, a marker's field passes for a column, and every later name moves onto its neighbour. */
export function doubtsOnMarker(
  { columns, rows: planned, markerField }: RowPlan,
  rows: readonly Line[],
  namesLine: Line | undefined,
): Diagnostic[] {
  const at = columns.findIndex(
    ({ descriptor }, index) => index < 2 && descriptor === "a1" && columns[0].type === "text",
  );
  if (planned.kind !== "fixed" || at < 0 || markerField !== undefined || !namesLine || isMarkerName(columns[at].name))
    return [];
  if (rows.length === 0 || rows.some(({ text }) => /\w/.test(text[planned.spans[at].start] ?? ""))) return [];
  const what = `column ${quote(columns[at].name)} is one blank byte, so the names may be one too many`;
  return [doubt(namesLine, what, advice`give the names with ${option("names")}`)];
}

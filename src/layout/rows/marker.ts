/** The marker: a field of one byte, with no name, that annotates its row or comments it out. */
import type { PlacedEdit } from "../../format/fields.js";
import { isRunlog } from "../dialects/ggg/implied.js";
import { commonest, greatest, majority } from "../lines/tally.js";
import type { RowLines } from "./fit.js";
import { endOf, fieldsReached, textOf } from "./fit.js";

/** GGG has its marker first, or second after the spectrum's name. */
export function markerCandidate(fields: readonly PlacedEdit[]): number | undefined {
  const isA1 = (field: PlacedEdit | undefined): boolean => field?.descriptor === "a1" && field.line === 0;
  if (fields.length > 1 && isA1(fields[0])) return 0;
  return fields.length > 2 && fields[0].type === "text" && isA1(fields[1]) ? 1 : undefined;
}

/** `isotopologs.dat` names its marker field, and so has it as a column. */
export function isMarkerName(name: string): boolean {
  return /^(c|col)_?1$|^marker$/i.test(name);
}

export function isMarker(
  index: number,
  fields: readonly PlacedEdit[],
  names: readonly string[],
  rows: readonly RowLines[],
): boolean {
  if (names.length === 0 || isMarkerName(names[index] ?? "")) return false;
  const reached = commonest(rows.map((row) => fieldsReached(row, fields)));
  if (reached === names.length + 1 || (index === 0 && isRunlog(names[0]) && fields[1].width > 8)) return true;
  const holdsData = rows.some((row) => /\w/.test(textOf(row, fields[index])));
  const end = greatest(fields.map(endOf));
  const runsOn = majority(rows, (row) => row[0].text.slice(end).trim() !== "");
  return fields.length > names.length ? !(holdsData && reached <= names.length) : runsOn && !holdsData;
}

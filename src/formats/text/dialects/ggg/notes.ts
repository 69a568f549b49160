/** What is doubtful about a layout, though not enough to refuse the file. */

import { isNumber } from "../../../../fortran/numbers/words.js";
import { doubt } from "../../layout/draft.js";
import type { Note, RowPlan } from "../../layout/layout.js";
import type { Line } from "../../layout/lines/sample.js";
import type { Titles } from "../../layout/names/titles.js";
import { nameCountNote } from "../../layout/names/titles.js";
import { doubtsOnMarker } from "../../layout/rows/marker.js";
import { headerLengthNote } from "../dialect.js";
import type { Preamble } from "./preamble.js";

export function notesOn(
  { counts, countsLine, firstRow }: Preamble,
  plan: RowPlan,
  names: readonly string[],
  titles: Titles | undefined,
  rows: readonly Line[],
): Note[] {
  const notes =
    counts && countsLine
      ? headerLengthNote(countsLine, counts.headerLines, firstRow - countsLine.index, "the counts line")
      : [];
  const count = plan.columns.length;
  const namesMayTouch = names.length > 0 && names.length < count && counts?.columns === count && !plan.freeTail;
  if (names.length > count || namesMayTouch) notes.push(nameCountNote(names.length, count, titles?.line));
  if (names.length > 0 && names.every(isNumber) && counts?.columns !== count) {
    notes.push(
      doubt(titles?.line, "the names are all numbers, and may be a row", "if the file has no header, use --no-header"),
    );
  }
  return counts?.columns === count ? notes : [...notes, ...doubtsOnMarker(plan, rows, titles?.line)];
}

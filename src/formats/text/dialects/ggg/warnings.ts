/** What is doubtful about a layout, though not enough to refuse the file. */

import type { Diagnostic } from "../../../../core/errors.js";
import { advice, option } from "../../../../core/hint.js";
import { isNumber } from "../../../../fortran/numbers/words.js";
import { doubt } from "../../layout/draft.js";
import type { RowPlan } from "../../layout/layout.js";
import type { Line } from "../../layout/lines/sample.js";
import type { Titles } from "../../layout/names/titles.js";
import { nameCountWarning } from "../../layout/names/titles.js";
import { doubtsOnMarker } from "../../layout/rows/marker.js";
import { headerLengthWarning } from "../dialect.js";
import type { Preamble } from "./preamble.js";

export function warningsOn(
  { counts, countsLine, firstRow }: Preamble,
  plan: RowPlan,
  names: readonly string[],
  titles: Titles | undefined,
  rows: readonly Line[],
): Diagnostic[] {
  const diagnostics =
    counts && countsLine
      ? headerLengthWarning(countsLine, counts.headerLines, firstRow - countsLine.index, "the counts line")
      : [];
  const count = plan.columns.length;
  const namesMayTouch = names.length > 0 && names.length < count && counts?.columns === count && !plan.freeTail;
  if (names.length > count || namesMayTouch) diagnostics.push(nameCountWarning(names.length, count, titles?.line));
  if (names.length > 0 && names.every(isNumber) && counts?.columns !== count) {
    diagnostics.push(
      doubt(
        titles?.line,
        "the names are all numbers, and may be a row",
        advice`if the file has no header, use ${option("header", false)}`,
      ),
    );
  }
  return counts?.columns === count ? diagnostics : [...diagnostics, ...doubtsOnMarker(plan, rows, titles?.line)];
}

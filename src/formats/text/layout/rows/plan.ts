/** Chooses among the kinds of rows: the caller's fields, a format that the header proposes, or separated values. */

import { isNumeric } from "../../../../core/column.js";
import { attempt } from "../../../../core/errors.js";
import { majority } from "../../../../core/tally.js";
import { isNumber, isNumberLike } from "../../../../fortran/numbers/words.js";
import type { RowPlan } from "../layout.js";
import type { Line } from "../lines/sample.js";
import { narrowed } from "../lines/sample.js";
import { valuesIn } from "../lines/split.js";
import type { SeparatedClues } from "./by-count.js";
import type { FixedClues } from "./fixed.js";
import { planFixed } from "./fixed.js";
import { planSeparated } from "./separated.js";
import { planSpans, spansOfWidths } from "./widths.js";

export interface RowClues extends Omit<SeparatedClues, "rows">, Pick<FixedClues, "lines" | "complete" | "hasMarker"> {
  /** The lines that are rows. */
  rows: readonly Line[];
  headerFormat?: string;
}

/** `otherwise` is asked before the rows are taken to be separated. */
export function planRows(clues: RowClues, otherwise?: () => RowPlan | undefined): RowPlan {
  const { headerFormat, options, rows } = clues;
  const fixed = { ...clues, lines: options.charWidths ? clues.lines.map(narrowed) : clues.lines };
  if (options.widths) return planSpans(spansOfWidths(options.widths), fixed);
  if (options.format?.trim() === "*") return planSeparated(clues);
  if (options.format !== undefined) return planFixed({ ...fixed, format: options.format, origin: "option" });

  const stated =
    headerFormat === undefined
      ? undefined
      : attempt(() => planFixed({ ...fixed, format: headerFormat, origin: "header" }));
  if (!stated?.fits) return otherwise?.() ?? planSeparated(clues);
  const isPlain = (stated.exact && !stated.tailColumns) || rows.length === 0;
  const other = isPlain ? undefined : attempt(() => planSeparated(clues));
  return other && cutsValuesApart(stated, other, clues) ? other : stated;
}

/** Whether blanks give a value for each name and the format gives others, as when it cuts a date into its parts. */
function cutsValuesApart(fixed: RowPlan, separated: RowPlan, { separator, names, rows }: RowClues): boolean {
  const count = separated.columns.length - Number(separated.freeTail);
  if (fixed.rows.kind !== "fixed" || count > names.length) return false;
  const { spans } = fixed.rows;
  return majority(rows, (row) => {
    const words = valuesIn(row, separator).map(({ text }) => text.trim());
    const differs = (word: string, index: number): boolean =>
      isNumber(word) && spans[index] && word !== row.text.slice(spans[index].start, spans[index].end).trim();
    const suits = (word: string, index: number): boolean => isNumberLike(word) === isNumeric(separated.columns[index]);
    const values = separated.freeTail ? words.slice(0, count) : words;
    return values.length === count && values.every(suits) && values.some(differs);
  });
}

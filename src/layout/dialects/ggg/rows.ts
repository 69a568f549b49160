/** Chooses among the kinds of rows: a caller's format, the header's, one that GGG leaves out, or none. */

import { FortableError } from "../../../errors.js";
import { isNumeric, type RowPlan } from "../../layout.js";
import { isNumber, isNumberLike } from "../../lines/numbers.js";
import { isRule, type Line } from "../../lines/sample.js";
import { majority } from "../../lines/tally.js";
import type { Titles } from "../../names/titles.js";
import type { LayoutHints } from "../../options.js";
import { type FixedClues, planFixed } from "../../rows/fixed.js";
import { planSeparated } from "../../rows/separated.js";
import { planWidths } from "../../rows/widths.js";
import { isLive } from "./first-row.js";
import { impliedFormat } from "./implied.js";
import type { Preamble } from "./preamble.js";

export interface Clues {
  preamble: Preamble;
  titles: Titles | undefined;
  names: readonly string[];
  headerFormat: string | undefined;
  lines: readonly Line[];
  complete: boolean;
  options: LayoutHints;
}

/** `unsettled` asks for more rows: they differ in length, or a column is still blank. */
export type Plan = RowPlan & { unsettled: boolean };

export function planRows(clues: Clues): Plan {
  const { preamble, titles, names, headerFormat, lines, complete, options } = clues;
  const { separator } = preamble.cutter;
  const rows = lines.filter((line) => isLive(line, separator));
  const fixedClues = (format: string, origin: FixedClues["origin"]): FixedClues => ({
    format,
    origin,
    lines,
    complete,
    names,
    options,
  });
  const settled = (plan: RowPlan): Plan => ({ ...plan, unsettled: plan.required < plan.columns.length });
  const separated = (): Plan => {
    const isListing =
      !preamble.counts && (titles?.unitsLine !== undefined || preamble.header.some(({ text }) => isRule(text)));
    return planSeparated({
      rows,
      separator,
      names,
      nameTokens: titles?.names,
      counts: preamble.counts,
      isListing,
      options,
    });
  };

  if (options.widths) return { ...planWidths(options.widths, fixedClues("", "option")), unsettled: true };
  if (options.format?.trim() === "*") return separated();
  if (options.format !== undefined) return settled(planFixed(fixedClues(options.format, "option")));

  const stated = headerFormat === undefined ? undefined : attempt(() => planFixed(fixedClues(headerFormat, "header")));
  if (stated?.fits) {
    const isPlain = (stated.exact && !stated.tailColumns) || rows.length === 0;
    const other = isPlain ? undefined : attempt(separated);
    return other && cutsValuesApart(stated, other, clues, rows) ? other : settled(stated);
  }
  const implied = impliedFormat(names, rows);
  return implied === undefined ? separated() : settled(planFixed(fixedClues(implied, "implied")));
}

/** Whether blanks give a value for each name and the format gives others, as when it cuts a date into its parts. */
function cutsValuesApart(
  fixed: RowPlan,
  separated: RowPlan,
  { preamble, names }: Clues,
  rows: readonly Line[],
): boolean {
  const count = separated.columns.length - Number(separated.freeTail);
  if (fixed.rows.kind !== "fixed" || count > names.length) return false;
  const { spans } = fixed.rows;
  return majority(rows, (row) => {
    const words = preamble.cutter.cellsOf(row);
    const differs = (word: string, index: number): boolean =>
      isNumber(word) && spans[index] && word !== row.text.slice(spans[index].start, spans[index].end).trim();
    const suits = (word: string, index: number): boolean => isNumberLike(word) === isNumeric(separated.columns[index]);
    const values = separated.freeTail ? words.slice(0, count) : words;
    return values.length === count && values.every(suits) && values.some(differs);
  });
}

/** A header's format is only a proposal, so one that cannot be used is passed over. */
function attempt<Result>(plan: () => Result): Result | undefined {
  try {
    return plan();
  } catch (error) {
    if (error instanceof FortableError && error.code !== "LIMIT") return undefined;
    throw error;
  }
}

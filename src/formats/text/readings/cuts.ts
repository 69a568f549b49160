/** Ways to cut rows by position, where splitting them at blanks has failed. */

import { isNumeric } from "../../../core/column.js";
import { greatest, majority } from "../../../core/tally.js";
import { isNumber, isTouching } from "../../../fortran/numbers/words.js";
import type { Line } from "../layout/lines/sample.js";
import { type Token, valuesIn } from "../layout/lines/split.js";
import { spansOfWidths } from "../layout/rows/widths.js";
import { linesPerRowIn } from "../layout/rows/wrapping.js";
import { alignedColumns } from "../sniff/column-spans.js";
import { likelyRows } from "../sniff/row-model.js";
import type { Candidate, Trial } from "./trial.js";

export function cuts(base: Trial, live: readonly Line[]): Candidate[] {
  const first = base.layout?.linesBefore ?? likelyRows(live)[0]?.index;
  const rows = live.filter(({ index, text }) => index >= first && /\d/.test(text));
  if (rows.length === 0 || rows.some(({ text }) => text.includes("\t"))) return [];
  const length = greatest(rows.map(({ text }) => text.trimEnd().length));
  const names = live.findLast(({ index }) => index < first)?.text ?? "";
  const numbersIn = ({ layout }: Trial): number => layout?.columns.filter(isNumeric).length ?? 0;
  // Nulls are no remedy for a row that is only cut short, for rows that wrap, or for an end mark.
  const wraps = linesPerRowIn(rows.map((row) => valuesIn(row, " ").length)) > 1;
  const mayBeBlank =
    base.error?.code !== "SHORT_ROW" && !wraps && rows.some(({ text }) => text.trimEnd().length < length);
  return widthsFor(rows, length).flatMap((widths) =>
    (mayBeBlank ? ([0, 1] as const) : ([0] as const)).map(
      (tier): Candidate => ({
        settings: { widths, ...(tier > 0 && { shortRows: "null" }) },
        premise: "if the fields are as they stand",
        tier,
        flaws: spansOfWidths(widths)
          .slice(1)
          .filter(({ start }) => isInsideWord(names, start)).length,
        holds: (trial) =>
          trial.rows >= rows.length - 1 &&
          numbersIn(trial) >= numbersIn(base) &&
          trial.layout.linesBefore <= rows[0].index,
      }),
    ),
  );
}

/** After each number that has a code on it; between the blanks that all rows share; and as the fullest rows stand. */
function widthsFor(rows: readonly Line[], length: number): number[][] {
  const split = rows.map((row) => valuesIn(row, " "));
  const most = greatest(split.map((words) => words.length));
  const fullest = split.filter((words) => words.length === most);
  const shared = (edgesOf: (words: Token[]) => number[]): number[] | undefined => {
    const edges = edgesOf(fullest[0]);
    if (!fullest.every((words) => String(edgesOf(words)) === String(edges))) return undefined;
    return [...edges, length].map((edge, at) => edge - (edges[at - 1] ?? 0));
  };
  const all = [
    fullest[0].some((word) => codeIn(word).length > 0)
      ? shared((words) => words.flatMap((word) => [...codeIn(word), word.end]).slice(0, -1))
      : undefined,
    alignedColumns(rows)?.widths,
    shared((words) => words.slice(0, -1).map(({ end }) => end)),
    shared((words) => words.slice(1).map(({ start }) => start)),
  ].filter(
    (widths): widths is number[] =>
      !!widths &&
      widths.length > 1 &&
      differsFromBlanks(rows, widths) &&
      partsCleanly(rows, widths) &&
      !leavesTouching(rows, widths),
  );
  return [...new Map(all.map((widths) => [String(widths), widths])).values()];
}

function codeIn({ text, start }: Token): number[] {
  const number = isNumber(text) ? undefined : /^[+-]?\d*\.\d+(?=[A-Za-z*?])/.exec(text)?.[0];
  return number ? [start + number.length] : [];
}

function differsFromBlanks(rows: readonly Line[], widths: readonly number[]): boolean {
  return spansOfWidths(widths).some(({ start, end }) =>
    rows.some(({ text }) => isInsideWord(text, end) || !/^ *\S+ *$/.test(text.slice(start, end))),
  );
}

function leavesTouching(rows: readonly Line[], widths: readonly number[]): boolean {
  return spansOfWidths(widths).some(({ start, end }) =>
    majority(rows, ({ text }) => isTouching(text.slice(start, end).trim())),
  );
}

function isInsideWord(text: string, at: number): boolean {
  return /^\S\S$/.test(text.slice(at - 1, at + 1));
}

/** A value that is cut off a longer word must be written as most of its column are, or the rows do not line up. */
function partsCleanly(rows: readonly Line[], widths: readonly number[]): boolean {
  return spansOfWidths(widths).every(({ start, end }) => {
    const decimalsOn = ({ text }: Line): number => /\.\d*/.exec(text.slice(start, end))?.[0].length ?? 0;
    const whole = rows.filter(
      ({ text }) => /\d/.test(text.slice(start, end)) && !isInsideWord(text, start) && !isInsideWord(text, end),
    );
    const usual = new Set((whole.length > 0 ? whole : rows.slice(0, 1)).map(decimalsOn));
    return rows.every(
      (row) =>
        !isInsideWord(row.text, end) ||
        (usual.has(decimalsOn(row)) && (whole.length !== 1 || rows.length < 4)) ||
        /\*/.test(row.text.slice(start, end)),
    );
  });
}

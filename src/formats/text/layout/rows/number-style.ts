/** How a program wrote separated values: where they end, and with how many decimals. */

import type { Column } from "../../../../core/column.js";
import { isNumeric } from "../../../../core/column.js";
import { greatest } from "../../../../core/tally.js";
import { isNumber } from "../../../../fortran/numbers/words.js";
import type { NumberStyle } from "../layout.js";
import type { Line } from "../lines/sample.js";
import type { Token } from "../lines/split.js";

type Cells = readonly (readonly (Token | undefined)[])[];

/** Where each column's values end, if no row's value reaches into the next column. */
export function valueEndsOf(cells: Cells, count: number): number[] | undefined {
  const ends = Array.from({ length: count }, (_, column) => greatest(cells.map((row) => row[column]?.end ?? 0)));
  const linesUp = cells.every((row) => ends.every((end, column) => end < (row[column + 1]?.start ?? Infinity)));
  return linesUp && cells.length > 0 ? ends : undefined;
}

/** How many characters follow a number's point: -1 with no point. */
export function decimalsOf(text: string): number {
  const pointAt = text.indexOf(".");
  return pointAt < 0 ? -1 : text.length - pointAt - 1;
}

/**
 * Numbers that a person typed vary, and then a short last one proves nothing. So a style needs two of three signs of
 * a program: the column lines up, every column keeps its decimals, the file has a counts line.
 */
export function numberStylesOf(
  rows: readonly Line[],
  cells: Cells,
  columns: readonly Column[],
  hasCounts: boolean,
): (NumberStyle | undefined)[] {
  // The last row may be the cut one.
  const whole = cells.slice(0, -1);
  const numbers = columns.map((column, index) =>
    isNumeric(column)
      ? whole.map((row) => row[index]).filter((cell): cell is Token => cell !== undefined && isNumber(cell.text))
      : [],
  );
  const keepsDecimals = numbers.map((tokens) =>
    tokens.every(({ text }) => decimalsOf(text) === decimalsOf(tokens[0].text)),
  );
  const allKeepDecimals = keepsDecimals.every(Boolean);
  const isPadded = rows.every(({ text }) => text.includes("  "));
  return numbers.map((tokens, index) => {
    if (tokens.length < 2 || !keepsDecimals[index]) return undefined;
    const linesUp = isPadded && tokens.every(({ end }) => end === tokens[0].end);
    const signs = [linesUp, allKeepDecimals, hasCounts].filter(Boolean).length;
    return signs < 2 ? undefined : { decimals: decimalsOf(tokens[0].text), end: linesUp ? tokens[0].end : 0 };
  });
}

import { quote } from "../../../../core/errors.js";
import { advice, type Hint, option } from "../../../../core/hint.js";
import { isNumber, numberOf } from "../../../../fortran/numbers/words.js";

/** Numbers whose digits stand in groups of three, as spreadsheets save them. Text has a character for each byte. */

export const THOUSANDS_MARKS = [",", ".", " ", "'"] as const;
export type ThousandsMark = (typeof THOUSANDS_MARKS)[number];

/** A blank may be a no-break one, wide or narrow. */
const SPELLINGS: Record<ThousandsMark, string> = {
  ",": ",",
  ".": "\\.",
  " ": "(?: |\xc2?\xa0|\xe2\x80\xaf)",
  "'": "(?:'|\xe2\x80\x99)",
};

const PATTERNS = new Map(
  THOUSANDS_MARKS.map((mark) => {
    const point = mark === "," ? "\\." : mark === "." ? "," : "[.,]";
    return [
      mark,
      {
        whole: new RegExp(`^[+-]?[1-9]\\d{0,2}(?:${SPELLINGS[mark]}\\d{3})+(?:${point}\\d*)?$`),
        mark: new RegExp(SPELLINGS[mark], "g"),
      },
    ];
  }),
);

/** The cell as a plain number, if it is one in groups. Any other text stays as it is. */
export function ungrouped(cell: string, mark: ThousandsMark | undefined): string {
  const patterns = mark && PATTERNS.get(mark);
  return patterns?.whole.test(cell) ? cell.replace(patterns.mark, "") : cell;
}

/** There is no doubt where a number has both marks, and no other number has them the other way round. */
export function thousandsMarkIn(columns: readonly (readonly string[])[]): ThousandsMark | undefined {
  const hasBoth = (cell: string): boolean => cell.includes(",") && cell.includes(".");
  if (!columns.some((cells) => cells.some(hasBoth))) return undefined;
  const all = columns.flat();
  return ([",", "."] as const).find(
    (mark) =>
      all.some((cell) => hasBoth(cell) && ungrouped(cell, mark) !== cell) &&
      !all.some((cell) => cell.includes(mark) && isNumber(cell) && ungrouped(cell, mark) === cell),
  );
}

/** For a cell that reads both ways: each option, with the value that it gives. */
export function bothReadings(cell: string, mark: "," | "."): Hint {
  const asPoint = mark === "," ? option("decimalComma", true) : option("thousands", ",");
  return advice`${option("thousands", mark)} reads it as ${ungrouped(cell, mark)}, and ${asPoint} as ${String(numberOf(cell))}`;
}

export function markDoubt(cell: string, mark: "," | "."): string {
  return `the ${mark === "." ? "point" : "comma"} in ${quote(cell)} is taken for the decimal mark, but may part thousands`;
}

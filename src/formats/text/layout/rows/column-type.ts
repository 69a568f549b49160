/** A column's type from the text of its first cells. */

import { COMMA } from "../../../../core/bytes/ascii.js";
import type { Column, ColumnType } from "../../../../core/column.js";
import type { DataKind } from "../../../../fortran/format/descriptors.js";
import { TOKEN_SYNTAX } from "../../../../fortran/numbers/syntax.js";
import { isNumber, isTouching, MISSING_WORD, STARS } from "../../../../fortran/numbers/words.js";
import type { ColumnCodec } from "../layout.js";

export type Storage = Pick<Column, "type" | "bits" | "isDigits">;

export interface Guessing {
  /** Texts that stand for null, and so say nothing of the type. */
  missing: readonly string[];
  /** In a CSV file, `007` is a code. */
  zerosMakeText: boolean;
}

const DECIMAL = /^-?\d{1,99}\.\d{0,99}([eE][-+]\d\d)?$/;

export function guessType(cells: readonly string[], { missing, zerosMakeText }: Guessing): Storage {
  // Most columns are of this kind, and the tests below are most of what a small file costs.
  if (missing.length === 0 && cells.length > 0 && cells.every((cell) => DECIMAL.test(cell))) return { type: "real" };
  const filled = cells.filter((cell) => cell !== "" && !STARS.test(cell) && !missing.includes(cell));
  const telling = filled.filter((cell) => !MISSING_WORD.test(cell));
  if (telling.length === 0) return { type: filled.length > 0 ? "text" : "real" };
  if (telling.every((cell) => /^(true|false)$/i.test(cell))) return { type: "logical" };

  const numbers = telling.filter(isNumber);
  const others = telling.filter((cell) => !isNumber(cell));
  // A few bad cells among numbers are errors to report, not a reason to turn the numbers into text.
  const isOutvoted = others.length < numbers.length || others.every((cell) => /^\d+\D\d+$/.test(cell));
  const fewOthers = isOutvoted && others.length <= Math.max(1, telling.length / 20);
  if (areCodes(numbers)) return { type: "text" };
  if (numbers.length === 0 || !(fewOthers || others.every(isDamagedReal))) return { type: "text" };
  if (!numbers.every((cell) => /^[+-]?\d+$/.test(cell))) return { type: "real" };
  if (zerosMakeText && numbers.some((cell) => /^0\d/.test(cell))) return { type: "text", isDigits: true };
  const long = numbers.filter((cell) => /[1-9]\d{15}/.test(cell));
  if (long.length === 0) return { type: "real" };
  const fits = (cell: string): boolean => cell.length < 40 && BigInt.asIntN(64, BigInt(cell)) === BigInt(cell);
  return long.every(fits) ? { type: "integer", bits: 64 } : { type: "text" };
}

/** `12d3` and `45e1` read as numbers, but no program prints a number so. */
function areCodes(numbers: readonly string[]): boolean {
  return (
    numbers.some((cell) => /^(\d+d|\d\d+e)\d+$/i.test(cell)) && numbers.every((cell) => /^\d+([de]\d+)?$/i.test(cell))
  );
}

/** A real with a wrong character, with a blank inside, or with thousands separators. */
function isDamagedReal(cell: string): boolean {
  return (
    isTouching(cell) ||
    /^[+-]?\d{1,3}(,\d{3})+(\.\d*)?$/.test(cell) ||
    (/\d[.,]|[.,]\d/.test(cell) && cell.replace(/[-+.,\d ]|e[-+]/gi, "").length <= 1 && !/\..*\./.test(cell))
  );
}

const KINDS: Record<ColumnType, DataKind> = { real: "f", integer: "i", logical: "l", text: "a" };

/** How to decode a column that has no descriptor. */
export function freeCodec(type: ColumnType, decimalComma: boolean | undefined, guessed: boolean): ColumnCodec {
  return { kind: KINDS[type], syntax: decimalComma ? { ...TOKEN_SYNTAX, point: COMMA } : TOKEN_SYNTAX, guessed };
}

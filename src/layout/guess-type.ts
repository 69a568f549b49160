/** A column's type from the text of its first cells. */
import { describe, FortableError, plural } from "../errors.js";
import { COMMA } from "../field/ascii.js";
import { TOKEN_SYNTAX } from "../field/syntax.js";
import type { DataKind } from "../format/descriptors.js";
import { type Column, type ColumnType, indexesOf } from "../table/column.js";
import type { Cell, LayoutOptions, TypeName } from "./layout.js";

const NUMBER = /^[+-]?((\d+([.,]\d*)?|[.,]\d+)([ed][+-]?\d+)?|\d*\.\d+[+-][1-9]\d\d|nan|inf|infinity)$/i;
const STARS = /^\*+$/;
/** How R, spreadsheets and databases spell a missing number. */
export const MISSING_WORD = /^(NA|N\/A|n\/a|#N\/A|NULL|null)$/;

export function isNumber(text: string): boolean {
  return NUMBER.test(text);
}

/** A number, Fortran's asterisks, or several of them that touch. */
export function isNumberLike(text: string): boolean {
  return isNumber(text) || STARS.test(text) || isTouching(text);
}

/** Such as `3.0-0.9999` or `0.0000183.8772********`, but not a date, a range or a version. */
export function isTouching(text: string): boolean {
  if (!/^[-+.*\d][-+.*\deE]*$/.test(text) || isNumber(text)) return false;
  return /\d\*\*|\*\*[-.\d]|\.\d*(e[-+]\d\d)?-\d*\.|\.\d{5,}\.|e[-+]\d{3,}\./i.test(text);
}

export type Storage = Pick<Column, "type" | "bits">;

export interface Guessing {
  /** Texts that stand for null, and so say nothing of the type. */
  missing: readonly string[];
  /** In a CSV file, `007` is a code. */
  zerosMakeText: boolean;
}

export function guessType(cells: readonly string[], { missing, zerosMakeText }: Guessing): Storage {
  const filled = cells.filter((cell) => cell !== "" && !STARS.test(cell) && !missing.includes(cell));
  const telling = filled.filter((cell) => !MISSING_WORD.test(cell));
  if (telling.length === 0) return { type: filled.length > 0 ? "text" : "real" };
  if (telling.every((cell) => /^(true|false)$/i.test(cell))) return { type: "logical" };

  const numbers = telling.filter(isNumber);
  const others = telling.filter((cell) => !isNumber(cell));
  // A few bad cells among numbers are errors to report, not a reason to turn the numbers into text.
  const isOutvoted = others.length < numbers.length || others.every((cell) => /^\d+\D\d+$/.test(cell));
  const fewOthers = isOutvoted && others.length <= Math.max(1, telling.length / 20);
  if (numbers.length === 0 || !(fewOthers || others.every(isDamagedReal))) return { type: "text" };
  if (!numbers.every((cell) => /^[+-]?\d+$/.test(cell))) return { type: "real" };
  if (zerosMakeText && numbers.some((cell) => /^0\d/.test(cell))) return { type: "text" };
  const long = numbers.filter((cell) => /[1-9]\d{15}/.test(cell));
  if (long.length === 0) return { type: "real" };
  const fits = (cell: string): boolean => cell.length < 40 && BigInt.asIntN(64, BigInt(cell)) === BigInt(cell);
  return long.every(fits) ? { type: "integer", bits: 64 } : { type: "text" };
}

/** A real with a wrong character, with a blank inside, or with thousands separators. */
function isDamagedReal(cell: string): boolean {
  return (
    isTouching(cell) ||
    (/\d[.,]|[.,]\d/.test(cell) && cell.replace(/[-+.,\d ]|e[-+]/gi, "").length <= 1 && !/\..*\./.test(cell))
  );
}

const KINDS: Record<ColumnType, DataKind> = { real: "f", integer: "i", logical: "l", text: "a" };

/** How to decode a column that has no descriptor. */
export function freeCell(type: ColumnType, decimalComma: boolean | undefined, guessed: boolean): Cell {
  return { kind: KINDS[type], syntax: decimalComma ? { ...TOKEN_SYNTAX, point: COMMA } : TOKEN_SYNTAX, guessed };
}

const TYPES: Record<TypeName, ColumnType> = {
  real: "real",
  number: "real",
  float: "real",
  integer: "integer",
  int: "integer",
  text: "text",
  string: "text",
  logical: "logical",
  boolean: "logical",
};

/** The `types` option, for each column. */
export function statedTypes(types: LayoutOptions["types"], names: readonly string[]): (ColumnType | undefined)[] {
  const stated: (ColumnType | undefined)[] = [];
  if (!types) return stated;
  const indexes = Array.isArray(types) ? [...types.keys()] : indexesOf(Object.keys(types), names);
  if (indexes.length > names.length) {
    throw new FortableError("BAD_OPTION", `there are ${indexes.length} types for ${plural(names.length, "column")}`);
  }
  Object.values(types).forEach((type: TypeName, position) => {
    if (!Object.hasOwn(TYPES, type)) {
      throw new FortableError("BAD_OPTION", `a type is real, integer, text or logical, not ${describe(type)}`);
    }
    stated[indexes[position]] = TYPES[type];
  });
  return stated;
}

/** Whether the `types` option makes this column text, before the columns are known well enough to check it. */
export function isStatedText(types: LayoutOptions["types"], name: string, index: number): boolean {
  const stated = (types as Record<string | number, TypeName> | undefined)?.[Array.isArray(types) ? index : name];
  return stated !== undefined && TYPES[stated] === "text";
}

export function missingOption({ missing = [] }: LayoutOptions): { numbers: number[]; texts: string[] } {
  const values = [missing].flat();
  const texts = values.filter((value) => typeof value === "string").map((text) => text.trim());
  const numbers = [...values.filter((value) => typeof value === "number"), ...texts.filter(isNumber).map(numberOf)];
  return { numbers, texts };
}

export function numberOf(text: string): number {
  return Number(
    text
      .replace(/d/i, "e")
      .replace(",", ".")
      .replace(/inf(inity)?/i, "Infinity"),
  );
}

/** What the caller says of a layout. */

import { describe, FortableError, plural } from "../errors.js";
import type { ColumnType } from "../table/column.js";
import { indexesOf } from "../table/column.js";
import type { Separator } from "../table/header.js";
import { isNumber, numberOf } from "./lines/numbers.js";

/** A column's type, with some spellings from other languages. */
export type TypeName = ColumnType | "number" | "float" | "int" | "string" | "boolean";

/** Options that say what the file does not, or override it. */
export interface LayoutOptions {
  /** The rows' Fortran format. */
  format?: string;
  /** Each field's width in bytes; a negative width skips that many. */
  widths?: readonly number[];
  names?: readonly string[];
  /** By position, or by name. */
  types?: readonly TypeName[] | Readonly<Record<string, TypeName>>;
  /** Lines to pass over before the header. */
  skipLines?: number;
  /** `false` if the rows start at once. */
  header?: boolean;
  /** More values to read as null. */
  missing?: number | string | readonly (number | string)[];
  /** Leave the header's missing values as numbers. */
  keepMissing?: boolean;
  /** What becomes of a row that ends early. */
  shortRows?: "fail" | "null";
  decimalComma?: boolean;
  encoding?: string;
}

export interface LayoutHints extends LayoutOptions {
  separator?: Separator;
  /** The types that a writer is going to want, which settle whether `007` is text. */
  expectedTypes?: (names: string[]) => (ColumnType | undefined)[];
}

/** Whether the caller has said where the fields are. */
export function givesFields({ format, widths }: LayoutOptions): boolean {
  return format !== undefined || widths !== undefined;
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

/** What the caller says of a layout. */

import type { ColumnType } from "../../../core/column.js";
import { indexesOf } from "../../../core/column.js";
import { describe, FortableError, plural, reasonOf } from "../../../core/errors.js";
import type { Separator } from "../../../core/header.js";
import { columnsWithMissing, type MissingOptions, missingOption } from "../../../steps/missing.js";
import type { SharingOptions } from "../../../steps/step.js";

/** A column's type, with some spellings from other languages. */
export type TypeName = ColumnType | "number" | "float" | "int" | "string" | "boolean";

/** Options that say what the file does not, or override it. */
export interface LayoutOptions extends MissingOptions {
  /** The rows' Fortran format. Its outer brackets may be left out. */
  format?: string;
  /** Each field's width in bytes; a negative width skips that many. */
  widths?: readonly number[];
  /** Count widths in characters, not in bytes. */
  charWidths?: boolean;
  /** What parts the values, where that is not found by itself. */
  separator?: Separator;
  /** The columns' names, in place of the file's own. */
  names?: readonly string[];
  /** The columns' types, by position or by name. */
  types?: readonly TypeName[] | Readonly<Record<string, TypeName>>;
  /** Lines to pass over before the header. */
  skipLines?: number;
  /** Lines to pass over at the end. */
  skipFooter?: number;
  /** `false` if the rows start at once. */
  header?: boolean;
  /** What a comment starts with. */
  comment?: string;
  /** Only lines that match are rows. */
  match?: string | RegExp;
  /** Leave the header's missing values as numbers. */
  keepMissing?: boolean;
  /** What becomes of a row that ends early. */
  shortRows?: "fail" | "null";
  /** `false` leaves the apostrophe that CSV has before `=`, `+`, `-` and `@`. */
  escapeFormulas?: boolean;
  /** Numbers have a comma for a point. */
  decimalComma?: boolean;
  /** The mark between a number's groups of three digits, in separated rows. With a point, the decimal mark is a comma. */
  thousands?: "," | "." | " " | "'";
  /** @internal The time's options, since a format for the time is for a cell's text. */
  timeFrom?: string | readonly string[];
  /** @internal */
  timeFormat?: string;
  /** The text's encoding, such as `windows-1251`, where it is not found by itself. */
  encoding?: string;

  /** @internal The text of a file that describes this one, and the name by which it may know this one. */
  description?: { text: string; fileName: string | undefined };
  /** @internal The types that a writer is going to want, which settle whether `007` is text. */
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

/** The names that the `types` and `missing` options give. */
export function namesInOptions(options: LayoutOptions): string[] {
  return [...(Array.isArray(options.types) ? [] : Object.keys(options.types ?? {})), ...columnsWithMissing(options)];
}

/** The `types` option, for each column. */
export function statedTypes(
  options: LayoutOptions & SharingOptions,
  names: readonly string[],
): (ColumnType | undefined)[] {
  const stated: (ColumnType | undefined)[] = [];
  if (!options.types) return stated;
  const isShared = options.isOneOfSeveral && !Array.isArray(options.types);
  const types = isShared
    ? Object.fromEntries(Object.entries(options.types).filter(([name]) => names.includes(name)))
    : options.types;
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

/** What the `types` option says of this column, before the columns are known well enough to check it. */
export function statedType(types: LayoutOptions["types"], name: string, index: number): ColumnType | undefined {
  const stated = (types as Record<string | number, TypeName> | undefined)?.[Array.isArray(types) ? index : name];
  return stated && TYPES[stated];
}

/** Every text that the `missing` option gives, for the time before the columns have names. */
export function allMissingTexts(options: LayoutOptions): string[] {
  return [undefined, ...columnsWithMissing(options)].flatMap((column) => missingOption(options, column).texts);
}

export function patternOf(match: string | RegExp): RegExp {
  try {
    return typeof match === "string" ? new RegExp(match) : new RegExp(match.source, match.flags.replace(/[gy]/g, ""));
  } catch (error) {
    throw new FortableError("BAD_OPTION", `match is not a pattern (${reasonOf(error)})`);
  }
}

import { describe, FortableError, type Warning } from "../../../core/errors.js";
import type { LayoutHints, LayoutOptions } from "../layout/options.js";
import { patternOf } from "../layout/options.js";
import type { Outline } from "./outline.js";

export interface DecodeOptions extends LayoutOptions {
  /** Decode only these, in this order. */
  columns?: readonly string[];
  /** Give every row, commented ones too, with a `marker` column. */
  markers?: boolean;
  /** What an all-blank number is. */
  blank?: "null" | "zero";
  /** `false` keeps the blanks around text. */
  trim?: boolean;
  /** Stop at a bad row, drop it, or null its bad cells. The last two are reported as warnings. */
  onError?: "fail" | "skip" | "null";
  /** How many threads may read a large file. By default up to one a core, as far as the file repays them. */
  threads?: number;
  /** In netCDF, the dimension that the rows lie along; `group/name` in a group. */
  dimension?: string;
  /** Called once for each warning, when reading ends. */
  onWarning?: (warning: Warning) => void;
}

/** Gives bytes that start at a multiple of 8. */
export type Allocator = (size: number) => Uint8Array;

/** The same memory each time, for a caller that is done with each batch before it asks for the next. */
export function reusingAllocator(): Allocator {
  let bytes = new Uint8Array(0);
  return (size) => {
    if (bytes.length < size) bytes = new Uint8Array(size + (size >> 2));
    return bytes.subarray(0, size);
  };
}

/** Which of the offered columns to decode, and where the numbers of large batches go. */
export interface Picking {
  indexes: readonly number[];
  allocate?: Allocator;
}

/** What the library's own callers can also ask of the decoder. */
export interface DecodeSettings extends DecodeOptions, LayoutHints {
  /** How many places each warning keeps. */
  placesKept?: number;
  /** Gather this many bytes before decoding: fewer and larger batches, later. */
  leastBlock?: number;
  outline?: Outline;
  /** Use or avoid the WebAssembly kernel, whatever the size of a block. */
  kernel?: boolean;
}

const CHOICES = {
  separator: [" ", ", ", ",", ";", "\t", "|", "||"],
  blank: ["null", "zero"],
  shortRows: ["fail", "null"],
  onError: ["fail", "skip", "null"],
};

export function checkChoices(options: object, choices: Record<string, readonly string[]>): void {
  for (const [name, allowed] of Object.entries(choices)) {
    const value = (options as Record<string, string | undefined>)[name];
    if (value === undefined || allowed.includes(value)) continue;
    throw new FortableError("BAD_OPTION", `${name} is one of ${allowed.join(", ")}, not ${describe(value)}`);
  }
}

export function checkOptions(options: DecodeOptions): void {
  const refuse = (reason: string): never => {
    throw new FortableError("BAD_OPTION", reason);
  };
  checkChoices(options, CHOICES);
  const { columns, names, widths, format, skipLines = 0, skipFooter = 0, comment, match, missing = [] } = options;
  for (const [name, list] of Object.entries({ columns, names })) {
    const isNames = Array.isArray(list) && list.every((item) => typeof item === "string");
    if (list !== undefined && !isNames) refuse(`${name} is an array of names, not ${describe(list)}`);
  }
  if (widths !== undefined && !Array.isArray(widths)) refuse(`widths is an array of numbers, not ${describe(widths)}`);
  if (format !== undefined && typeof format !== "string") refuse(`format is text, not ${describe(format)}`);
  if (format !== undefined && widths !== undefined) refuse("give a format or widths, not both");
  for (const [name, count] of Object.entries({ skipLines, skipFooter })) {
    if (!Number.isInteger(count) || count < 0) refuse(`${name} is a whole number, not ${describe(count)}`);
  }
  if (options.threads !== undefined && !(Number.isInteger(options.threads) && options.threads > 0))
    refuse(`threads is a whole number from 1 up, not ${describe(options.threads)}`);
  if (comment !== undefined && !(typeof comment === "string" && comment.trim()))
    refuse(`comment is a mark such as #, not ${describe(comment)}`);
  if (match !== undefined && typeof match !== "string" && !(match instanceof RegExp))
    refuse(`match is a pattern, not ${describe(match)}`);
  if (match !== undefined) patternOf(match);
  if ([missing].flat().includes(null as never))
    refuse("missing is a number, text, a list of them or an object of them by column, not null");
}

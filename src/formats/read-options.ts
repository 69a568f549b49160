import { checkChoices, describe, FortableError, type Warning } from "../core/errors.js";
import type { Spelling } from "../core/hint.js";
import type { WarningOptions } from "../core/warnings.js";
import type { QueryOptions } from "../steps/query.js";
import type { Source } from "./bytes.js";
import type { Outline } from "./text/decode/outline.js";
import { type LayoutOptions, patternOf } from "./text/layout/options.js";

/** The options of every function that reads a table. */
export interface InputOptions extends LayoutOptions, QueryOptions {
  /** A CDS `ReadMe` or a csvkit schema that describes the table: its text, or a source. */
  layout?: Source;
  /** Give every row, commented ones too, with a `marker` column. */
  markers?: boolean;
  /** What an all-blank number is. */
  blank?: "null" | "zero";
  /** `false` keeps the blanks around text. */
  trim?: boolean;
  /** Keep each row's own text, so that writing keeps the bytes of what has not changed. By default only for a file of up to 4 MB. */
  keepText?: boolean;
  /** How many threads may read a large file. By default up to one a core, as far as the file repays them. */
  threads?: number;
  /** In netCDF, the dimension that the rows lie along; `group/name` in a group. Several, with commas, give a long table. */
  dimension?: string | readonly string[];
  /** Called once for each warning, when reading ends. */
  onWarning?: (warning: Warning) => void;
  /** `flags` has warnings name the command's flags, and not the library's options. */
  hintsAs?: Spelling;
  /** Stops reading and closes the source. */
  signal?: AbortSignal;
}

/** The options, and what only fortable's own code asks for. */
export interface ReadSettings extends InputOptions, WarningOptions {
  /** Gather this many bytes before decoding: fewer and larger batches, later. */
  minBlockBytes?: number;
  outline?: Outline;
  /** Look for a time, without adding one. */
  describesTime?: boolean;
  /** Use or avoid the WebAssembly kernel, whatever the size of a block. */
  kernel?: boolean;
  /** The least size of a file that is worth a second thread, and how much a thread takes at a time, of one file or of many. */
  sharing?: { leastBytes?: number; rangeBytes?: number };
  /** Told how many bytes have been read since it was last called. */
  onProgress?: (bytes: number) => void;
}

const CHOICES = {
  separator: [" ", ", ", ",", ";", "\t", "|", "||"],
  blank: ["null", "zero"],
  shortRows: ["fail", "null"],
  onError: ["fail", "skip", "null"],
};

export function checkOptions(options: ReadSettings): void {
  const refuse = (reason: string): never => {
    throw new FortableError("BAD_OPTION", reason);
  };
  checkChoices(options, CHOICES);
  const { columns, names, widths, format, skipLines = 0, skipFooter = 0, comment, match, missing = [] } = options;
  for (const [name, list] of Object.entries({ columns, names, drop: options.drop })) {
    const isNames = Array.isArray(list) && list.every((item) => typeof item === "string");
    if (list !== undefined && !isNames) refuse(`${name} is an array of names, not ${describe(list)}`);
  }
  for (const [name, pairs] of Object.entries({ rename: options.rename ?? {}, unit: options.unit ?? {} })) {
    if (
      typeof pairs !== "object" ||
      Array.isArray(pairs) ||
      Object.values(pairs).some((text) => typeof text !== "string" || (text === "" && name === "rename"))
    )
      refuse(`${name} is an object with a text for each column, not ${describe(pairs)}`);
  }
  const { timeFrom, timeFormat, timeZone } = options;
  for (const [name, value] of Object.entries({ timeFormat, timeZone })) {
    if (value !== undefined && typeof value !== "string") refuse(`${name} is text, not ${describe(value)}`);
  }
  if (
    timeFrom !== undefined &&
    ([timeFrom].flat().length === 0 || [timeFrom].flat().some((name) => typeof name !== "string"))
  )
    refuse(`timeFrom is one or more names, not ${describe(timeFrom)}`);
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

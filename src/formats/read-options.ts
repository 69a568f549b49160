import { FortableError, type Warning } from "../core/errors.js";
import { SEPARATOR_NAMES } from "../core/header.js";
import type { Spelling } from "../core/hint.js";
import { type AnyOptionSpecs, checkAgainst, type OptionSpec, type OptionSpecs } from "../core/options.js";
import type { BadRow, WarningOptions } from "../core/warnings.js";
import type { BadRowOptions, SharingOptions } from "../steps/step.js";
import { type QueryOptions, stepOptions } from "../steps/steps.js";
import type { Source } from "./bytes.js";
import type { Outline } from "./text/decode/outline.js";
import { type LayoutOptions, patternOf } from "./text/layout/options.js";
import { THOUSANDS_MARKS } from "./text/layout/rows/thousands.js";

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
  /** Makes every warning an error, of the code `STRICT`. */
  strict?: boolean;
  /** Called for each row that `onError` skips or puts a null in. The file is then read on one thread. */
  onBadRow?: (row: BadRow) => void;
  /** Called once for each warning, when reading ends. */
  onWarning?: (warning: Warning) => void;
  /** `flags` has warnings name the command's flags, and not the library's options. */
  hintsAs?: Spelling;
  /** Stops reading and closes the source. */
  signal?: AbortSignal;
}

/** The options, and what only fortable's own code asks for. */
export interface ReadSettings extends InputOptions, WarningOptions, SharingOptions {
  /** Gather this many bytes before decoding: fewer and larger batches, later. */
  minBlockBytes?: number;
  outline?: Outline;
  /** With `keepText`: also for CSV, whose text only an edit in place needs. */
  keepsCsvText?: boolean;
  /** Look for a time, without adding one. */
  describesTime?: boolean;
  /** Use or avoid the WebAssembly kernel, whatever the size of a block. */
  kernel?: boolean;
  /** The least size of a file that is worth a second thread, and how much a thread takes at a time, of one file or of many. */
  sharing?: { leastBytes?: number; rangeBytes?: number };
  /** Told how many bytes have been read since it was last called. */
  onProgress?: (bytes: number) => void;
}

const rare = (spec: OptionSpec): OptionSpec => ({ ...spec, isRare: true });
const INTERNAL: OptionSpec = { kind: "other", isInternal: true };
const LOCAL: OptionSpec = { kind: "other", isLocal: true };

const READER_OPTIONS: OptionSpecs<Omit<ReadSettings, keyof QueryOptions> & BadRowOptions> = {
  format: { kind: "text", value: "format", help: "the rows' Fortran format" },
  names: { kind: "names", value: "a,b", help: "the columns' names" },
  types: { kind: "types", value: "a=text,b=real", help: "real, integer, text or logical, by name or in turn" },
  separator: {
    kind: "separator",
    choices: Object.keys(SEPARATOR_NAMES),
    value: "name",
    help: "what parts the values: blanks, commas, tabs, bars…",
  },
  skipLines: { kind: "count", value: "n", help: "lines to pass over first" },
  header: { kind: "off", help: "the rows start at once" },
  markers: { kind: "on", help: "give commented rows too, and a marker column" },
  onError: { kind: "text", choices: ["fail", "skip", "null"], value: "do", help: "for bad rows" },
  strict: { kind: "on", help: "make every warning an error, and write no file" },
  onBadRow: LOCAL,
  dimension: rare({ kind: "other", value: "a,b", help: "in netCDF, the dimensions that the rows lie along" }),
  widths: rare({ kind: "widths", value: "8,-1,5", help: "field widths; a negative one skips" }),
  charWidths: rare({ kind: "on", help: "widths count characters, not bytes" }),
  layout: rare({ ...LOCAL, value: "file", help: "a CDS ReadMe or a csvkit schema that describes the input" }),
  skipFooter: rare({ kind: "count", value: "n", help: "lines to pass over at the end" }),
  comment: rare({
    kind: "text",
    value: "mark",
    help: "what a comment starts with",
    demands: (value) => (typeof value === "string" && value.trim() ? undefined : "a mark such as #"),
  }),
  match: rare({
    kind: "text",
    value: "pattern",
    help: "only lines that match are rows",
    demands: (value) => (typeof value === "string" || value instanceof RegExp ? undefined : "a pattern"),
  }),
  keepMissing: rare({ kind: "on", help: "leave the header's missing values as numbers" }),
  blank: rare({ kind: "text", choices: ["null", "zero"], value: "as", help: "what a blank number is" }),
  shortRows: rare({ kind: "text", choices: ["fail", "null"], value: "do", help: "for rows that end early" }),
  trim: rare({ kind: "off", help: "keep the blanks around text" }),
  encoding: rare({ kind: "other", value: "name", help: "the text's encoding, if it is not found" }),
  decimalComma: rare({ kind: "on", help: "numbers have a comma for a point" }),
  thousands: rare({
    kind: "text",
    choices: THOUSANDS_MARKS,
    value: "mark",
    help: "the mark between groups of three digits",
  }),
  threads: rare({
    kind: "count",
    value: "n",
    help: "how many may read a large file",
    demands: (value) => (Number.isInteger(value) && Number(value) > 0 ? undefined : "a whole number from 1 up"),
  }),
  escapeFormulas: rare({ kind: "off", help: "in CSV, neither add nor take off the ' before =, +, - and @" }),
  keepText: { kind: "on" },
  hintsAs: { kind: "other" },
  onWarning: LOCAL,
  signal: LOCAL,
  description: { ...INTERNAL, isLocal: true },
  expectedTypes: { ...INTERNAL, isLocal: true },
  keepsCsvText: INTERNAL,
  outline: { ...INTERNAL, isLocal: true },
  onProgress: { ...INTERNAL, isLocal: true },
  minBlockBytes: INTERNAL,
  describesTime: INTERNAL,
  kernel: INTERNAL,
  sharing: INTERNAL,
  placesKept: INTERNAL,
  isOneOfSeveral: INTERNAL,
  afterHints: INTERNAL,
};

/** The steps' options and the readers'. */
export const READ_OPTIONS: AnyOptionSpecs = { ...stepOptions(), ...READER_OPTIONS };

export function checkOptions(options: ReadSettings): void {
  checkAgainst(READ_OPTIONS, options);
  if (options.format !== undefined && options.widths !== undefined)
    throw new FortableError("BAD_OPTION", "give a format or widths, not both");
  if (options.match !== undefined) patternOf(options.match);
}

/** The settings that can be sent to another thread. */
export function plainSettings(settings: ReadSettings): ReadSettings {
  const names = Object.keys(READ_OPTIONS).filter((name) => !READ_OPTIONS[name].isLocal);
  const given = names.map((name) => [name, settings[name as keyof ReadSettings]] as const);
  // A list may be a Proxy, which cannot be sent.
  return Object.fromEntries(given.map(([name, value]) => [name, Array.isArray(value) ? [...value] : value]));
}

/** Files that people edit by hand are far smaller, and larger ones are as a program's format or style has them. */
export const TEXT_KEPT_BY_DEFAULT = 2 ** 22;

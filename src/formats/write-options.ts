import { type Column, namesOf } from "../core/column.js";
import type { Warning } from "../core/errors.js";
import { checkChoices, describe, FortableError } from "../core/errors.js";
import type { Header } from "../core/header.js";
import type { Spelling } from "../core/hint.js";
import type { OptionSpec, OptionSpecs } from "../core/options.js";
import type { Schema } from "../core/schema.js";

export type OutputName =
  "fixed" | "icartt" | "ames" | "csv" | "tsv" | "json" | "ndjson" | "arrow" | "parquet" | "netcdf";

/** The options of every function that writes a table. */
export interface OutputOptions {
  /** What to write. The default is `fixed`, whatever a path ends in. */
  to?: OutputName;
  /** The rows' Fortran format. By default the header's, or one derived from the values. */
  format?: string;
  /** The columns to write, in order. */
  names?: readonly string[];
  /** A table, a reader or a header whose header lines, format and columns are taken. */
  like?:
    | Header
    | { readonly source?: string; readonly header: Header | undefined; readonly columns: readonly Column[] };
  /** Write this kind of GGG file, with its header, format and marker. */
  as?: "runlog" | "sunrun" | "postproc";
  /** The number that stands for null. */
  missing?: number | readonly number[];
  /** What to write for a null number where the missing value does not fit, in place of asterisks. */
  fill?: number | string;
  /** `stars` writes asterisks or cut text where a value does not fit. */
  overflow?: "fail" | "stars";
  /** Where text stands in its field. */
  align?: "left" | "right";
  /** `false` for rows alone, or free lines to put in the header. */
  header?: boolean | readonly string[];
  /** `false` leaves out the apostrophe that keeps CSV text from being a formula. */
  escapeFormulas?: boolean;
  /** Called for each warning, when writing ends. */
  onWarning?: (warning: Warning) => void;
  /** `flags` has warnings name the command's flags, and not the library's options. */
  hintsAs?: Spelling;
  /** Stops writing; a file that was to be replaced stays as it was. */
  signal?: AbortSignal;
}

/** The options, and what only fortable's own code asks for. */
export interface WriteSettings extends OutputOptions {
  /** Control characters are shown as escapes, not sent. */
  forTerminal?: boolean;
  /** Told of each part of the input that the output cannot hold. */
  onLoss?: (what: string) => void;
}

const OTHER: OptionSpec = { kind: "other" };

/** The command has flags of its own for these, and `checkWriteOptions` checks them. */
export const WRITE_OPTIONS: OptionSpecs<OutputOptions> = {
  to: OTHER,
  format: OTHER,
  names: OTHER,
  like: OTHER,
  as: OTHER,
  missing: OTHER,
  fill: OTHER,
  overflow: OTHER,
  align: OTHER,
  header: OTHER,
  escapeFormulas: OTHER,
  onWarning: OTHER,
  hintsAs: OTHER,
  signal: OTHER,
};

/** The options that lay out text, which most writers have no use for. */
export const LAYOUT_OPTIONS = ["format", "as", "fill", "overflow", "align", "missing"] as const;
export type LayoutOption = (typeof LAYOUT_OPTIONS)[number];

/** The column that holds each row's marker, where rows were read with `markers`. */
export const MARKER_COLUMN = "marker";

export function checkWriteOptions(options: WriteSettings): void {
  checkChoices(options, {
    overflow: ["fail", "stars"],
    align: ["left", "right"],
    as: ["runlog", "sunrun", "postproc"],
  });
  if (options.as !== undefined && (options.like !== undefined || options.format !== undefined)) {
    throw new FortableError(
      "BAD_OPTION",
      "as brings its own header and format, so it goes with neither like nor format",
    );
  }
  const { names, missing = [], header, fill, like } = options;
  const refuse = (rule: string, value: unknown): never => {
    throw new FortableError("BAD_OPTION", `${rule}, not ${describe(value)}`);
  };
  const isLine = (line: unknown): boolean => typeof line === "string" && !/[\r\n]/.test(line);
  if (names !== undefined && !(Array.isArray(names) && names.every((name) => typeof name === "string")))
    refuse("names is an array of names", names);
  if (![missing].flat().every(Number.isFinite)) refuse("missing is a number when writing (fill takes text)", missing);
  if (fill !== undefined && typeof fill !== "number" && !isLine(fill))
    refuse("fill is a number or one line of text", fill);
  if (header !== undefined && typeof header !== "boolean" && !(Array.isArray(header) && header.every(isLine))) {
    refuse("header is false or an array of lines without line breaks", header);
  }
  if (like !== undefined && !(typeof like === "object" && like !== null && ("lines" in like || "columns" in like))) {
    refuse("like is a table or a header", like);
  }
}

/** The names, header and column details that `like` gives. */
export function likeOf({ like }: WriteSettings): (Schema & { names: string[] }) | undefined {
  if (!like) return undefined;
  if ("lines" in like) return { header: like, columns: [], names: like.names };
  const isMarker = (name: string): boolean => name === MARKER_COLUMN && like.header?.names.includes(name) === false;
  return {
    header: like.header,
    columns: [...like.columns],
    names: namesOf(like.columns).filter((name) => !isMarker(name)),
  };
}

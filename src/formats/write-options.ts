import { type Column, indexesOf, namesOf } from "../core/column.js";
import type { Warning } from "../core/errors.js";
import { checkChoices, describe, FortableError } from "../core/errors.js";
import type { Header } from "../core/header.js";
import type { Spelling } from "../core/hint.js";
import type { OptionSpec, OptionSpecs } from "../core/options.js";
import { checkAgainst } from "../core/options.js";
import type { Schema } from "../core/schema.js";

/** A file format that can be written. */
export type OutputName =
  "fixed" | "icartt" | "ames" | "csv" | "tsv" | "json" | "ndjson" | "arrow" | "parquet" | "netcdf";

/** A column of a program's own records. Without a `type`, that comes from the values. */
export type ColumnToWrite = Pick<Column, "name"> & Partial<Column>;

/** The options of every function that writes a table. */
export interface OutputOptions {
  /** What to write. The default is `fixed`, whatever a path ends in. */
  to?: OutputName;
  /** The rows' Fortran format. By default the header's, or one derived from the values. */
  format?: string;
  /** The columns to write, in order. */
  names?: readonly string[];
  /** The columns to write, in order, with their types, units and other details. A function is called when the first row comes, or at the end if none does. */
  columns?: readonly ColumnToWrite[] | (() => readonly ColumnToWrite[] | undefined);
  /** Adds the rows to the table that is at the path, in that table's own layout. */
  append?: boolean;
  /** `false` leaves a writable open, whether or not the write succeeds. */
  end?: boolean;
  /** Makes every warning an error, of the code `STRICT`, so that no file is written. */
  strict?: boolean;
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
  /** What parts the cells of CSV. */
  separator?: "," | ";" | "\t" | "|";
  /** Writes the numbers of CSV with a decimal comma. Cells are then parted by semicolons, unless `separator` says otherwise. */
  decimalComma?: boolean;
  /** Starts CSV with a byte order mark, by which Excel knows UTF-8. */
  bom?: boolean;
  /** Adds each column's unit to its name in CSV, as in `P (mbar)`. */
  unitsInNames?: boolean;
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
  /** Set where the rows are for the end of a file that has its header already. */
  isAppended?: boolean;
  /** Set where a condition may have dropped rows. */
  isFiltered?: boolean;
  /** Set where the output takes the place of an input. */
  isInPlace?: boolean;
  /** Control characters are shown as escapes, not sent. */
  forTerminal?: boolean;
  /** Told of each part of the input that the output cannot hold. */
  onLoss?: (what: string) => void;
  /** The columns whose unit the caller has stated, and so expects to find in the output. */
  statedUnits?: readonly string[];
}

const OTHER: OptionSpec = { kind: "other" };

/** The command has flags of its own for these, and `checkWriteOptions` checks them. */
export const WRITE_OPTIONS: OptionSpecs<OutputOptions> = {
  to: OTHER,
  format: OTHER,
  names: OTHER,
  separator: OTHER,
  decimalComma: OTHER,
  bom: OTHER,
  unitsInNames: OTHER,
  columns: OTHER,
  append: OTHER,
  end: OTHER,
  strict: OTHER,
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
/** The options that only CSV takes. */
export const CSV_OPTIONS = ["separator", "decimalComma", "bom", "unitsInNames"] as const;
export type LayoutOption = (typeof LAYOUT_OPTIONS)[number];

/** The column that holds each row's marker, where rows were read with `markers`. */
export const MARKER_COLUMN = "marker";

export function checkWriteOptions(options: WriteSettings): void {
  checkChoices(options, {
    overflow: ["fail", "stars"],
    align: ["left", "right"],
    separator: [",", ";", "\t", "|"],
    as: ["runlog", "sunrun", "postproc"],
  });
  if (options.as !== undefined && (options.like !== undefined || options.format !== undefined)) {
    throw new FortableError(
      "BAD_OPTION",
      "as brings its own header and format, so it goes with neither like nor format",
    );
  }
  if (options.decimalComma && options.separator === ",")
    throw new FortableError("BAD_OPTION", "with decimal commas, cells cannot be parted by commas too");
  const { names, missing = [], header, fill, like } = options;
  const refuse = (rule: string, value: unknown): never => {
    throw new FortableError("BAD_OPTION", `${rule}, not ${describe(value)}`);
  };
  const isLine = (line: unknown): boolean => typeof line === "string" && !/[\r\n]/.test(line);
  if (names !== undefined && !(Array.isArray(names) && names.every((name) => typeof name === "string")))
    refuse("names is an array of names", names);
  if (typeof options.columns !== "function") declaredColumns(options);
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

/** A list of bare names is no such option, and is warned of as one that belongs to reading. */
export function isColumnList(columns: unknown): boolean {
  return typeof columns === "function" || (Array.isArray(columns) && columns.every((one) => typeof one === "object"));
}

/** What the `columns` option says. An integer has 64 bits unless it says otherwise, and a time is text. */
export function declaredColumns({ columns: given }: WriteSettings): ColumnToWrite[] | undefined {
  const columns = typeof given === "function" ? given() : given;
  if (!columns || !isColumnList(columns)) return undefined;
  const texts = ["name", "unit", "description", "descriptor"];
  const specs = Object.fromEntries(texts.map((name): [string, OptionSpec] => [name, { kind: "text" }]));
  const declared = columns.map((column): ColumnToWrite => {
    checkAgainst(
      { ...specs, type: { kind: "text", choices: ["real", "integer", "logical", "text"] } },
      { ...column, name: column?.name ?? null },
    );
    if (column.isTime) return { ...column, type: "text" };
    return column.type === "integer" ? { bits: 64, ...column } : column;
  });
  const names = declared.map(({ name }) => name);
  indexesOf(names, names);
  return declared;
}

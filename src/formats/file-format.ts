import type { Batch } from "../core/batch.js";
import type { Schema } from "../core/schema.js";
import type { BatchOptions, Projection, TableSource } from "../core/source.js";
import type { Warnings } from "../core/warnings.js";
import type { ByteSource } from "./bytes.js";
import type { ReadSettings } from "./read-options.js";
import type { LineEncoding } from "./text/decode/plain-text.js";
import type { Unread } from "./text/decode/unread.js";
import type { Layout } from "./text/layout/layout.js";
import type { LayoutOption, OutputName, WriteSettings } from "./write-options.js";

/** A way to store a table: it knows its own bytes, and reads them as Batches. */
export interface FileFormat {
  /** As a message calls it. */
  title: string;
  /** Whether a file that starts with these bytes is of this format. */
  detect(head: Uint8Array, settings: ReadSettings): boolean;
  read(input: Input, settings: ReadSettings): Promise<OpenedTable>;
  /** For a format that needs no library. */
  readSync?(bytes: Uint8Array, settings: ReadSettings): OpenedTableSync;
}

export type FormatName = "text" | "csv" | "json" | "arrow" | "parquet" | "netcdf";

export interface Input {
  head: Uint8Array;
  /** From the start, unpacked. */
  bytes: ByteSource;
}

/** What a file adds to a table's schema. */
export interface SourceInfo {
  kind?: FormatName;
  layout?: Layout;
  /** For text: how its lines are stored, and at which byte its rows start. */
  saved?: LineEncoding & { rowsStart: number };
  contents?: Contents;
}

/** What a file holds that has more than one table's worth. */
export interface Contents {
  /** The dimension that the rows lie along. */
  dimension: string;
  /** Every dimension, with the number of columns that its table would have. */
  dimensions: { name: string; length: number; columns: number }[];
  /** The paths of the file's groups. */
  groups: string[];
  /** The variables that are not columns. */
  leftOut: string[];
}

export interface OpenedTable extends TableSource, SourceInfo {
  /** For a reader that takes over the rows of a text: its error, with a hint that was tried if there is one. */
  explained?(error: unknown, unread: Unread): unknown;
  /** In place of `batches`, where several threads can print the rows. Chunks are borrowed. */
  printed?(indexes: readonly number[], printing: Printing): AsyncIterable<Uint8Array>;
}

export interface OpenedTableSync extends Omit<OpenedTable, "batches" | "close"> {
  peek?(indexes: readonly number[]): Batch | undefined;
  batches(projection: Projection): Iterable<Batch>;
}

/** What a writer's files can hold, and what it needs. */
export interface Capabilities {
  /** Whether its files are no text. It then needs one type for each column. */
  isBinary: boolean;
  /** Whether its files keep the table's header, as lines or as metadata. */
  storesHeader: boolean;
  /** Whether it lays rows out under a header. Only such a writer takes a model's layout, and keeps comments. */
  isTextTable: boolean;
  /** The options for laying out text that it takes. */
  takes: readonly LayoutOption[];
}

export const BINARY: Capabilities = { isBinary: true, storesHeader: true, isTextTable: false, takes: [] };

/** Writes one value of the option `to`. The chunks that it gives are borrowed. */
export interface Writer extends Capabilities {
  name: OutputName;
  extensions: string[];

  /** The settings under which a table is best read for it. */
  readWith?: ReadSettings;
  write(table: TableToWrite, settings: WriteSettings, target: WriteTarget): AsyncIterable<Uint8Array>;
  /** Every writer of text has this too. */
  writeSync?(
    table: Schema & { batches: readonly Batch[] },
    settings: WriteSettings,
    target: WriteTarget,
  ): Iterable<Uint8Array>;
}

export interface TableToWrite extends Schema {
  /** Where several threads read the rows, they can print them too: `printed` is then used in place of the batches. */
  batches(
    options?: BatchOptions,
  ): AsyncIterable<Batch> & { printed?(printing: Omit<Printing, "read" | "sample">): AsyncIterable<Uint8Array> };
}

export interface WriteTarget {
  log: Warnings;
  /** Temporary files go beside it, and its name may promise a kind of file. */
  destination?: unknown;
}

/** What turns batches into rows of CSV or JSON, as plain data for another thread. */
export interface Printing extends Pick<WriteSettings, "escapeFormulas" | "forTerminal" | "separator" | "decimalComma"> {
  to: OutputName;
  /** The columns that the query gives, and those of them that are printed. */
  read: readonly string[];
  sample: Schema["sample"];
  names: readonly string[];
}

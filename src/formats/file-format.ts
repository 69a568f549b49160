/** A kind is a way to store a table: it knows its own bytes, opens them as Batches, and writes Batches. */

import type { Batch, Heading } from "../core/batch.js";
import type { Warnings } from "../core/warnings.js";
import type { ByteChunks, ByteSource, RandomAccess } from "./bytes.js";
import { chunksOf } from "./bytes.js";
import type { TextForm } from "./print/printing-writer.js";
import type { DecodeSettings, Picking } from "./text/decode/options.js";
import type { Saved } from "./text/decode/plain-text.js";
import type { Spool } from "./text/encode/table-encoder.js";
import type { Layout } from "./text/layout/layout.js";
import type { EncodeOptions } from "./write-options.js";

export interface Kind {
  /** Whether a file that starts with these bytes is of this kind. */
  knows(head: Uint8Array, settings: OpenSettings): boolean;
  open(input: Input, settings: OpenSettings): Promise<Opened>;
  /** For a kind that needs no library. */
  openNow?(bytes: Uint8Array, settings: OpenSettings): OpenedNow;
  /** As a message calls it. */
  title: string;
  outputs: Output[];
}

export type KindName = "text" | "csv" | "json" | "arrow" | "parquet" | "netcdf";
export type OutputName = "fixed" | "csv" | "tsv" | "json" | "ndjson" | "arrow" | "parquet" | "netcdf";

export interface Input {
  host: Host;
  head: Uint8Array;
  /** From the start, unpacked. */
  bytes: ByteSource;
}

export interface OpenSettings extends DecodeSettings {
  signal?: AbortSignal;
  /** The least size of a file that is worth a second thread, and how much a thread takes at a time. */
  sharing?: { leastBytes?: number; rangeBytes?: number };
  /** Told how many bytes have been read since it was last called. */
  onProgress?: (bytes: number) => void;
}

/** What is known of an input before its rows. `columns` are all that it has. */
export interface Known extends Heading {
  kind: KindName;
  log: Warnings;
  layout?: Layout;
  /** For text: how its lines are stored, and at which byte its rows start. */
  saved?: Saved & { rowsStart: number };
  contents?: Contents;
  /** The columns that cannot be read, each with its type as the file calls it. */
  refused?: Map<string, string>;
  /** The column that must go with any others, since it tells commented rows from live ones. */
  marker?: string;
  /** A column that is given only if it is asked for. */
  unlisted?: string;
}

/** What a file holds that has more than one table's worth. */
export interface Contents {
  /** The one that the rows lie along. */
  dimension: string;
  /** Each with the number of columns that its table would have. */
  dimensions: { name: string; length: number; columns: number }[];
  groups: string[];
  /** The variables that are not columns. */
  leftOut: string[];
}

export interface Opened extends Known {
  /** May be called once. With an allocator, a batch is valid only until the next is asked for. */
  batches(picking: Picking): AsyncIterable<Batch>;
  /** In place of `batches`, where several threads can print the rows. A chunk is valid until the next is asked for. */
  printed?(indexes: readonly number[], printing: Printing): AsyncIterable<Uint8Array>;
  close(): Promise<void>;
}

/** What turns an input's batches into rows of CSV or JSON, as plain data for another thread. */
export interface Printing extends Pick<WriteSettings, "escapeFormulas" | "forTerminal"> {
  to: OutputName;
  /** The columns that the query gives, and which of them are printed. */
  names: string[];
  printed: number[];
}

export interface OpenedNow extends Known {
  batches(picking: Picking): Iterable<Batch>;
}

export interface WriteSettings extends EncodeOptions {
  /** `false` leaves out the apostrophe that keeps CSV text from being a formula. */
  escapeFormulas?: boolean;
  /** Control characters are shown as escapes, not sent. */
  forTerminal?: boolean;
}

export type Output = { name: OutputName; extensions: string[] } & (
  | { form(heading: Heading, settings: WriteSettings): TextForm }
  | {
      write(
        heading: Heading,
        batches: AsyncIterable<Batch>,
        host: Host,
        destination: unknown,
      ): AsyncIterable<Uint8Array>;
    }
  | { isFixed: true }
);

/** For a kind that is read from its end: the file itself, or else a copy. The input is closed. */
export async function randomAccessTo(
  { host, bytes }: Pick<Input, "host" | "bytes">,
  { onProgress }: OpenSettings,
): Promise<RandomAccess> {
  try {
    const file = bytes.random?.();
    if (!file) return await host.store(chunksOf(bytes));
    const read: RandomAccess["read"] = (position, length, room) => {
      onProgress?.(length);
      return file.read(position, length, room);
    };
    return { ...file, read };
  } finally {
    await bytes.close();
  }
}

/** A file that the HDF5 library can open by its path. */
export interface Scratch {
  path: string;
  write(chunks: ByteChunks): Promise<void>;
  /** Takes the name away once the library has the file open, so that nothing is left however the process ends. */
  unlink(): void;
  contents(): RandomAccess;
  close(): Promise<void>;
}

export interface Hdf5 {
  library: typeof import("h5wasm");
  scratch(destination?: unknown): Scratch;
}

/** What differs between Node and the web. Each entry passes its own to the API. */
export interface Host {
  openFile(path: string | URL, chunkSize: number): Promise<ByteSource>;
  readNow(path: string | URL): Uint8Array;
  /** Whether opening this path again gives the same bytes, as a pipe would not. */
  canReopen(path: string | URL): boolean;
  gunzip(source: ByteSource): ByteSource;
  gunzipNow(bytes: Uint8Array): Uint8Array;
  /** Puts the bytes where they can be read in any order. */
  store(chunks: ByteChunks): Promise<RandomAccess>;
  writeTo(destination: unknown, chunks: ByteChunks, signal?: AbortSignal): Promise<void>;
  openSpool(destination: unknown): Spool;
  loadHdf5(): Promise<Hdf5>;
  /** Opens text with `open`, and has its rows read on several threads if that pays. */
  shareText?(bytes: ByteSource, settings: OpenSettings, open: () => Promise<Opened>): Promise<Opened>;
}

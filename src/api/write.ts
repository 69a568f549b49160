/** The public ways to write a table. */

import { ByteBuffer } from "../core/bytes/byte-buffer.js";
import { decodeText } from "../core/bytes/text.js";
import type { Table } from "../core/table.js";
import { raced } from "../formats/bytes.js";
import type { Host, OutputName } from "../formats/file-format.js";
import type { EncodeOptions } from "../formats/write-options.js";
import type { Shaped } from "../records/shape.js";
import { encodeNow, encodeRows } from "./encode.js";
import type { AnyShape, TableReader } from "./reader.js";

export interface WriteOptions<S = undefined> extends EncodeOptions {
  /** What to write. The default is `fixed`, whatever a path ends in. */
  to?: OutputName;
  /** `false` leaves out the apostrophe that keeps CSV text from being a formula. */
  escapeFormulas?: boolean;
  /** Maps each record's structure to columns. */
  shape?: S;
  /** Stops writing; a file that was to be replaced stays as it was. */
  signal?: AbortSignal;
}

/** A record, a Map or an array; with a shape, a record of that shape. */
export type RowToWrite<S> = S extends undefined ? object : Shaped<S>;

/** Any Node writable. */
export interface NodeWritable {
  write(chunk: Uint8Array, callback?: (error?: Error | null) => void): boolean;
}

/** Node's FileHandle, which is written at its position and left open. */
export interface FileHandleLike {
  readonly fd: number;
  appendFile(data: Uint8Array): Promise<void>;
}

export type Destination = string | URL | WritableStream<Uint8Array> | NodeWritable | FileHandleLike;

export async function writeTable<const S extends AnyShape = undefined>(
  host: Host,
  destination: Destination,
  rows:
    | Table<unknown>
    | TableReader<unknown>
    | Iterable<NoInfer<RowToWrite<S>>>
    | AsyncIterable<NoInfer<RowToWrite<S>>>,
  options: WriteOptions<S> = {},
): Promise<void> {
  return writeChunksTo(host, destination, encodeRows(host, rows, options, destination), options.signal);
}

export async function writeChunksTo(
  host: Host,
  destination: Destination,
  unchecked: AsyncIterable<Uint8Array>,
  signal: AbortSignal | undefined,
): Promise<void> {
  signal?.throwIfAborted();
  async function* chunks(): AsyncGenerator<Uint8Array, void> {
    for await (const chunk of unchecked) {
      signal?.throwIfAborted();
      if (chunk.length > 0) yield chunk;
    }
    signal?.throwIfAborted();
  }
  if (typeof destination !== "object" || destination === null || !("getWriter" in destination))
    return host.writeTo(destination, chunks(), signal);
  const writer = destination.getWriter();
  try {
    for await (const chunk of chunks()) await raced(writer.write(new Uint8Array(chunk)), signal);
    await raced(writer.close(), signal);
  } catch (error) {
    await raced(writer.abort(error), signal).catch(() => {});
    throw error;
  }
}

/** The text of a table: fixed-width, or CSV or JSON with `to`. */
export function stringifyTable<const S extends AnyShape = undefined>(
  rows: Table<unknown> | Iterable<NoInfer<RowToWrite<S>>>,
  options: WriteOptions<S> = {},
): string {
  const text = new ByteBuffer();
  for (const chunk of encodeNow(rows, options)) text.append(chunk);
  return decodeText(text.view());
}

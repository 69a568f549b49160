/** The public ways to write a table. */

import { ByteBuffer } from "../core/bytes/byte-buffer.js";
import { decodeText } from "../core/bytes/text.js";
import type { Table } from "../core/table.js";
import { type Destination, raced } from "../formats/bytes.js";
import { host } from "../formats/host.js";
import type { OutputOptions } from "../formats/write-options.js";
import type { Shaped } from "../records/shape.js";
import { encodeRows, encodeSync } from "./encode.js";
import type { AnyShape, TableReader } from "./reader.js";
import { warnOfExtension, warnOfUnknownToWrite } from "./slips.js";

/** How to write a table. */
export interface WriteOptions<S = undefined> extends OutputOptions {
  /** Maps each record's structure to columns. */
  shape?: S;
}

/** A record, a Map or an array; with a shape, a record of that shape. */
export type RowToWrite<S> = S extends undefined ? object : Shaped<S>;

/**
 * Writes a table. A file is replaced only once all of the new one is on disk.
 *
 * @param destination A path, a file URL, a FileHandle, or a Node or web writable, which is ended.
 * @param rows A table, a reader, or records, Maps or arrays.
 * @param options `to` says what to write: fixed-width text by default, whatever a path ends in.
 * @example
 * import { readTable, writeTable } from "fortable";
 * await writeTable("site.parquet", await readTable("sample-data/site.vav"), { to: "parquet" });
 * (await readTable("site.parquet")).numRows; // → 8
 */
export async function writeTable<const S extends AnyShape = undefined>(
  destination: Destination,
  rows:
    | Table<unknown>
    | TableReader<unknown>
    | Iterable<NoInfer<RowToWrite<S>>>
    | AsyncIterable<NoInfer<RowToWrite<S>>>,
  options: WriteOptions<S> = {},
): Promise<void> {
  warnOfUnknownToWrite(options);
  warnOfExtension(destination, options);
  return writeChunksTo(destination, encodeRows(rows, options, destination), options.signal);
}

/**
 * Gives the text of a table, synchronously.
 *
 * @param rows A table, or records, Maps or arrays.
 * @param options `to` says what to write: fixed-width text by default.
 * @example
 * import { stringifyTable } from "fortable";
 * stringifyTable([{ id: "a", x: 1.5 }], { to: "csv" }); // → "id,x\na,1.5\n"
 */
export function stringifyTable<const S extends AnyShape = undefined>(
  rows: Table<unknown> | Iterable<NoInfer<RowToWrite<S>>>,
  options: WriteOptions<S> = {},
): string {
  warnOfUnknownToWrite(options);
  const text = new ByteBuffer();
  for (const chunk of encodeSync(rows, options)) text.append(chunk);
  return decodeText(text.view());
}

export async function writeChunksTo(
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

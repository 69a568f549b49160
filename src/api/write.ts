/** The public ways to write a table. */

import { ByteBuffer } from "../core/bytes/byte-buffer.js";
import { decodeText } from "../core/bytes/text.js";
import { advice, option } from "../core/hint.js";
import type { Table } from "../core/table.js";
import { isTable } from "../core/table.js";
import { type Destination, isPath, raced } from "../formats/bytes.js";
import { extensionOf } from "../formats/paths.js";
import type { OutputOptions } from "../formats/write-options.js";
import { writerOfPath } from "../formats/writers.js";
import type { Shaped } from "../records/shape.js";
import { appendRows, refuseAppend } from "./append.js";
import { stampIfSame, writeChunksTo } from "./destination.js";
import { encodeRows, encodeSync, tableOfRows, writerFor } from "./encode.js";
import type { AnyShape, TableReader } from "./reader.js";
import { isReader } from "./reader.js";
import { heard, warnNow, warnOfUnknownToWrite } from "./slips.js";
import { discard } from "./source.js";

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
 * @param destination A path, a file URL, a FileHandle, or a Node or web writable, which is ended unless `end` is false.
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
  try {
    warnOfUnknownToWrite(options);
    const settings = heard(options);
    const { isBinary } = writerFor(settings);
    options.signal?.throwIfAborted();
    if (options.append)
      return await appendRows(destination, (like) => tableOfRows(rows, { ...settings, like }), settings);
    warnOfExtension(destination, options);
    async function* chunks(): AsyncGenerator<Uint8Array, void> {
      // A table in memory needs no spool, since its rows can be gone through twice.
      if (isTable(rows) && !isBinary && !options.columns) yield* encodeSync(rows, settings, destination);
      else yield* encodeRows(await tableOfRows(rows, settings), settings, destination);
    }
    await writeChunksTo(destination, chunks(), {
      ...options,
      stamp: isReader(rows) && rows.source ? stampIfSame(rows.source, destination) : undefined,
    });
  } catch (error) {
    await raced(isReader(rows) ? rows.close() : discard(rows), options?.signal).catch(() => {});
    throw error;
  }
}

/** `writeTable` goes by `to` alone, whatever a path ends in. */
function warnOfExtension(destination: Destination, options: OutputOptions): void {
  const name = isPath(destination) && options.to === undefined ? writerOfPath(String(destination))?.name : undefined;
  if (name === undefined) return;
  const reason = `the name ends in .${extensionOf(String(destination))}, but fixed-width text is written`;
  warnNow(options, [
    { code: "WRONG_EXTENSION", reason, hint: advice`give ${option("to", name)}`, source: String(destination) },
  ]);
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
  refuseAppend(options);
  const text = new ByteBuffer();
  for (const chunk of encodeSync(rows, heard(options))) text.append(chunk);
  return decodeText(text.view());
}

/** The public ways to write a table. */
import { describe, FortableError } from "../errors.js";
import { ByteBuffer } from "../field/byte-buffer.js";
import { decodeText } from "../field/text.js";
import { Gatherer } from "../records/gather.js";
import type { Shaped } from "../records/shape.js";
import type { Batch } from "../table/batch.js";
import { isTable, type Table } from "../table/table.js";
import { checkEncodeOptions, type EncodeOptions, likeOf, MARKER_COLUMN } from "../write/options.js";
import { expectedTypes } from "../write/pairing.js";
import type { Input } from "../write/plan.js";
import { encodeAll, encodeStream } from "../write/table-encoder.js";
import { host } from "../kinds/host.js";
import type { AnyShape } from "./read.js";

export interface WriteOptions<S = undefined> extends EncodeOptions {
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

export type Destination = string | URL | WritableStream<Uint8Array> | NodeWritable;

function gathererFor(first: unknown, options: WriteOptions<AnyShape>): { gatherer: Gatherer; input: Input } {
  checkEncodeOptions(options);
  const like = likeOf(options);
  const gatherer = new Gatherer(first, {
    names: options.names ?? like?.names,
    picks: options.names !== undefined,
    extraName: like ? MARKER_COLUMN : undefined,
    shape: options.shape,
    typesOf: (names) => expectedTypes(options, names),
  });
  return { gatherer, input: { header: undefined, columns: gatherer.names.map((name) => ({ name })) } };
}

function checkRows(rows: unknown, ...iterators: symbol[]): void {
  if (typeof rows === "object" && rows !== null && iterators.some((iterator) => iterator in rows)) return;
  throw new FortableError("BAD_OPTION", `rows is a table or an iterable of rows, not ${describe(rows)}`);
}

/** The bytes of a table whose rows stream in. Each chunk is valid until the next is asked for. */
export async function* encodeRows(
  rows: AsyncIterable<unknown> | Iterable<unknown>,
  options: WriteOptions<AnyShape>,
  destination?: Destination,
): AsyncGenerator<Uint8Array, void> {
  checkRows(rows, Symbol.asyncIterator, Symbol.iterator);
  const iterator = Symbol.asyncIterator in rows ? rows[Symbol.asyncIterator]() : rows[Symbol.iterator]();
  try {
    let step = await iterator.next();
    const { gatherer, input } = gathererFor(step.done ? undefined : step.value, options);
    async function* batches(): AsyncGenerator<Batch, void> {
      while (!step.done) {
        options.signal?.throwIfAborted();
        const batch = gatherer.add(step.value);
        if (batch) yield batch;
        const next = iterator.next();
        step = "then" in next ? await next : next;
      }
      yield gatherer.flush();
    }
    yield* encodeStream(input, batches(), options, () => host.openSpool(destination));
  } finally {
    await iterator.return?.();
  }
}

/** Writes a fixed-width table. A file is replaced only once all of the new one is on disk. */
export async function writeTable<const S extends AnyShape = undefined>(
  destination: Destination,
  rows: Table<unknown> | Iterable<NoInfer<RowToWrite<S>>> | AsyncIterable<NoInfer<RowToWrite<S>>>,
  options: WriteOptions<S> = {},
): Promise<void> {
  async function* chunks(): AsyncGenerator<Uint8Array, void> {
    for await (const chunk of isTable(rows)
      ? encodeAll(rows, rows.batches, options)
      : encodeRows(rows, options, destination)) {
      options.signal?.throwIfAborted();
      yield chunk;
    }
    options.signal?.throwIfAborted();
  }
  if (typeof destination !== "object" || destination === null || !("getWriter" in destination))
    return host.writeTo(destination, chunks());
  const writer = destination.getWriter();
  try {
    for await (const chunk of chunks()) await writer.write(chunk.slice());
    await writer.close();
  } catch (error) {
    await writer.abort(error).catch(() => {});
    throw error;
  }
}

/** The text of a fixed-width table. */
export function stringifyTable<const S extends AnyShape = undefined>(
  rows: Table<unknown> | Iterable<NoInfer<RowToWrite<S>>>,
  options: WriteOptions<S> = {},
): string {
  const { input, batches } = isTable(rows) ? { input: rows, batches: rows.batches } : gatherAll(rows, options);
  const text = new ByteBuffer();
  for (const chunk of encodeAll(input, batches, options)) text.append(chunk);
  return decodeText(text.view());
}

function gatherAll(rows: Iterable<unknown>, options: WriteOptions<AnyShape>): { input: Input; batches: Batch[] } {
  checkRows(rows, Symbol.iterator);
  const batches: Batch[] = [];
  let gathering: ReturnType<typeof gathererFor> | undefined;
  for (const row of rows) {
    gathering ??= gathererFor(row, options);
    const batch = gathering.gatherer.add(row);
    if (batch) batches.push(batch);
  }
  gathering ??= gathererFor(undefined, options);
  return { input: gathering.input, batches: [...batches, gathering.gatherer.flush()] };
}

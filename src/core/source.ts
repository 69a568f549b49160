/** The two ways in which a table's rows are offered: by a reader of files, and to whatever uses them. */
import { type Batch, withVectors } from "./batch.js";
import type { Schema } from "./schema.js";
import { Warnings } from "./warnings.js";

/**
 * Whose a batch's memory is. A `borrowed` batch is valid only until the next is asked for, which spares fresh memory.
 * An `owned` one may be kept and changed, and a `shared` one may be kept but not changed.
 */
export type Ownership = "borrowed" | "owned" | "shared";

/** A table that has been opened, with all its columns on offer. */
export interface TableSource extends Schema {
  log: Warnings;
  /** The columns that cannot be read, each with its type as the file calls it. */
  refused?: Map<string, string>;
  /** Of batches that are read with no allocator; `shared` by default. */
  ownership?: Ownership;
  /** Set where the reader itself nulls the values of the `missing` option. */
  appliesMissing?: boolean;
  /** Set where the source has its first rows in memory, and no file open: about how many bytes it keeps, or Infinity if it lacks the rest. */
  heldBytes?: number;
  /** Some first rows, which `batches` gives again. Bad values in them are null. */
  peek?(indexes: readonly number[]): Batch | undefined | Promise<Batch | undefined>;
  /** May be called once. */
  batches(projection: Projection): AsyncIterable<Batch>;
  close(): Promise<void>;
}

/** Which of a source's columns to read. With an allocator, the batches are borrowed. */
export interface Projection {
  indexes: readonly number[];
  allocate?: Allocator;
  /** For the rows' own text, where that is borrowed too. */
  allocateText?: Allocator;
}

/** The options of a reader's `batches`. */
export interface BatchOptions {
  /** Each batch is valid only until the next is asked for. That is quicker, since its memory is used again. */
  borrow?: boolean;
}

/** A table whose rows can be gone through once. */
export interface BatchStream extends Schema {
  batches(options?: BatchOptions): AsyncIterable<Batch>;
}

/** Gives bytes that start at a multiple of 8. */
export type Allocator = (size: number) => Uint8Array;

/** The same memory each time, for a caller that is done with each batch before it asks for the next. */
export function reusingAllocator(): Allocator {
  let bytes = new Uint8Array(0);
  return (size) => {
    if (bytes.length < size) bytes = new Uint8Array(size + (size >> 2));
    return bytes.subarray(0, size);
  };
}

/** A table in memory, or a reader's batches, as a source. */
export function sourceOfBatches(
  { header, columns }: Schema,
  batches: (options: BatchOptions) => AsyncIterable<Batch> | Iterable<Batch>,
  close = async (): Promise<void> => {},
): TableSource {
  async function* all(options: BatchOptions): AsyncGenerator<Batch, void> {
    yield* batches(options);
  }
  let started: { first: Batch | undefined; rest: AsyncGenerator<Batch, void> } | undefined;
  return {
    header,
    columns,
    log: new Warnings(undefined),
    close,
    async peek(indexes) {
      const rest = started?.rest ?? all({});
      started ??= { rest, first: (await rest.next()).value ?? undefined };
      return started.first && withVectors(started.first, indexes);
    },
    async *batches({ indexes, allocate }: Projection): AsyncGenerator<Batch, void> {
      if (started?.first) yield withVectors(started.first, indexes);
      for await (const batch of started?.rest ?? all({ borrow: !!allocate })) yield withVectors(batch, indexes);
    },
  };
}

/** `peek`, for a source whose batches can be asked for more than once. */
export async function firstOf(batches: AsyncIterable<Batch>): Promise<Batch | undefined> {
  for await (const batch of batches) return batch;
  return undefined;
}

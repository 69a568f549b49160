/** Records, Maps or arrays → Batches, for writing. */

import type { Batch } from "../core/batch.js";
import { sizeOfBatch } from "../core/batch.js";
import { TypeOfValues, vectorFromValues } from "../core/build.js";
import type { Column } from "../core/column.js";
import { describe, FortableError } from "../core/errors.js";
import type { Schema } from "../core/schema.js";
import type { BatchStream } from "../core/source.js";
import type { Vector } from "../core/vector.js";
import { storageOf, valuesOf } from "../core/vector.js";
import { abortable } from "../formats/bytes.js";
import type { Spool } from "../formats/host.js";
import { expectedTypes } from "../formats/text/encode/pairing.js";
import { likeOf, MARKER_COLUMN, type WriteSettings } from "../formats/write-options.js";
import { Gatherer } from "../records/gather.js";
import type { Shape } from "../records/shape.js";

export type GatherSettings = WriteSettings & { shape?: Shape };

function gathererFor(first: unknown, options: GatherSettings): { gatherer: Gatherer; schema: Schema } {
  const like = likeOf(options);
  const gatherer = new Gatherer(first, {
    names: options.names ?? like?.names,
    picks: options.names !== undefined,
    extraName: like ? MARKER_COLUMN : undefined,
    shape: options.shape,
    typesOf: (names) => expectedTypes(options, names),
  });
  // Each batch has the types of its own values. A column of nulls alone is real.
  return { gatherer, schema: { header: undefined, columns: gatherer.names.map((name) => ({ name, type: "real" })) } };
}

function checkRows(rows: unknown, ...iterators: symbol[]): void {
  if (typeof rows === "object" && rows !== null && iterators.some((iterator) => iterator in rows)) return;
  throw new FortableError("BAD_OPTION", `rows is a table or an iterable of rows, not ${describe(rows)}`);
}

export function gatherAll(rows: Iterable<unknown>, options: GatherSettings): Schema & { batches: Batch[] } {
  checkRows(rows, Symbol.iterator);
  const batches: Batch[] = [];
  let gathering: ReturnType<typeof gathererFor> | undefined;
  for (const row of rows) {
    gathering ??= gathererFor(row, options);
    const batch = gathering.gatherer.add(row);
    if (batch) batches.push(batch);
  }
  gathering ??= gathererFor(undefined, options);
  return { ...gathering.schema, batches: [...batches, gathering.gatherer.flush()] };
}

/** The first row is taken at once, since it may give the names. `close` lets go of the rows. */
export async function gatherStream(
  rows: AsyncIterable<unknown> | Iterable<unknown>,
  options: GatherSettings,
): Promise<BatchStream & { close(): Promise<unknown> }> {
  checkRows(rows, Symbol.asyncIterator, Symbol.iterator);
  const iterator =
    Symbol.asyncIterator in rows ? abortable(rows, options.signal)[Symbol.asyncIterator]() : rows[Symbol.iterator]();
  const close = async (): Promise<unknown> => iterator.return?.();
  try {
    let step = await iterator.next();
    const { gatherer, schema } = gathererFor(step.done ? undefined : step.value, options);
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
    return { ...schema, batches, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** A binary format needs one type for each column, so all the rows are seen first. */
export async function withOneTypeEach(table: BatchStream, like: readonly Column[], spool: Spool): Promise<BatchStream> {
  const types = table.columns.map(({ name }) => new TypeOfValues(name));
  let rows = 0;
  for await (const batch of table.batches()) {
    for (const [index, vector] of batch.vectors.entries()) types[index].add(vector, batch.numRows, rows + 1);
    rows += batch.numRows;
    await spool.add(batch, sizeOfBatch(batch));
  }
  const columns = types.map(({ name, storage }): Column => {
    const model = like.find((column) => column.name === name);
    const suits = !storage || storage.type === model?.type || (model?.type === "integer" && storage.type === "real");
    return model && suits ? model : { name, ...(storage ?? { type: "real" }) };
  });
  async function* batches(): AsyncGenerator<Batch, void> {
    let firstRow = 1;
    for await (const { vectors, numRows } of spool.replay()) {
      const converted = (vector: Vector, column: Column): Vector =>
        vector.type === column.type && storageOf(vector).bits === column.bits
          ? vector
          : vectorFromValues(column, valuesOf(vector, numRows), firstRow);
      yield { numRows, vectors: vectors.map((vector, index) => converted(vector, columns[index])) };
      firstRow += numRows;
    }
  }
  return { header: undefined, columns, batches };
}

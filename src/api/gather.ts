/** Records, Maps or arrays → Batches, for writing. */

import type { Batch } from "../core/batch.js";
import { vectorFromValues } from "../core/build.js";
import type { Column } from "../core/column.js";
import { describe, FortableError, quote } from "../core/errors.js";
import type { Vector } from "../core/vector.js";
import { isAllNull, storageOf, valuesOf } from "../core/vector.js";
import { abortable } from "../formats/bytes.js";
import type { RowsInput } from "../formats/text/dialects/ggg/write/plan.js";
import { expectedTypes } from "../formats/text/encode/pairing.js";
import type { Spool } from "../formats/text/encode/table-encoder.js";
import { isNumeric } from "../formats/text/layout/layout.js";
import type { EncodeOptions } from "../formats/write-options.js";
import { likeOf, MARKER_COLUMN } from "../formats/write-options.js";
import { Gatherer } from "../records/gather.js";
import type { Shape } from "../records/shape.js";

export interface Gathered<Batches> {
  input: RowsInput;
  batches: Batches;
}

type GatherSettings = EncodeOptions & { shape?: Shape; signal?: AbortSignal };

function gathererFor(first: unknown, options: GatherSettings): { gatherer: Gatherer; input: RowsInput } {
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

export function gatherAll(rows: Iterable<unknown>, options: GatherSettings): Gathered<Batch[]> {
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

/** The first row is taken at once, since it may give the names. `close` lets go of the rows. */
export async function gatherStream(
  rows: AsyncIterable<unknown> | Iterable<unknown>,
  options: GatherSettings,
): Promise<Gathered<AsyncIterable<Batch>> & { close(): Promise<unknown> }> {
  checkRows(rows, Symbol.asyncIterator, Symbol.iterator);
  const iterator =
    Symbol.asyncIterator in rows ? abortable(rows, options.signal)[Symbol.asyncIterator]() : rows[Symbol.iterator]();
  const close = async (): Promise<unknown> => iterator.return?.();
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
    return { input, batches: batches(), close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Each batch of records has the types of its own values. A binary kind needs one type a column, so all are seen first. */
export async function settleTypes(
  names: readonly string[],
  batches: AsyncIterable<Batch>,
  like: readonly Column[],
  spool: Spool,
): Promise<{ columns: Column[]; batches: AsyncIterable<Batch> }> {
  const found = names.map((): Pick<Column, "type" | "bits"> | undefined => undefined);
  let rows = 0;
  for await (const batch of batches) {
    for (const [index, vector] of batch.vectors.entries()) {
      if (isAllNull(vector, batch.numRows)) continue;
      const [before, now] = [found[index], storageOf(vector)];
      if (before && before.type !== now.type && !(isNumeric(before) && isNumeric(now))) {
        const reason = `column ${quote(names[index])} is ${before.type} in earlier rows, and ${now.type} from here on`;
        throw new FortableError("BAD_TYPE", reason, { row: rows + 1, field: names[index] });
      }
      if (before?.type !== "integer") found[index] = now;
    }
    rows += batch.numRows;
    await spool.add(batch);
  }
  const columns = names.map((name, index): Column => {
    const model = like.find((column) => column.name === name);
    const suits =
      model &&
      (!found[index] || found[index].type === model.type || (model.type === "integer" && found[index].type === "real"));
    return suits ? model : { name, ...(found[index] ?? { type: "real" }) };
  });
  async function* settled(): AsyncGenerator<Batch, void> {
    let firstRow = 1;
    for await (const { vectors, numRows } of spool.replay()) {
      const isSettled = (vector: Vector, { type, bits }: Column): boolean =>
        vector.type === type && storageOf(vector).bits === bits;
      yield {
        numRows,
        vectors: vectors.map((vector, index) =>
          isSettled(vector, columns[index])
            ? vector
            : vectorFromValues(columns[index], valuesOf(vector, numRows), firstRow),
        ),
      };
      firstRow += numRows;
    }
  }
  return { columns, batches: settled() };
}

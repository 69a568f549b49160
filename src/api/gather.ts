/** Records, Maps or arrays → Batches, for writing. */

import type { Batch } from "../core/batch.js";
import { sizeOfBatch } from "../core/batch.js";
import { convertedTo, TypeOfValues } from "../core/build.js";
import { type Column, indexesOf, isNumeric, namesOf } from "../core/column.js";
import { describe, FortableError, quoteAll } from "../core/errors.js";
import { advice, option } from "../core/hint.js";
import type { Schema } from "../core/schema.js";
import type { BatchOptions, BatchStream } from "../core/source.js";
import { abortable } from "../formats/bytes.js";
import type { Spool } from "../formats/host.js";
import { expectedTypes } from "../formats/text/encode/pairing.js";
import {
  type ColumnToWrite,
  declaredColumns,
  likeOf,
  MARKER_COLUMN,
  type WriteSettings,
} from "../formats/write-options.js";
import { Gatherer, integerKeysOf } from "../records/gather.js";
import { originOf } from "../records/origin.js";
import type { Shape } from "../records/shape.js";
import { columnsOfParser } from "./parsing.js";
import { columnsBehind, refuseCutShort, refuseInterrupted } from "./reader.js";
import { warnNow } from "./slips.js";

export type GatherSettings = WriteSettings & { shape?: Shape };

/** A program's rows as a table. Each batch has the types of its own values, unless `isTyped`. */
export interface Gathered extends BatchStream {
  isTyped: boolean;
  /** What is known of the columns. More is known once the rows have gone by. */
  described(): ColumnToWrite[];
}

/** `first` is the first row, or undefined if there is none. `behind` are the columns of a table that feeds the rows. */
export function gathererFor(first: unknown, options: GatherSettings, behind?: readonly Column[]): Gatherer {
  const like = likeOf(options);
  const declared = declaredColumns(options);
  const origin = options.shape ? undefined : (originOf(first)?.columns ?? behind);
  const picked = options.names ?? declared?.map(({ name }) => name);
  const names = picked ?? like?.names;
  const integers = names || origin || options.shape ? [] : integerKeysOf(first);
  if (integers.length > 0) {
    const reason = `an object puts the keys ${quoteAll(integers)} first, whatever order they were given in`;
    warnNow(options, [
      { code: "COLUMN_ORDER", reason, hint: advice`give the order with ${option("names")} or ${option("columns")}` },
    ]);
  }
  if (first === undefined && !names && !origin && !options.shape) {
    const hint = advice`for a file that has its columns all the same, give ${option("columns")}, such as () => parser.columns`;
    warnNow(options, [{ code: "LEFT_OUT", reason: "there are no rows, and so no columns to write", hint }]);
  }
  return new Gatherer(first, {
    names,
    picks: picked !== undefined,
    extraName: like ? MARKER_COLUMN : undefined,
    shape: options.shape,
    declared,
    origin,
    typesOf: (all) => expectedTypes(options, all),
  });
}

/** A column of nulls alone is real. */
export function gatheredBy(gatherer: Gatherer, options: GatherSettings, batches: BatchStream["batches"]): Gathered {
  const declared = declaredColumns(options);
  return {
    header: undefined,
    columns: gatherer.described.map(({ type = "real", ...column }) => ({ ...column, type })),
    isTyped: gatherer.names.every((name) =>
      declared?.some((one) => one.name === name && one.type && (one.type !== "text" || one.isTime)),
    ),
    described: () => gatherer.described,
    batches,
  };
}

function checkRows(rows: unknown, ...iterators: symbol[]): void {
  if (typeof rows === "object" && rows !== null && iterators.some((iterator) => iterator in rows)) return;
  throw new FortableError("BAD_OPTION", `rows is a table or an iterable of rows, not ${describe(rows)}`);
}

export function gatherAll(rows: Iterable<unknown>, options: GatherSettings): Schema & { batches: Batch[] } {
  checkRows(rows, Symbol.iterator);
  const batches: Batch[] = [];
  let gatherer: Gatherer | undefined;
  for (const row of rows) {
    gatherer ??= gathererFor(row, options);
    const batch = gatherer.add(row);
    if (batch) batches.push(batch);
  }
  gatherer ??= gathererFor(undefined, options);
  batches.push(gatherer.flush());
  return {
    header: undefined,
    columns: gatherer.described.map(({ type = "real", ...column }) => ({ ...column, type })),
    batches,
  };
}

/** The first row is taken at once, since it may give the names. `close` lets go of the rows. */
export async function gatherStream(
  rows: AsyncIterable<unknown> | Iterable<unknown>,
  options: GatherSettings,
): Promise<Gathered & { close(): Promise<unknown> }> {
  checkRows(rows, Symbol.asyncIterator, Symbol.iterator);
  const iterator =
    Symbol.asyncIterator in rows ? abortable(rows, options.signal)[Symbol.asyncIterator]() : rows[Symbol.iterator]();
  const close = async (): Promise<unknown> => iterator.return?.();
  try {
    let step = await iterator.next();
    const origin = originOf(step.value);
    const gatherer = gathererFor(
      step.done ? undefined : step.value,
      options,
      columnsBehind(rows) ?? columnsOfParser(rows),
    );
    async function* batches(): AsyncGenerator<Batch, void> {
      while (!step.done) {
        options.signal?.throwIfAborted();
        const batch = gatherer.add(step.value);
        if (batch) yield batch;
        const next = iterator.next();
        step = "then" in next ? await next : next;
      }
      refuseCutShort(rows);
      if (origin) refuseInterrupted(origin.columns);
      yield gatherer.flush();
    }
    return { ...gatheredBy(gatherer, options, batches), close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** A binary format needs one type for each column, so all the rows are seen first. */
export async function withOneTypeEach(table: Gathered, like: readonly Column[], spool: Spool): Promise<BatchStream> {
  const types = table.columns.map(({ name }) => new TypeOfValues(name));
  let rows = 0;
  for await (const batch of table.batches()) {
    for (const [index, vector] of batch.vectors.entries()) types[index].add(vector, batch.numRows, rows + 1);
    rows += batch.numRows;
    await spool.add(batch, sizeOfBatch(batch));
  }
  const described = table.described();
  const columns = types.map(({ name, storage }, index): Column => {
    const model = like.find((column) => column.name === name);
    const suits = !storage || storage.type === model?.type || (model?.type === "integer" && storage.type === "real");
    if (model && suits) return model;
    const { type, bits, ...details } = described[index];
    const found = storage ?? { type: type ?? "real", ...(bits && { bits }) };
    return type === undefined || isNumeric(found) === isNumeric({ type })
      ? { ...details, ...found }
      : { name, ...found };
  });
  return converting({ header: undefined, columns, batches: () => spool.replay() }, [...columns.keys()]);
}

/** A table's own columns, as the `columns` option picks and describes them. */
export function withDeclared(table: BatchStream, declared: readonly ColumnToWrite[]): BatchStream {
  const indexes = indexesOf(
    declared.map(({ name }) => name),
    namesOf(table.columns),
  );
  const columns = declared.map((column, at): Column => {
    const { bits, ...own } = table.columns[indexes[at]];
    return column.type ? { ...own, ...column } : { ...table.columns[indexes[at]], ...column };
  });
  return converting({ header: table.header, columns, batches: (options) => table.batches(options) }, indexes);
}

/** The vectors at `indexes`, each stored as its column says. */
export function converting(
  table: Schema & { batches(options?: BatchOptions): AsyncIterable<Batch> | Iterable<Batch> },
  indexes: readonly number[],
): BatchStream {
  async function* batches(options?: BatchOptions): AsyncGenerator<Batch, void> {
    let firstRow = 1;
    for await (const batch of table.batches(options)) {
      const vectors = indexes.map((index, at) =>
        convertedTo(table.columns[at], batch.vectors[index], batch.numRows, firstRow),
      );
      yield { ...batch, vectors };
      firstRow += batch.numRows;
    }
  }
  return { header: table.header, columns: table.columns, batches };
}

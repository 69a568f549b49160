/** The public ways to read a table. */

import type { Batch } from "../core/batch.js";
import type { Row, Table } from "../core/table.js";
import { type Bytes, bytesOf, type Source } from "../formats/bytes.js";
import type { ReadSettings } from "../formats/read-options.js";
import { TEXT_KEPT_BY_DEFAULT } from "../formats/read-options.js";
import type { RecordOf } from "../records/typed.js";
import { Query } from "../steps/query.js";
import { openInput, openInputSync } from "./open.js";
import {
  type AnySchema,
  type AnyShape,
  type PlainReadOptions,
  type ReadOptions,
  readerOf,
  recordRuns,
  type TableReader,
  type TypedStream,
  Typing,
  typedStream,
} from "./reader.js";
import { heard, TYPING_OPTIONS, warnOfUnknown } from "./slips.js";
import { tableOf } from "./table.js";

/** A table that stays in memory should not be held in as many batches as its source has chunks. */
const WHOLE_TABLE_BLOCK = 2 ** 21;

/**
 * Reads a table's header, and then its rows as they are asked for, so that memory stays flat.
 *
 * @param source A path, a file URL, bytes, a Blob, a fetch response or a stream, in any format that is read.
 * @param options Which rows and columns to give, and how to read a file that does not say.
 * @example
 * import { openTable } from "fortable";
 * const reader = await openTable("sample-data/site.vav");
 * reader.columns[3].name; // → "hour"
 * for await (const row of reader) if (row.solzen < 30) break;
 */
export function openTable<Item extends object = Row>(
  source: Source,
  options?: PlainReadOptions,
): Promise<TableReader<NoInfer<Item>>>;
/** Reads a table's header, and then its rows as they are asked for, each passed through a shape or a schema. */
export function openTable<const S extends AnyShape = undefined, Validator extends AnySchema = undefined>(
  source: Source,
  options?: ReadOptions<S, Validator>,
): Promise<TableReader<RecordOf<S, Validator>>>;
export async function openTable<const S extends AnyShape = undefined, Validator extends AnySchema = undefined>(
  source: Source,
  options: ReadOptions<S, Validator> = {},
): Promise<TableReader<RecordOf<S, Validator>>> {
  return readerOf(await openTyped(source, options), options.signal);
}

/**
 * Reads every row as an object.
 *
 * @param source A path, a file URL, bytes, a Blob, a fetch response or a stream, in any format that is read.
 * @param options Which rows and columns to give, and how to read a file that does not say.
 * @example
 * import { readRecords } from "fortable";
 * const rows = await readRecords("sample-data/site.vav", { columns: ["hour", "xco2"] });
 * rows[0]; // → { hour: 14.0625, xco2: 0.000421125 }
 */
export function readRecords<Item extends object = Row>(
  source: Source,
  options?: PlainReadOptions,
): Promise<NoInfer<Item>[]>;
/** Reads every row as an object that has passed through a shape or a schema. */
export function readRecords<const S extends AnyShape = undefined, Validator extends AnySchema = undefined>(
  source: Source,
  options?: ReadOptions<S, Validator>,
): Promise<RecordOf<S, Validator>[]>;
export async function readRecords<const S extends AnyShape = undefined, Validator extends AnySchema = undefined>(
  source: Source,
  options: ReadOptions<S, Validator> = {},
): Promise<RecordOf<S, Validator>[]> {
  const records: unknown[] = [];
  for await (const run of recordRuns(await openTyped(source, { ...heard(options), keepText: false })))
    for (const record of run) records.push(record);
  return records as RecordOf<S, Validator>[];
}

/**
 * Reads a whole table into memory, as columns.
 *
 * @param source A path, a file URL, bytes, a Blob, a fetch response or a stream, in any format that is read.
 * @param options Which rows and columns to give, and how to read a file that does not say.
 * @example
 * import { readTable } from "fortable";
 * const table = await readTable("sample-data/site.vav", { where: "solzen < 30" });
 * table.toColumns().hour; // → [17.3125, 18.125, 18.9375]
 */
export function readTable<Item extends object = Row>(
  source: Source,
  options?: PlainReadOptions,
): Promise<Table<NoInfer<Item>>>;
/** Reads a whole table into memory. Its records pass through a shape or a schema. */
export function readTable<const S extends AnyShape = undefined, Validator extends AnySchema = undefined>(
  source: Source,
  options?: ReadOptions<S, Validator>,
): Promise<Table<RecordOf<S, Validator>>>;
export async function readTable<const S extends AnyShape = undefined, Validator extends AnySchema = undefined>(
  source: Source,
  options: ReadOptions<S, Validator> = {},
): Promise<Table<RecordOf<S, Validator>>> {
  const { stream, typer } = await openTyped(source, { ...options, minBlockBytes: WHOLE_TABLE_BLOCK });
  const batches: Batch[] = [];
  let room = options.keepText ? Infinity : TEXT_KEPT_BY_DEFAULT;
  for await (const batch of stream.batches()) {
    batches.push(batch);
    // A stream or a packed file turns out too large for its text to be kept.
    const hadRoom = room >= 0;
    room -= batch.text?.values.length ?? 0;
    for (const held of room >= 0 ? [] : hadRoom ? batches : [batch]) held.text = undefined;
  }
  return tableOf(stream, batches, stream.log, typer);
}

/**
 * Reads a table from its own text or bytes, synchronously.
 *
 * @param input A text table, CSV or JSON.
 * @param options Which rows and columns to give, and how to read a file that does not say.
 * @example
 * import { parseTable } from "fortable";
 * parseTable("a,b\n1,2.5\n").toRecords(); // → [{ a: 1, b: 2.5 }]
 */
export function parseTable<Item extends object = Row>(
  input: string | Bytes,
  options?: PlainReadOptions,
): Table<NoInfer<Item>>;
/** Reads a table from its own text or bytes, synchronously. Its records pass through a shape or a schema. */
export function parseTable<const S extends AnyShape = undefined, Validator extends AnySchema = undefined>(
  input: string | Bytes,
  options?: ReadOptions<S, Validator>,
): Table<RecordOf<S, Validator>>;
export function parseTable<const S extends AnyShape = undefined, Validator extends AnySchema = undefined>(
  input: string | Bytes,
  options: ReadOptions<S, Validator> = {},
): Table<RecordOf<S, Validator>> {
  const slips = warnOfUnknown(options, TYPING_OPTIONS);
  const opened = openInputSync(
    bytesOf(input),
    typeof input === "string" ? { ...options, encoding: undefined } : options,
  );
  try {
    const typing = new Typing(options);
    const query = new Query(opened, options, typing.steps);
    const batches = Array.from(opened.batches(query), (batch) => query.apply(batch));
    opened.log.failIfStrict();
    return tableOf(query.schema, batches, opened.log.remember(slips), typing.typer);
  } finally {
    opened.log.tell();
  }
}

export async function openTyped(
  source: Source,
  options: ReadOptions<AnyShape, AnySchema> & ReadSettings,
): Promise<TypedStream> {
  const slips = warnOfUnknown(options, TYPING_OPTIONS);
  return typedStream(await openInput(source, options), options, slips);
}

/** The public ways to read a table. */

import type { Batch } from "../core/batch.js";
import type { Table } from "../core/table.js";
import type { Bytes } from "../formats/bytes.js";
import { bytesOf } from "../formats/bytes.js";
import type { Host } from "../formats/file-format.js";
import type { RecordOf } from "../records/typed.js";
import { openInput, openInputNow } from "./open.js";
import type { AnySchema, AnyShape, ReadOptions, TableReader } from "./reader.js";
import { readerOf, recordRuns, typedQuery, typedStream } from "./reader.js";
import type { Source } from "./source.js";
import { tableOf } from "./table.js";

/** A table that stays in memory should not be held in as many batches as its source has chunks. */
const WHOLE_TABLE_BLOCK = 2 ** 21;

export async function openTable<const S extends AnyShape = undefined, Schema extends AnySchema = undefined>(
  host: Host,
  source: Source,
  options: ReadOptions<S, Schema> = {},
): Promise<TableReader<RecordOf<S, Schema>>> {
  return readerOf(await typedStream(await openInput(host, source, options), options), options.signal);
}

export async function readRecords<const S extends AnyShape = undefined, Schema extends AnySchema = undefined>(
  host: Host,
  source: Source,
  options: ReadOptions<S, Schema> = {},
): Promise<RecordOf<S, Schema>[]> {
  const records: unknown[] = [];
  for await (const run of recordRuns(await typedStream(await openInput(host, source, options), options)))
    for (const record of run) records.push(record);
  return records as RecordOf<S, Schema>[];
}

export async function readTable<const S extends AnyShape = undefined, Schema extends AnySchema = undefined>(
  host: Host,
  source: Source,
  options: ReadOptions<S, Schema> = {},
): Promise<Table<RecordOf<S, Schema>>> {
  const { stream, typer } = await typedStream(
    await openInput(host, source, { ...options, leastBlock: WHOLE_TABLE_BLOCK }),
    options,
  );
  const batches: Batch[] = [];
  for await (const batch of stream.batches("gathered")) batches.push(batch);
  return tableOf(stream, batches, stream.log, typer);
}

export function parseTable<const S extends AnyShape = undefined, Schema extends AnySchema = undefined>(
  host: Host,
  input: string | Bytes,
  options: ReadOptions<S, Schema> = {},
): Table<RecordOf<S, Schema>> {
  const opened = openInputNow(
    host,
    bytesOf(input),
    typeof input === "string" ? { ...options, encoding: undefined } : options,
  );
  try {
    const { query, typer } = typedQuery(opened, options);
    const batches = Array.from(opened.batches(query), (batch) => query.apply(batch));
    return tableOf({ header: opened.header, columns: query.columns }, batches, opened.log, typer);
  } finally {
    opened.log.tell();
  }
}

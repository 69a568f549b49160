/** The public ways to read a table. */

import type { Warning } from "../errors.js";
import { decodeText } from "../field/text.js";
import type { LayoutHints } from "../layout/options.js";
import type { DecodeOptions } from "../read/options.js";
import { binaryKindOf } from "../read/signature.js";
import { TableDecoder } from "../read/table-decoder.js";
import { mapMaker, type RowMaker, recordMaker } from "../records/plain.js";
import type { StandardSchema } from "../records/schema.js";
import type { Shape } from "../records/shape.js";
import { type RecordOf, RecordTyper, runAwaiting, type TypingOptions } from "../records/typed.js";
import type { Batch } from "../table/batch.js";
import type { Column, Value } from "../table/column.js";
import type { Header } from "../table/header.js";
import type { Row, Table } from "../table/table.js";
import { type Bytes, bytesOf } from "../kinds/bytes.js";
import { host } from "../kinds/host.js";
import { type OpenSettings, openSource, type Source, type TextStream } from "./open.js";
import { tableOf } from "./table.js";

export type AnyShape = Shape | undefined;
export type AnySchema = StandardSchema | undefined;

export interface ReadOptions<S = undefined, Schema = undefined> extends DecodeOptions, TypingOptions<S, Schema> {
  /** Stops reading and closes the source. */
  signal?: AbortSignal;
  /** A CDS `ReadMe` or a csvkit schema that describes the table: its text, or a source. */
  layout?: Source;
}

/** A table whose header has been read. Its rows can be gone through once, in one of three forms. */
export interface TableReader<Item = Row> {
  readonly header: Header;
  readonly columns: Column[];
  /** Those so far. */
  readonly warnings: Warning[];
  records(): AsyncGenerator<Item, void>;
  maps(): AsyncGenerator<Map<string, Value>, void>;
  batches(): AsyncGenerator<Batch, void>;
  /** Only needed if the rows are never gone through. */
  close(): Promise<void>;
}

/** A table that stays in memory should not be held in as many batches as its source has chunks. */
const WHOLE_TABLE_BLOCK = 2 ** 20;

/** The decoder's settings for these options, and the typer that they make once the columns are known. */
function prepare(
  options: ReadOptions<AnyShape, AnySchema>,
  leastBlock?: number,
): { settings: OpenSettings; typer?: RecordTyper } {
  const prepared: ReturnType<typeof prepare> = { settings: { ...options, leastBlock } };
  if (options.shape === undefined && options.schema === undefined) return prepared;
  prepared.settings.select = (columns) => {
    prepared.typer = new RecordTyper(columns, options);
    return prepared.typer.wanted;
  };
  return prepared;
}

/** Opens a source for records, which come a batch's worth at a time. */
export async function openRecords(
  source: Source,
  options: ReadOptions<AnyShape, AnySchema>,
): Promise<{ stream: TextStream; runs: () => AsyncGenerator<unknown[], void> }> {
  const prepared = prepare(options);
  const stream = await openSource(source, prepared.settings);
  const { typer } = prepared;
  async function* typedRuns(typer: RecordTyper): AsyncGenerator<unknown[], void> {
    for await (const batch of stream.fleetingBatches()) {
      const records: unknown[] = [];
      const failure = await runAwaiting(typer.addRecords(batch, records, stream.log)).catch((error) => ({ error }));
      yield records;
      if (failure) throw failure.error;
    }
  }
  return { stream, runs: () => (typer ? typedRuns(typer) : runsOf(stream, recordMaker(stream.columns))) };
}

async function* runsOf<Item>(stream: TextStream, add: RowMaker<Item>): AsyncGenerator<Item[], void> {
  for await (const batch of stream.fleetingBatches()) {
    const items: Item[] = [];
    add(batch, items);
    yield items;
  }
}

async function* oneByOne<Item>(
  runs: AsyncIterable<Item[]>,
  signal: AbortSignal | undefined,
): AsyncGenerator<Item, void> {
  for await (const run of runs) {
    for (const item of run) {
      signal?.throwIfAborted();
      yield item;
    }
  }
}

/** Reads a table's header, and then its rows as they are asked for. */
export async function openTable<const S extends AnyShape = undefined, Schema extends AnySchema = undefined>(
  source: Source,
  options: ReadOptions<S, Schema> = {},
): Promise<TableReader<RecordOf<S, Schema>>> {
  const { stream, runs } = await openRecords(source, options);
  return {
    header: stream.header,
    columns: stream.columns,
    get warnings() {
      return stream.warnings;
    },
    records: () => oneByOne(runs() as AsyncIterable<RecordOf<S, Schema>[]>, options.signal),
    maps: () => oneByOne(runsOf(stream, mapMaker(stream.columns)), options.signal),
    batches: stream.batches,
    close: stream.close,
  };
}

/** Reads every row as an object. */
export async function readRecords<const S extends AnyShape = undefined, Schema extends AnySchema = undefined>(
  source: Source,
  options: ReadOptions<S, Schema> = {},
): Promise<RecordOf<S, Schema>[]> {
  const records: unknown[] = [];
  for await (const run of (await openRecords(source, options)).runs()) for (const record of run) records.push(record);
  return records as RecordOf<S, Schema>[];
}

/** Reads a whole table into memory, as columns. */
export async function readTable<const S extends AnyShape = undefined, Schema extends AnySchema = undefined>(
  source: Source,
  options: ReadOptions<S, Schema> = {},
): Promise<Table<RecordOf<S, Schema>>> {
  const prepared = prepare(options, WHOLE_TABLE_BLOCK);
  const stream = await openSource(source, prepared.settings);
  const batches: Batch[] = [];
  for await (const batch of stream.batches()) batches.push(batch);
  return tableOf(stream, batches, stream.log, prepared.typer);
}

/** Reads a table from its text or its bytes, synchronously. */
export function parseTable<const S extends AnyShape = undefined, Schema extends AnySchema = undefined>(
  input: string | Bytes,
  options: ReadOptions<S, Schema> = {},
): Table<RecordOf<S, Schema>> {
  options.signal?.throwIfAborted();
  const bytes = bytesOf(input);
  const prepared = prepare(typeof input === "string" ? { ...options, encoding: undefined } : options);
  const decoder = new TableDecoder(undefined, { ...prepared.settings, description: descriptionNow(options.layout) });
  try {
    const batches = [...decoder.push(binaryKindOf(bytes) === "gzip" ? host.gunzipNow(bytes) : bytes, true)];
    return tableOf(decoder.heading ?? { header: undefined, columns: [] }, batches, decoder.warnings, prepared.typer);
  } finally {
    decoder.warnings.tell();
  }
}

function descriptionNow(layout: Source | undefined): LayoutHints["description"] {
  if (layout === undefined) return undefined;
  if (typeof layout === "string" && layout.includes("\n")) return { text: layout, fileName: undefined };
  const bytes = typeof layout === "string" || layout instanceof URL ? host.readNow(layout) : bytesOf(layout);
  return { text: decodeText(bytes), fileName: undefined };
}

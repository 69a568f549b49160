/** A stream of Batches → a TableReader. */

import type { Batch } from "../core/batch.js";
import type { Column, Value } from "../core/column.js";
import { indexesOf, namesOf } from "../core/column.js";
import type { Warning } from "../core/errors.js";
import type { Header } from "../core/header.js";
import type { Row } from "../core/table.js";
import { blankHeader } from "../core/table.js";
import type { Contents, Known, Opened } from "../formats/file-format.js";
import type { Explanation } from "../formats/text/layout/explain.js";
import { explain } from "../formats/text/layout/explain.js";
import type { RowMaker } from "../records/plain.js";
import { mapMaker, recordMaker } from "../records/plain.js";
import type { StandardSchema } from "../records/schema.js";
import type { Shape } from "../records/shape.js";
import type { TypingOptions } from "../records/typed.js";
import { RecordTyper, runAwaiting } from "../records/typed.js";
import { Query } from "../steps/query.js";
import type { TableStream } from "../steps/stream.js";
import { streamOf } from "../steps/stream.js";
import type { InputOptions } from "./open.js";
import { orClosed } from "./open.js";

export type AnyShape = Shape | undefined;
export type AnySchema = StandardSchema | undefined;

export interface ReadOptions<S = undefined, Schema = undefined> extends InputOptions, TypingOptions<S, Schema> {}

/** A table whose header has been read. Its rows can be gone through once, in one of three forms. */
export interface TableReader<Item = Row> {
  readonly header: Header;
  readonly columns: Column[];
  /** For text: which lines were taken for what. */
  readonly explanation: Explanation | undefined;
  /** For netCDF: the dimensions, the groups, and the variables that are left out. */
  readonly contents: Contents | undefined;
  /** Those so far. */
  readonly warnings: Warning[];
  records(): AsyncGenerator<Item, void>;
  maps(): AsyncGenerator<Map<string, Value>, void>;
  batches(): AsyncGenerator<Batch, void>;
  /** Ends the rows. Only needed if they are not gone through, or to stop from outside their loop. */
  close(): Promise<void>;
}

export interface TypedStream {
  stream: TableStream;
  typer: RecordTyper | undefined;
}

/** The stream under each reader, whose quicker ways a writer can use. */
export const STREAMS = new WeakMap<object, TableStream>();

/** With a shape, only the columns that it uses are decoded. */
export function typedQuery(
  known: Known,
  options: ReadOptions<AnyShape, AnySchema>,
): { query: Query; typer: RecordTyper | undefined } {
  let typer: RecordTyper | undefined;
  const query = new Query(known, options, (asked) => {
    if (options.shape === undefined && options.schema === undefined) return asked;
    typer = new RecordTyper(asked, options);
    return indexesOf(typer.wanted, namesOf(asked)).map((index) => asked[index]);
  });
  return { query, typer };
}

export function typedStream(opened: Opened, options: ReadOptions<AnyShape, AnySchema>): Promise<TypedStream> {
  return orClosed(opened, () => {
    const { query, typer } = typedQuery(opened, options);
    return { stream: streamOf(opened, query, options.signal), typer };
  });
}

/** Records, a batch's worth at a time. */
export async function* recordRuns({ stream, typer }: TypedStream): AsyncGenerator<unknown[], void> {
  if (!typer) return yield* runsOf(stream, recordMaker(stream.columns));
  for await (const batch of stream.batches("fleeting")) {
    const records: unknown[] = [];
    const failure = await runAwaiting(typer.addRecords(batch, records, stream.log)).catch((error) => ({ error }));
    yield records;
    if (failure && !stream.isClosed) throw failure.error;
  }
}

async function* runsOf<Item>(stream: TableStream, add: RowMaker<Item>): AsyncGenerator<Item[], void> {
  for await (const batch of stream.batches("fleeting")) {
    const items: Item[] = [];
    add(batch, items);
    yield items;
  }
}

export function readerOf<Item>(typed: TypedStream, signal: AbortSignal | undefined): TableReader<Item> {
  const { stream } = typed;
  async function* oneByOne<One>(runs: AsyncIterable<One[]>): AsyncGenerator<One, void> {
    for await (const run of runs) {
      for (const item of run) {
        signal?.throwIfAborted();
        if (stream.isClosed) return;
        yield item;
      }
    }
  }
  const reader: TableReader<Item> = {
    header: stream.header ?? blankHeader(namesOf(stream.columns)),
    columns: stream.columns,
    contents: stream.contents,
    get explanation() {
      return stream.layout && explain(stream.layout);
    },
    get warnings() {
      return stream.log.list;
    },
    records: () => oneByOne(recordRuns(typed) as AsyncIterable<Item[]>),
    maps: () => oneByOne(runsOf(stream, mapMaker(stream.columns))),
    batches: () => stream.batches(),
    close: stream.close,
  };
  STREAMS.set(reader, stream);
  return reader;
}

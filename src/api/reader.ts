/** A stream of Batches → a TableReader. */

import type { Batch } from "../core/batch.js";
import type { Column, Value } from "../core/column.js";
import { namesOf } from "../core/column.js";
import type { Warning } from "../core/errors.js";
import type { Header } from "../core/header.js";
import type { BatchOptions } from "../core/source.js";
import type { Row } from "../core/table.js";
import { blankHeader } from "../core/table.js";
import type { Contents, OpenedTable } from "../formats/file-format.js";
import type { InputOptions } from "../formats/read-options.js";
import type { Explanation } from "../formats/text/layout/explain.js";
import { explain } from "../formats/text/layout/explain.js";
import type { RowMaker } from "../records/plain.js";
import { mapMaker, recordMaker } from "../records/plain.js";
import type { StandardSchema } from "../records/schema.js";
import type { Shape } from "../records/shape.js";
import type { TypingOptions } from "../records/typed.js";
import { RecordTyper, runAwaiting } from "../records/typed.js";
import { stepsThen } from "../steps/query.js";
import type { StepMaker } from "../steps/steps.js";
import type { TableStream } from "./stream.js";
import { queried } from "./stream.js";

export type AnyShape = Shape | undefined;
export type AnySchema = StandardSchema | undefined;

/** How to read a table, and what to make of each row. */
export interface ReadOptions<S = undefined, Validator = undefined> extends InputOptions, TypingOptions<S, Validator> {}

/** A table whose header has been read. Its rows can be gone through once, in one of three forms. */
export interface TableReader<Item = Row> {
  /** The path or address that it is read from, if it has one. */
  readonly source?: string;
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
  batches(options?: BatchOptions): AsyncGenerator<Batch, void>;
  /** Ends the rows. Only needed if they are not gone through, or to stop from outside their loop. */
  close(): Promise<void>;
}

export interface TypedStream {
  stream: TableStream;
  typer: RecordTyper | undefined;
}

/** With a shape, only the columns that it uses are decoded. The typer is there once a query has been made of the steps. */
export class Typing {
  typer: RecordTyper | undefined;
  readonly steps: StepMaker[] | undefined;

  constructor(options: ReadOptions<AnyShape, AnySchema>) {
    if (options.shape === undefined && options.schema === undefined) return;
    this.steps = stepsThen(({ columns }) => {
      this.typer = new RecordTyper(columns, options);
      return this.typer.wanted;
    });
  }
}

export async function typedStream(
  opened: OpenedTable,
  options: ReadOptions<AnyShape, AnySchema>,
  slips: Warning[],
): Promise<TypedStream> {
  const typing = new Typing(options);
  opened.log.remember(slips);
  return { stream: await queried(opened, options, typing.steps), typer: typing.typer };
}

export function isReader(value: unknown): value is TableReader<unknown> {
  const { batches, columns } = (value ?? {}) as Partial<TableReader>;
  return typeof batches === "function" && Array.isArray(columns);
}

/** Records, a batch's worth at a time. */
export async function* recordRuns({ stream, typer }: TypedStream): AsyncGenerator<unknown[], void> {
  if (!typer) return yield* runsOf(stream, recordMaker(stream.columns));
  for await (const batch of stream.batches({ borrow: true })) {
    const records: unknown[] = [];
    const failure = await runAwaiting(typer.addRecords(batch, records, stream.log)).catch((error) => ({ error }));
    yield records;
    if (failure && !stream.isClosed) throw failure.error;
  }
}

async function* runsOf<Item>(stream: TableStream, add: RowMaker<Item>): AsyncGenerator<Item[], void> {
  for await (const batch of stream.batches({ borrow: true })) {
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
  return {
    source: stream.log.source,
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
    batches: stream.batches,
    close: stream.close,
  };
}

/** A stream of Batches → a TableReader. */

import type { Batch } from "../core/batch.js";
import type { Column, Value } from "../core/column.js";
import { namesOf } from "../core/column.js";
import type { Warning } from "../core/errors.js";
/// <reference lib="esnext.disposable" preserve="true" />
import { FortableError } from "../core/errors.js";
import type { Header } from "../core/header.js";
import type { BatchOptions } from "../core/source.js";
import type { Row } from "../core/table.js";
import { blankHeader } from "../core/table.js";
import type { Contents, OpenedTable } from "../formats/file-format.js";
import type { InputOptions } from "../formats/read-options.js";
import type { Explanation } from "../formats/text/layout/explain.js";
import { explain } from "../formats/text/layout/explain.js";
import { marker } from "../records/origin.js";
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

/** A shape, or none. */
export type AnyShape = Shape | undefined;
/** A Standard Schema, or none. */
export type AnySchema = StandardSchema | undefined;

/** How to read a table, and what to make of each row. */
export interface ReadOptions<S = undefined, Validator = undefined> extends InputOptions, TypingOptions<S, Validator> {}

/** The read options without a shape or a schema, under which a caller may state the type of a row. */
export interface PlainReadOptions extends InputOptions {
  /** Not given, since the stated type stands in its place. */
  shape?: undefined;
  /** Not given, since the stated type stands in its place. */
  schema?: undefined;
}

/** A table whose header has been read. Its rows can be gone through once: as records, Maps or batches. */
export interface TableReader<Item = Row> {
  /** The path or address that it is read from, if it has one. */
  readonly source?: string;
  /** The file's header lines, and what was understood of them. */
  readonly header: Header;
  /** The columns that each row has, in order. */
  readonly columns: Column[];
  /** For text: which lines were taken for what. */
  readonly explanation: Explanation | undefined;
  /** For netCDF: the dimensions, the groups, and the variables that are left out. */
  readonly contents: Contents | undefined;
  /** The warnings from the rows read so far. The list is complete once reading has ended. */
  readonly warnings: Warning[];
  /** Gives each row as an object. */
  records(): AsyncGenerator<Item, void>;
  /** Gives each row as a Map, which keeps the columns' order whatever their names. */
  maps(): AsyncGenerator<Map<string, Value>, void>;
  /** Gives runs of rows, held as columns. */
  batches(options?: BatchOptions): AsyncGenerator<Batch, void>;
  /** The same as `records`, for `for await (const row of reader)`. */
  [Symbol.asyncIterator](): AsyncGenerator<Item, void>;
  /** The same as `close`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void>;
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

/** Gives what makes the records of a batch. If one is refused, those before it are given with the error. */
export function recordsMaker(
  { stream, typer }: TypedStream,
  isMarked: boolean,
): (batch: Batch) => Promise<{ records: unknown[]; failure?: { error: unknown } }> {
  const add = typer ? undefined : recordMaker(stream.columns);
  const mark = isMarked && !typer ? marker(stream.columns) : undefined;
  return async (batch) => {
    const records: Row[] = [];
    add?.(batch, records);
    mark?.(records);
    const failure =
      typer && (await runAwaiting(typer.addRecords(batch, records, stream.log)).catch((error) => ({ error })));
    return { records, failure: failure || undefined };
  };
}

/** Records, a batch's worth at a time. Marked ones know their table's columns. */
export async function* recordRuns(typed: TypedStream, isMarked = false): AsyncGenerator<unknown[], void> {
  const make = recordsMaker(typed, isMarked);
  for await (const batch of typed.stream.batches({ borrow: true })) {
    const { records, failure } = await make(batch);
    yield records;
    if (failure && !typed.stream.isClosed) throw failure.error;
  }
}

/** The stream behind a reader, or behind one of its generators. */
const streams = new WeakMap<object, TypedStream>();

/** The columns of the records or Maps that a reader's generator gives. */
export function columnsBehind(rows: object): readonly Column[] | undefined {
  const typed = streams.get(rows);
  return typed && !typed.typer ? typed.stream.columns : undefined;
}

/** A reader ends quietly when it is closed. Whoever needs all of its rows must not take that for their end. */
export function refuseCutShort(rows: object): void {
  const { stream } = streams.get(rows) ?? {};
  if (stream?.isCutShort) throw closedEarly(stream);
}

/** By their columns: the streams that were closed under a loop, which did not leave of its own accord. */
const interrupted = new WeakMap<readonly Column[], TableStream>();

/** For records that have come through a program's own stages. */
export function refuseInterrupted(columns: readonly Column[]): void {
  const stream = interrupted.get(columns);
  if (stream) throw closedEarly(stream);
}

function closedEarly(stream: TableStream): FortableError {
  return new FortableError("IO", "the reader was closed before its last row", {
    source: stream.log.source,
    hint: "await the work that uses it before you close it",
  });
}

export async function* whole<Item>(items: AsyncIterable<Item>, reader: object): AsyncGenerator<Item, void> {
  yield* items;
  refuseCutShort(reader);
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
        if (stream.isClosed) break;
        yield item;
      }
      if (stream.isClosed) break;
    }
    if (stream.isCutShort) interrupted.set(stream.columns, stream);
  }
  // A generator that has not started would return without running its `finally`.
  function closing<One>(generator: AsyncGenerator<One, void>): AsyncGenerator<One, void> {
    const leave = generator.return.bind(generator);
    generator.return = (value) => leave(value).finally(stream.close);
    streams.set(generator, typed);
    return generator;
  }
  const records = (): AsyncGenerator<Item, void> => closing(oneByOne(recordRuns(typed, true) as AsyncIterable<Item[]>));
  const reader: TableReader<Item> = {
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
    records,
    maps: () => closing(oneByOne(runsOf(stream, mapMaker(stream.columns)))),
    batches: (options) => closing(stream.batches(options)),
    close: stream.close,
    [Symbol.asyncIterator]: records,
    [Symbol.asyncDispose]: stream.close,
  };
  streams.set(reader, typed);
  return reader;
}

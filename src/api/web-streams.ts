/** The parser and the writer as web streams, for browsers and Node alike. */

import type { Column } from "../core/column.js";
import type { Header } from "../core/header.js";
import type { Bytes } from "../formats/bytes.js";
import type { RecordOf } from "../records/typed.js";
import { Parsing, parsings } from "./parsing.js";
import { type AnySchema, type AnyShape, type ReadOptions, recordRuns } from "./reader.js";
import { RowSink } from "./row-sink.js";
import { heard, TYPING_OPTIONS, warnOfUnknown, warnOfUnknownToWrite } from "./slips.js";
import type { RowToWrite, WriteOptions } from "./write.js";

/** What stands between the two ends of a stream. */
interface Conversion<Input, Output> {
  write(item: Input): Promise<void> | undefined;
  end(): void;
  fail(error: unknown): void;
  runs: AsyncGenerator<readonly Output[], void>;
}

/** A TransformStream's own ends cannot make one input wait while its many outputs are read, so these take their place. */
function connect<Input, Output>(
  stream: TransformStream<Input, Output>,
  conversion: Conversion<Input, Output>,
  signal: AbortSignal | undefined,
): void {
  const controllers: { error(reason: unknown): void }[] = [];
  const fail = (reason: unknown): void => {
    signal?.removeEventListener("abort", onAbort);
    conversion.fail(reason);
    for (const controller of controllers) controller.error(reason);
    conversion.runs.return().catch(() => {});
  };
  const onAbort = (): void => fail(signal?.reason);
  const guarded = async (work: () => Promise<void> | void): Promise<void> => {
    try {
      await work();
    } catch (error) {
      fail(error);
      throw error;
    }
  };
  const writable = new WritableStream<Input>({
    start: (controller) => void controllers.push(controller),
    write: (item) => guarded(() => conversion.write(item)),
    close: () => guarded(() => conversion.end()),
    abort: fail,
  });
  const pull = async (controller: ReadableStreamDefaultController<Output>): Promise<void> => {
    let step = await conversion.runs.next();
    while (step.value?.length === 0) step = await conversion.runs.next();
    for (const item of step.value ?? []) controller.enqueue(item);
    if (!step.done) return;
    signal?.removeEventListener("abort", onAbort);
    controller.close();
  };
  const readable = new ReadableStream<Output>({
    start: (controller) => void controllers.push(controller),
    pull: (controller) => guarded(() => pull(controller)),
    cancel: fail,
  });
  Object.defineProperties(stream, { readable: { value: readable }, writable: { value: writable } });
  if (signal?.aborted) onAbort();
  else signal?.addEventListener("abort", onAbort);
}

const sinks = new WeakMap<object, RowSink>();

/**
 * A web TransformStream from bytes or text to records.
 *
 * @example
 * import { TableParserStream } from "fortable";
 * const records = new Blob(["a,b\n1,2\n"]).stream().pipeThrough(new TableParserStream());
 * (await records.getReader().read()).value; // → { a: 1, b: 2 }
 */
export class TableParserStream<
  const S extends AnyShape = undefined,
  Validator extends AnySchema = undefined,
> extends TransformStream<Bytes | string, RecordOf<S, Validator>> {
  readonly #parsing: Parsing;

  /** Takes the options of `readRecords`. */
  constructor(options: ReadOptions<S, Validator> = {}) {
    super();
    warnOfUnknown(options, TYPING_OPTIONS);
    const parsing = new Parsing(heard(options));
    const { input } = parsing;
    async function* runs(): AsyncGenerator<RecordOf<S, Validator>[], void> {
      yield* recordRuns(await parsing.open(), true) as AsyncIterable<RecordOf<S, Validator>[]>;
    }
    this.#parsing = parsing;
    connect(
      this,
      { write: (chunk) => input.push(chunk), end: () => input.end(), fail: (error) => input.fail(error), runs: runs() },
      options.signal,
    );
    announcePipes(this.readable, parsing);
  }

  /** The table's header, from before the first record on. */
  get header(): Header | undefined {
    return this.#parsing.header;
  }

  /** The table's columns, from before the first record on. */
  get columns(): Column[] | undefined {
    return this.#parsing.columns;
  }
}

/** Web streams have no `pipe` event, by which a writer could learn the columns of a table with no rows. */
function announcePipes(readable: ReadableStream, parsing: Parsing): void {
  const { pipeThrough, pipeTo } = readable;
  const announce = (writable: object): void => {
    const sink = sinks.get(writable);
    if (sink) sink.upstream = readable;
  };
  parsings.set(readable, parsing);
  readable.pipeThrough = (pair, options) => {
    announce(pair.writable);
    return pipeThrough.call(readable, pair, options) as never;
  };
  readable.pipeTo = (writable, options) => {
    announce(writable);
    return pipeTo.call(readable, writable, options);
  };
}

/**
 * A web TransformStream from records, Maps or arrays to the bytes of a table.
 *
 * @example
 * import { TableWriterStream } from "fortable";
 * const bytes = ReadableStream.from([{ x: 1.5 }]).pipeThrough(new TableWriterStream({ to: "csv" }));
 * await new Response(bytes).text(); // → "x\n1.5\n"
 */
export class TableWriterStream<const S extends AnyShape = undefined> extends TransformStream<
  RowToWrite<S>,
  Uint8Array
> {
  /** Takes the options of `writeTable`. */
  constructor(options: WriteOptions<S> = {}) {
    super();
    warnOfUnknownToWrite(options);
    const sink = new RowSink(heard(options));
    async function* runs(): AsyncGenerator<Uint8Array[], void> {
      for await (const chunk of sink.chunks()) yield [chunk];
    }
    connect(
      this,
      { write: (row) => sink.write(row), end: () => sink.end(), fail: (error) => sink.fail(error), runs: runs() },
      options.signal,
    );
    sinks.set(this.writable, sink);
  }
}

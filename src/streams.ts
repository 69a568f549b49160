/// <reference types="node" preserve="true" />

import { Transform, type TransformCallback, type TransformOptions } from "node:stream";
import { Parsing, parsings } from "./api/parsing.js";
import { type AnySchema, type AnyShape, type PlainReadOptions, type ReadOptions, recordsMaker } from "./api/reader.js";
import { RowSink } from "./api/row-sink.js";
import { showWarning, TYPING_OPTIONS, warnOfUnknown, warnOfUnknownToWrite } from "./api/slips.js";
import type { WriteOptions } from "./api/write.js";
import type { Batch } from "./core/batch.js";
import type { Column } from "./core/column.js";
import { FortableError, type Warning } from "./core/errors.js";
import type { Header } from "./core/header.js";
import type { Schema } from "./core/schema.js";
import type { WarningOptions } from "./core/warnings.js";
import { checkOptions } from "./formats/read-options.js";
import type { RecordOf } from "./records/typed.js";

/** A Transform from bytes to records of this type. */
export type TableParser<Item> = {
  /** The table's columns, from the `header` event on. */
  readonly columns: Column[] | undefined;
  /** Gives each record. */
  [Symbol.asyncIterator](): AsyncIterableIterator<Item>;
  /** Gives the next record, if one is ready. */
  read(size?: number): Item | null;
  /** Gives all the records. */
  toArray(options?: { signal?: AbortSignal }): Promise<Item[]>;
  /** Listens for each record. */
  on(event: "data", listener: (record: Item) => void): TableParser<Item>;
  /** Listens for the table's header and columns, which come before the first record. */
  on(event: "header", listener: (header: Header, columns: Column[]) => void): TableParser<Item>;
  /** Listens for each warning, when reading ends. With no listener and no `onWarning`, it becomes a process warning. */
  on(event: "warning", listener: (warning: Warning) => void): TableParser<Item>;
} & Transform;

/**
 * Gives a Transform from bytes to records. It emits `header`, with the header and the columns, before the first record.
 *
 * @param options Which rows and columns to give, and how to read a file that does not say.
 * @example
 * import { createTableParser } from "fortable";
 * import { createReadStream } from "node:fs";
 * const rows = await createReadStream("sample-data/site.vav").pipe(createTableParser()).toArray();
 * rows.length; // → 8
 */
// biome-ignore lint/suspicious/noExplicitAny: as in any Node stream, a record is untyped until its type is stated
export function createTableParser<Item extends object = any>(options?: PlainReadOptions): TableParser<NoInfer<Item>>;
/** Gives a Transform from bytes to records that have passed through a shape or a schema. */
export function createTableParser<const S extends AnyShape = undefined, Validator extends AnySchema = undefined>(
  options?: ReadOptions<S, Validator>,
): TableParser<RecordOf<S, Validator>>;
export function createTableParser(options: ReadOptions<AnyShape, AnySchema> = {}): Transform {
  warnOfUnknown(options, TYPING_OPTIONS);
  return new Parser(options);
}

/**
 * Gives a Transform from records, Maps or arrays to the bytes of a table.
 *
 * @param options `to` says what to write: fixed-width text by default.
 * @example
 * import { createTableWriter } from "fortable";
 * const writer = createTableWriter({ to: "csv" }).end({ x: 1.5 });
 * (await writer.toArray()).join(""); // → "x\n1.5\n"
 */
export function createTableWriter(options: WriteOptions<AnyShape> = {}): Transform {
  warnOfUnknownToWrite(options);
  return new Writer(options);
}

/** A Transform whose output comes from a loop of its own, which pauses while the readable side is full. */
abstract class Relay extends Transform {
  private flushed: TransformCallback | undefined;
  private wake: (() => void) | undefined;

  constructor(options: TransformOptions) {
    super(options);
    queueMicrotask(() =>
      this.pump().then(
        () => this.flushed?.(),
        (error) => this.destroy(error),
      ),
    );
  }

  protected abstract pump(): Promise<void>;
  protected abstract readonly input: { end(): void; fail(error: unknown): void };

  override _flush(flushed: TransformCallback): void {
    this.flushed = flushed;
    this.input.end();
  }

  override _read(size: number): void {
    this.wake?.();
    super._read(size);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.input.fail(new FortableError("IO", "the stream was closed early"));
    this.wake?.();
    done(error);
  }

  /** Resolves once the readable side has room again, or is gone. */
  protected room(): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
      if (this.destroyed) resolve();
    });
  }

  protected warner(onWarning: WarningOptions["onWarning"]): (warning: Warning) => void {
    return (warning) => {
      onWarning?.(warning);
      if (!this.emit("warning", warning) && !onWarning) showWarning(warning);
    };
  }
}

class Parser extends Relay {
  protected readonly input: Parsing["input"];
  /** A writer of ours that this is piped to. */
  writer: Writer | undefined;
  private readonly parsing: Parsing;

  constructor(options: ReadOptions<AnyShape, AnySchema>) {
    checkOptions(options);
    super({ readableObjectMode: true, decodeStrings: false, signal: options.signal });
    this.parsing = new Parsing({ ...options, onWarning: this.warner(options.onWarning) });
    this.input = this.parsing.input;
    parsings.set(this, this.parsing);
  }

  get columns(): Column[] | undefined {
    return this.parsing.columns;
  }

  override _transform(chunk: Uint8Array | string, encoding: BufferEncoding, taken: TransformCallback): void {
    // UTF-8 text stays text, since a character may be split between two chunks.
    const isEncoded = typeof chunk === "string" && !/^utf-?8$/i.test(encoding);
    void this.input.push(isEncoded ? Buffer.from(chunk, encoding) : chunk).then(() => taken());
  }

  protected async pump(): Promise<void> {
    const typed = await this.parsing.open(this.writer?.wantsText);
    const make = recordsMaker(typed, true);
    this.emit("header", this.parsing.header, this.parsing.columns);
    const { writer } = this;
    for await (const batch of typed.stream.batches({ borrow: true })) {
      const isWritersAlone = writer === this.writer && this.listenerCount("data") === 1 && this.readableFlowing;
      const passed = isWritersAlone && this.readableLength === 0 && writer?.takeBatch(batch, typed.stream);
      if (passed) await passed;
      else await this.pushRecords(await make(batch));
      if (this.destroyed) return;
    }
  }

  private async pushRecords({ records, failure }: { records: unknown[]; failure?: { error: unknown } }): Promise<void> {
    for (const record of records) {
      if (record === null) throw new FortableError("INVALID_RECORD", "a record is null, which would end a Node stream");
      if (this.destroyed) return;
      if (!this.push(record)) await this.room();
    }
    if (failure) throw failure.error;
  }
}

class Writer extends Relay {
  protected readonly input: RowSink;

  constructor(options: WriteOptions<AnyShape>) {
    const sink = new RowSink({ ...options, onWarning: (warning) => this.warner(options.onWarning)(warning) });
    super({ writableObjectMode: true, signal: options.signal });
    this.input = sink;
    this.on("pipe", (source) => this.link(source, this)).on("unpipe", (source) => this.link(source, undefined));
  }

  get wantsText(): boolean {
    return this.input.hasModel;
  }

  /** Where nothing stands between a parser and this, its rows need not become records. */
  takeBatch(batch: Batch, schema: Schema): Promise<void> | undefined {
    return this.writableLength === 0 && !this.writableEnded ? this.input.writeBatch(batch, schema) : undefined;
  }

  override _transform(row: unknown, _encoding: BufferEncoding, taken: TransformCallback): void {
    let waiting: Promise<void> | undefined;
    try {
      waiting = this.input.write(row);
    } catch (error) {
      taken(error as Error);
      return;
    }
    if (waiting) void waiting.then(() => taken());
    else taken();
  }

  protected async pump(): Promise<void> {
    for await (const { buffer, byteOffset, length } of this.input.chunks()) {
      if (!this.push(Buffer.from(buffer, byteOffset, length))) await this.room();
      if (this.destroyed) return;
    }
  }

  private link(source: object, writer: Writer | undefined): void {
    if (writer) this.input.upstream = source;
    if (source instanceof Parser) source.writer = writer;
  }
}

/// <reference types="node" preserve="true" />

import { Transform, type TransformCallback, type TransformOptions } from "node:stream";
import { encodeRows, writerFor } from "./api/encode.js";
import { openInput } from "./api/open.js";
import type { AnySchema, AnyShape, ReadOptions } from "./api/reader.js";
import { recordRuns, typedStream } from "./api/reader.js";
import { TYPING_OPTIONS, warnOfUnknown, warnOfUnknownToWrite } from "./api/slips.js";
import type { WriteOptions } from "./api/write.js";
import { namesOf } from "./core/column.js";
import { FortableError } from "./core/errors.js";
import { blankHeader } from "./core/table.js";
import { checkOptions } from "./formats/read-options.js";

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
export function createTableParser(options: ReadOptions<AnyShape, AnySchema> = {}): Transform {
  warnOfUnknown(options, TYPING_OPTIONS);
  checkOptions(options);
  const parser: Transform = new Relay<Uint8Array>(
    { readableObjectMode: true, decodeStrings: false, signal: options.signal },
    async function* (chunks) {
      const settings = { ...options, signal: undefined };
      const typed = await typedStream(await openInput(chunks, settings), settings, []);
      const { header, columns } = typed.stream;
      parser.emit("header", header ?? blankHeader(namesOf(columns)), columns);
      yield* recordRuns(typed);
    },
  );
  return parser;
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
  writerFor(options);
  return new Relay<unknown>({ writableObjectMode: true, signal: options.signal }, async function* (rows) {
    for await (const chunk of encodeRows(rows, options)) if (chunk.length > 0) yield [Buffer.from(chunk)];
  });
}

/** Runs a generator over what is written to it. The generator pauses while the readable side is full. */
class Relay<Item> extends Transform {
  private arrived: { item: Item; taken: TransformCallback } | undefined;
  private flushed: TransformCallback | undefined;
  private wakeInput: (() => void) | undefined;
  private wakeOutput: (() => void) | undefined;

  constructor(options: TransformOptions, convert: (input: AsyncIterable<Item>) => AsyncIterable<unknown[]>) {
    super(options);
    this.pump(convert(this.input())).then(
      () => this.flushed?.(),
      (error) => this.destroy(error),
    );
  }

  override _transform(item: Item, encoding: BufferEncoding, taken: TransformCallback): void {
    // UTF-8 text stays text, since a character may be split between two chunks.
    const isEncoded = typeof item === "string" && !this.writableObjectMode && !/^utf-?8$/i.test(encoding);
    this.arrived = { item: isEncoded ? (Buffer.from(item, encoding) as Item) : item, taken };
    this.wakeInput?.();
  }

  override _flush(flushed: TransformCallback): void {
    this.flushed = flushed;
    this.wakeInput?.();
  }

  override _read(size: number): void {
    this.wakeOutput?.();
    super._read(size);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.wakeInput?.();
    this.wakeOutput?.();
    done(error);
  }

  private async *input(): AsyncGenerator<Item, void> {
    for (;;) {
      // Ending quietly would pass off half a table as a whole one.
      if (this.destroyed) throw new FortableError("IO", "the stream was closed early");
      if (this.arrived) {
        const { item, taken } = this.arrived;
        this.arrived = undefined;
        yield item;
        taken();
      } else if (this.flushed) {
        return;
      } else {
        await new Promise<void>((resolve) => {
          this.wakeInput = resolve;
        });
      }
    }
  }

  private async pump(runs: AsyncIterable<unknown[]>): Promise<void> {
    for await (const run of runs) {
      for (const item of run) {
        if (item === null) throw new FortableError("INVALID_RECORD", "a record is null, which would end a Node stream");
        if (!this.destroyed && !this.push(item)) {
          await new Promise<void>((resolve) => {
            this.wakeOutput = resolve;
            if (this.destroyed) resolve();
          });
        }
        if (this.destroyed) return;
      }
    }
  }
}

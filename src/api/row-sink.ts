/** What the writers for Node's streams and the web's share: rows are pushed in, and a table's bytes come out. */

import type { Batch } from "../core/batch.js";
import { Channel } from "../core/channel.js";
import { namesOf, sameNames } from "../core/column.js";
import { filterRows } from "../core/filter.js";
import type { Header } from "../core/header.js";
import type { Schema } from "../core/schema.js";
import type { BatchOptions } from "../core/source.js";
import { emptyVector } from "../core/vector.js";
import { likeOf } from "../formats/write-options.js";
import type { Gatherer } from "../records/gather.js";
import { refuseAppend } from "./append.js";
import { encodeRows, writerFor } from "./encode.js";
import { type GatherSettings, gatheredBy, gathererFor } from "./gather.js";
import { columnsOfParser } from "./parsing.js";

/** Rows that have waited this long for more go on, in milliseconds, so that a live feed is not held up. */
const PATIENCE = 20;

export class RowSink {
  /** The stream that is piped in, which may be a parser of ours. */
  upstream: object | undefined;
  private readonly batches = new Channel<Batch>();
  private gatherer: Gatherer | undefined;
  private header: Header | undefined;
  /** The last batch that came straight from a parser. */
  private borrowed: Batch | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly settings: GatherSettings) {
    writerFor(settings);
    refuseAppend(settings);
  }

  /** The row's values are taken at once. A promise asks the caller to wait before the next. */
  write(row: unknown): Promise<void> | undefined {
    const isFirst = !this.gatherer;
    const gatherer = this.gathererFor(row);
    const batch = gatherer.add(row);
    if (batch) return this.batches.push(batch);
    this.timer ??= setTimeout(() => this.flush(), PATIENCE);
    // With this, mistakes in the options show at once.
    return isFirst
      ? this.batches.push({ numRows: 0, vectors: gatherer.names.map(() => emptyVector({ type: "real" }, 0)) })
      : undefined;
  }

  get hasModel(): boolean {
    return this.settings.like !== undefined;
  }

  /** Takes a parser's borrowed rows without making records of them. Undefined where they must go as records after all. */
  writeBatch(batch: Batch, { columns, header }: Schema): Promise<void> | undefined {
    const { numRows, vectors } = batch;
    const isFirst = !this.gatherer;
    const { shape, columns: declared } = this.settings;
    if (shape || declared || columnsOfParser(this.upstream ?? {}) !== columns) return undefined;
    const model = likeOf(this.settings);
    // The first record must show whether the rows have markers.
    if (model && !sameNames(model.names, namesOf(columns))) return undefined;
    const gatherer = this.gathererFor(undefined);
    if (gatherer.origin !== columns || !sameNames(gatherer.names, namesOf(columns))) return undefined;
    this.flush();
    gatherer.countTrusted(numRows);
    // Under their own header, the rows keep their text and comments, as those of a reader do.
    if (isFirst && model?.header && header && sameNames(model.header.lines, header.lines)) this.header = header;
    const passed = this.header ? batch : { numRows, vectors };
    this.borrowed = passed;
    return this.batches.push(passed);
  }

  end(): void {
    try {
      this.gathererFor(undefined);
    } catch (error) {
      this.fail(error);
    }
    this.flush();
    this.batches.end();
  }

  fail(error: unknown): void {
    clearTimeout(this.timer);
    this.batches.fail(error);
  }

  /** Each chunk is the caller's own. */
  async *chunks(): AsyncGenerator<Uint8Array, void> {
    const batches = this.batches[Symbol.asyncIterator]();
    const first = await batches.next();
    const kept = (batch: Batch, options: BatchOptions | undefined): Batch =>
      batch === this.borrowed && !options?.borrow
        ? filterRows(batch, new Uint8Array(batch.numRows).fill(1), "borrowed")
        : batch;
    async function* all(options?: BatchOptions): AsyncGenerator<Batch, void> {
      if (first.value) yield kept(first.value, options);
      for await (const batch of batches) yield kept(batch, options);
    }
    const table = { ...gatheredBy(this.gatherer as Gatherer, this.settings, all), header: this.header };
    for await (const chunk of encodeRows(table, { ...this.settings, signal: undefined }))
      if (chunk.length > 0) yield new Uint8Array(chunk);
  }

  private gathererFor(first: unknown): Gatherer {
    this.gatherer ??= gathererFor(first, this.settings, columnsOfParser(this.upstream ?? {}));
    return this.gatherer;
  }

  private flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    try {
      if (this.gatherer?.heldRows) void this.batches.push(this.gatherer.flush());
    } catch (error) {
      this.fail(error);
    }
  }
}

/** The synchronous core under every way of writing a text table. Its chunks are borrowed. */

import { type Batch, sizeOfBatch } from "../../../core/batch.js";
import { joinBytes } from "../../../core/bytes/ascii.js";
import { namesOf, sameNames } from "../../../core/column.js";
import type { Header } from "../../../core/header.js";
import { advice, option } from "../../../core/hint.js";
import type { Schema } from "../../../core/schema.js";
import type { Warnings } from "../../../core/warnings.js";
import { abortable } from "../../bytes.js";
import type { Writer } from "../../file-format.js";
import { host } from "../../host.js";
import type { WriteSettings } from "../../write-options.js";
import { isCommentMark } from "../layout/layout.js";
import { CommentWriter } from "./comments.js";
import { bytesOfLines, layoutOfText, TextKeeper } from "./kept-text.js";
import { warnOfLostUnits } from "./lost-units.js";
import type { DialectWriter, OutputPlan, RowCounts } from "./output-layout.js";
import type { Profile } from "./profile.js";
import { ReadBack } from "./read-back.js";
import { markersOf, RowWriter, saysHowToWriteNull } from "./rows.js";

class TableEncoder {
  private readonly profiles: Map<number, Profile>;
  private readonly counts: RowCounts = { live: 0, commented: 0 };
  private readonly input: Schema;
  private readBack: ReadBack | undefined;
  private headerLines: string[] | undefined;
  private readonly comments: CommentWriter;
  private rows: RowWriter | undefined;
  private keeper: TextKeeper | undefined;
  private isCopy = false;
  private rowsSurveyed = 0;
  private rowsCounted = 0;

  constructor(
    private readonly plan: OutputPlan,
    input: Schema,
    private readonly settings: WriteSettings,
  ) {
    this.input = plan.extended?.schema ?? input;
    this.profiles = plan.profiles ?? new Map();
    this.comments = new CommentWriter(this.input);
    // A bad format is refused before any row is read.
    if (!this.needsSurvey) this.start();
  }

  /** Whether every batch must go through `survey` before any is encoded, so that the layout can suit all the values. */
  get needsSurvey(): boolean {
    return this.profiles.size > 0;
  }

  /** Whether the header can be made only once every batch has been counted. */
  get needsCount(): boolean {
    return this.settings.header !== false && this.plan.countsRows === true;
  }

  /** Every batch comes in by this. */
  accept(given: Batch): Batch {
    const batch = this.plan.extended?.apply(given) ?? given;
    this.count(batch);
    if (this.needsSurvey) this.survey(batch);
    return batch;
  }

  private survey(batch: Batch): void {
    const { textHeader } = this.plan;
    for (const [index, profile] of this.profiles)
      profile.add(batch.vectors[index], batch.numRows, this.rowsSurveyed + 1);
    for (const commented of this.comments.values(batch))
      for (const [index, profile] of commented ? this.profiles : []) profile.makeRoom(commented?.rows as Batch, index);
    if (textHeader && batch.numRows > 0 && (this.isCopy || this.rowsSurveyed === 0)) {
      const names = namesOf(this.input.columns);
      const columns = textHeader.names.map((name) => ({ name, index: names.indexOf(name) }));
      if (columns.every(({ index }) => index >= 0))
        this.keeper ??= new TextKeeper(textHeader, columns, saysHowToWriteNull(this.settings));
      this.isCopy = this.keeper?.compare(batch)?.isKept.includes(0) === false;
    }
    this.rowsSurveyed += batch.numRows;
  }

  private count(batch: Batch): void {
    this.plan.watch?.(batch);
    const commented =
      markersOf(batch, this.plan.markerIndex, this.rowsCounted)?.subarray(0, batch.numRows).filter(isCommentMark)
        .length ?? 0;
    this.counts.live += batch.numRows - commented;
    this.counts.commented +=
      commented + (batch.comments?.filter(({ isRow, isOther }) => !isRow && !isOther).length ?? 0);
    this.rowsCounted += batch.numRows;
  }

  *encode(batch: Batch): Generator<Uint8Array, void> {
    const rows = this.start();
    this.readBack?.mean(batch, markersOf(batch, this.plan.markerIndex, 0));
    for (const chunk of rows.write(batch)) yield* this.passed(chunk);
  }

  *end(log: Warnings): Generator<Uint8Array, void> {
    yield* this.passed(this.start().end());
    this.plan.end?.(this.counts);
    this.start().losses.report(log, this.settings);
  }

  /** To be asked once some rows have been encoded, if there are any. */
  header(): Uint8Array {
    if (this.settings.header === false) return new Uint8Array(0);
    const { encoding } = this.start().layout;
    const readBack = (lines: string[]): Header | undefined =>
      layoutOfText(joinBytes([bytesOfLines(lines, encoding), (this.readBack as ReadBack).sample]))?.header;
    this.headerLines = this.plan.header(this.counts, readBack);
    return bytesOfLines(this.headerLines, encoding);
  }

  /** The last thing before the file takes its name. A file whose lines are all the input's reads as the input did. */
  prove(log: Warnings): void {
    const { headerLines, readBack, input, settings, plan } = this;
    const { isCopy, layout, losses } = this.start();
    if (!headerLines || !readBack) return;
    const isAsRead = isCopy && sameNames(headerLines, input.header?.lines ?? []) && !input.header?.overridden;
    const hasNothingToProve = this.counts.live === 0 || (isAsRead && !settings.statedUnits?.length);
    if (hasNothingToProve) return;

    const written = readBack.read(bytesOfLines(headerLines, layout.encoding));
    const difference =
      typeof written === "string" ? { reason: written } : readBack.difference(written, (name) => losses.concerns(name));
    if (difference && !isAsRead) {
      settings.onLoss?.(`rows that read back, since ${difference.reason}`);
      const hint = advice`a format, given with ${option("format", undefined, "out-format")}, leaves nothing to guess`;
      log.add("READS_BACK_OTHER", [
        { ...difference, reason: `the output does not read back as it was meant: ${difference.reason}`, hint },
      ]);
    }
    if (typeof written === "string" || difference) return;
    warnOfLostUnits(
      layout.columns.map(({ index }) => input.columns[index]),
      written,
      input.header,
      settings,
      log,
    );
    for (const batch of written.batches.slice(0, 1)) plan.reviewSample?.(batch, written.header);
  }

  private *passed(chunk: Uint8Array): Generator<Uint8Array, void> {
    this.readBack?.add(chunk);
    if (chunk.length > 0) yield chunk;
  }

  private start(): RowWriter {
    this.rows ??= new RowWriter(this.plan.layout(this.isCopy), this.plan, this.settings, this.comments);
    if (this.settings.header !== false) this.readBack ??= new ReadBack(this.rows.layout);
    return this.rows;
  }
}

export function textWriter({ plan, ...named }: DialectWriter): Writer {
  return {
    ...named,
    isBinary: false,
    storesHeader: true,
    isTextTable: true,
    readWith: { keepText: true },
    async *write(table, settings, target) {
      const encoder = new TableEncoder(plan(table, settings, target), table, settings);
      const batches = abortable(table.batches({ borrow: !encoder.needsSurvey }), settings.signal);
      const spools = {
        batches: host.openSpool<Batch>(target.destination),
        rows: host.openSpool<Uint8Array>(target.destination),
      };
      async function* rows(): AsyncGenerator<Uint8Array, void> {
        for await (const given of batches) {
          const batch = encoder.accept(given);
          if (encoder.needsSurvey) await spools.batches.add(batch, sizeOfBatch(batch));
          else yield* encoder.encode(batch);
        }
        for await (const batch of spools.batches.replay()) yield* encoder.encode(batch);
        yield* encoder.end(target.log);
      }
      try {
        const waits = encoder.needsCount && !encoder.needsSurvey;
        if (waits) for await (const chunk of rows()) await spools.rows.add(chunk, chunk.length);
        let owesHeader = true;
        for await (const chunk of waits ? spools.rows.replay() : rows()) {
          if (owesHeader) yield encoder.header();
          owesHeader = false;
          yield chunk;
        }
        if (owesHeader) yield encoder.header();
        encoder.prove(target.log);
      } finally {
        for (const spool of Object.values(spools)) await spool.close();
      }
    },
    *writeSync(table, settings, target) {
      const encoder = new TableEncoder(plan(table, settings, target), table, settings);
      const batches = table.batches.map((batch) => encoder.accept(batch));
      function* rows(): Generator<Uint8Array, void> {
        for (const batch of batches) yield* encoder.encode(batch);
        yield* encoder.end(target.log);
      }
      const chunks = rows();
      const first = chunks.next();
      yield encoder.header();
      if (!first.done) yield first.value;
      yield* chunks;
      encoder.prove(target.log);
    },
  };
}

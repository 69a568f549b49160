/** The synchronous core under every way of writing a text table. Its chunks are borrowed. */

import type { Batch } from "../../../core/batch.js";
import { joinBytes, LF } from "../../../core/bytes/ascii.js";
import { legacyBytes, utf8Bytes } from "../../../core/bytes/text.js";
import { FortableError } from "../../../core/errors.js";
import type { Header } from "../../../core/header.js";
import { valueAt } from "../../../core/vector.js";
import { abortable } from "../../bytes.js";
import type { Writer } from "../../file-format.js";
import { host } from "../../host.js";
import type { WriteSettings } from "../../write-options.js";
import { TableDecoder } from "../decode/table-decoder.js";
import { isCommentMark } from "../layout/layout.js";
import { RowEncoder } from "./encode-rows.js";
import type { DialectWriter, OutputLayout, OutputPlan, RowCounts } from "./output-layout.js";

class TableEncoder {
  private readonly counts: RowCounts = { live: 0, commented: 0 };
  private rowsSurveyed = 0;
  private started: { layout: OutputLayout; rows: RowEncoder } | undefined;
  private owesHeader: boolean;

  constructor(
    private readonly plan: OutputPlan,
    settings: WriteSettings,
  ) {
    this.owesHeader = settings.header !== false;
    // A bad format is refused before any row is read.
    if (plan.profiles.size === 0) this.start();
  }

  /** Whether every batch must go through `survey` first, to count the rows or to derive a format. */
  get needsSurvey(): boolean {
    return (this.owesHeader && this.plan.countsRows) || this.plan.profiles.size > 0;
  }

  survey({ vectors, numRows, comments = [], markers }: Batch): void {
    const { profiles, markerIndex } = this.plan;
    for (const [index, profile] of profiles) profile.add(vectors[index], numRows, this.rowsSurveyed + 1);
    let commentedRows = 0;
    for (let row = 0; row < numRows && (markers || markerIndex !== undefined); row++) {
      const marker =
        markerIndex === undefined ? markers?.[row] : String(valueAt(vectors[markerIndex], row)).charCodeAt(0);
      commentedRows += Number(isCommentMark(marker ?? 0));
    }
    this.counts.live += numRows - commentedRows;
    this.counts.commented += commentedRows + comments.filter(({ isRow }) => !isRow).length;
    this.rowsSurveyed += numRows;
  }

  *encode(batch: Batch): Generator<Uint8Array, void> {
    for (const chunk of this.start().rows.encode(batch)) {
      if (this.owesHeader) yield this.headerBefore(chunk);
      yield chunk;
    }
  }

  *end(): Generator<Uint8Array, void> {
    if (this.owesHeader) yield this.headerBefore(new Uint8Array(0));
  }

  private start(): { layout: OutputLayout; rows: RowEncoder } {
    if (!this.started) {
      const layout = this.plan.layout();
      this.started = { layout, rows: new RowEncoder(layout, this.plan.markerIndex) };
    }
    return this.started;
  }

  private headerBefore(firstRows: Uint8Array): Uint8Array {
    const { encoding } = this.start().layout;
    const bytesOf = (lines: string[]): Uint8Array =>
      joinBytes(lines.map((line) => legacyBytes(`${line}\n`, encoding) ?? utf8Bytes(`${line}\n`)));
    this.owesHeader = false;
    return bytesOf(this.plan.header(this.counts, (lines) => readBack(bytesOf(lines), firstRows)));
  }
}

function readBack(header: Uint8Array, rows: Uint8Array): Header | undefined {
  const sampleEnd = rows.indexOf(LF, 2 ** 14) + 1 || rows.length;
  try {
    return new TableDecoder(undefined, {}).find(joinBytes([header, rows.subarray(0, sampleEnd)]), true)?.header;
  } catch (error) {
    if (!(error instanceof FortableError) || error.code === "LIMIT") throw error;
    return undefined;
  }
}

export function textWriter({ plan, ...named }: DialectWriter): Writer {
  return {
    ...named,
    async *write(table, settings, { log, destination }) {
      const encoder = new TableEncoder(plan(table, settings, log), settings);
      const spool = encoder.needsSurvey ? host.openSpool(destination) : undefined;
      const batches = abortable(table.batches({ borrow: !spool }), settings.signal);
      try {
        if (spool) {
          for await (const batch of batches) {
            encoder.survey(batch);
            await spool.add(batch);
          }
        }
        for await (const batch of spool?.replay() ?? batches) yield* encoder.encode(batch);
        yield* encoder.end();
      } finally {
        await spool?.close();
      }
    },
    *writeSync(table, settings, log) {
      const encoder = new TableEncoder(plan(table, settings, log), settings);
      for (const batch of table.batches) encoder.survey(batch);
      for (const batch of table.batches) yield* encoder.encode(batch);
      yield* encoder.end();
    },
  };
}

/** The synchronous core under every way of writing fixed-width text. */

import type { Batch } from "../../../core/batch.js";
import { joinBytes, LF } from "../../../core/bytes/ascii.js";
import { legacyBytes, utf8Bytes } from "../../../core/bytes/text.js";
import { FortableError } from "../../../core/errors.js";
import type { Header } from "../../../core/header.js";
import { valueAt } from "../../../core/vector.js";
import { Warnings } from "../../../core/warnings.js";
import { checkEncodeOptions, type EncodeOptions } from "../../write-options.js";
import { TableDecoder } from "../decode/table-decoder.js";
import { badName, headerLines, type RowCounts } from "../dialects/ggg/write/header.js";
import { Plan, type RowStyle, type RowsInput } from "../dialects/ggg/write/plan.js";
import { reviewForGgg } from "../dialects/ggg/write/review.js";
import { isCommentMark } from "../layout/layout.js";
import { RowEncoder } from "./encode-rows.js";

/** Chunks are valid until the next is asked for. */
class TableEncoder {
  private readonly plan: Plan;
  private readonly counts: RowCounts = { live: 0, commented: 0 };
  private rowsSurveyed = 0;
  private started: { style: RowStyle; rows: RowEncoder } | undefined;
  private owesHeader: boolean;
  private readonly warnings: Warnings;

  constructor(input: RowsInput, options: EncodeOptions) {
    checkEncodeOptions(options);
    this.plan = new Plan(input, options);
    this.warnings = new Warnings(undefined, options);
    this.owesHeader = options.header !== false;
    // A bad format is refused before any row is read.
    if (this.plan.profiles.size === 0) this.start();
  }

  /** Whether every batch must go through `survey` first, to count the rows or to derive a format. */
  get needsSurvey(): boolean {
    return this.plan.countsRows || this.plan.profiles.size > 0;
  }

  survey({ vectors, numRows, comments = [], markers }: Batch): void {
    const { profiles, indexes, markerIndex } = this.plan;
    for (const [index, profile] of profiles) profile.add(vectors[indexes[index]], numRows, this.rowsSurveyed + 1);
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
    this.warnings.tell();
  }

  private start(): { style: RowStyle; rows: RowEncoder } {
    if (!this.started) {
      const style = this.plan.rowStyle();
      this.started = { style, rows: new RowEncoder(this.plan, style) };
    }
    return this.started;
  }

  private headerBefore(firstRows: Uint8Array): Uint8Array {
    const { model, keepsHeader, keepsColumns, names } = this.plan;
    const encodeLine = (line: string): Uint8Array =>
      legacyBytes(line, keepsHeader ? model?.encoding : undefined) ?? utf8Bytes(line);
    const header = joinBytes(
      headerLines(this.plan, this.start().style, this.counts).map((line) => encodeLine(`${line}\n`)),
    );
    const { format, missing, header: ownLines } = this.plan.options;
    const isNew = !keepsHeader || !keepsColumns;
    const isChanged = isNew || format !== undefined || missing !== undefined || Array.isArray(ownLines);
    const written = isChanged ? readBack(header, firstRows) : undefined;
    if (isNew) checkNames(names, written?.names ?? []);
    reviewForGgg(this.plan, written, this.warnings);
    this.owesHeader = false;
    return header;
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

/** Many odd names could be taken for something else; the reader itself is the one sure judge. */
function checkNames(names: readonly string[], found: readonly string[]): void {
  const lost = names.find((name, index) => name !== found[index] || found.length !== names.length);
  if (lost !== undefined)
    throw badName(lost, "the names line would be taken for something else", `x_${lost.replace(/\W/g, "")}`);
}

export function* encodeAll(
  input: RowsInput,
  batches: readonly Batch[],
  options: EncodeOptions,
): Generator<Uint8Array, void> {
  const encoder = new TableEncoder(input, options);
  for (const batch of batches) encoder.survey(batch);
  for (const batch of batches) yield* encoder.encode(batch);
  yield* encoder.end();
}

/** Somewhere to put batches between the survey and the writing. */
export interface Spool {
  add(batch: Batch): Promise<void>;
  replay(): AsyncIterable<Batch> | Iterable<Batch>;
  close(): Promise<void>;
}

export async function* encodeStream(
  input: RowsInput,
  batches: AsyncIterable<Batch>,
  options: EncodeOptions,
  openSpool: () => Spool,
): AsyncGenerator<Uint8Array, void> {
  const encoder = new TableEncoder(input, options);
  const spool = encoder.needsSurvey ? openSpool() : undefined;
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
}

/** Batches → the bytes of rows, with their markers and commented lines. */

import type { Batch, CommentLine } from "../../../core/batch.js";
import { BLANK, byteString, COLON, LF, trimmedEnd } from "../../../core/bytes/ascii.js";
import { ByteBuffer } from "../../../core/bytes/byte-buffer.js";
import { viewOf } from "../../../core/bytes/digits.js";
import { utf8Bytes } from "../../../core/bytes/text.js";
import { FortableError, quote } from "../../../core/errors.js";
import { allSet, isNull, type Vector, valueAt } from "../../../core/vector.js";
import { layOut } from "../../../fortran/format/write-record.js";
import type { KernelScratch } from "../../../kernel/encode.js";
import { LEAST_FOR_KERNEL, loadKernel } from "../../../kernel/kernel.js";
import { MARKER_COLUMN } from "../../write-options.js";
import { isCommentMark } from "../layout/layout.js";
import { isRule } from "../layout/lines/sample.js";
import { FieldEncoder } from "./encode-field.js";
import type { OutputLayout } from "./output-layout.js";

/** Rows are filled a column at a time, within this many bytes so that they stay in the cache. */
const STRIP_BYTES = 2 ** 18;
/** Keeps a row of empty text from being a blank line. */
const LIVE_MARKER = 0x3e;

export class RowEncoder {
  private readonly encoders: FieldEncoder[];
  /** A row with blank fields and its line end; undefined where rows differ in length or fields overlap. */
  private readonly blankRow: Uint8Array | undefined;
  /** Where each column's field starts in such a row. */
  private readonly offsets: number[] = [];
  private readonly markerAt: number | undefined;
  private readonly required: number;
  private readonly trims: boolean;
  private readonly onlyText: boolean;
  private readonly strip = new ByteBuffer(0);
  private readonly finished = new ByteBuffer(0);
  private rowsBefore = 0;

  constructor(
    private readonly layout: OutputLayout,
    private readonly markerIndex: number | undefined,
  ) {
    const { items, fields, markerField, separator, columns, required } = layout;
    const columnFields = fields.filter((_, index) => index !== markerField);
    this.encoders = columnFields.map((field, index) => new FieldEncoder(columns[index].name, field, columns[index]));
    this.markerAt = markerField === undefined ? undefined : fields[markerField].start;
    this.required = required;
    this.trims = required < columns.length || (separator !== undefined && separator.trim() === "");
    this.onlyText = columnFields.every(({ type }) => type === "text");

    const laidOut = layOut(items, fields.length, ({ data }) => new Uint8Array(data.width));
    const lineStarts = [0, ...[...laidOut.keys()].filter((at) => laidOut[at] === LF).map((at) => at + 1)];
    this.offsets = columnFields.map(({ line, start }) => lineStarts[line] + start);
    const isTiled =
      laidOut.filter((byte) => byte === 0).length === fields.reduce((sum, { width }) => sum + (width || Number.NaN), 0);
    this.blankRow = isTiled ? Uint8Array.from([...laidOut, LF], (byte) => byte || BLANK) : undefined;
  }

  /** Each chunk is valid until the next is asked for. */
  *encode(batch: Batch): Generator<Uint8Array, void> {
    const vectors = this.layout.columns.map(({ index }) => batch.vectors[index]);
    const markers = this.markersOf(batch);
    const comments = [...(batch.comments ?? [])].reverse();
    const stripRows = this.blankRow ? Math.ceil(STRIP_BYTES / this.blankRow.length) : 1;
    const allValid = allSet(batch.numRows);
    const isPlain = !markers && !batch.comments && !this.trims && !this.onlyText;

    for (let first = 0; first < batch.numRows; first += stripRows) {
      const end = Math.min(first + stripRows, batch.numRows);
      const strip = this.fillStrip(vectors, allValid, first, end);
      if (isPlain) {
        yield strip;
        continue;
      }
      const stride = strip.length / (end - first);
      this.finished.length = 0;
      for (let row = first; row < end; row++) {
        const bytes = strip.subarray((row - first) * stride, (row - first + 1) * stride - 1);
        if (!this.putComments(comments, row)) this.putRow(bytes, vectors, row, markers?.[row] ?? BLANK);
      }
      yield this.finished.view();
    }
    this.finished.length = 0;
    this.putComments(comments, batch.numRows);
    if (this.finished.length > 0) yield this.finished.view();
    this.rowsBefore += batch.numRows;
  }

  /** Each row's marker: from its `marker` column if there is one, since a caller may have changed that. */
  markersOf({ vectors, markers, numRows }: Batch): Uint8Array | undefined {
    const { markerIndex } = this;
    if (markerIndex === undefined) return markers;
    return Uint8Array.from({ length: numRows }, (_, row) => {
      const marker = String(valueAt(vectors[markerIndex], row) ?? "") || " ";
      if (/^[ -~]$/.test(marker)) return marker.charCodeAt(0);
      const place = { row: this.rowsBefore + row + 1, field: MARKER_COLUMN };
      throw new FortableError("DOES_NOT_FIT", `a marker is one character, not ${quote(marker)}`, place);
    });
  }

  private fillStrip(vectors: Vector[], allValid: Uint8Array, first: number, end: number): Uint8Array {
    const { blankRow, rowsBefore, strip } = this;
    strip.length = 0;
    if (!blankRow) {
      const { items, fields, markerField = Infinity } = this.layout;
      const bytesOf = (index: number): Uint8Array =>
        this.encoders[index].bytesOf(valueAt(vectors[index], first), rowsBefore + first + 1);
      strip.append(
        layOut(items, fields.length, (_, at) =>
          at === markerField ? utf8Bytes(" ") : bytesOf(at > markerField ? at - 1 : at),
        ),
      );
      strip.appendByte(LF);
      return strip.view();
    }
    const stride = blankRow.length;
    const size = stride * (end - first);
    const { out, scratch } = roomFor(size, end - first, strip);
    out.set(blankRow);
    for (let filled = stride; filled < size; filled *= 2) out.copyWithin(filled, 0, Math.min(filled, size - filled));
    const target = { out, view: viewOf(out), scratch, allValid, at: 0, stride, first, end, rowsBefore };
    for (let index = 0; index < vectors.length; index++) {
      target.at = this.offsets[index];
      this.encoders[index].encodeRows(vectors[index], target);
    }
    // Others may use the kernel's memory while this chunk is being written.
    if (scratch) strip.append(out);
    else strip.length = size;
    return strip.view();
  }

  /** Writes the commented lines that belong before `row`, and says whether one of them is that row. */
  private putComments(pending: CommentLine[], row: number): boolean {
    let isRow = false;
    while (pending.at(-1)?.row === row) {
      const comment = pending.pop() as CommentLine;
      const { bytes } = comment;
      if (!isCommentMark(bytes[0]) && !isCommentMark(bytes[this.markerAt ?? 0])) this.finished.appendByte(COLON);
      this.finished.append(bytes);
      this.finished.appendByte(LF);
      isRow ||= comment.isRow;
    }
    return isRow;
  }

  private putRow(bytes: Uint8Array, vectors: Vector[], row: number, marker: number): void {
    let reached = vectors.length;
    const isFreeText =
      isCommentMark(marker) && vectors.every((vector) => vector.type === "text" || isNull(vector, row));
    const isAbsent = (vector: Vector): boolean => isNull(vector, row) || (isFreeText && valueAt(vector, row) === "");
    while (this.blankRow && reached > (isFreeText ? 0 : this.required) && isAbsent(vectors[reached - 1])) reached--;
    let end = reached < vectors.length ? Math.max(this.offsets[reached], (this.markerAt ?? -1) + 1) : bytes.length;

    const vanishes =
      this.onlyText && marker === BLANK && (trimmedEnd(bytes, 0, end) === 0 || isRule(byteString(bytes)));
    if (vanishes && this.markerAt === undefined) {
      const reason =
        "the row would be blank, and so not read back; a format that starts with a1, for a marker, would do";
      throw new FortableError("DOES_NOT_FIT", reason, { row: this.rowsBefore + row + 1 });
    }
    if (this.markerAt !== undefined) bytes[this.markerAt] = vanishes ? LIVE_MARKER : marker;
    else if (isCommentMark(marker) && bytes[0] === BLANK) bytes[0] = marker;
    else if (isCommentMark(marker)) this.finished.appendByte(marker);
    if (this.trims || reached < vectors.length) end = trimmedEnd(bytes, 0, end);
    this.finished.append(bytes.subarray(0, end));
    this.finished.appendByte(LF);
  }
}

/** Where to fill `count` rows: in the kernel's memory if that pays, and otherwise in the strip itself. */
function roomFor(size: number, count: number, strip: ByteBuffer): { out: Uint8Array; scratch?: KernelScratch } {
  const kernel = size >= LEAST_FOR_KERNEL ? loadKernel() : null;
  if (!kernel) return { out: strip.reserve(size) };
  kernel.reset(size + 8 * count + 32);
  const { buffer } = kernel.bytes;
  const values = new Float64Array(buffer, kernel.allocate(8 * count), count);
  return { out: new Uint8Array(buffer, kernel.allocate(size), size), scratch: { kernel, values } };
}

/** Rows that a Fortran format lays out. */

import type { Batch } from "../../../core/batch.js";
import { BLANK, byteString, joinBytes, LF, trimmedEnd } from "../../../core/bytes/ascii.js";
import { ByteBuffer } from "../../../core/bytes/byte-buffer.js";
import { viewOf } from "../../../core/bytes/digits.js";
import { FortableError } from "../../../core/errors.js";
import { allSet, isNull, nullRows, type Vector, valueAt } from "../../../core/vector.js";
import type { PlacedEdit } from "../../../fortran/format/fields.js";
import { layOut } from "../../../fortran/format/write-record.js";
import type { KernelScratch } from "../../../kernel/encode.js";
import { LEAST_FOR_KERNEL, loadKernel } from "../../../kernel/kernel.js";
import { isCommentMark } from "../layout/layout.js";
import { isRule } from "../layout/lines/sample.js";
import { FieldEncoder, type Target } from "./fixed-field.js";
import type { Losses } from "./losses.js";
import type { FixedOutput, KeptText, Lines, OutputLayout, RowEncoder } from "./output-layout.js";
import { TouchFinder } from "./touching.js";

/** Rows are filled a column at a time, within this many bytes so that they stay in the cache. */
const STRIP_BYTES = 2 ** 18;
/** Keeps a row of empty text from being a blank line. */
const LIVE_MARKER = 0x3e;

type StripRun = Pick<Target, "allValid" | "first" | "end" | "rowsBefore">;

export class FixedRowEncoder implements RowEncoder {
  private readonly encoders: FieldEncoder[];
  private readonly fields: PlacedEdit[];
  /** A row with blank fields and its line end; undefined where rows differ in length or fields overlap. */
  private readonly blankRow: Uint8Array | undefined;
  /** Where each column's field starts in such a row. */
  private readonly offsets: number[];
  readonly markerAt: number | undefined;
  private readonly required: number;
  private readonly onlyText: boolean;
  /** Whether a changed field can be laid over a row's own text, which needs rows of one line that cannot end up blank. */
  private readonly canPatch: boolean;
  private readonly touches: TouchFinder;
  private readonly strip = new ByteBuffer(0);
  private readonly finished = new ByteBuffer(0);

  constructor(
    private readonly layout: OutputLayout,
    private readonly rows: FixedOutput,
    private readonly losses: Losses,
  ) {
    const { items, fields, markerField } = rows;
    this.fields = fields.filter((_, index) => index !== markerField);
    this.encoders = this.fields.map(
      (field, index) => new FieldEncoder(layout.columns[index], field, layout.encoding, losses),
    );
    this.markerAt = markerField === undefined ? undefined : fields[markerField].start;
    this.required = layout.required ?? this.fields.length;
    this.onlyText = this.fields.every(({ type }) => type === "text");
    const laidOut = layOut(items, fields.length, ({ data }) => new Uint8Array(data.width));
    const lineStarts = [0, ...[...laidOut.keys()].filter((at) => laidOut[at] === LF).map((at) => at + 1)];
    this.offsets = this.fields.map(({ line, start }) => lineStarts[line] + start);
    const isTiled =
      laidOut.filter((byte) => byte === 0).length === fields.reduce((sum, { width }) => sum + (width || Number.NaN), 0);
    this.blankRow = isTiled ? Uint8Array.from([...laidOut, LF], (byte) => byte || BLANK) : undefined;
    this.touches = new TouchFinder(layout, this.fields, this.offsets, losses);
    this.canPatch = isTiled && lineStarts.length === 1 && !this.onlyText;
  }

  *encode(batch: Batch, rowsBefore: number, kept: KeptText | undefined): Generator<Lines, void> {
    const { vectors, numRows, markers } = batch;
    const stripRows = this.blankRow ? Math.ceil(STRIP_BYTES / this.blankRow.length) : 1;
    const allValid = allSet(numRows);
    const isWhole = !markers && this.required === vectors.length && !this.onlyText;
    const keepsRows = kept && this.layout.keeps === "rows";
    for (const [column, vector] of vectors.entries()) {
      if (kept && !kept.changed[column]) continue;
      this.encoders[column].countZeros(vector, numRows, rowsBefore);
      this.encoders[column].findCodes(vector, numRows, rowsBefore, kept?.changed[column]);
    }
    for (let first = 0; first < numRows; first += stripRows) {
      const end = Math.min(first + stripRows, numRows);
      const run = { allValid, first, end, rowsBefore };
      const patched = keepsRows ? this.patchStrip(batch, run, kept) : undefined;
      const strip =
        patched ??
        (this.blankRow ? this.fillStrip(vectors, run, kept) : this.layOutRow(vectors, first, rowsBefore, kept));
      const stride = strip.length / (end - first);
      if (this.blankRow) this.touches.find({ bytes: strip, stride, first, end, rowsBefore }, kept);
      if (patched || (isWhole && !keepsRows)) {
        yield { bytes: strip, count: end - first, endOf: (line) => (line + 1) * stride };
        continue;
      }
      const ends: number[] = [];
      this.finished.length = 0;
      for (let row = first; row < end; row++) {
        const bytes = strip.subarray((row - first) * stride, (row - first + 1) * stride - 1);
        const isPatched = keepsRows && this.patch(bytes, row, kept, markers?.[row] ?? BLANK);
        if (!isPatched) this.putRow(bytes, vectors, row, markers?.[row] ?? BLANK, rowsBefore);
        ends.push(this.finished.length);
      }
      yield { bytes: this.finished.view(), count: end - first, endOf: (line) => ends[line] };
    }
    this.countStars(batch, rowsBefore, kept);
  }

  /** Those that the file had already, those of commented rows and those left off a row's end stop no program anew. */
  private countStars({ vectors, numRows, markers }: Batch, rowsBefore: number, kept: KeptText | undefined): void {
    for (const [column, vector] of vectors.entries()) {
      if (!this.encoders[column].starsNull) continue;
      for (const row of nullRows(vector, 0, numRows)) {
        const wasThere = kept && !kept.isLost[row] && !kept.changed[column]?.[row] && this.layout.keeps === "rows";
        const isLeftOff = column >= this.required && vectors.slice(column).every((later) => isNull(later, row));
        if (!wasThere && !isLeftOff && !isCommentMark(markers?.[row] ?? BLANK))
          this.losses.addStars(this.layout.columns[column].name, rowsBefore + row + 1);
      }
    }
  }

  private layOutRow(vectors: Vector[], row: number, rowsBefore: number, kept: KeptText | undefined): Uint8Array {
    const { items, fields, markerField = Infinity } = this.rows;
    if (kept?.isKept[row] && this.layout.keeps === "rows") return Uint8Array.of(LF);
    const bytesOf = (column: number): Uint8Array =>
      this.encoders[column].bytesOf(valueAt(vectors[column], row), rowsBefore + row + 1);
    const bytes = layOut(items, fields.length, (_, at) =>
      at === markerField ? Uint8Array.of(BLANK) : bytesOf(at > markerField ? at - 1 : at),
    );
    return joinBytes([bytes, Uint8Array.of(LF)]);
  }

  /** The rows' own text with the changed fields written anew. Undefined unless the rows are sound, whole and of one length. */
  private patchStrip(
    { vectors, markers }: Batch,
    run: StripRun,
    { text, changed, isLost }: KeptText,
  ): Uint8Array | undefined {
    const { first, end } = run;
    const { offsets, values } = text;
    const { strip, markerAt } = this;
    const stride = offsets[first + 1] - offsets[first];
    const reach = Math.max(...this.fields.map(({ width }, at) => (changed[at] ? this.offsets[at] + width : 0)));
    if (!this.canPatch || reach >= stride || (markerAt ?? 0) >= stride - 1) return undefined;
    for (let row = first; row < end; row++) {
      const hasOtherMarker = markerAt !== undefined && values[offsets[row] + markerAt] !== (markers?.[row] ?? BLANK);
      if (isLost[row] || offsets[row + 1] - offsets[row] !== stride || hasOtherMarker) return undefined;
    }
    strip.length = 0;
    strip.append(values.subarray(offsets[first], offsets[end]));
    const out = strip.view();
    const target = { ...run, out, view: viewOf(out), stride };
    for (const [column, isNew] of changed.entries()) {
      const { width } = this.fields[column];
      for (let row = first; isNew && row < end; row++) {
        const start = row;
        const at = this.offsets[column] + (row - first) * stride;
        for (let field = at; row < end && isNew[row]; row++, field += stride)
          for (let byte = field; byte < field + width; byte++) out[byte] = BLANK;
        if (row > start) this.encoders[column].encodeRows(vectors[column], { ...target, at, first: start, end: row });
      }
    }
    return out;
  }

  private fillStrip(vectors: Vector[], run: StripRun, kept: KeptText | undefined): Uint8Array {
    const [strip, { first, end }, blankRow] = [this.strip, run, this.blankRow as Uint8Array];
    const stride = blankRow.length;
    const size = stride * (end - first);
    strip.length = 0;
    const { out, scratch } = roomFor(size, end - first, strip);
    out.set(blankRow);
    for (let filled = stride; filled < size; filled *= 2) out.copyWithin(filled, 0, Math.min(filled, size - filled));
    const target: Target = { ...run, out, view: viewOf(out), scratch, at: 0, stride };
    const needsKeptCells = kept && (this.layout.keeps === "cells" || !this.canPatch);
    const isSound = kept && !kept.isLost.subarray(first, end).some(Boolean);
    for (let column = 0; column < vectors.length; column++) {
      target.at = this.offsets[column];
      if (!kept) this.encoders[column].encodeRows(vectors[column], target);
      else if (needsKeptCells || !isSound || kept.changed[column])
        this.fillAround(vectors[column], column, target, kept);
    }
    // Others may use the kernel's memory while this chunk is being written.
    if (scratch) strip.append(out);
    else strip.length = size;
    return strip.view();
  }

  /** Copies the cells that are kept, and encodes each run of rows between them. */
  private fillAround(vector: Vector, column: number, target: Target, kept: KeptText): void {
    const { out, at, stride, first, end } = target;
    const [{ values, offsets }, changed, { width }] = [kept.text, kept.changed[column], this.fields[column]];
    // Under a new format, a null gets the missing value, which other programs read where they stop at asterisks.
    const rewritesNulls = this.layout.keeps === "cells";
    const isNew = (row: number): boolean =>
      kept.isLost[row] > 0 ||
      changed?.[row] === 1 ||
      (rewritesNulls && isNull(vector, row)) ||
      kept.endOf(row, column) - kept.startOf(row, column) > width;
    for (let row = first; row < end; ) {
      const start = row;
      while (row < end && isNew(row)) row++;
      if (row > start)
        this.encoders[column].encodeRows(vector, {
          ...target,
          at: at + (start - first) * stride,
          first: start,
          end: row,
        });
      if (row === end) return;
      const stop = offsets[row] + kept.endOf(row, column);
      for (let from = offsets[row] + kept.startOf(row, column), to = at + (row - first) * stride; from < stop; )
        out[to++] = values[from++];
      row++;
    }
  }

  /** Writes the row's own text, with the changed fields of `bytes` laid over it. False where that cannot be done. */
  private patch(bytes: Uint8Array, row: number, { text, changed, isKept, isLost }: KeptText, marker: number): boolean {
    const { finished, markerAt } = this;
    if (isLost[row] || (!isKept[row] && !this.canPatch)) return false;
    const start = finished.length;
    finished.append(text.values.subarray(text.offsets[row], text.offsets[row + 1] - 1));
    const layOver = (at: number, field: Uint8Array): void => {
      while (finished.length < start + at + field.length) finished.appendByte(BLANK);
      finished.bytes.set(field, start + at);
    };
    for (let column = 0; !isKept[row] && column < changed.length; column++) {
      if (changed[column]?.[row])
        layOver(
          this.offsets[column],
          bytes.subarray(this.offsets[column], this.offsets[column] + this.fields[column].width),
        );
    }
    if (markerAt !== undefined && finished.bytes[start + markerAt] !== marker) layOver(markerAt, Uint8Array.of(marker));
    finished.appendByte(LF);
    return true;
  }

  private putRow(bytes: Uint8Array, vectors: Vector[], row: number, marker: number, rowsBefore: number): void {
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
      throw new FortableError("DOES_NOT_FIT", reason, { row: rowsBefore + row + 1 });
    }
    if (this.markerAt !== undefined) bytes[this.markerAt] = vanishes ? LIVE_MARKER : marker;
    if (this.required < vectors.length || reached < vectors.length) end = trimmedEnd(bytes, 0, end);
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

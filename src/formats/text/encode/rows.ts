/** Batches → the bytes of rows, with their markers and the lines between them. */

import type { Batch, CommentLine } from "../../../core/batch.js";
import { asciiBytes, BLANK, byteString, COLON, LF } from "../../../core/bytes/ascii.js";
import { ByteBuffer } from "../../../core/bytes/byte-buffer.js";
import { attempt, FortableError, quote } from "../../../core/errors.js";
import { type TextVector, valueAt } from "../../../core/vector.js";
import { MARKER_COLUMN, type WriteSettings } from "../../write-options.js";
import { isCommentMark } from "../layout/layout.js";
import type { CommentWriter } from "./comments.js";
import { FixedRowEncoder } from "./fixed-rows.js";
import { TextKeeper } from "./kept-text.js";
import { Losses } from "./losses.js";
import type { Lines, OutputLayout, OutputPlan, RowEncoder } from "./output-layout.js";
import { SeparatedRowEncoder } from "./separated-rows.js";

export class RowWriter {
  readonly losses = new Losses();
  /** Whether every row so far is as its file had it. */
  isCopy = true;
  private readonly encoder: RowEncoder;
  private readonly keeper: TextKeeper | undefined;
  private readonly out = new ByteBuffer(0);
  private rowsBefore = 0;

  constructor(
    readonly layout: OutputLayout,
    private readonly plan: Pick<OutputPlan, "textHeader" | "markerIndex" | "review">,
    settings: WriteSettings,
    private readonly comments?: CommentWriter,
  ) {
    const { rows, columns, keeps } = layout;
    this.encoder =
      rows.kind === "fixed"
        ? new FixedRowEncoder(layout, rows, this.losses)
        : new SeparatedRowEncoder(layout, rows, this.losses);
    this.keeper = keeps && plan.textHeader && new TextKeeper(plan.textHeader, columns, saysHowToWriteNull(settings));
  }

  *write(input: Batch): Generator<Uint8Array, void> {
    const { layout, rowsBefore } = this;
    const mayCopy = layout.keeps === "rows" && this.plan.markerIndex === undefined;
    const isAsRead = mayCopy && this.keeper?.isAsRead(input);
    const kept = isAsRead ? undefined : this.keeper?.compare(input);
    const isKept = isAsRead ? new Uint8Array(input.numRows).fill(1) : kept?.isKept;
    const markers = this.respelled(markersOf(input, this.plan.markerIndex, rowsBefore));
    const vectors = layout.columns.map(({ index }) => input.vectors[index]);
    const batch: Batch = { numRows: input.numRows, vectors, markers, comments: input.comments };
    const output = { layout, losses: this.losses, layOut: (rows: Batch) => this.layOutAlone(rows) };
    const pending = (input.comments && this.comments?.linesFor(input, markers, output).reverse()) ?? [];
    const isCopy = mayCopy && isKept?.includes(0) === false;
    const all = isCopy
      ? [linesOf(input.text as TextVector, input.numRows)]
      : this.encoder.encode(batch, rowsBefore, kept);
    const written = this.plan.review && !isCopy && layout.rows.kind === "separated" ? new TextBuilder() : undefined;
    const needsMarks = markers && this.encoder.markerAt === undefined;
    let first = 0;
    for (const lines of all) {
      written?.add(lines);
      yield pending.length > 0 || needsMarks ? this.withComments(lines, first, pending, markers) : lines.bytes;
      first += lines.count;
    }
    this.out.length = 0;
    this.putComments(pending, input.numRows);
    yield this.out.view();
    const { lines, isMoved } = input;
    this.plan.review?.({ ...batch, lines, isMoved, text: written?.vector() }, rowsBefore, isKept);
    this.isCopy &&= input.numRows === 0 || isCopy;
    this.rowsBefore += input.numRows;
  }

  end(): Uint8Array {
    return this.encoder.end?.() ?? new Uint8Array(0);
  }

  /** Apart from the live rows, so that what commented rows lack or lose is not held against the file. */
  private layOutAlone(rows: Batch): Uint8Array[] | undefined {
    const columns = this.layout.columns.map((column) => ({ ...column, refusesNull: false }));
    const writer = new RowWriter({ ...this.layout, columns, keeps: undefined }, {}, {});
    const text = attempt(() => Array.from(writer.write(rows), (chunk) => byteString(chunk)).join(""));
    const lines = text?.split("\n").slice(0, -1);
    return lines?.length === rows.numRows ? lines.map((line) => asciiBytes(line)) : undefined;
  }

  private respelled(markers: Uint8Array | undefined): Uint8Array | undefined {
    const { respelledMarkers } = this.layout;
    return respelledMarkers
      ? markers?.map((byte) => respelledMarkers[String.fromCharCode(byte)]?.charCodeAt(0) ?? byte)
      : markers;
  }

  private withComments(
    { bytes, count, endOf }: Lines,
    first: number,
    pending: CommentLine[],
    markers: Uint8Array | undefined,
  ): Uint8Array {
    const { out } = this;
    out.length = 0;
    for (let line = 0, start = 0; line < count; start = endOf(line++)) {
      if (this.putComments(pending, first + line)) continue;
      const marker = markers?.[first + line] ?? BLANK;
      // With no field for it, the mark takes the place of a leading blank, or else goes before the row.
      const isMarked = this.encoder.markerAt === undefined && isCommentMark(marker);
      if (isMarked) out.appendByte(marker);
      out.append(bytes.subarray(isMarked && bytes[start] === BLANK ? start + 1 : start, endOf(line)));
    }
    return out.view();
  }

  /** Writes the lines that belong before `row`, and says whether one of them is that row. */
  private putComments(pending: CommentLine[], row: number): boolean {
    let isRow = false;
    while (pending.at(-1)?.row === row) {
      const { bytes, isOther, ...comment } = pending.pop() as CommentLine;
      if (!isOther && !isCommentMark(bytes[0]) && !isCommentMark(bytes[this.encoder.markerAt ?? 0]))
        this.out.appendByte(COLON);
      this.out.append(bytes);
      this.out.appendByte(LF);
      isRow ||= comment.isRow;
    }
    return isRow;
  }
}

export function saysHowToWriteNull({ fill, missing }: WriteSettings): boolean {
  return fill !== undefined || missing !== undefined;
}

/** Each row's marker: from its `marker` column if there is one, since a caller may have changed that. */
export function markersOf(
  { vectors, markers, numRows }: Batch,
  markerIndex: number | undefined,
  rowsBefore: number,
): Uint8Array | undefined {
  if (markerIndex === undefined) return markers;
  return Uint8Array.from({ length: numRows }, (_, row) => {
    const marker = String(valueAt(vectors[markerIndex], row) ?? "") || " ";
    if (/^[ -~]$/.test(marker)) return marker.charCodeAt(0);
    const place = { row: rowsBefore + row + 1, field: MARKER_COLUMN };
    throw new FortableError("DOES_NOT_FIT", `a marker is one character, not ${quote(marker)}`, place);
  });
}

function linesOf({ values, offsets }: TextVector, count: number): Lines {
  return { bytes: values.subarray(0, offsets[count]), count, endOf: (line) => offsets[line + 1] };
}

class TextBuilder {
  private readonly text = new ByteBuffer();
  private readonly offsets = [0];

  add({ bytes, count, endOf }: Lines): void {
    for (let line = 0; line < count; line++) this.offsets.push(this.text.length + endOf(line));
    this.text.append(bytes);
  }

  vector(): TextVector {
    return { type: "text", validity: undefined, values: this.text.view(), offsets: Int32Array.from(this.offsets) };
  }
}

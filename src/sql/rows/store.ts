/**
 * Holds whole rows while DuckDB decides where they go. It sees only their keys and a handle, so a row keeps its own text,
 * its marker and the comments above it, and a table's width costs DuckDB nothing.
 */

import fs from "node:fs";
import { tmpdir } from "node:os";
import type { Batch, CommentLine } from "../../core/batch.js";
import { BLANK, LF } from "../../core/bytes/ascii.js";
import { ByteBuffer } from "../../core/bytes/byte-buffer.js";
import type { Column } from "../../core/column.js";
import type { TableSource } from "../../core/source.js";
import { emptyVector, type RealVector, realsOf, type TextVector, type Vector } from "../../core/vector.js";
import { randomOfFile } from "../../hosts/node/file-source.js";
import { ioError } from "../../hosts/node/io-error.js";
import { openScratchFile } from "../../hosts/node/spool.js";
import { RowPacking } from "./pack.js";

const MOST_IN_MEMORY = 2 ** 25;
/** How many bytes of rows are taken at once. */
const BATCH_BYTES = 2 ** 22;
/** Rows that lie this close in the file are read in one go. */
const NEAR = 2 ** 12;
/** A handle is a row's place times this, plus the power of two that its size is below. So handles rise with the rows. */
const SIZE_CLASSES = 32;

const TEXT = { type: "text" } as const;
const MARKER = { type: "integer", bits: 32 } as const;

const placeOf = (handle: number): number => Math.floor(handle / SIZE_CLASSES);
const roomOf = (handle: number): number => (handle >= 0 ? (1 << (handle - SIZE_CLASSES * placeOf(handle))) >>> 0 : 0);

export class RowStore {
  /** The comments that no row has come after. */
  trailing: CommentLine[] = [];
  private readonly packing: RowPacking;
  private readonly has = { text: false, comments: false, markers: false };
  /** Memory that is never touched costs nothing, and growing would touch it twice. */
  private held = new ByteBuffer(MOST_IN_MEMORY + 2 * BATCH_BYTES);
  private file: { descriptor: number; size: number; close(): Promise<void> } | undefined;

  constructor(readonly columns: readonly Column[]) {
    this.packing = new RowPacking([...columns, TEXT, TEXT, MARKER]);
  }

  /** Gives each row's handle. */
  add({ numRows, vectors, text, markers, comments = [] }: Batch): Float64Array {
    const all = [...this.trailing.map((comment) => ({ ...comment, row: 0 })), ...comments];
    this.trailing = all.filter(({ row }) => row >= numRows);
    const marks = new Int32Array(numRows).fill(BLANK);
    marks.set(markers?.subarray(0, numRows) ?? []);
    this.has.text ||= text !== undefined;
    this.has.comments ||= all.length > 0;
    this.has.markers ||= markers !== undefined;
    const extras = [
      text ?? emptyVector(TEXT, numRows),
      commentsByRow(all, numRows),
      { ...MARKER, validity: undefined, values: marks },
    ];
    const starts = this.packing.pack([...vectors, ...extras], numRows, this.held);
    const handles = new Float64Array(numRows);
    const before = this.file?.size ?? 0;
    for (let row = 0; row < numRows; row++)
      handles[row] = SIZE_CLASSES * (before + starts[row]) + 32 - Math.clz32(starts[row + 1] - starts[row]);
    if (this.file || this.held.length > MOST_IN_MEMORY) this.spill();
    return handles;
  }

  /** These rows, with the columns at `indexes`. NaN gives a row of nulls. */
  take(handles: Float64Array, indexes: readonly number[]): Batch {
    const { bytes, starts } = this.fetch(handles);
    const vectorAt = (index: number): Vector => this.packing.unpack(bytes, starts, index);
    const extraAt = (index: number): Vector => vectorAt(this.columns.length + index);
    const markers = this.has.markers ? Uint8Array.from(extraAt(2).values as Int32Array) : undefined;
    return {
      numRows: handles.length,
      vectors: indexes.map(vectorAt),
      text: this.has.text ? wholeText(extraAt(0) as TextVector) : undefined,
      comments: this.has.comments ? commentsIn(extraAt(1) as TextVector) : undefined,
      markers: markers?.some((byte) => byte !== BLANK) ? markers : undefined,
    };
  }

  /** A batch of no rows, with the comments that stood after the last one. */
  *ending(indexes: readonly number[]): Generator<Batch, void> {
    const comments = this.trailing.map((comment) => ({ ...comment, row: 0 }));
    if (comments.length > 0) yield { ...this.take(new Float64Array(0), indexes), comments };
  }

  async close(): Promise<void> {
    this.held = new ByteBuffer(0);
    await this.file?.close();
  }

  private spill(): void {
    const isFirst = !this.file;
    try {
      if (!this.file) {
        const descriptor = openScratchFile();
        this.file = { descriptor, size: 0, close: randomOfFile(descriptor).close };
      }
      fs.writeFileSync(this.file.descriptor, this.held.view());
    } catch (error) {
      throw ioError(error, tmpdir(), "write");
    }
    this.file.size += this.held.length;
    if (isFirst) this.held = new ByteBuffer();
    this.held.length = 0;
  }

  /** From the file, rows are read in the order in which they lie there. */
  private fetch(handles: Float64Array): { bytes: Uint8Array; starts: Int32Array } {
    const { file, held } = this;
    const starts = new Int32Array(handles.length).fill(-1);
    if (!file) {
      for (let row = 0; row < handles.length; row++) if (handles[row] >= 0) starts[row] = placeOf(handles[row]);
      return { bytes: held.view(), starts };
    }
    const rows = starts.map((_, row) => row).filter((row) => handles[row] >= 0);
    if (rows.some((row, at) => at > 0 && handles[row] < handles[rows[at - 1]]))
      rows.sort((a, b) => handles[a] - handles[b]);
    held.length = 0;
    for (let at = 0; at < rows.length; ) {
      const from = placeOf(handles[rows[at]]);
      const near = held.length < BATCH_BYTES ? NEAR : 0;
      let to = from;
      for (; at < rows.length && placeOf(handles[rows[at]]) <= to + near && to - from < BATCH_BYTES; at++) {
        const handle = handles[rows[at]];
        starts[rows[at]] = held.length + placeOf(handle) - from;
        to = Math.max(to, placeOf(handle) + roomOf(handle));
      }
      held.length += fs.readSync(file.descriptor, held.reserve(to - from), held.length, to - from, from);
    }
    return { bytes: held.view(), starts };
  }
}

/** A result whose columns are handles, or numbers beside them, in runs of rows that fit in a batch. */
export async function* handleRuns(
  result: Pick<TableSource, "columns" | "batches">,
  handleColumns: number,
): AsyncGenerator<Float64Array[], void> {
  for await (const { vectors, numRows } of result.batches({ indexes: [...result.columns.keys()] })) {
    const columns = vectors.map((vector) => realsOf(vector as RealVector, numRows));
    for (let first = 0, end = 0; first < numRows; first = end) {
      for (let size = 0; end < numRows && size < BATCH_BYTES; end++)
        for (let column = 0; column < handleColumns; column++) size += roomOf(columns[column][end]);
      yield columns.map((column) => column.subarray(first, end));
    }
  }
}

/** A row that came with no text gets an empty line, in which a writer finds no cell to keep. */
function wholeText(text: TextVector): TextVector {
  const { values, offsets } = text;
  if (offsets.every((offset, row) => row === 0 || offset > offsets[row - 1])) return text;
  const out = new ByteBuffer(values.length + offsets.length);
  const ends = offsets.map((end, row) => {
    if (row > 0) out.append(end > offsets[row - 1] ? values.subarray(offsets[row - 1], end) : Uint8Array.of(LF));
    return out.length;
  });
  return { ...text, values: out.view(), offsets: ends };
}

const KINDS = { row: 0x72, other: 0x6f, commented: 0x63 };

/** Each comment as a line that starts with its kind. */
function commentsByRow(comments: readonly CommentLine[], numRows: number): TextVector {
  const out = new ByteBuffer(0);
  const offsets = new Int32Array(numRows + 1);
  for (let row = 0, at = 0; comments.length > 0 && row < numRows; offsets[++row] = out.length) {
    for (; comments[at]?.row === row; at++) {
      const { isRow, isOther, bytes } = comments[at];
      const kind = isRow ? KINDS.row : KINDS[isOther ? "other" : "commented"];
      for (const part of [Uint8Array.of(kind), bytes, Uint8Array.of(LF)]) out.append(part);
    }
  }
  return { type: "text", validity: undefined, values: out.view(), offsets };
}

function commentsIn({ values, offsets }: TextVector): CommentLine[] | undefined {
  const comments: CommentLine[] = [];
  for (let row = 0, start = 0; start < values.length; ) {
    while (offsets[row + 1] <= start) row++;
    const end = values.indexOf(LF, start);
    const isOther = values[start] === KINDS.other;
    comments.push({
      row,
      isRow: values[start] === KINDS.row,
      ...(isOther && { isOther }),
      bytes: values.slice(start + 1, end),
    });
    start = end + 1;
  }
  return comments.length > 0 ? comments : undefined;
}

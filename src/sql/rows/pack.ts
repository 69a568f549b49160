/** Vectors to and from packed rows. A row has a place of fixed size for each column, and then the bytes of its texts. */

import { type ByteBuffer, copyBytes } from "../../core/bytes/byte-buffer.js";
import { viewOf } from "../../core/bytes/digits.js";
import type { Column } from "../../core/column.js";
import { emptyVector, hasBit, nullRows, setBit, setNull, type TextVector, type Vector } from "../../core/vector.js";

type Storage = Pick<Column, "type" | "bits">;

export class RowPacking {
  /** Where in a row each column's place starts. It has a byte that is set for null, and then the value or a text's end. */
  private readonly places: number[] = [];
  private readonly fixedSize: number;
  private readonly hasNulls: boolean[] = [];

  constructor(private readonly storages: readonly Storage[]) {
    let size = 0;
    for (const { type, bits } of storages) {
      this.places.push(size);
      size += 1 + (type === "real" || bits === 64 ? 8 : 4);
    }
    this.fixedSize = size;
  }

  /** Adds the rows to `out`, and gives where each starts there, and where the last ends. */
  pack(vectors: readonly Vector[], numRows: number, out: ByteBuffer): Int32Array {
    const starts = new Int32Array(numRows + 1).fill(this.fixedSize);
    for (const vector of vectors)
      if (vector.type === "text" && vector.values.length > 0) addLengths(starts, vector.offsets);
    starts[0] = out.length;
    for (let row = 0; row < numRows; row++) starts[row + 1] += starts[row];
    const bytes = out.reserve(starts[numRows] - out.length);
    bytes.fill(0, out.length, starts[numRows]);
    out.length = starts[numRows];
    const rows: Rows = { bytes, view: viewOf(bytes), starts: starts.subarray(0, numRows) };
    const textEnds = new Int32Array(numRows).fill(this.fixedSize);
    for (const [index, vector] of vectors.entries()) {
      const place = this.places[index];
      this.hasNulls[index] ||= vector.validity !== undefined;
      for (const row of nullRows(vector, 0, numRows)) bytes[starts[row] + place] = 1;
      if (vector.type === "text") putTexts(vector, rows, place + 1, textEnds);
      else if (vector.values instanceof Float64Array) putReals(vector.values, rows, place + 1);
      else putOthers(vector, rows, place + 1);
    }
    return starts;
  }

  /** A start of -1 gives a row of nulls. */
  unpack(bytes: Uint8Array, starts: Int32Array, index: number): Vector {
    const rows: Rows = { bytes, view: viewOf(bytes), starts };
    const place = this.places[index];
    const vector = emptyVector(this.storages[index], starts.length);
    const next = (from: number): number => nextNull(rows, this.hasNulls[index] ? place : undefined, from);
    for (let row = next(0); row < starts.length; row = next(row + 1)) setNull(vector, row, starts.length);
    if (vector.type === "text") this.getTexts(vector, rows, index);
    else if (vector.values instanceof Float64Array) getReals(vector.values, rows, place + 1);
    else getOthers(vector, rows, place + 1);
    return vector;
  }

  /** A text starts where the one before it ends. */
  private getTexts(vector: TextVector, { view, starts }: Rows, index: number): void {
    const before = this.storages.findLastIndex(({ type }, at) => at < index && type === "text");
    const endPlace = this.places[index] + 1;
    const startPlace = this.places[before] + 1;
    const { offsets } = vector;
    const froms = new Int32Array(starts.length);
    for (let row = 0; row < starts.length; row++) {
      const start = starts[row];
      const from = start < 0 || before < 0 ? this.fixedSize : view.getInt32(start + startPlace, true);
      froms[row] = start + from;
      offsets[row + 1] = offsets[row] + (start < 0 ? 0 : view.getInt32(start + endPlace, true) - from);
    }
    vector.values = new Uint8Array(offsets[starts.length]);
    const out = viewOf(vector.values);
    for (let row = 0; row < starts.length; row++)
      copyBytes(view, froms[row], out, offsets[row], offsets[row + 1] - offsets[row]);
  }
}

interface Rows {
  bytes: Uint8Array;
  view: DataView;
  starts: Int32Array;
}

/** With no `place`, only the rows that are not there are null. Apart, so that V8 compiles this loop by itself. */
function nextNull({ bytes, starts }: Rows, place: number | undefined, row: number): number {
  while (row < starts.length && starts[row] >= 0 && (place === undefined || bytes[starts[row] + place] === 0)) row++;
  return row;
}

function addLengths(sizes: Int32Array, offsets: Int32Array): void {
  for (let row = 1; row < sizes.length; row++) sizes[row] += offsets[row] - offsets[row - 1];
}

function putTexts({ values, offsets }: TextVector, { view, starts }: Rows, place: number, ends: Int32Array): void {
  const source = viewOf(values);
  for (let row = 0; row < starts.length; row++) {
    const length = offsets[row + 1] - offsets[row];
    copyBytes(source, offsets[row], view, starts[row] + ends[row], length);
    ends[row] += length;
    view.setInt32(starts[row] + place, ends[row], true);
  }
}

function putReals(values: Float64Array, { view, starts }: Rows, place: number): void {
  for (let row = 0; row < starts.length; row++) view.setFloat64(starts[row] + place, values[row], true);
}

function getReals(values: Float64Array, { view, starts }: Rows, place: number): void {
  for (let row = 0; row < starts.length; row++)
    if (starts[row] >= 0) values[row] = view.getFloat64(starts[row] + place, true);
}

function putOthers({ values }: Vector, { view, starts }: Rows, place: number): void {
  for (let row = 0; row < starts.length; row++) {
    const at = starts[row] + place;
    if (values instanceof BigInt64Array) view.setBigInt64(at, values[row], true);
    else view.setInt32(at, values instanceof Uint8Array ? Number(hasBit(values, row)) : values[row], true);
  }
}

function getOthers({ values }: Vector, { view, starts }: Rows, place: number): void {
  for (let row = 0; row < starts.length; row++) {
    const at = starts[row] + place;
    if (starts[row] < 0) continue;
    if (values instanceof BigInt64Array) values[row] = view.getBigInt64(at, true);
    else if (values instanceof Int32Array) values[row] = view.getInt32(at, true);
    else if (values instanceof Uint8Array && view.getInt32(at, true) === 1) setBit(values, row);
  }
}

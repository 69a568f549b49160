/** Keeps some of a batch's rows. */

import type { Batch } from "./batch.js";
import { copyBytes } from "./bytes/byte-buffer.js";
import { viewOf } from "./bytes/digits.js";
import type { Ownership } from "./source.js";
import type { TextVector, Vector } from "./vector.js";
import { allSet, emptyVector, setNull, storageOf } from "./vector.js";

/** `kept` has a byte a row. Rows move within an owned batch, and are always copied out of a borrowed one. */
export function filterRows(batch: Batch, kept: Uint8Array, ownership: Ownership = "shared"): Batch {
  const selection = new Selection(kept, batch.numRows);
  const { rows, keptBefore } = selection;
  const numRows = rows.length;
  if (numRows === batch.numRows && ownership !== "borrowed") return batch;
  // A few rows should not keep the memory of many alive.
  const moves = ownership === "owned" && 4 * numRows > batch.numRows;
  const reals = new Float64Array(moves ? 0 : numRows * batch.vectors.filter(({ type }) => type === "real").length);
  const bitmapSize = (numRows + 7) >> 3;
  const bitmaps = allSet(8 * bitmapSize * batch.vectors.length);
  let used = 0;
  const taken = (vector: Vector, index: number): Vector => {
    const validity =
      vector.validity &&
      selection.validity(vector.validity, bitmaps.subarray(index * bitmapSize, (index + 1) * bitmapSize));
    if (vector.type !== "real") return { ...takeOthers(vector, rows), validity };
    const out = moves ? vector.values.subarray(0, numRows) : reals.subarray(used++ * numRows, used * numRows);
    return { type: "real", validity, values: takeReals(vector.values, rows, out) };
  };
  return {
    numRows,
    vectors: batch.vectors.map(taken),
    lines: batch.lines && takeReals(batch.lines, rows, new Float64Array(numRows)),
    text: batch.text && takeTexts(batch.text, rows),
    markers: batch.markers?.filter((_, row) => kept[row]),
    comments: batch.comments?.flatMap((comment) =>
      comment.isRow && !kept[comment.row] ? [] : [{ ...comment, row: keptBefore[comment.row] }],
    ),
  };
}

class Selection {
  readonly rows: Int32Array;
  readonly keptBefore: Int32Array;
  private readonly bits: Uint8Array;

  constructor(kept: Uint8Array, numRows: number) {
    const [rows, keptBefore, bits] = [
      new Int32Array(numRows),
      new Int32Array(numRows + 1),
      new Uint8Array((numRows + 7) >> 3),
    ];
    for (let row = 0; row < numRows; row++) {
      rows[keptBefore[row]] = row;
      keptBefore[row + 1] = keptBefore[row] + kept[row];
      bits[row >> 3] |= kept[row] << (row & 7);
    }
    [this.rows, this.keptBefore, this.bits] = [rows.subarray(0, keptBefore[numRows]), keptBefore, bits];
  }

  /** Nulls are few, so only they are moved, into bits that are all set. */
  validity(validity: Uint8Array, out: Uint8Array): Uint8Array {
    const { bits, keptBefore } = this;
    for (let at = 0; at < bits.length; at++) {
      for (let nulls = bits[at] & ~validity[at]; nulls !== 0; nulls &= nulls - 1) {
        const row = keptBefore[8 * at + 31 - Math.clz32(nulls & -nulls)];
        out[row >> 3] &= ~(1 << (row & 7));
      }
    }
    return out;
  }
}

/** Four at a time, since V8 checks each array anew on every turn. */
function takeReals(values: Float64Array, rows: Int32Array, out: Float64Array): Float64Array {
  if (rows[rows.length - 1] === rows.length - 1) {
    out.set(values.subarray(0, rows.length));
    return out;
  }
  let at = 0;
  for (const end = rows.length - 3; at < end; at += 4) {
    out[at] = values[rows[at]];
    out[at + 1] = values[rows[at + 1]];
    out[at + 2] = values[rows[at + 2]];
    out[at + 3] = values[rows[at + 3]];
  }
  for (; at < rows.length; at++) out[at] = values[rows[at]];
  return out;
}

function takeOthers(vector: Exclude<Vector, { type: "real" }>, rows: Int32Array): Vector {
  if (vector.type === "logical") return { ...vector, values: takeBits(vector.values, rows) };
  if (vector.type === "text") return takeTexts(vector, rows);
  const values = vector.values.slice(0, rows.length);
  for (let at = 0; at < rows.length; at++) values[at] = vector.values[rows[at]];
  return { ...vector, values };
}

function takeBits(bits: Uint8Array, rows: Int32Array): Uint8Array {
  const out = new Uint8Array((rows.length + 7) >> 3);
  for (let at = 0; at < rows.length; at++) out[at >> 3] |= ((bits[rows[at] >> 3] >> (rows[at] & 7)) & 1) << (at & 7);
  return out;
}

function takeTexts({ values, offsets }: TextVector, rows: Int32Array): TextVector {
  const ends = new Int32Array(rows.length + 1);
  for (let at = 0; at < rows.length; at++) ends[at + 1] = ends[at] + offsets[rows[at] + 1] - offsets[rows[at]];
  const text = new Uint8Array(ends[rows.length]);
  const source = viewOf(values);
  const target = viewOf(text);
  for (let at = 0; at < rows.length; at++)
    copyBytes(source, offsets[rows[at]], target, ends[at], ends[at + 1] - ends[at]);
  return { type: "text", validity: undefined, values: text, offsets: ends };
}

/** The values of these rows, in any order and as often as they are named. Row -1 gives null. */
export function takeRows(vector: Vector, rows: Int32Array): Vector {
  const hasGaps = rows.includes(-1);
  const validity = vector.validity ? takeBits(vector.validity, rows) : hasGaps ? allSet(rows.length) : undefined;
  const taken = { ...takeValues(vector, hasGaps ? rows.map((row) => Math.max(row, 0)) : rows), validity };
  for (let at = 0; hasGaps && at < rows.length; at++) if (rows[at] < 0) setNull(taken, at, rows.length);
  return taken;
}

function takeValues(vector: Vector, rows: Int32Array): Vector {
  if (vector.values.length === 0) return emptyVector(storageOf(vector), rows.length);
  if (vector.type === "text")
    return {
      ...takeTexts(vector, rows),
      isPlain: vector.isPlain,
      instants:
        vector.instants &&
        (takeValues({ type: "real", validity: undefined, values: vector.instants }, rows).values as Float64Array),
    };
  if (vector.type === "logical") return takeOthers(vector, rows);
  const taken = emptyVector(storageOf(vector), rows.length);
  for (let at = 0; at < rows.length; at++) taken.values[at] = vector.values[rows[at]];
  return taken;
}

/** Keeps some of a batch's rows. */

import { ByteBuffer } from "../field/byte-buffer.js";
import type { Batch } from "./batch.js";
import type { TextVector, Vector } from "./vector.js";

/** `kept` has a byte a row. With `inPlace` the batch's numbers may be moved within their own memory. */
export function filterRows(batch: Batch, kept: Uint8Array, inPlace = false): Batch {
  const keptBefore = new Int32Array(batch.numRows + 1);
  for (let row = 0; row < batch.numRows; row++) keptBefore[row + 1] = keptBefore[row] + kept[row];
  const numRows = keptBefore[batch.numRows];
  if (numRows === batch.numRows) return batch;
  const rows = new Int32Array(numRows);
  for (let row = 0; row < batch.numRows; row++) if (kept[row]) rows[keptBefore[row]] = row;
  // A few rows should not keep the memory of many alive.
  const moves = inPlace && 4 * numRows > batch.numRows;
  const reals = new Float64Array(moves ? 0 : numRows * batch.vectors.filter(({ type }) => type === "real").length);
  let used = 0;
  const roomFor = (values: Float64Array): Float64Array =>
    moves ? values.subarray(0, numRows) : reals.subarray(used++ * numRows, used * numRows);
  return {
    numRows,
    vectors: batch.vectors.map((vector) => taken(vector, rows, roomFor)),
    lines: batch.lines && takeReals(batch.lines, rows, new Float64Array(numRows)),
    markers: batch.markers?.filter((_, row) => kept[row]),
    comments: batch.comments?.flatMap((comment) =>
      comment.isRow && !kept[comment.row] ? [] : [{ ...comment, row: keptBefore[comment.row] }],
    ),
  };
}

function taken(vector: Vector, rows: Int32Array, roomFor: (values: Float64Array) => Float64Array): Vector {
  const validity = vector.validity && takeBits(vector.validity, rows);
  if (vector.type === "real")
    return { type: "real", validity, values: takeReals(vector.values, rows, roomFor(vector.values)) };
  if (vector.type === "logical") return { type: "logical", validity, values: takeBits(vector.values, rows) };
  if (vector.type === "text") return { ...takeTexts(vector, rows), validity };
  const values = vector.values.slice(0, rows.length);
  for (let at = 0; at < rows.length; at++) values[at] = vector.values[rows[at]];
  return { type: "integer", validity, values };
}

function takeReals(values: Float64Array, rows: Int32Array, out: Float64Array): Float64Array {
  for (let at = 0; at < rows.length; at++) out[at] = values[rows[at]];
  return out;
}

function takeBits(bits: Uint8Array, rows: Int32Array): Uint8Array {
  const out = new Uint8Array((rows.length + 7) >> 3);
  for (let at = 0; at < rows.length; at++) out[at >> 3] |= ((bits[rows[at] >> 3] >> (rows[at] & 7)) & 1) << (at & 7);
  return out;
}

function takeTexts({ values, offsets }: TextVector, rows: Int32Array): TextVector {
  const text = new ByteBuffer(offsets[rows[rows.length - 1] + 1] - offsets[rows[0]] || 0);
  const ends = new Int32Array(rows.length + 1);
  for (let at = 0; at < rows.length; at++) {
    text.appendRange(values, offsets[rows[at]], offsets[rows[at] + 1]);
    ends[at + 1] = text.length;
  }
  return { type: "text", validity: undefined, values: text.view(), offsets: ends };
}

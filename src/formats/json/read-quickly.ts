/** Has the kernel read rows that are all written like one that it is shown. */

import type { Batch } from "../../core/batch.js";
import { byteString, holdsOnly } from "../../core/bytes/ascii.js";
import { decodeUtf8, utf8Bytes } from "../../core/bytes/text.js";
import type { Column } from "../../core/column.js";
import type { Vector } from "../../core/vector.js";
import type { Kernel } from "../../kernel/kernel.js";

/** What stands between a row's values, and how many lines the row spans. */
export interface RowTemplate {
  joints: Uint8Array[];
  lineFeeds: number;
  columns: readonly Column[];
}

export interface QuickRows {
  batch: Batch;
  used: number;
  /** The line on which the used bytes end. */
  line: number;
}

const MEMBER = /("(?:[^"\\]|\\.)*")(\s*:\s*)("(?:[^"\\]|\\.)*"|[-+.\w]+)/g;
const MEMBER_WORDS = 5;
const JOB_WORDS = 44;
const MOST_CELLS = 2 ** 19;

/** Undefined unless the row has just these columns, in this order, and each is real or text. */
export function templateOf(row: string, columns: readonly Column[]): RowTemplate | undefined {
  const members = [...row.matchAll(MEMBER)];
  const suits = ({ name, type }: Column, index: number): boolean =>
    (type === "real" || type === "text") && JSON.parse(members[index][1]) === name;
  if (members.length !== columns.length || columns.length === 0 || !columns.every(suits)) return undefined;
  const ends = [0, ...members.map(({ index, 0: whole }) => index + whole.length)];
  const joints = ends.map((start, at) =>
    row.slice(start, at < members.length ? ends[at + 1] - members[at][3].length : undefined),
  );
  // Brackets outside the keys would be those of a nested value.
  if (joints.join("").replace(/"(?:[^"\\]|\\.)*"|[\s:,]/g, "") !== "{}") return undefined;
  return { joints: joints.map(utf8Bytes), lineFeeds: row.split("\n").length - 1, columns };
}

/** `bytes` start between two rows, on this `line`. Undefined if the first row is not like the template, or not whole. */
export function readQuickly(
  kernel: Kernel,
  template: RowTemplate,
  bytes: Uint8Array,
  line: number,
  allowsCommas: boolean,
): QuickRows | undefined {
  const { joints, columns, lineFeeds } = template;
  const jointsLength = joints.reduce((sum, { length }) => sum + length, 0);
  const most = Math.min(Math.ceil(bytes.length / jointsLength), Math.ceil(MOST_CELLS / columns.length));
  kernel.reset(2 * (bytes.length + jointsLength) + (9 * most + 128) * (columns.length + 2) + 1024);
  const memory = kernel.bytes;
  const members = kernel.ints(MEMBER_WORDS * joints.length);
  for (const [index, joint] of joints.entries()) {
    const validity = kernel.allocate((most + 7) >> 3);
    memory.fill(0xff, validity, validity + ((most + 7) >> 3));
    members.set(
      [kernel.store(joint), joint.length, Number(columns[index]?.type === "text"), kernel.allocate(8 * most), validity],
      MEMBER_WORDS * index,
    );
  }
  const [job, places, start] = [kernel.ints(JOB_WORDS).fill(0), kernel.ints(2 * most), kernel.store(bytes)];
  const numRows = kernel.calls.readJson(
    start,
    start + bytes.length,
    members.byteOffset,
    columns.length,
    most,
    allowsCommas,
    places.byteOffset,
    job.byteOffset,
  );
  if (numRows === 0) return undefined;

  const [offsets, out] = [kernel.ints(numRows + 1), kernel.allocate(bytes.length + 16)];
  const vectors = columns.map(({ type }, index): Vector => {
    const [, , , cells, bits] = members.subarray(MEMBER_WORDS * index);
    const own = memory.slice(bits, bits + ((numRows + 7) >> 3));
    const validity = holdsOnly(0xff, own, 0, own.length) ? undefined : own;
    if (type === "real") return { type, validity, values: realsAt(memory, cells, numRows) };
    const length = kernel.calls.gatherTexts(cells, numRows, out, offsets.byteOffset);
    return { type: "text", validity, values: memory.slice(out, out + length), offsets: offsets.slice() };
  });
  const used = places[2 * numRows - 2] - start;
  if (vectors.some(({ type, values }) => type === "text" && decodeUtf8(values as Uint8Array) === undefined))
    return undefined;
  const lines = new Float64Array(numRows);
  for (let row = 0; row < numRows; row++) lines[row] = line + places[2 * row + 1] + lineFeeds * row;
  return { batch: { numRows, vectors, lines }, used, line: lines[numRows - 1] + lineFeeds };
}

/** For a number that it cannot round with certainty, the kernel leaves a NaN that holds the place of its text. */
function realsAt(memory: Uint8Array, cells: number, numRows: number): Float64Array {
  const values = new Float64Array(memory.buffer.slice(cells, cells + 8 * numRows));
  const words = new Int32Array(values.buffer);
  for (let row = 0; row < numRows; row++) {
    const length = Number.isNaN(values[row]) ? words[2 * row + 1] & 0xffff : 0;
    if (length > 0) values[row] = Number(byteString(memory, words[2 * row], words[2 * row] + length));
  }
  return values;
}

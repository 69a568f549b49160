/** Has the kernel print a run of rows. */

import { putAscii } from "../core/bytes/ascii.js";
import { viewOf } from "../core/bytes/digits.js";
import { putShortest } from "../fortran/numbers/shortest.js";
import type { Kernel } from "./kernel.js";

const SLOT = 32;
/** The kernel copies in pieces, and so writes past the end. */
const SPARE = 64;

/** Numbers for the kernel to spell, or cells that are spelled already: where each ends in `bytes`. */
export type Cells = { numbers: Float64Array | Int32Array; nulls: number[] } | { bytes: Uint8Array; ends: Int32Array };

export interface KernelSyntax {
  joints: Uint8Array[];
  nullText: string;
  quote: string;
  /** Two characters, if any. */
  emptyRow?: string;
}

/** The result is valid until the kernel is next used. */
export function printInKernel(kernel: Kernel, columns: Cells[], numRows: number, syntax: KernelSyntax): Uint8Array {
  const { joints, nullText, quote, emptyRow = "\0\0" } = syntax;
  const jointsLength = joints.reduce((sum, { length }) => sum + length, 0);
  const cellBytes = columns.reduce((sum, cells) => sum + ("bytes" in cells ? cells.bytes.length : SLOT * numRows), 0);
  const outBytes = cellBytes + (jointsLength + 2) * numRows + SPARE;
  kernel.reset(2 * outBytes + (4 * numRows + 2 * SPARE) * joints.length + 12 * numRows + SPARE);
  const { bytes } = kernel;
  const view = viewOf(bytes);
  const parts = kernel.ints(4 * joints.length).fill(0);
  const left = kernel.ints(numRows);
  const values = new Float64Array(bytes.buffer, kernel.allocate(8 * numRows), numRows);
  const stored = (text: Uint8Array): number => {
    const address = kernel.allocate(text.length);
    bytes.set(text, address);
    return address;
  };
  for (let index = 0; index < joints.length; index++) {
    parts[4 * index] = stored(joints[index]);
    parts[4 * index + 1] = joints[index].length;
    const cells = columns[index];
    if (cells && "bytes" in cells) {
      const [start, places] = [stored(cells.bytes), kernel.ints(numRows + 1)];
      for (let row = 0; row <= numRows; row++) places[row] = start + (row === 0 ? 0 : cells.ends[row - 1]);
      parts[4 * index + 3] = places.byteOffset;
    } else if (cells) {
      const slots = kernel.allocate(SLOT * numRows + 16);
      values.set(cells.numbers);
      for (const row of cells.nulls) values[row] = 0;
      const leftCount = kernel.calls.spellReals(values.byteOffset, numRows, slots, left.byteOffset);
      for (let at = 0; at < leftCount; at++) {
        const [row, slot] = [left[at], slots + SLOT * left[at]];
        const end = Number.isFinite(values[row])
          ? putShortest(values, row, view, slot)
          : putAscii(quote + values[row] + quote, bytes, slot);
        bytes[slot + SLOT - 1] = end - slot;
      }
      for (const row of cells.nulls)
        bytes[slots + SLOT * row + SLOT - 1] = putAscii(nullText, bytes, slots + SLOT * row) - slots - SLOT * row;
      parts[4 * index + 2] = slots;
    }
  }
  const out = kernel.allocate(outBytes);
  const mark = emptyRow.charCodeAt(0) | (emptyRow.charCodeAt(1) << 8);
  return bytes.subarray(
    out,
    kernel.calls.joinSlots(parts.byteOffset, columns.length, numRows, out, jointsLength, mark),
  );
}

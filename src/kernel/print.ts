/** Has the kernel print a run of rows. */

import { joinBytes, putAscii } from "../core/bytes/ascii.js";
import { viewOf } from "../core/bytes/digits.js";
import { putShortest } from "../fortran/numbers/shortest.js";
import type { Kernel } from "./kernel.js";

const SLOT = 32;
/** The kernel copies in pieces, and so writes past the end. */
const SPARE = 64;

/** Numbers for the kernel to spell, or cells that are spelled already: where each starts in `bytes`, and the last ends. */
export type Cells = { numbers: Float64Array | Int32Array; validity: Uint8Array | undefined } | TextCells;

const PART_WORDS = 5;

/** How a format spells text, as far as the kernel can. */
export interface TextRules {
  /** A text with this character, or with a quote, goes in quotes. */
  separator: string;
  /** What goes before a quote in a text: CSV's quote, or JSON's backslash, with which all texts go in quotes. */
  escape: '"' | "\\";
}

/** The kernel's `TextRules`, and its tables of the bytes that a text must not start or end with. */
export function packRules(rules: TextRules, nullText: string, firsts: Uint8Array, lasts: Uint8Array): Uint8Array {
  const words = Int32Array.of(rules.separator.charCodeAt(0), rules.escape.charCodeAt(0), 0, nullText.length);
  const head = new Uint8Array(words.buffer);
  putAscii(nullText, head, 8);
  return joinBytes([head, firsts, lasts]);
}

export interface TextCells {
  bytes: Uint8Array;
  offsets: Int32Array;
}

export function areWords(kernel: Kernel, { bytes, offsets }: TextCells): boolean {
  kernel.reset(bytes.length + offsets.byteLength + SPARE);
  const places = kernel.ints(offsets.length);
  places.set(offsets);
  return kernel.calls.areWords(kernel.store(bytes) - offsets[0], places.byteOffset, offsets.length - 1) !== 0;
}

/** The texts as the `rules` spell them, but for the rows that are `left` empty. Undefined if they are not UTF-8. */
export function quoteTexts(
  kernel: Kernel,
  { bytes, offsets }: TextCells,
  validity: Uint8Array | undefined,
  rules: Uint8Array,
): (TextCells & { left: number[] }) | undefined {
  const rows = offsets.length - 1;
  const outBytes = 2 * bytes.length + 4 * rows + SPARE;
  kernel.reset(bytes.length + outBytes + 13 * rows + rules.length + 4 * SPARE);
  const places = kernel.ints(rows + 1);
  places.set(offsets);
  const ends = kernel.ints(rows + 1).fill(0, 0, 1);
  const left = kernel.ints(rows);
  const rulesAt = kernel.store(rules);
  const validityAt = validity ? kernel.store(validity) : 0;
  const out = kernel.allocate(outBytes);
  // Last, since the kernel writes zeros on both sides of the texts.
  const origin = kernel.store(bytes) - offsets[0];
  const { byteOffset } = places;
  const count = kernel.calls.quoteTexts(
    origin,
    byteOffset,
    rows,
    validityAt,
    rulesAt,
    out,
    ends.byteOffset + 4,
    left.byteOffset,
  );
  if (count < 0) return undefined;
  return {
    bytes: kernel.bytes.slice(out, out + ends[rows]),
    offsets: ends.slice(),
    left: [...left.subarray(0, count)],
  };
}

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
  kernel.reset(2 * outBytes + (5 * numRows + 2 * SPARE) * joints.length + 12 * numRows + 3 * SPARE);
  const { bytes } = kernel;
  const view = viewOf(bytes);
  const parts = kernel.ints(PART_WORDS * joints.length).fill(0);
  const left = kernel.ints(numRows);
  const nullSlot = kernel.allocate(2 * SLOT);
  for (const [index, text] of [nullText, `${quote}NaN${quote}`].entries()) {
    const slot = nullSlot + SLOT * index;
    bytes[slot + SLOT - 1] = putAscii(text, bytes, slot) - slot;
  }
  const values = new Float64Array(bytes.buffer, kernel.allocate(8 * numRows), numRows);
  for (let index = 0; index < joints.length; index++) {
    parts[PART_WORDS * index] = kernel.store(joints[index]);
    parts[PART_WORDS * index + 1] = joints[index].length;
    const cells = columns[index];
    if (cells && "bytes" in cells) {
      const places = kernel.ints(numRows + 1);
      places.set(cells.offsets);
      parts[PART_WORDS * index + 3] = places.byteOffset;
      parts[PART_WORDS * index + 4] = kernel.store(cells.bytes) - cells.offsets[0];
    } else if (cells) {
      const slots = kernel.allocate(SLOT * numRows + 16);
      values.set(cells.numbers);
      const validity = cells.validity ? kernel.store(cells.validity) : 0;
      const leftCount = kernel.calls.spellReals(values.byteOffset, numRows, slots, left.byteOffset, validity, nullSlot);
      for (let at = 0; at < leftCount; at++) {
        const [row, slot] = [left[at], slots + SLOT * left[at]];
        const end = Number.isFinite(values[row])
          ? putShortest(values, row, view, slot)
          : putAscii(quote + values[row] + quote, bytes, slot);
        bytes[slot + SLOT - 1] = end - slot;
      }
      parts[PART_WORDS * index + 2] = slots;
    }
  }
  const out = kernel.allocate(outBytes);
  const mark = emptyRow.charCodeAt(0) | (emptyRow.charCodeAt(1) << 8);
  return bytes.subarray(
    out,
    kernel.calls.joinSlots(parts.byteOffset, columns.length, numRows, out, jointsLength, mark),
  );
}

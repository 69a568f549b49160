import type { CommentLine } from "../../../core/batch.js";
import { LF } from "../../../core/bytes/ascii.js";
import { type Kernel, LEAST_FOR_KERNEL, loadKernel } from "../../../kernel/kernel.js";

/** A piece of a file in one array, in the kernel's memory if the kernel is to read it. */
export interface Text {
  bytes: Uint8Array;
  start: number;
  end: number;
  kernel: Kernel | null;
}

/** The rows found in a Text. It is valid only until the next Text is loaded. */
export interface Block extends Text {
  numRows: number;
  linesPerRow: number;
  /** Where each line of each row starts and ends. */
  starts: Int32Array;
  ends: Int32Array;
  /** Each row's first line in the file. */
  lines: Float64Array;
  /** For separated rows, the start and end of each cell; -1 where a row has no such cell. */
  cells?: Int32Array;
  markers?: Uint8Array;
  comments?: CommentLine[];
  /** The characters of lines that were brought to one byte for each, by their place in `starts`. */
  characters?: Map<number, string[]>;
  /** In a table of blocks, each row's label. */
  labels?: string[];
  /** Whether the last row is the file's last line and has no line end. */
  endsOpen: boolean;
}

export const MOST_LINES = 2 ** 16;
export const MOST_CELLS = 2 ** 20;
/** Four arrays of lines, and for each cell its range, its value and its place in the list that the kernel leaves. */
const WORKING_BYTES = 16 * MOST_LINES + 21 * MOST_CELLS + 2 ** 23;

/** Room for a text, which the caller fills. */
export function emptyText(length: number, useKernel: boolean | undefined): Text {
  const kernel = (useKernel ?? length >= LEAST_FOR_KERNEL) ? loadKernel() : null;
  kernel?.reset(length + WORKING_BYTES);
  const start = kernel?.allocate(length) ?? 0;
  return { bytes: kernel?.bytes ?? new Uint8Array(length), start, end: start + length, kernel };
}

export function loadText(pieces: readonly Uint8Array[], useKernel: boolean | undefined): Text {
  const text = emptyText(
    pieces.reduce((sum, piece) => sum + piece.length, 0),
    useKernel,
  );
  let at = text.start;
  for (const piece of pieces) {
    text.bytes.set(piece, at);
    at += piece.length;
  }
  return text;
}

export function holdsByte({ bytes, start, end, kernel }: Text, byte: number): boolean {
  return kernel ? kernel.calls.findByte(start, end, byte) < end : bytes.subarray(start, end).includes(byte);
}

export function intsFor({ kernel }: Text, count: number): Int32Array {
  return kernel?.ints(count) ?? new Int32Array(count);
}

/** Where the first `most` line feeds are. */
export function findLineFeeds({ bytes, start, end, kernel }: Text, most: number): Int32Array {
  if (kernel) {
    const found = kernel.ints(most);
    return found.subarray(0, kernel.calls.findLineFeeds(start, end, found.byteOffset, most));
  }
  const found: number[] = [];
  for (let at = bytes.indexOf(LF, start); at >= 0 && at < end && found.length < most; at = bytes.indexOf(LF, at + 1))
    found.push(at);
  return Int32Array.from(found);
}

import type { CommentLine } from "../../../core/batch.js";
import { BLANK, LF } from "../../../core/bytes/ascii.js";
import { ByteBuffer } from "../../../core/bytes/byte-buffer.js";
import type { Allocator } from "../../../core/source.js";
import type { TextVector } from "../../../core/vector.js";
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
  /** For separated rows, the start and end of each cell; -1 where a row has no such cell. Decoding may move those of a number inside its quotes. */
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
  // The second length is for copies of the text columns.
  kernel?.reset(2 * length + WORKING_BYTES);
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

/** The rows' own bytes, each with a line feed and no carriage return. */
export function textOfBlock({ bytes, starts, ends, numRows, linesPerRow }: Block, allocate?: Allocator): TextVector {
  const offsets = new Int32Array(numRows + 1);
  const count = numRows * linesPerRow;
  const most = count > 0 ? ends[count - 1] - starts[0] + count : 0;
  const text = new ByteBuffer(allocate ? 0 : most);
  if (allocate) text.bytes = allocate(most);
  for (let [line, from, length] = [0, starts[0], 0]; line < count; line++) {
    length += ends[line] - starts[line] + 1;
    offsets[Math.floor(line / linesPerRow) + 1] = length;
    // Lines that follow each other are copied in one go.
    if (line + 1 < count && starts[line + 1] === ends[line] + 1) continue;
    text.append(bytes.subarray(from, ends[line]));
    text.appendByte(LF);
    from = starts[line + 1];
  }
  return { type: "text", validity: undefined, values: text.view(), offsets };
}

/** The inverse. Where a row is to be one line, line feeds inside it become blanks. */
export function blockOfText(
  { values, offsets }: Pick<TextVector, "values" | "offsets">,
  numRows: number,
  linesPerRow: number,
  useKernel?: boolean,
): Block {
  const text = loadText([values.subarray(0, offsets[numRows])], useKernel);
  const [starts, ends] = [intsFor(text, numRows * linesPerRow), intsFor(text, numRows * linesPerRow)];
  const lineFeeds = findLineFeeds(text, Math.min(offsets[numRows], MOST_CELLS));
  for (let [row, next] = [0, 0]; row < numRows; row++) {
    const [first, end] = [row * linesPerRow, text.start + offsets[row + 1] - 1];
    starts.fill(end, first, first + linesPerRow)[first] = text.start + offsets[row];
    ends.fill(end, first, first + linesPerRow);
    for (let line = first; lineFeeds[next++] < end; line++) {
      if (line + 1 < first + linesPerRow)
        [ends[line], starts[line + 1]] = [lineFeeds[next - 1], lineFeeds[next - 1] + 1];
      else text.bytes[lineFeeds[next - 1]] = BLANK;
    }
  }
  return { ...text, numRows, linesPerRow, starts, ends, lines: new Float64Array(numRows), endsOpen: false };
}

/** A block's `cells`, counted from the start of each row. */
export function cellsInRows({ cells = new Int32Array(0), starts, numRows }: Block, width: number): Int32Array {
  const places = cells.slice(0, 2 * width * numRows);
  for (let row = 0, at = 0; row < numRows; row++) {
    for (const end = at + 2 * width; at < end; at++) if (places[at] >= 0) places[at] -= starts[row];
  }
  return places;
}

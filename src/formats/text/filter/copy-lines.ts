/** Copies a text file's own bytes, line by line, as a plan has it. */

import { BLANK, CR, joinBytes, LF } from "../../../core/bytes/ascii.js";
import { ByteBuffer } from "../../../core/bytes/byte-buffer.js";
import { FortableError } from "../../../core/errors.js";
import type { RandomAccess } from "../../bytes.js";
import type { StatedCount } from "../decode/outline.js";
import type { LineEncoding } from "../decode/plain-text.js";
import type { LinePlan } from "./line-plan.js";

const CHUNK = 2 ** 20;

/** Each chunk is valid until the next is asked for. */
export async function* copyLines(
  file: RandomAccess,
  saved: LineEncoding,
  plan: LinePlan,
): AsyncGenerator<Uint8Array, void> {
  const out = new ByteBuffer(CHUNK);
  yield await file.read(0, saved.markBytes);
  for (let [position, line, reach] = [saved.markBytes, 1, CHUNK]; position < file.size; ) {
    const wanted = Math.min(reach, file.size - position);
    const bytes = await file.read(position, wanted);
    if (bytes.length < wanted) throw new FortableError("IO", "the file was cut short while it was read");
    const isLast = position + wanted === file.size;
    let start = 0;
    for (out.length = 0; start < bytes.length; line++) {
      const end = lineEnd(bytes, start, saved);
      // The line may go on in the next chunk, if only by the LF after its CR.
      if (end === bytes.length && !isLast) break;
      const count = plan.counts.get(line);
      if (!plan.drops(line))
        out.append(count ? recounted(bytes.subarray(start, end), count, saved) : bytes.subarray(start, end));
      start = end;
    }
    yield out.view();
    position += start;
    if (start === 0) reach *= 2;
  }
}

/** The character whose bytes start at `at`, if it is ASCII. */
function asciiAt(bytes: Uint8Array, at: number, { unitBytes, lowByte }: LineEncoding): number {
  return unitBytes === 1 || bytes[at + 1 - lowByte] === 0 ? bytes[at + lowByte] : -1;
}

/** Where the next line starts. */
function lineEnd(bytes: Uint8Array, start: number, saved: LineEncoding): number {
  const { unitBytes, endsAtCr } = saved;
  if (unitBytes === 1 && !endsAtCr) return bytes.indexOf(LF, start) + 1 || bytes.length;
  for (let at = start; at < bytes.length; at += unitBytes) {
    const character = asciiAt(bytes, at, saved);
    if (character === LF || (endsAtCr && character === CR && asciiAt(bytes, at + unitBytes, saved) !== LF))
      return at + unitBytes;
  }
  return bytes.length;
}

/** The new count ends where the old one did, since programs read counts by position. */
function recounted(line: Uint8Array, { start, end, rows }: StatedCount, saved: LineEncoding): Uint8Array {
  const { unitBytes, lowByte } = saved;
  const isBlankAt = (index: number): boolean => asciiAt(line, index * unitBytes, saved) === BLANK;
  while (end - start < String(rows).length && isBlankAt(start - 1) && isBlankAt(start - 2)) start--;
  const text = String(rows).padStart(end - start);
  const digits = new Uint8Array(text.length * unitBytes);
  for (let index = 0; index < text.length; index++) digits[index * unitBytes + lowByte] = text.charCodeAt(index);
  return joinBytes([line.subarray(0, start * unitBytes), digits, line.subarray(end * unitBytes)]);
}

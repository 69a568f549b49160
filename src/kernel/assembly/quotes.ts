// Finds what stands inside quotes, for lines whose quotes are all where a program would put them.

import { QUOTED, QUOTED_BYTES } from "./memory";

const QUOTE: i8 = 0x22;

/** A bit for each of 32 bytes. */
export function matches(at: usize, wanted: v128): i32 {
  return i8x16.bitmask(i8x16.eq(v128.load(at), wanted)) | (i8x16.bitmask(i8x16.eq(v128.load(at, 16), wanted)) << 16);
}

/** A bit for each of the 32 bytes from `at` that come before `end`. */
export function bitsBefore(at: usize, end: usize): i32 {
  const count = min(end - at, 32);
  return i32((i64(1) << i64(count)) - 1);
}

/**
 * Stores at QUOTED a bit for each byte of the line, set from an opening quote up to its closing one. False unless each quote
 * is doubled, or starts or ends a cell: it has the line's edge, `mark` or `otherMark` beside it.
 */
export function markQuoted(start: usize, end: usize, mark: i32, otherMark: i32): bool {
  if (end - start >= 8 * QUOTED_BYTES) return false;
  let out = QUOTED;
  let wasInside = 0;
  let wasEdge = 1;
  let wasClosing = 0;
  let strays = 0;
  for (let at = start; at <= end; at += 32, out += 4) {
    const own = inline.always(bitsBefore(at, end));
    const quotes = inline.always(matches(at, i8x16.splat(QUOTE))) & own;
    const marks =
      inline.always(matches(at, i8x16.splat(i8(mark)))) | inline.always(matches(at, i8x16.splat(i8(otherMark))));
    const edges = quotes | marks | ~own;
    const inside = inline.always(runningParity(quotes)) ^ wasInside;
    const closing = quotes & ~inside;
    strays |= (quotes & inside & ~((edges << 1) | wasEdge)) | (((closing << 1) | wasClosing) & ~edges);
    store<i32>(out, inside);
    wasInside = inside >> 31;
    wasEdge = edges >>> 31;
    wasClosing = closing >>> 31;
  }
  return !(strays | wasInside);
}

/** Each bit becomes the parity of itself and all the lower ones. */
function runningParity(bits: i32): i32 {
  bits ^= bits << 1;
  bits ^= bits << 2;
  bits ^= bits << 4;
  bits ^= bits << 8;
  return bits ^ (bits << 16);
}

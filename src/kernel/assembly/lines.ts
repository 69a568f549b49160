// Finds lines, and those among them that are plainly rows.

import { markQuoted, matches } from "./quotes";
import { isBlank } from "./texts";

/** In the table of suspects: the line is one only if it starts with one of the openings, which follow the table. */
const BY_OPENING = 2;
const OPENINGS = 256;

/** Stores where up to `most` line feeds are, and returns how many. */
export function findLineFeeds(start: usize, end: usize, out: usize, most: i32): i32 {
  const lineFeeds = i8x16.splat(10);
  let count = 0;
  for (let at = start; at < end; at += 32) {
    for (let found = inline.always(matches(at, lineFeeds)); found; found &= found - 1) {
      if (count === most || at + ctz(found) >= end) return count;
      store<i32>(out + 4 * count++, at + ctz(found));
    }
  }
  return count;
}

/**
 * Takes lines from `start` on as rows, for as long as their first byte after any blanks is none of the `suspects` and they
 * have no marker. With a `separator`, their quotes must close too. It stores where each starts and ends, and returns how many they are.
 */
export function takePlainLines(
  start: usize,
  lineFeeds: usize,
  count: i32,
  suspects: usize,
  markerAt: i32,
  separator: i32,
  longest: usize,
  starts: usize,
  ends: usize,
): i32 {
  for (let row = 0; row < count; row++) {
    const lineFeed = load<usize>(lineFeeds + 4 * row);
    const end = lineFeed - usize(lineFeed > start && load<u8>(lineFeed - 1) === 0x0d);
    let first = start;
    while (first < end && isBlank(first)) first++;
    const byte = load<u8>(first);
    const isDrawn = (byte === 0x2d || byte === 0x2b) && u32(load<u8>(first, 1)) - 0x30 > 9;
    const suspicion = load<u8>(suspects + byte);
    const isSuspect = suspicion === BY_OPENING ? startsWithAny(first, suspects + OPENINGS) : suspicion !== 0;
    if (first === end || isSuspect || isDrawn || load<u8>(end - 1) < 0x20) return row;
    if (lineFeed - start > longest || (markerAt >= 0 && start + markerAt < end && load<u8>(start + markerAt) !== 0x20))
      return row;
    if (separator && !markQuoted(start, end, separator, separator)) return row;
    store<i32>(starts + 4 * row, start);
    store<i32>(ends + 4 * row, end);
    start = lineFeed + 1;
  }
  return count;
}

/** Each opening is eight bytes of mask and eight of text. One with no mask ends them. */
function startsWithAny(at: usize, openings: usize): bool {
  for (; load<u64>(openings); openings += 16)
    if ((load<u64>(at) & load<u64>(openings)) === load<u64>(openings, 8)) return true;
  return false;
}

/** Where `byte` first is, or else a place at or past the end. */
export function findByte(start: usize, end: usize, byte: i32): usize {
  const wanted = i8x16.splat(i8(byte));
  for (let at = start; at < end; at += 32) {
    const found = inline.always(matches(at, wanted));
    if (found) return at + ctz(found);
  }
  return end;
}

// Finds lines, and the values on lines that have no format.
import { pinned } from "./pattern";
import { isBlank } from "./texts";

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
 * have no marker. It stores where each starts and ends, and returns how many they are.
 */
export function takePlainLines(
  start: usize,
  lineFeeds: usize,
  count: i32,
  suspects: usize,
  markerAt: i32,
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
    if (first === end || load<u8>(suspects + byte) || isDrawn || load<u8>(end - 1) < 0x20) return row;
    if (lineFeed - start > longest || (markerAt >= 0 && start + markerAt < end && load<u8>(start + markerAt) !== 0x20))
      return row;
    store<i32>(starts + 4 * row, start);
    store<i32>(ends + 4 * row, end);
    start = lineFeed + 1;
  }
  return count;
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

/** A bit for each of 32 bytes. */
function matches(at: usize, wanted: v128): i32 {
  return i8x16.bitmask(i8x16.eq(v128.load(at), wanted)) | (i8x16.bitmask(i8x16.eq(v128.load(at, 16), wanted)) << 16);
}

/** Splits rows at each `mark` into `width` cells. A row with a quote, or with too many cells, gets the count -1. */
export function splitOnMark(
  starts: usize,
  ends: usize,
  rows: i32,
  cells: usize,
  width: i32,
  counts: usize,
  mark: i32,
): void {
  for (let row = 0; row < rows; row++) {
    const count = splitAtMarks(
      load<usize>(starts + 4 * row),
      load<usize>(ends + 4 * row),
      cells + 8 * width * row,
      width,
      mark,
    );
    store<i32>(counts + 4 * row, count);
  }
}

function splitAtMarks(start: usize, end: usize, cells: usize, width: i32, mark: i32): i32 {
  const marks = i8x16.splat(i8(mark));
  const firstOrdinary = i8x16.splat(0x23);
  const last = cells + 8 * (width - 1);
  let out = cells;
  let unusual = 0;
  store<i32>(out, start);
  for (let at = start; at < end; at += 32) {
    const inside = end - at < 32 ? (1 << i32(end - at)) - 1 : -1;
    let found = inline.always(matches(at, marks)) & inside;
    const low = i8x16.bitmask(i8x16.lt_s(v128.load(at), firstOrdinary));
    unusual |= (low | (i8x16.bitmask(i8x16.lt_s(v128.load(at, 16), firstOrdinary)) << 16)) & inside & ~found;
    const next = out + 8 * popcnt(found);
    if (next > last) return -1;
    // Four at a time whether or not they are there, since a loop that ends when they do would often be mispredicted.
    for (; out < next; out += 32) {
      found = inline.always(cut(out, at, found));
      found = inline.always(cut(out + 8, at, found));
      found = inline.always(cut(out + 16, at, found));
      found = inline.always(cut(out + 24, at, found));
    }
    out = next;
  }
  store<i32>(out, end, 4);
  if (unusual && findByte(start, end, 0x22) < end) return -1;
  for (let cell = cells; unusual && cell <= out; cell += 8) trim(cell);
  return (i32(out - cells) >> 3) + 1;
}

/** Ends a cell at the first of the marks, starts the next after it, and gives the other marks. */
function cut(cell: usize, at: usize, marks: i32): i32 {
  store<i32>(cell, at + ctz(marks), 4);
  store<i32>(cell, at + ctz(marks) + 1, 8);
  return marks & (marks - 1);
}

function trim(cell: usize): void {
  let start = load<usize>(cell);
  let end = load<usize>(cell, 4);
  while (start < end && isBlank(start)) start++;
  while (start < end && isBlank(end - 1)) end--;
  store<i32>(cell, start);
  store<i32>(cell, end, 4);
}

/**
 * Splits rows on blanks into `width` cells each, and on a `mark` that follows a value at once. A row with a quote, a tab,
 * a `!` or any other such mark gets the count -1.
 */
export function splitOnBlanks(
  starts: usize,
  ends: usize,
  rows: i32,
  cells: usize,
  width: i32,
  counts: usize,
  mark: i32,
): void {
  const blanks = pinned(i8x16.splat(0x20));
  const marks = pinned(i8x16.splat(i8(mark)));
  const firstOrdinary = pinned(i8x16.splat(0x28));
  for (let row = 0; row < rows; row++, cells += 8 * width) {
    const end = load<usize>(ends + 4 * row);
    let out = cells;
    let before = 0;
    let unusual = 0;
    for (let at = load<usize>(starts + 4 * row); at <= end; at += 32) {
      const low = v128.load(at);
      const high = v128.load(at, 16);
      const inside = end - at < 32 ? (1 << i32(end - at)) - 1 : -1;
      const marked = mark
        ? (i8x16.bitmask(i8x16.eq(low, marks)) | (i8x16.bitmask(i8x16.eq(high, marks)) << 16)) & inside
        : 0;
      const filled =
        ~(i8x16.bitmask(i8x16.eq(low, blanks)) | (i8x16.bitmask(i8x16.eq(high, blanks)) << 16) | marked) & inside;
      const follows = (filled << 1) | before;
      unusual |=
        filled &
        (i8x16.bitmask(i8x16.lt_s(low, firstOrdinary)) | (i8x16.bitmask(i8x16.lt_s(high, firstOrdinary)) << 16));
      unusual |= marked & ~follows;
      let edges = filled ^ follows;
      const next = out + 4 * popcnt(edges);
      unusual |= i32(next > cells + 8 * width);
      if (unusual) break;
      // Eight at a time whether or not they are there, as in `splitAtMarks`.
      for (; out < next; out += 32) {
        edges = inline.always(fourEdges(out, at, edges));
        edges = inline.always(fourEdges(out + 16, at, edges));
      }
      out = next;
      before = filled >>> 31;
    }
    store<i32>(counts + 4 * row, unusual ? -1 : i32(out - cells) >> 3);
  }
}

function fourEdges(out: usize, at: usize, edges: i32): i32 {
  store<i32>(out, at + ctz(edges));
  edges &= edges - 1;
  store<i32>(out, at + ctz(edges), 4);
  edges &= edges - 1;
  store<i32>(out, at + ctz(edges), 8);
  edges &= edges - 1;
  store<i32>(out, at + ctz(edges), 12);
  return edges & (edges - 1);
}

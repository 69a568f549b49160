// Finds the values on lines that have no format.

import { findByte } from "./lines";
import { QUOTED } from "./memory";
import { pinned } from "./pattern";
import { bitsBefore, markQuoted, matches } from "./quotes";
import { isBlank } from "./texts";

/** What a row gets for its count if it has a quote, and quotes were not looked for. */
const HAS_QUOTE = -2;

/** Splits rows at each `mark` into `width` cells. A row with a stray quote, or with too many cells, gets the count -1. */
export function splitOnMark(
  starts: usize,
  ends: usize,
  rows: i32,
  cells: usize,
  width: i32,
  counts: usize,
  mark: i32,
): void {
  let count = 0;
  let row = 0;
  for (; row < rows; row++, cells += 8 * width) {
    count = inline.always(
      splitAtMarks(load<usize>(starts + 4 * row), load<usize>(ends + 4 * row), cells, width, mark, false),
    );
    if (count === -1) count = splitWithoutLast(starts + 4 * row, ends + 4 * row, cells, width, mark, false);
    if (count === HAS_QUOTE) break;
    store<i32>(counts + 4 * row, count);
  }
  for (; row < rows; row++, cells += 8 * width) {
    const start = load<usize>(starts + 4 * row);
    const end = load<usize>(ends + 4 * row);
    const isRegular = markQuoted(start, end, mark, mark);
    count = isRegular ? inline.always(splitAtMarks(start, end, cells, width, mark, true)) : -1;
    if (isRegular && count === -1) count = splitWithoutLast(starts + 4 * row, ends + 4 * row, cells, width, mark, true);
    store<i32>(counts + 4 * row, count);
  }
}

/** For a row with one cell too many, since it ends in the mark. */
function splitWithoutLast(startAt: usize, endAt: usize, cells: usize, width: i32, mark: i32, isQuoted: bool): i32 {
  const end = load<usize>(endAt) - 1;
  const count =
    i32(load<u8>(end)) === mark ? splitAtMarks(load<usize>(startAt), end, cells, width, mark, isQuoted) : -1;
  return count === width ? count : -1;
}

function splitAtMarks(start: usize, end: usize, cells: usize, width: i32, mark: i32, isQuoted: bool): i32 {
  const marks = i8x16.splat(i8(mark));
  const firstOrdinary = i8x16.splat(0x23);
  const last = cells + 8 * (width - 1);
  let out = cells;
  let unusual = 0;
  store<i32>(out, start);
  for (let at = start; at < end; at += 32) {
    const open = inline.always(bitsBefore(at, end)) & ~(isQuoted ? load<i32>(QUOTED + ((at - start) >> 3)) : 0);
    let found = inline.always(matches(at, marks)) & open;
    const low = inline.always(below(at, firstOrdinary));
    unusual |= (isQuoted ? low & ~inline.always(matches(at, i8x16.splat(0x22))) : low) & open & ~found;
    const next = out + 8 * popcnt(found);
    if (next > last) return !isQuoted && findByte(start, end, 0x22) < end ? HAS_QUOTE : -1;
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
  if (!isQuoted && unusual && findByte(start, end, 0x22) < end) return HAS_QUOTE;
  for (let cell = cells; unusual && cell <= out; cell += 8) trim(cell);
  return (i32(out - cells) >> 3) + 1;
}

/** A bit for each of 32 bytes. */
function below(at: usize, limit: v128): i32 {
  return i8x16.bitmask(i8x16.lt_u(v128.load(at), limit)) | (i8x16.bitmask(i8x16.lt_u(v128.load(at, 16), limit)) << 16);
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
 * Splits rows on blanks into `width` cells each, and on a `mark` that follows a value at once. A row with a stray quote, or
 * with a tab, a `!` or any other such mark outside quotes, gets the count -1.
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
    const start = load<usize>(starts + 4 * row);
    const end = load<usize>(ends + 4 * row);
    let count = inline.always(splitAtBlanks(start, end, cells, width, mark, blanks, marks, firstOrdinary, false));
    if (count < 0 && markQuoted(start, end, 0x20, mark ? mark : 0x20))
      count = splitAtBlanks(start, end, cells, width, mark, blanks, marks, firstOrdinary, true);
    store<i32>(counts + 4 * row, count);
  }
}

function splitAtBlanks(
  start: usize,
  end: usize,
  cells: usize,
  width: i32,
  mark: i32,
  blanks: v128,
  marks: v128,
  firstOrdinary: v128,
  isQuoted: bool,
): i32 {
  let out = cells;
  let before = 0;
  for (let at = start; at <= end; at += 32) {
    const own = inline.always(bitsBefore(at, end));
    const quoted = isQuoted
      ? load<i32>(QUOTED + ((at - start) >> 3)) | inline.always(matches(at, i8x16.splat(0x22)))
      : 0;
    const marked = mark ? inline.always(matches(at, marks)) & own & ~quoted : 0;
    const filled = (~(inline.always(matches(at, blanks)) | marked) | quoted) & own;
    const follows = (filled << 1) | before;
    let edges = filled ^ follows;
    const next = out + 4 * popcnt(edges);
    const unusual = (filled & ~quoted & inline.always(below(at, firstOrdinary))) | (marked & ~follows);
    if (unusual | i32(next > cells + 8 * width)) return -1;
    // Eight at a time whether or not they are there, as in `splitAtMarks`.
    for (; out < next; out += 32) {
      edges = inline.always(fourEdges(out, at, edges));
      edges = inline.always(fourEdges(out + 16, at, edges));
    }
    out = next;
    before = filled >>> 31;
  }
  return i32(out - cells) >> 3;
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

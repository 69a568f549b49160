// Finds lines, and the values on lines that have no format.

/** Stores where up to `most` line feeds are, and returns how many. */
export function findLineFeeds(start: usize, end: usize, out: usize, most: i32): i32 {
  const lineFeeds = i8x16.splat(10);
  let count = 0;
  for (let at = start; at < end; at += 32) {
    const low = i8x16.eq(v128.load(at), lineFeeds);
    const high = i8x16.eq(v128.load(at, 16), lineFeeds);
    for (let found = i8x16.bitmask(low) | (i8x16.bitmask(high) << 16); found; found &= found - 1) {
      if (count === most || at + ctz(found) >= end) return count;
      store<i32>(out + 4 * count++, at + ctz(found));
    }
  }
  return count;
}

/** Splits rows on blanks into `width` cells each. A row with a quote, a tab or a `!` gets the count -1. */
export function splitOnBlanks(starts: usize, ends: usize, rows: i32, cells: usize, width: i32, counts: usize): void {
  for (let row = 0; row < rows; row++) {
    const count = splitRow(load<usize>(starts + 4 * row), load<usize>(ends + 4 * row), cells + 8 * width * row, width);
    store<i32>(counts + 4 * row, count);
  }
}

function splitRow(start: usize, end: usize, cells: usize, width: i32): i32 {
  const blanks = i8x16.splat(0x20);
  const firstOrdinary = i8x16.splat(0x28);
  const full = cells + 8 * width;
  let out = cells;
  let before = 0;
  for (let at = start; at <= end; at += 32) {
    const low = v128.load(at);
    const high = v128.load(at, 16);
    const inside = end - at < 32 ? (1 << i32(end - at)) - 1 : -1;
    const filled = ~(i8x16.bitmask(i8x16.eq(low, blanks)) | (i8x16.bitmask(i8x16.eq(high, blanks)) << 16)) & inside;
    if (
      filled &
      (i8x16.bitmask(i8x16.lt_s(low, firstOrdinary)) | (i8x16.bitmask(i8x16.lt_s(high, firstOrdinary)) << 16))
    ) {
      return -1;
    }
    for (let edges = filled ^ ((filled << 1) | before); edges; edges &= edges - 1) {
      if (out === full) return -1;
      store<i32>(out, at + ctz(edges));
      out += 4;
    }
    before = filled >>> 31;
  }
  return i32(out - cells) >> 3;
}

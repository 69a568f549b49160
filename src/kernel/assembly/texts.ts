import { pinned } from "./pattern";

import { bitsBefore } from "./quotes";
import { continues, isUtf8 } from "./utf8";

const QUOTE = 0x22;
const APOSTROPHE: i8 = 0x27;
/** The bits of a column's `rules`, as `TextRule` in `decode-quickly.ts` has them. */
const LEAVES_EMPTY = 1;
const LEAVES_QUOTES = 2;
const LEAVES_APOSTROPHES = 4;
const UNQUOTES = 8;
const TRIMS = 16;
const TRIMS_IN_QUOTES = 32;
const TAKES_UTF8 = 64;

/**
 * Copies a column of text: bytes `from` to `to` of each line or separated value. Returns their
 * length, or -1 if a row lacks the cell or the `rules` leave one. The four bytes before `out` must be zeros.
 */
export function copyTexts(
  starts: usize,
  ends: usize,
  step: i32,
  rows: i32,
  from: i32,
  to: i32,
  rules: i32,
  out: usize,
  offsets: usize,
): i32 {
  let length = 0;
  let allBits = 0;
  const quote = pinned(i8x16.splat(i8(QUOTE)));
  store<i32>(offsets, 0);
  for (let row = 0; row < rows; row++) {
    const origin = load<i32>(starts + step * row);
    if (origin < 0) return -1;
    let end = origin + min(to, load<i32>(ends + step * row) - origin);
    let start = min(origin + from, end);
    let isQuoted = 0;
    if (rules & UNQUOTES) {
      isQuoted = i32(end - start >= 2) & i32(load<u8>(start) === QUOTE) & i32(load<u8>(end - 1) === QUOTE);
      start += isQuoted;
      end -= isQuoted;
    }
    if (rules & (TRIMS | (TRIMS_IN_QUOTES * isQuoted))) {
      while (end - start >= 4 && load<u32>(end - 4) === 0x20202020) end -= 4;
      while (start < end && isBlank(end - 1)) end--;
      while (start < end && isBlank(start)) start++;
    }
    // Nearly all texts start with a letter or a digit, and are settled by this one test.
    if (start === end || load<i8>(start) <= APOSTROPHE) {
      if (rules & inline.always(reasonToLeave(start, end)) || (start < end && continues(start))) return -1;
    }
    let quotes = 0;
    let at = start;
    // Two vectors at a time, so that few texts take a second turn.
    do {
      const own = inline.always(bitsBefore(at, end));
      const low = v128.load(at);
      const high = v128.load(at, 16);
      allBits |= (i8x16.bitmask(low) | (i8x16.bitmask(high) << 16)) & own;
      quotes |= (i8x16.bitmask(i8x16.eq(low, quote)) | (i8x16.bitmask(i8x16.eq(high, quote)) << 16)) & own;
      v128.store(out + length + at - start, low);
      v128.store(out + length + at - start, high, 16);
      at += 32;
    } while (at < end);
    length += quotes & -isQuoted ? inline.always(copyWithSingleQuotes(start, end, out + length)) : end - start;
    store<i32>(offsets + 4 * row, length, 4);
  }
  return !allBits || (rules & TAKES_UTF8 && isUtf8(out, out + length)) ? length : -1;
}

function reasonToLeave(start: usize, end: usize): i32 {
  if (start === end) return LEAVES_EMPTY;
  if (load<u8>(start) === QUOTE) return LEAVES_QUOTES;
  return load<i8>(start) === APOSTROPHE ? LEAVES_APOSTROPHES : 0;
}

/** Makes doubled quotes single, and returns the length. */
function copyWithSingleQuotes(start: usize, end: usize, out: usize): i32 {
  let length = 0;
  for (let at = start; at < end; at += 1 + usize(load<u16>(at) === 0x2222)) store<u8>(out + length++, load<u8>(at));
  return length;
}

export function isBlank(at: usize): bool {
  return load<u8>(at) === 0x20 || load<u8>(at) === 9;
}

/** Copies the bytes between each row's start and end as they are, and returns their length. */
export function gatherTexts(cells: usize, rows: i32, out: usize, offsets: usize): i32 {
  let length = 0;
  store<i32>(offsets, 0);
  for (let row = 0; row < rows; row++) {
    const start = load<i32>(cells + 8 * row);
    const size = load<i32>(cells + 8 * row, 4) - start;
    for (let at = 0; at < size; at += 16) v128.store(out + length + at, v128.load(start + at));
    length += size;
    store<i32>(offsets + 4 * row, length, 4);
  }
  return length;
}

/** Whether all these bytes are in a set of ASCII characters: byte `n` of `set` has a bit for each of `0xn`, `0x1n` and so on. */
export function holdsOnly(start: usize, end: usize, set: usize): bool {
  const allowed = v128.load(set);
  const bits = pinned(i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0));
  const low = pinned(i8x16.splat(15));
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    const found = v128.and(i8x16.swizzle(allowed, v128.and(bytes, low)), i8x16.swizzle(bits, i8x16.shr_u(bytes, 4)));
    const others = i8x16.bitmask(i8x16.eq(found, i8x16.splat(0)));
    if (others) return at + ctz(others) >= end;
  }
  return true;
}

/** Copies in pieces, and so up to 32 bytes past the end. Returns where the copy ends. */
export function copyText(to: usize, from: usize, length: usize): usize {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  for (let at: usize = 32; at < length; at += 16) v128.store(to + at, v128.load(from + at));
  return to + length;
}

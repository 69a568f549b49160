import { pinned } from "./pattern";

/**
 * Copies a column of plain text without the blanks around it: bytes `from` to `to` of each line or separated value.
 * Returns their length, or -1 on a byte past ASCII and, if it `isWary`, on a text that is empty or starts with a quote.
 */
export function copyTexts(
  starts: usize,
  ends: usize,
  step: i32,
  rows: i32,
  from: i32,
  to: i32,
  isWary: bool,
  out: usize,
  offsets: usize,
): i32 {
  let length = 0;
  let allBits = 0;
  store<i32>(offsets, 0);
  for (let row = 0; row < rows; row++) {
    const origin = load<i32>(starts + step * row);
    let start = origin + from;
    let end = origin + min(to, load<i32>(ends + step * row) - origin);
    while (end - start >= 4 && load<u32>(end - 4) === 0x20202020) end -= 4;
    while (start < end && isBlank(end - 1)) end--;
    while (start < end && isBlank(start)) start++;
    if (isWary && (start >= end || load<u8>(start) === 0x22 || load<u8>(start) === 0x27)) return -1;
    for (let at = start; at < end; at += 16) {
      const bytes = v128.load(at);
      allBits |= i8x16.bitmask(bytes) & ((1 << min(end - at, 16)) - 1);
      v128.store(out + length + at - start, bytes);
    }
    length += max(end - start, 0);
    store<i32>(offsets + 4 * row, length, 4);
  }
  return allBits ? -1 : length;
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

/** Whether these texts have only letters, digits and `-./:_`, and start with a letter, a digit or a point. No format quotes those. */
export function areWords(origin: usize, offsets: usize, rows: i32): bool {
  const end = origin + load<usize>(offsets + 4 * rows);
  let others = 0;
  for (let at = origin + load<usize>(offsets); at < end; at += 16) {
    const bytes = v128.load(at);
    const isLetter = i8x16.le_u(i8x16.sub(v128.or(bytes, i8x16.splat(0x20)), i8x16.splat(0x61)), i8x16.splat(25));
    const isOther = v128.or(
      i8x16.le_u(i8x16.sub(bytes, i8x16.splat(0x2d)), i8x16.splat(13)),
      i8x16.eq(bytes, i8x16.splat(0x5f)),
    );
    others |= ~i8x16.bitmask(v128.or(isLetter, isOther)) & ((1 << min(i32(end - at), 16)) - 1);
  }
  for (let row = 0; row < rows; row++) {
    const first = load<u8>(origin + load<usize>(offsets + 4 * row));
    others |= i32(first === 0x2d) | i32(first === 0x3a) | i32(first === 0x5f);
  }
  return others === 0;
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

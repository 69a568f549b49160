// Parquet's dictionary encoding, made from a page of plain values.

import { copyText } from "./texts";

/** After so many values, a column in which hardly any has come twice is given up. */
const TRIAL = 2048;

/**
 * Puts the distinct values at `out` and each value's place among them at `keys`. `size` is 4, 8, or 0 for texts that start
 * with their length. `table` has 2^`bits` slots of 8 bytes. Returns how many are distinct, or -1 if more than `most`;
 * their bytes are stored before `out`.
 */
export function dictionaryOf(
  values: usize,
  count: i32,
  size: i32,
  most: i32,
  keys: usize,
  out: usize,
  table: usize,
  bits: i32,
): i32 {
  memory.fill(table, 0, 8 << bits);
  const first = out;
  let distinct = 0;
  for (let index = 0; index < count; index++) {
    const length = size ? size : 4 + load<i32>(values);
    let hash: u64 = 0;
    for (let at = 0; at < length; at += 8)
      hash = (rotl<u64>(hash, 29) ^ inline.always(wordAt(values, at, length))) * 0x9e3779b97f4a7c15;
    let slot = i32(((hash ^ (hash >> 32)) * 0x9e3779b97f4a7c15) >>> u64(64 - bits));
    let entry = load<usize>(table + 8 * slot);
    while (entry && !inline.always(isSame(entry, values, length))) {
      slot = (slot + 1) & ((1 << bits) - 1);
      entry = load<usize>(table + 8 * slot);
    }
    if (!entry) {
      if (distinct === most || (index >= TRIAL && index < 2 * TRIAL && 32 * distinct > 31 * index)) return -1;
      store<usize>(table + 8 * slot, out);
      store<i32>(table + 8 * slot, distinct++, 4);
      for (let at = 0; at < length; at += 16) v128.store(out + at, v128.load(values + at));
      out += length;
    }
    store<i32>(keys + 4 * index, load<i32>(table + 8 * slot, 4));
    values += length;
  }
  store<i32>(first - 4, out - first);
  return distinct;
}

function wordAt(value: usize, at: i32, length: i32): u64 {
  return load<u64>(value + at) << u64(8 * max(8 + at - length, 0));
}

function isSame(a: usize, b: usize, length: i32): bool {
  let at = 0;
  while (at < length && inline.always(wordAt(a, at, length)) === inline.always(wordAt(b, at, length))) at += 8;
  return at >= length;
}

/** Parquet's mix of runs and bit-packed groups of eight. `keys` must have room for a last whole group. */
export function packKeys(keys: usize, count: i32, bits: i32, out: usize): usize {
  memory.fill(keys + 4 * count, 0, 32);
  for (let index = 0; index < count; ) {
    let end = index;
    if (isRun(keys, index, count)) {
      while (end < count && load<i32>(keys + 4 * end) === load<i32>(keys + 4 * index)) end++;
      out = putCount(out, 2 * (end - index));
      store<i32>(out, load<i32>(keys + 4 * index));
      out += (bits + 7) >> 3;
    } else {
      do end += 8;
      while (end < count && end - index < 504 && !isRun(keys, end, count));
      out = putCount(out, ((end - index) >> 2) | 1);
      let word: u64 = 0;
      for (let at = index, filled = 0; at < end; at++) {
        word |= u64(load<u32>(keys + 4 * at)) << u64(filled);
        filled += bits;
        store<u64>(out, word);
        out += filled >> 3;
        word >>= u64(filled & ~7);
        filled &= 7;
      }
    }
    index = end;
  }
  return out;
}

function isRun(keys: usize, index: i32, count: i32): bool {
  const key = v128.load32_splat(keys + 4 * index);
  return (
    index + 8 <= count &&
    i32x4.all_true(v128.and(i32x4.eq(v128.load(keys + 4 * index), key), i32x4.eq(v128.load(keys + 4 * index, 16), key)))
  );
}

function putCount(out: usize, count: u32): usize {
  for (; count > 0x7f; count >>= 7) store<u8>(out++, count | 0x80);
  store<u8>(out, count);
  return out + 1;
}

/** Stores the least and the most of some doubles at `out`. Both are NaN if any value is. */
export function findExtremes(values: usize, count: i32, out: usize): void {
  let least = v128.load64_splat(values);
  let most = least;
  let areNumbers = f64x2.eq(least, least);
  for (let index = count & 1; index < count; index += 2) {
    const pair = v128.load(values + 8 * index);
    least = f64x2.pmin(least, pair);
    most = f64x2.pmax(most, pair);
    areNumbers = v128.and(areNumbers, f64x2.eq(pair, pair));
  }
  const isSound = i64x2.all_true(areNumbers);
  store<f64>(out, isSound ? min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)) : NaN);
  store<f64>(out, isSound ? max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1)) : NaN, 8);
}

/** Puts each text behind its length, as a plain page has them. Returns where they end. */
export function prefixTexts(origin: usize, offsets: usize, rows: i32, out: usize): usize {
  for (let row = 0; row < rows; row++) {
    const start = load<usize>(offsets + 4 * row);
    const length = load<usize>(offsets + 4 * row, 4) - start;
    store<usize>(out, length);
    out = inline.always(copyText(out + 4, origin + start, length));
  }
  return out;
}

// Numbers that a program wrote have their point and exponent in the same bytes on every row. One row teaches that
// pattern; the others are then checked against it and converted two at a time, with no branch on their text.
import { EXACT_POWERS, EXPONENT_OFFSETS, Job, KEEP_MASKS, PAIRS, SCRATCH, SPLIT_POWERS, TAIL_DOUBT } from "./memory";

/** Takes the pattern from a number that `readNumber` has accepted. */
export function learn(job: Job, end: usize, width: i32): void {
  const text = end - 16;
  if (width > 3 && load<u8>(end - 3) > 0x39) return;
  const hasExponent = width > 4 && load<u8>(end - 4) > 0x39;
  const mantissaEnd = hasExponent ? 12 : 16;
  let pointAt = mantissaEnd - 1;
  while (pointAt >= 16 - width && i32(load<u8>(text + pointAt)) !== job.point) pointAt--;
  const hasPoint = pointAt >= 16 - width;
  job.places = (hasPoint ? mantissaEnd - 1 - pointAt : job.decimals) + (hasExponent ? 0 : job.scale);
  if (u32(job.places) > u32(hasExponent ? 7 : 22)) return;

  const least = changetype<usize>(job) + offsetof<Job>("least");
  const choices = changetype<usize>(job) + offsetof<Job>("choices");
  const shuffle = changetype<usize>(job) + offsetof<Job>("shuffle");
  job.least = i8x16.splat(0x30);
  job.choices = i8x16.splat(0);
  job.shuffle = i8x16.splat(-1);
  // Eight digits keep a mantissa times a power's head exact, and fifteen keep it below 2^53.
  let lane = hasExponent ? 7 : 15;
  for (let at = mantissaEnd - 1; at >= 0 && lane >= i32(!hasExponent); at--) {
    if (hasPoint && at === pointAt) continue;
    store<u8>(choices + at, 10);
    store<u8>(shuffle + lane--, at);
  }
  if (hasPoint) {
    store<u8>(least + pointAt, job.point);
    store<u8>(choices + pointAt, 1);
  }
  if (hasExponent) {
    store<u32>(least + 12, 0x30302b00 | load<u8>(end - 4));
    store<u32>(choices + 12, 0x0a0a0301);
    store<u32>(shuffle + 12, 0x0f0e0dff);
  }
  // One digit must be there: the first after the point, or else the last before it.
  const strictFrom = !hasPoint ? mantissaEnd - 1 : pointAt === mantissaEnd - 1 ? pointAt - 1 : pointAt;
  job.leading = v128.not(v128.load(KEEP_MASKS + 16 * (16 - strictFrom)));
  job.hasExponent = hasExponent;
  job.hasPattern = 1;
}

/**
 * Reads an even number of rows. A pair with a misfit, a missing value but the first, or a doubtful rounding is left. Two
 * short loops are quicker than one long one, of which the processor cannot overlap as many turns.
 */
export function readPairs(job: Job, from: i32, to: i32, step: i32): void {
  if (job.place) inline.always(packDigits(job, from, to, step, true));
  else inline.always(packDigits(job, from, to, step, false));
  if (job.hasExponent) inline.always(convert(job, from, to, true));
  else inline.always(convert(job, from, to, false));
}

/** Puts two vectors in PAIRS for each pair: its digits as four numbers of eight, and its sign bits, or NaN for a misfit. */
function packDigits(job: Job, from: i32, to: i32, step: i32, isFixed: bool): void {
  const blanks = pinned(i8x16.splat(0x20));
  const minuses = pinned(i8x16.splat(0x2d));
  const tens = pinned(i16x8.splat(0x0a01));
  const hundreds = pinned(i32x4.splat(0x10064));
  const myriads = pinned(i32x4.splat(0x12710));
  const signBits = pinned(i64x2.splat(i64.MIN_VALUE));
  const least = job.least;
  const bias = pinned(i8x16.sub(i8x16.splat(-128), least));
  const limit = pinned(i8x16.add(i8x16.splat(-128), job.choices));
  const leading = job.leading;
  const shuffle = job.shuffle;
  const keep = v128.load(KEEP_MASKS + 16 * job.width);
  const filler = pinned(v128.andnot(blanks, keep));
  const offset = job.place - 16;

  for (let out = PAIRS, at = job.starts + step * from; out < PAIRS + 16 * (to - from); out += 32, at += 2 * step) {
    const a = isFixed
      ? v128.or(v128.and(v128.load(load<usize>(at) + offset), keep), filler)
      : inline.always(loadValue(at, blanks));
    const b = isFixed
      ? v128.or(v128.and(v128.load(load<usize>(at + step) + offset), keep), filler)
      : inline.always(loadValue(at + step, blanks));
    const minusA = v128.and(i8x16.eq(a, minuses), leading);
    const minusB = v128.and(i8x16.eq(b, minuses), leading);
    const fitsA = v128.or(
      i8x16.gt_s(limit, i8x16.add(a, bias)),
      inline.always(leads(i8x16.eq(a, blanks), minusA, leading)),
    );
    const fitsB = v128.or(
      i8x16.gt_s(limit, i8x16.add(b, bias)),
      inline.always(leads(i8x16.eq(b, blanks), minusB, leading)),
    );
    const foursA = inline.always(fours(i8x16.swizzle(i8x16.sub_sat_u(a, least), shuffle), tens, hundreds));
    const foursB = inline.always(fours(i8x16.swizzle(i8x16.sub_sat_u(b, least), shuffle), tens, hundreds));
    v128.store(out, i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(foursA, foursB), myriads));
    // Each number's minus, wherever it stands, ends up in its half.
    const halves = v128.or(i64x2.shuffle(minusA, minusB, 0, 2), i64x2.shuffle(minusA, minusB, 1, 3));
    v128.store(out, v128.andnot(signBits, i64x2.eq(halves, i64x2.splat(0))), 16);
    if (i8x16.bitmask(v128.and(fitsA, fitsB)) !== 0xffff) {
      v128.store(out, i64x2.splat(0));
      v128.store(out, f64x2.splat(NaN), 16);
    }
  }
}

function fours(digits: v128, tens: v128, hundreds: v128): v128 {
  return i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(digits, tens), 8), hundreds);
}

/** Turns what `packDigits` has left into values. */
function convert(job: Job, from: i32, to: i32, hasExponent: bool): void {
  const above = pinned(f64x2.splat(hasExponent ? 1 + TAIL_DOUBT : 1e8));
  const below = pinned(f64x2.splat(hasExponent ? 1 - TAIL_DOUBT : load<f64>(EXACT_POWERS + 8 * job.places)));
  const low = pinned(f64x2.splat(job.missingFrom));
  const high = pinned(f64x2.splat(job.missingTo));
  const powers = SPLIT_POWERS - 16 * job.places;
  const isInteger = job.isInteger;
  const values = job.values;

  for (let row = from, at = PAIRS; row < to; row += 2, at += 32) {
    const eights = v128.load(at);
    const signs = v128.load(at, 16);
    const heads = f64x2.convert_low_i32x4_s(i32x4.shuffle(eights, eights, 0, 2, 1, 3));
    let size: v128;
    let again: v128;
    if (hasExponent) {
      const powerA = v128.load(powers + load<u16>(2 * load<i32>(at, 4), EXPONENT_OFFSETS));
      const powerB = v128.load(powers + load<u16>(2 * load<i32>(at, 12), EXPONENT_OFFSETS));
      const head = f64x2.mul(heads, f64x2.shuffle(powerA, powerB, 0, 2));
      const tail = f64x2.mul(heads, f64x2.shuffle(powerA, powerB, 1, 3));
      size = f64x2.add(head, f64x2.mul(tail, above));
      again = f64x2.add(head, f64x2.mul(tail, below));
    } else {
      const rest = f64x2.convert_low_i32x4_s(i32x4.shuffle(eights, eights, 1, 3, 0, 2));
      size = f64x2.div(f64x2.add(f64x2.mul(heads, above), rest), below);
      again = size;
    }
    const result = v128.or(size, signs);
    const isSure = f64x2.eq(result, v128.or(again, signs));
    const isSpecial = v128.and(f64x2.ge(size, low), f64x2.le(size, high));
    const isUsual = i64x2.bitmask(v128.andnot(isSure, isSpecial)) === 3;
    if (isUsual || (i64x2.bitmask(isSure) === 3 && inline.always(markNulls(job, row, result, isSpecial)))) {
      if (!hasExponent && isInteger) v128.store64_lane(values + 4 * row, i32x4.trunc_sat_f64x2_s_zero(result), 0);
      else v128.store(values + 8 * row, result);
      continue;
    }
    store<i32>(job.left + 4 * job.leftCount, row);
    store<i32>(job.left + 4 * job.leftCount, row + 1, 4);
    job.leftCount += 2;
  }
}

/** Nulls those of a pair that have the first missing value. False if one of them needs a closer look. */
function markNulls(job: Job, row: i32, pair: v128, isSpecial: v128): bool {
  const least = v128.load64_splat(job.ranges);
  const most = v128.load64_splat(job.ranges, 8);
  const nulls = i64x2.bitmask(v128.and(f64x2.ge(pair, least), f64x2.le(pair, most)));
  if (!job.nullCount || nulls !== i64x2.bitmask(isSpecial)) return false;
  store<u8>(job.validity + (row >> 3), i32(load<u8>(job.validity + (row >> 3))) & ~(nulls << (row & 7)));
  job.hasNulls = 1;
  return true;
}

/** V8 would build the vector anew on each turn of the loop; one that has been loaded from memory, it keeps. */
export function pinned(vector: v128): v128 {
  v128.store(SCRATCH, vector);
  return v128.load(SCRATCH);
}

/** A separated value, with blanks in place of what comes before it. One that is absent or too long is all blanks. */
function loadValue(cell: usize, blanks: v128): v128 {
  const end = load<i32>(cell, 4);
  const width = min(end - load<i32>(cell), 17);
  return v128.bitselect(v128.load(max(end - 16, 0)), blanks, v128.load(16 * width, KEEP_MASKS));
}

/** The bytes that are a leading blank or minus: each has nothing but a blank before it. */
function leads(isBlank: v128, isMinus: v128, leading: v128): v128 {
  const afterBlank = i8x16.shuffle(
    i8x16.splat(-1),
    isBlank,
    15,
    16,
    17,
    18,
    19,
    20,
    21,
    22,
    23,
    24,
    25,
    26,
    27,
    28,
    29,
    30,
  );
  return v128.and(v128.or(v128.and(isBlank, leading), isMinus), afterBlank);
}

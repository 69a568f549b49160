// Separated numbers with no exponent, whose width and decimals change from row to row.
import { EXACT_POWERS, Job, KEEP_MASKS, SHUFFLES } from "./memory";
import { pinned } from "./pattern";

/** Rows with any other text, or with a missing value but the first, are left. */
export function readDecimals(job: Job, from: i32, to: i32, step: i32): void {
  const zeros = pinned(i8x16.splat(0x30));
  const nines = pinned(i8x16.splat(9));
  const points = pinned(i8x16.splat(i8(job.point)));
  const tens = pinned(i16x8.splat(0x0a01));
  const hundreds = pinned(i32x4.splat(0x10064));
  const myriads = pinned(i32x4.splat(0x12710));
  const isOpen = !job.isInteger && !job.decimals && !job.scale;
  const missing = job.nullCount ? load<f64>(job.ranges) : NaN;
  const low = job.missingFrom;
  const high = job.missingTo;
  const values = job.values;
  const validity = job.validity;
  let left = job.left + 4 * job.leftCount;
  let hasNulls = 0;
  for (let row = from, cell = job.starts + step * from; row < to; row++, cell += step) {
    const start = load<i32>(cell);
    const end = load<i32>(cell, 4);
    const negative = i32(load<u8>(max(start, 0)) === 0x2d);
    const width = end - start - negative;
    if (isOpen && u32(width - 1) < 16) {
      const bytes = v128.bitselect(v128.load(end - 16), zeros, v128.load(16 * width, KEEP_MASKS));
      const digits = i8x16.sub(bytes, zeros);
      const others = i8x16.bitmask(i8x16.le_u(digits, nines)) ^ 0xffff;
      const pointBits = i8x16.bitmask(i8x16.eq(bytes, points));
      const pointAt = ctz(pointBits | 0x10000);
      const pairs = i16x8.shr_u(i16x8.mul(i8x16.swizzle(digits, v128.load(16 * pointAt, SHUFFLES)), tens), 8);
      const fours = i32x4.dot_i16x8_s(pairs, hundreds);
      const eights = i64x2.extract_lane(i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), myriads), 0);
      const mantissa = (eights & 0xffffffff) * 100_000_000 + (eights >>> 32);
      const magnitude = f64(mantissa) / load<f64>(8 * max(15 - pointAt, 0), EXACT_POWERS);
      const value = reinterpret<f64>(reinterpret<i64>(magnitude) | (i64(negative) << 63));
      const isNull = i32(value === missing);
      const isFaulty =
        (others ^ pointBits) | (pointBits & (pointBits - 1)) | i32(mantissa >> 53) | i32(width === popcnt(pointBits));
      if (!(isFaulty | (i32(magnitude >= low) & i32(magnitude <= high) & (isNull ^ 1)))) {
        store<f64>(values + 8 * row, value);
        store<u8>(validity + (row >> 3), i32(load<u8>(validity + (row >> 3))) & ~(isNull << (row & 7)));
        hasNulls |= isNull;
        continue;
      }
    }
    store<i32>(left, row);
    left += 4;
  }
  job.leftCount = i32(left - job.left) >> 2;
  job.hasNulls |= hasNulls;
}

/**
 * A decimal of more than 16 bytes, as programs print a double in full: a point, up to 19 digits, and perhaps an exponent
 * such as `e-05`. NaN for anything else.
 */
export function readLong(start: usize, end: usize, point: i32): f64 {
  const isNegative = load<u8>(start) === 0x2d;
  const exponentSign = 0x2c - i32(load<u8>(end - 3));
  const tens = u32(load<u8>(end - 2)) - 0x30;
  const ones = u32(load<u8>(end - 1)) - 0x30;
  const hasExponent = (load<u8>(end - 4) | 0x20) === 0x65 && abs(exponentSign) === 1 && tens <= 9 && ones <= 9;
  if (hasExponent) end -= 4;
  const kept = v128.load(KEEP_MASKS + 16 * min(end - start - usize(isNegative), 16));
  const bytes = v128.bitselect(v128.load(end - 16), i8x16.splat(0x30), kept);
  const digits = i8x16.sub(bytes, i8x16.splat(0x30));
  const pointBits = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(i8(point))));
  if ((i8x16.bitmask(i8x16.le_u(digits, i8x16.splat(9))) | pointBits) !== 0xffff || pointBits & (pointBits - 1))
    return NaN;
  const pointAt = ctz(pointBits | 0x10000);
  let decimals = 15 - pointAt;
  const mostLeading: i64 = pointBits ? 1000 : 100;
  let leading: i64 = 0;
  for (let at = start + usize(isNegative); at < end - 16; at++) {
    const digit = u32(load<u8>(at)) - 0x30;
    if (digit <= 9 && leading < mostLeading) leading = 10 * leading + digit;
    else if (digit === u32(point - 0x30) && decimals < 0) decimals = i32(end - at) - 1;
    else return NaN;
  }
  if (decimals < 0) return NaN;
  const pairs = i16x8.shr_u(
    i16x8.mul(i8x16.swizzle(digits, v128.load(16 * pointAt, SHUFFLES)), i16x8.splat(0x0a01)),
    8,
  );
  const fours = i32x4.dot_i16x8_s(pairs, i32x4.splat(0x10064));
  const eights = i64x2.extract_lane(i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), i32x4.splat(0x12710)), 0);
  const mantissa =
    (leading * (pointBits ? 10_000_000 : 100_000_000) + (eights & 0xffffffff)) * 100_000_000 + (eights >>> 32);
  const exponent = hasExponent ? exponentSign * i32(10 * tens + ones) : 0;
  const magnitude = inline.always(timesPower(u64(mantissa), exponent - decimals));
  return isNegative ? -magnitude : magnitude;
}

/** Keeps the value as a double and a small rest, so that it is rounded only once. NaN where that is too close to call. */
function timesPower(mantissa: u64, power: i32): f64 {
  let head = f64(mantissa);
  let rest = f64(i64(mantissa - u64(head)));
  while (power < 0) {
    const ten = load<f64>(EXACT_POWERS + 8 * min(-power, 22));
    const quotient = head / ten;
    const product = quotient * ten;
    rest = (head - product - productError(quotient, ten, product) + rest) / ten;
    head = quotient;
    power += min(-power, 22);
  }
  for (; power > 0; power -= 22) {
    const ten = load<f64>(EXACT_POWERS + 8 * min(power, 22));
    const product = head * ten;
    rest = productError(head, ten, product) + rest * ten;
    head = product;
  }
  const rounded = head + rest * (1 + 1e-9);
  return rounded === head + rest * (1 - 1e-9) ? rounded : NaN;
}

/** What rounding took from `a * b`, exactly: Dekker's method. */
export function productError(a: f64, b: f64, product: f64): f64 {
  const highA = a * 134217729 - (a * 134217729 - a);
  const highB = b * 134217729 - (b * 134217729 - b);
  return highA * highB - product + highA * (b - highB) + (a - highA) * highB + (a - highA) * (b - highB);
}

// `putExponents` and `putFixed` of `numbers/encode-quickly.ts`, with eight digits spelled side by side in one word.
import { EXACT_POWERS, KEEP_MASKS, ROUGH_POWERS } from "./memory";
import { pinned } from "./pattern";

const DOUBT: f64 = 4.440892098500626e-16;
export const MIDDLE = 128;
export const ZEROS: u64 = 0x3030303030303030;

/** Fills fields that end at `end`, `end + stride` and so on, and returns how many came before one that it leaves. */
export function putExponents(
  values: usize,
  count: i32,
  end: usize,
  stride: i32,
  width: i32,
  wholeDigits: i32,
  decimals: i32,
  onlyExact: bool,
): i32 {
  const top = load<f64>(ROUGH_POWERS + 8 * (MIDDLE + wholeDigits + decimals));
  const fraction = decimals ? u64(-1) << u64(64 - 8 * decimals) : u64(0);
  const length = decimals + 6;
  for (let index = 0; index < count; index++, end += stride) {
    const bits = load<i64>(values + 8 * index);
    const magnitude = abs(reinterpret<f64>(bits));
    let exponent = 0;
    if (magnitude !== 0) {
      const decade = (((i32(bits >> 52) & 0x7ff) - 1023) * 78913) >> 18;
      if (u32(decade + 110) > 220) return index;
      exponent = decade + i32(magnitude >= load<f64>(ROUGH_POWERS + 8 * (MIDDLE + decade + 1))) + 1 - wholeDigits;
    }
    const scaled = magnitude * load<f64>(ROUGH_POWERS + 8 * (MIDDLE + decimals - exponent));
    const rounded = nearest(scaled);
    const allowed = onlyExact ? scaled * DOUBT : 0.5 - DOUBT - scaled * DOUBT;
    if (!(rounded < top) || abs(scaled - rounded) > allowed || u32(exponent + 99) > 198) return index;
    if (length < width) store<u8>(end - length - 1, 0x20 + (i32(bits >> 63) & 0x0d));
    else if (bits < 0) return index;

    const digits = inline.always(eightDigits(u32(wholeOf(rounded))));
    store<u64>(end - 12, (load<u64>(end - 12) & ~fraction) | (digits & fraction));
    store<u16>(end - length, 0x2e00 | (i32(digits >> u64(56 - 8 * decimals)) & 0xff));
    const size = abs(exponent);
    const tens = (size * 103) >> 10;
    store<u32>(end - 4, 0x30302b45 + ((exponent >> 31) & 0x200) + (tens << 16) + ((size - 10 * tens) << 24));
  }
  return count;
}

/** The same with no exponent, for up to fourteen digits. With `decimals` of -1 it writes whole numbers as integers. */
export function putFixed(
  values: usize,
  count: i32,
  end: usize,
  stride: i32,
  width: i32,
  decimals: i32,
  onlyExact: bool,
): i32 {
  const hasPoint = i32(decimals >= 0);
  const places = max(decimals, 0);
  const power = load<f64>(EXACT_POWERS + 8 * places);
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const pointLane = i8x16.splat(i8(hasPoint ? 15 - places : -1));
  const isPoint = i8x16.eq(lanes, pointLane);
  // The digits before the point move a lane to the left, and the point's own lane becomes zero.
  const shuffle = pinned(v128.or(i8x16.sub(lanes, i8x16.lt_s(lanes, pointLane)), isPoint));
  const point = pinned(v128.and(isPoint, i8x16.splat(0x2e)));
  const zeros = pinned(i8x16.splat(0x30));
  const minuses = pinned(i8x16.splat(0x2d));
  const isShort = width - hasPoint <= 8;
  const top = isShort ? 1e8 : 1e14;
  for (let index = 0; index < count; index++, end += stride) {
    const bits = load<i64>(values + 8 * index);
    const scaled = abs(reinterpret<f64>(bits)) * power;
    const rounded = nearest(scaled);
    const allowed = onlyExact ? scaled * DOUBT : 0.5 - DOUBT - scaled * DOUBT;
    if (!(rounded < top) || abs(scaled - rounded) > allowed * hasPoint) return index;
    const whole = wholeOf(rounded);
    const high = isShort ? 0 : whole / 100_000_000;
    const low = inline.always(eightDigits(u32(whole - 100_000_000 * high)));
    const digits = i64x2.replace_lane(i64x2.splat(isShort ? ZEROS : inline.always(eightDigits(u32(high)))), 1, low);
    const sign = i32(bits < 0) & (hasPoint | i32(whole > 0));
    const significant = 16 - ctz(i8x16.bitmask(i8x16.ne(digits, zeros)) | 0x10000);
    // The zero before the point is left out where there is no room for it.
    const hasZero = i32(sign + hasPoint + places < width) | i32(places === 0);
    const length = max(significant, places + hasZero) + hasPoint;
    if (length + sign > width) return index;
    const text = v128.or(i8x16.swizzle(digits, shuffle), point);
    const signed = v128.bitselect(text, minuses, v128.load(KEEP_MASKS + 16 * length));
    v128.store(end - 16, v128.bitselect(signed, v128.load(end - 16), v128.load(KEEP_MASKS + 16 * (length + sign))));
  }
  return count;
}

/** Adding 2^52 leaves the integer in the low bits. */
export function wholeOf(value: f64): u64 {
  return reinterpret<u64>(value + 4503599627370496.0) & 0xfffffffffffff;
}

/** Splits into two numbers of four digits, then four of two, then eight of one, dividing by multiplying. */
export function eightDigits(number: u32): u64 {
  const high = number / 10_000;
  const fours = u64(high) | (u64(number - 10_000 * high) << 32);
  const highTwos = ((fours * 10_486) >> 20) & 0x0000007f0000007f;
  const twos = highTwos | ((fours - 100 * highTwos) << 16);
  const tens = ((twos * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((twos - 10 * tens) << 8) | ZEROS;
}

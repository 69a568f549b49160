// `putExponents` and `putFixed` of `field/encode-quickly.ts` for up to eight digits, which are spelled side by side in one word.
import { EXACT_POWERS, ROUGH_POWERS } from "./memory";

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

/** The same with no exponent, for one to eight decimals. */
export function putFixed(
  values: usize,
  count: i32,
  end: usize,
  stride: i32,
  width: i32,
  decimals: i32,
  onlyExact: bool,
): i32 {
  const power = load<f64>(EXACT_POWERS + 8 * decimals);
  const top = min(1e14, 1e8 * power);
  for (let index = 0; index < count; index++, end += stride) {
    const bits = load<i64>(values + 8 * index);
    const scaled = abs(reinterpret<f64>(bits)) * power;
    const rounded = nearest(scaled);
    const allowed = onlyExact ? scaled * DOUBT : 0.5 - DOUBT - scaled * DOUBT;
    if (!(rounded < top) || abs(scaled - rounded) > allowed) return index;
    const whole = floor(rounded / power);
    const wholes = inline.always(eightDigits(u32(wholeOf(whole))));
    const wholeDigits = max(8 - (i32(ctz(wholes ^ ZEROS)) >> 3), 1);
    if (wholeDigits + i32(bits < 0) + 1 + decimals > width) return index;

    const pointAt = end - decimals - 1;
    putLast(end, inline.always(eightDigits(u32(wholeOf(rounded - whole * power)))), decimals);
    putLast(pointAt, wholes, wholeDigits);
    store<u8>(pointAt, 0x2e);
    if (bits < 0) store<u8>(pointAt - wholeDigits - 1, 0x2d);
  }
  return count;
}

/** Puts the last `count` of eight digits just before `end`, and leaves the bytes before them. */
function putLast(end: usize, digits: u64, count: i32): void {
  for (let place = 1; place <= count; place++) store<u8>(end - place, digits >> u64(64 - 8 * place));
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

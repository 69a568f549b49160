// Most measured columns have at most eight digits around a point that keeps its place. Such numbers are spelled two at a time.
import { EXACT_POWERS, SCRATCH, SLOT } from "./memory";
import { pinned } from "./pattern";

/** For each byte of the first and the second number's text, which digit it is; and what makes that a character. */
const FIRST = SCRATCH + 16;
const SECOND = FIRST + 32;
const CHARACTERS = SECOND + 32;
const ROWS_TRIED = 16;

/** Lists the values that it leaves at `left`, and returns how many they are. */
export function spellShort(values: usize, count: i32, slots: usize, left: usize): i32 {
  const wholes = wholeDigitsIn(values, count);
  for (let at = 0; at < 32; at++) {
    const digit = at === wholes || at > 8 ? 0x80 : at - i32(at > wholes);
    store<u8>(FIRST + at, digit);
    store<u8>(SECOND + at, digit + 8);
    store<u8>(CHARACTERS + at, at === wholes ? 0x2e : 0x30);
  }
  const ten = pinned(f64x2.splat(load<f64>(EXACT_POWERS + 8 * (8 - wholes))));
  const top = pinned(f64x2.splat(1e8));
  const tiny = pinned(f64x2.splat(1e-6));
  const myriad = pinned(f64x2.splat(1e4));
  const perMyriad = pinned(f64x2.splat(1.00000000001e-4));
  const magic = pinned(f64x2.splat(4503599627370496.0));
  const perHundred = pinned(i32x4.splat(5243));
  const hundred = pinned(i16x8.splat(100));
  const perTen = pinned(i16x8.splat(103));
  const tens = pinned(i16x8.splat(10));
  let leftCount = 0;
  let misses = 0;
  let index = 0;
  let spelled = -1;
  for (; index + 1 < count && (index !== ROWS_TRIED || 4 * misses <= index); index += 2) {
    const pair = v128.load(values + 8 * index);
    // Places, settings and gaps stay the same for many rows.
    if (spelled >= 0 && i64x2.all_true(i64x2.eq(pair, v128.load(values + 8 * spelled)))) {
      inline.always(copySlot(slots + SLOT * index, slots + SLOT * spelled));
      inline.always(copySlot(slots + SLOT * index + SLOT, slots + SLOT * spelled + SLOT));
      continue;
    }
    const magnitude = f64x2.abs(pair);
    const scaled = f64x2.nearest(f64x2.mul(magnitude, ten));
    const isPlain = v128.or(f64x2.ge(magnitude, tiny), i64x2.eq(magnitude, i64x2.splat(0)));
    const fits = v128.and(v128.and(f64x2.eq(f64x2.div(scaled, ten), magnitude), f64x2.lt(scaled, top)), isPlain);
    if (i64x2.bitmask(fits) !== 3) {
      store<i32>(left + 4 * leftCount, index);
      store<i32>(left + 4 * leftCount, index + 1, 4);
      leftCount += 2;
      // A gap says nothing of the numbers after it.
      misses += i32(i64x2.all_true(f64x2.eq(pair, pair)));
      continue;
    }
    // Into fours, twos and single digits, as in `eightDigits`.
    const high = f64x2.floor(f64x2.mul(scaled, perMyriad));
    const fours = i32x4.shuffle(
      f64x2.add(high, magic),
      f64x2.add(f64x2.sub(scaled, f64x2.mul(high, myriad)), magic),
      0,
      4,
      2,
      6,
    );
    const highTwos = i32x4.shr_u(i32x4.dot_i16x8_s(fours, perHundred), 19);
    const twos = v128.or(highTwos, i32x4.shl(i16x8.sub(fours, i16x8.mul(highTwos, hundred)), 16));
    const firsts = i16x8.shr_u(i16x8.mul(twos, perTen), 10);
    const digits = v128.or(firsts, i16x8.shl(i16x8.sub(twos, i16x8.mul(firsts, tens)), 8));
    const filled = i8x16.bitmask(i8x16.gt_s(digits, i8x16.splat(0)));
    const signs = i64x2.bitmask(pair);
    spelled = index;
    inline.always(putDigits(slots + SLOT * index, digits, FIRST, filled & 0xff, wholes, signs & 1));
    inline.always(putDigits(slots + SLOT * index + SLOT, digits, SECOND, filled >> 8, wholes, signs >> 1));
  }
  for (; index < count; index++) store<i32>(left + 4 * leftCount++, index);
  return leftCount;
}

export function copySlot(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
}

/** `filled` has a bit for each digit that is not zero. */
function putDigits(slot: usize, digits: v128, places: usize, filled: i32, wholes: i32, isNegative: i32): void {
  const start = ctz(filled | (1 << (wholes - 1)));
  const last = 32 - clz(filled);
  store<u8>(slot, 0x2d);
  v128.store(
    slot + isNegative,
    v128.or(i8x16.swizzle(digits, v128.load(places + start)), v128.load(CHARACTERS + start)),
  );
  store<u8>(slot, isNegative + select(last + 1, wholes, last > wholes) - start, SLOT - 1);
}

/** Of the largest value that has at most eight. */
function wholeDigitsIn(values: usize, count: i32): i32 {
  const top = f64x2.splat(1e8);
  let most = f64x2.splat(0);
  for (let index = 0; index + 1 < count; index += 2) {
    const magnitude = f64x2.abs(v128.load(values + 8 * index));
    most = f64x2.pmax(most, v128.and(magnitude, f64x2.lt(magnitude, top)));
  }
  const largest = max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
  let wholes = 1;
  while (largest >= load<f64>(EXACT_POWERS + 8 * wholes)) wholes++;
  return wholes;
}

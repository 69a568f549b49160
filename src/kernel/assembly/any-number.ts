import { EXACT_POWERS, Job, KEEP_MASKS, SHUFFLES, SPLIT_POWERS, TAIL_DOUBT } from "./memory";

/** Reads blanks, an optional minus, digits with at most one point, and an optional `E+dd` or `E+d`. NaN for anything else. */
export function readNumber(job: Job, end: usize, width: usize): f64 {
  const blanks = i8x16.splat(0x20);
  const bytes = v128.bitselect(v128.load(end - 16), blanks, v128.load(KEEP_MASKS + 16 * width));
  const digits = i8x16.sub(bytes, i8x16.splat(0x30));
  const isDigit = i8x16.le_u(digits, i8x16.splat(9));
  const digitBits = i8x16.bitmask(isDigit);
  const pointBits = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(i8(job.point))));
  const first = ctz(~i8x16.bitmask(i8x16.eq(bytes, blanks)));
  const negative = i32(load<u8>(end - 16 + first) === 0x2d);

  const tail = load<i32>(end - 4);
  const hasLongExponent = i32((digitBits & 0xf000) === 0xc000) & i32((tail & 0xde) === 0x44);
  const hasShortExponent = i32((digitBits & 0xe000) === 0x8000) & i32((tail & 0xde00) === 0x4400);
  const hasExponent = hasLongExponent | hasShortExponent;
  const mantissaEnd = 16 - 4 * hasLongExponent - 3 * hasShortExponent;
  const reach = (1 << mantissaEnd) - 1;
  const body = (0xffff << (first + negative)) & reach;
  if (((digitBits | pointBits) & reach) !== body || pointBits & (pointBits - 1) || !(digitBits & body)) return NaN;
  if (job.isInteger && (pointBits || hasExponent)) return NaN;

  const pointAt = ctz(pointBits | 0x10000);
  const packed = i8x16.swizzle(
    v128.and(digits, isDigit),
    v128.load(SHUFFLES + 16 * (17 * (hasExponent + hasShortExponent) + pointAt)),
  );
  const pairs = i16x8.shr_u(i16x8.mul(packed, i16x8.splat(0x0a01)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, i32x4.splat(0x10064));
  const eights = i64x2.extract_lane(i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), i32x4.splat(0x12710)), 0);
  const mantissa = (eights & 0xffffffff) * 100_000_000 + (eights >>> 32);

  let power = pointBits ? pointAt + 1 - mantissaEnd : -job.decimals;
  let magnitude = NaN;
  if (hasExponent) {
    const sign = 0x2c - i32(load<u8>(end - 15 + mantissaEnd));
    if (sign * sign !== 1) return NaN;
    power += sign * (((tail >> 16) & 0xf) * 10 * hasLongExponent + ((tail >> 24) & 0xf));
    if (mantissa < 1 << 27 && u32(power + 110) <= 220) magnitude = inline.always(timesSplitPower(f64(mantissa), power));
  } else {
    power -= job.scale;
  }
  if (Number.isNaN(magnitude)) {
    if (mantissa >= i64(1) << 53 || u32(power + 22) > 44) return NaN;
    if (power > 0) magnitude = f64(mantissa) * load<f64>(EXACT_POWERS + 8 * power);
    else magnitude = f64(mantissa) / load<f64>(EXACT_POWERS - 8 * power);
  }
  return reinterpret<f64>(reinterpret<i64>(magnitude) | (i64(negative) << 63));
}

/** The same sum as `timesPowerOfTen` in `field/powers.ts`, with no branch on the power's size. */
export function timesSplitPower(mantissa: f64, power: i32): f64 {
  const head = mantissa * load<f64>(SPLIT_POWERS + 16 * (power + 110));
  const tail = mantissa * load<f64>(SPLIT_POWERS + 16 * (power + 110), 8);
  const sum = head + tail * (1 + TAIL_DOUBT);
  return sum === head + tail * (1 - TAIL_DOUBT) ? sum : NaN;
}

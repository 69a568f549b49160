/** The shortest text that reads back as the same double, for CSV and JSON. */
import { MINUS, PLUS, POINT, ZERO } from "../../core/bytes/ascii.js";
import { digitCount, putDigits, quadOf } from "../../core/bytes/digits.js";
import {
  decadeOf,
  EXACT_POWERS,
  isSplitProduct,
  ROUGH_POWERS,
  ROUGH_POWERS_MIDDLE,
  timesPowerOfTen,
} from "../../core/bytes/powers.js";

/** From here up a real is written with an exponent, so that no reader takes it for an exact integer. */
const EXPONENT_FROM = 15;
const PLAIN_FROM = -6;
/** Room for any number's text, and for the bytes that are written past its end on the way. */
export const LONGEST_NUMBER = 28;
const FOUR_ZEROS = 0x30303030;

/** As `String` gives it, but for `-0` and the earlier exponent. */
export function shortestText(value: number): string {
  if (Object.is(value, -0)) return "-0";
  return Math.abs(value) >= 10 ** EXPONENT_FROM ? value.toExponential() : String(value);
}

/**
 * Writes `shortestText(values[index])` at `at`, and returns the position after it. Up to 15 digits no two decimals
 * share a double, so digits that read back right are the shortest, once their trailing zeros are gone.
 */
export function putShortest(values: Float64Array, index: number, out: DataView, at: number): number {
  const value = values[index];
  const magnitude = Math.abs(value);
  if (!(magnitude > 1e-99 && magnitude < 1e99)) return putSlowly(value, out, at);
  const decade = decadeOf(magnitude);
  const isPlain = decade >= PLAIN_FROM && decade < EXPONENT_FROM;
  out.setUint8(at, MINUS);
  const start = value < 0 ? at + 1 : at;
  // The digits go where they will mostly stay: after `0.00`, or one byte on to leave room for the point.
  const first = isPlain && decade < 0 ? start + 1 - decade : start + 1;
  out.setInt32(start, FOUR_ZEROS, true);
  out.setInt32(start + 4, FOUR_ZEROS, true);

  let end = first + 8;
  const eight = (magnitude * ROUGH_POWERS[ROUGH_POWERS_MIDDLE + 7 - decade] + 0.5) | 0;
  if (eight < 1e8 && isSplitProduct(magnitude, eight, decade - 7)) {
    const high = (eight / 10_000) | 0;
    const highQuad = quadOf(high);
    const lowQuad = quadOf(eight - high * 10_000);
    out.setInt32(first, highQuad, true);
    out.setInt32(first + 4, lowQuad, true);
    end -=
      lowQuad === FOUR_ZEROS ? 4 + (Math.clz32(highQuad ^ FOUR_ZEROS) >> 3) : Math.clz32(lowQuad ^ FOUR_ZEROS) >> 3;
  } else {
    const fifteen = Math.floor(magnitude * ROUGH_POWERS[ROUGH_POWERS_MIDDLE + 14 - decade] + 0.5);
    if (fifteen >= EXACT_POWERS[15] || timesPowerOfTen(fifteen, decade - 14) !== magnitude)
      return putSlowly(value, out, at);
    end = first + 15;
    putDigits(fifteen, 15, out, end);
    while (out.getUint8(end - 1) === ZERO) end--;
  }

  if (isPlain && decade < 0) {
    out.setUint8(start + 1, POINT);
    return end;
  }
  const pointAt = isPlain ? start + decade + 1 : start + 1;
  for (let place = start; place < pointAt; place++)
    out.setUint8(place, place + 1 < end ? out.getUint8(place + 1) : ZERO);
  out.setUint8(pointAt, POINT);
  if (end <= pointAt + 1) end = pointAt;
  if (isPlain) return end;
  const size = Math.abs(decade);
  const sign = PLUS + ((decade >> 31) & (MINUS - PLUS));
  out.setInt32(end, ((quadOf(size) >>> (size < 10 ? 24 : 16)) << 16) | (sign << 8) | 0x65, true);
  return size < 10 ? end + 3 : end + 4;
}

function putSlowly(value: number, out: DataView, at: number): number {
  const text = shortestText(value);
  for (let index = 0; index < text.length; index++) out.setUint8(at++, text.charCodeAt(index));
  return at;
}

export function putInteger(value: number, out: DataView, at: number): number {
  if (value < 0) out.setUint8(at++, MINUS);
  const count = digitCount(Math.abs(value)) || 1;
  putDigits(Math.abs(value), count, out, at + count);
  return at + count;
}

/** The shortest text that reads back as the same double, for CSV and JSON. */
import { MINUS, PLUS, POINT, putAscii, ZERO } from "./ascii.js";
import { digitCount, putDigits } from "./digits.js";
import { decadeOf, roughPowerOfTen, timesPowerOfTen } from "./powers.js";

/** From here up a real is written with an exponent, so that no reader takes it for an exact integer. */
const EXPONENT_FROM = 15;
/** Room for any number's text. */
export const LONGEST_NUMBER = 26;

/** As `String` gives it, but for `-0` and the earlier exponent. */
export function shortestText(value: number): string {
  if (Object.is(value, -0)) return "-0";
  return Math.abs(value) >= 10 ** EXPONENT_FROM ? value.toExponential() : String(value);
}

/** Writes `shortestText(value)` at `at`, and returns the position after it. */
export function putShortest(value: number, out: Uint8Array, at: number): number {
  const magnitude = Math.abs(value);
  if (!(magnitude > 1e-280 && magnitude < 1e280)) return putAscii(shortestText(value), out, at);
  const decade = decadeOf(magnitude);
  // Up to 15 digits, no two decimals share a double: digits that read back right are the shortest, less their zeros.
  let count = 8;
  let digits = Math.floor(magnitude * roughPowerOfTen(7 - decade) + 0.5);
  if (timesPowerOfTen(digits, decade - 7) !== magnitude) {
    count = 15;
    digits = Math.floor(magnitude * roughPowerOfTen(14 - decade) + 0.5);
    if (timesPowerOfTen(digits, decade - 14) !== magnitude) return putAscii(shortestText(value), out, at);
  }
  if (digits >= roughPowerOfTen(count) || digits < roughPowerOfTen(count - 1))
    return putAscii(shortestText(value), out, at);
  if (value < 0) out[at++] = MINUS;

  const isPlain = decade >= -6 && decade < EXPONENT_FROM;
  if (isPlain && decade < 0) {
    out[at] = ZERO;
    out[at + 1] = POINT;
    const end = at + 1 - decade + count;
    putDigits(digits, count - decade - 1, out, end);
    return withoutZeros(out, end);
  }
  const wholeDigits = isPlain ? decade + 1 : 1;
  if (wholeDigits >= count) {
    putDigits(magnitude, wholeDigits, out, at + wholeDigits);
    return at + wholeDigits;
  }
  putDigits(digits, count, out, at + count + 1);
  for (let index = at; index < at + wholeDigits; index++) out[index] = out[index + 1];
  out[at + wholeDigits] = POINT;
  at = withoutZeros(out, at + count + 1);
  if (isPlain) return at;
  const size = Math.abs(decade);
  const end = at + 2 + digitCount(size);
  out[at] = 0x65;
  out[at + 1] = decade < 0 ? MINUS : PLUS;
  putDigits(size, end - at - 2, out, end);
  return end;
}

function withoutZeros(out: Uint8Array, end: number): number {
  while (out[end - 1] === ZERO) end--;
  return out[end - 1] === POINT ? end - 1 : end;
}

export function putInteger(value: number, out: Uint8Array, at: number): number {
  if (value < 0) out[at++] = MINUS;
  const count = digitCount(Math.abs(value)) || 1;
  putDigits(Math.abs(value), count, out, at + count);
  return at + count;
}

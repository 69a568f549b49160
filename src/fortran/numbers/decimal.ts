/** Exact decimal arithmetic on doubles: slow, and the judge of every quick path. */
import type { Rounding } from "./syntax.js";

/** 0.`digits` × 10^`exponent`, with no zero at either end of the digits. Zero has no digits. */
export interface Decimal {
  digits: string;
  exponent: number;
}

const BITS = new DataView(new ArrayBuffer(8));

/** `digits` × 10^`power`. */
export function decimalOf(digits: string, power: number): Decimal {
  let first = 0;
  let end = digits.length;
  while (digits[first] === "0") first++;
  while (end > first && digits[end - 1] === "0") end--;
  return { digits: digits.slice(first, end), exponent: end > first ? digits.length - first + power : 0 };
}

/** Every digit of a finite, non-negative double. */
export function exactDecimal(magnitude: number): Decimal {
  BITS.setFloat64(0, magnitude);
  const bits = BITS.getBigUint64(0);
  const biased = Number(bits >> 52n);
  const mantissa = BigInt.asUintN(52, bits) | (biased > 0 ? 1n << 52n : 0n);
  const twos = Math.max(biased, 1) - 1075;
  if (twos >= 0) return decimalOf(String(mantissa << BigInt(twos)), 0);
  return decimalOf(String(mantissa * 5n ** BigInt(-twos)), twos);
}

/**
 * The magnitude rounded to the nearest, by JavaScript's own exact printing: to so many `digits` after its first, or after
 * the point. Undefined where that cannot print it, and for what may be a tie, which it does not round to even.
 */
export function printedDecimal(magnitude: number, digits: number, after: "first" | "point"): Decimal | undefined {
  if (digits < 0 || digits > 100 || (after === "point" && magnitude >= 1e21)) return undefined;
  const text = after === "point" ? magnitude.toFixed(digits) : magnitude.toExponential(digits);
  const end = after === "point" ? text.length : text.lastIndexOf("e");
  const places = digits - Number(text.slice(end + 1));
  // Half a unit of the last place is an odd multiple of 2^-(places + 1). A carry may have moved that place by one.
  const scaled = magnitude * 2 ** (places + 1);
  if (scaled % 2 === 1 || scaled % 1 === 0.5 || scaled === Infinity) return undefined;
  return decimalOf(text.slice(0, end).replace(".", ""), -places);
}

/** Rounds to `keep` leading digits. A `keep` of 0 or less rounds at a place above the first digit. */
export function roundDecimal(decimal: Decimal, keep: number, rounding: Rounding, negative: boolean): Decimal {
  const { digits, exponent } = decimal;
  if (digits.length <= keep || digits === "") return decimal;
  const kept = digits.slice(0, Math.max(keep, 0));
  const dropped = keep < 0 ? "0" : digits.slice(keep);
  let away = roundsAway(rounding, negative);
  if (rounding === "compatible") away = dropped >= "5";
  if (rounding === "nearest") away = dropped > "5" || (dropped === "5" && /[13579]$/.test(kept));
  return decimalOf(away ? String(BigInt(kept) + 1n) : kept, exponent - keep);
}

/** The magnitude of a decimal as a double. As in gfortran, `compatible` reads like `nearest`. */
export function doubleOf(decimal: Decimal, rounding: Rounding, negative: boolean): number {
  if (decimal.digits === "") return 0;
  const nearest = Number(`0.${decimal.digits}e${decimal.exponent}`);
  if (rounding === "nearest" || rounding === "compatible") return nearest;
  const error = nearest === 0 ? -1 : nearest === Infinity ? 1 : compare(exactDecimal(nearest), decimal);
  const direction = roundsAway(rounding, negative) ? 1 : -1;
  if (error !== -direction) return nearest;
  BITS.setFloat64(0, nearest);
  BITS.setBigUint64(0, BITS.getBigUint64(0) + BigInt(direction));
  return BITS.getFloat64(0);
}

export function roundsAway(rounding: Rounding, negative: boolean): boolean {
  return rounding === (negative ? "down" : "up");
}

function compare(a: Decimal, b: Decimal): number {
  if (a.exponent !== b.exponent) return Math.sign(a.exponent - b.exponent);
  return a.digits === b.digits ? 0 : a.digits < b.digits ? -1 : 1;
}

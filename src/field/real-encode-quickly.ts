/** `F`, `E` and `ES` by scaling to an integer. Near a tie, or in any doubt, these decline and `encodeReal` decides. */
import { MINUS, PLUS, POINT, ZERO } from "./ascii.js";
import { digitCount, putDigits } from "./digits.js";
import { decadeOf, EXACT_POWERS, roughPowerOfTen } from "./powers.js";
import type { RealStyle } from "./real-encode.js";

/** Writes into a field of blanks that ends before `end`, or leaves it and returns false. */
export type QuickEncoder = (value: number, out: Uint8Array, end: number) => boolean;

const MOST_DIGITS = 14;
/** Bounds the relative error of a scaled value: a rounded power and a rounded product. */
const DOUBT = 2 ** -51;

/** With `onlyExact`, values that have more digits than the style prints are declined too. */
export function quickEncoder(style: RealStyle, onlyExact: boolean): QuickEncoder | undefined {
  const { kind, width, decimals = Infinity, scale } = style;
  if (width === 0 || decimals >= MOST_DIGITS || style.plus || style.point !== "." || style.rounding) return undefined;
  if (kind === "f") return scale === 0 ? fixedEncoder(width, decimals, onlyExact) : undefined;
  const wholeDigits = kind === "es" ? 1 : scale;
  const isUsual = (kind === "e" || kind === "es") && (style.exponentDigits ?? 2) === 2;
  if (!isUsual || (wholeDigits !== 1 && (wholeDigits !== 0 || decimals === 0))) return undefined;
  return exponentEncoder(width, wholeDigits, decimals, onlyExact);
}

/** The nearest integer, or NaN if the scaled value's error could change it. */
function safelyRounded(scaled: number, onlyExact: boolean): number {
  const rounded = Math.floor(scaled + 0.5);
  const slack = scaled * DOUBT;
  return Math.abs(scaled - rounded) <= (onlyExact ? slack : 0.5 - slack - DOUBT) ? rounded : Number.NaN;
}

function fixedEncoder(width: number, decimals: number, onlyExact: boolean): QuickEncoder {
  const power = EXACT_POWERS[decimals];
  return (value, out, end) => {
    const scaled = safelyRounded(Math.abs(value) * power, onlyExact);
    if (!(scaled < EXACT_POWERS[MOST_DIGITS])) return false;
    const whole = Math.floor(scaled / power);
    const wholeDigits = digitCount(whole) || 1;
    const signs = Number(value < 0 || 1 / value < 0);
    if (signs + wholeDigits + 1 + decimals > width) {
      if (whole > 0 || decimals === 0 || signs + 1 + decimals > width) return false;
    } else {
      putDigits(whole, wholeDigits, out, end - decimals - 1);
    }
    putDigits(scaled - whole * power, decimals, out, end);
    out[end - decimals - 1] = POINT;
    if (signs) out[Math.max(end - decimals - 2 - wholeDigits, end - width)] = MINUS;
    return true;
  };
}

function exponentEncoder(width: number, wholeDigits: number, decimals: number, onlyExact: boolean): QuickEncoder {
  const digits = wholeDigits + decimals;
  const top = EXACT_POWERS[digits];
  const length = decimals + 6;
  return (value, out, end) => {
    const magnitude = Math.abs(value);
    const isNegative = value < 0 || 1 / value < 0;
    let exponent = magnitude === 0 ? 0 : decadeOf(magnitude) + 1 - wholeDigits;
    let scaled = safelyRounded(magnitude * roughPowerOfTen(decimals - exponent), onlyExact);
    if (scaled === top) {
      scaled /= 10;
      exponent++;
    }
    if (!(scaled < top) || exponent > 99 || exponent < -99 || length + Number(isNegative) > width) return false;
    const first = end - length;
    putDigits(scaled, decimals + 1, out, end - 4);
    out[first] = out[first + 1];
    out[first + 1] = POINT;
    if (isNegative) out[first - 1] = MINUS;
    const size = Math.abs(exponent);
    const tens = (size / 10) | 0;
    out[end - 4] = 0x45;
    out[end - 3] = exponent < 0 ? MINUS : PLUS;
    out[end - 2] = ZERO + tens;
    out[end - 1] = ZERO + size - 10 * tens;
    return true;
  };
}

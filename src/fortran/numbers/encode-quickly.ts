/** `F`, `E`, `ES` and `I` by scaling to an integer. Near a tie, or in any doubt, these leave a value to `encodeReal`. */

import { MINUS, PLUS, POINT, ZERO } from "../../core/bytes/ascii.js";
import { digitCount, putDigits, putSmallDigits, quadOf } from "../../core/bytes/digits.js";
import { decadeOf, EXACT_POWERS, ROUGH_POWERS, ROUGH_POWERS_MIDDLE } from "../../core/bytes/powers.js";
import type { RealStyle } from "./real-encode.js";
import { generalDecimals } from "./real-encode.js";

/** A column's values, and the blank fields that they go into. */
export interface Run {
  values: Float64Array | Int32Array;
  validity: Uint8Array;
  out: DataView;
  /** Row `r` has its field end at `origin + r * stride`. */
  origin: number;
  stride: number;
}

/** Writes rows from `row` on, and returns the first that it leaves: a null, a doubtful value, or `end`. */
export type QuickEncoder = (run: Run, row: number, end: number) => number;

const MOST_FIXED_DIGITS = 14;
const MOST_EXPONENT_DIGITS = 9;
/** Bounds the relative error of a scaled value: a rounded power and a rounded product. */
const DOUBT = 2 ** -51;

export interface ExponentShape {
  width: number;
  /** 1 for `ES` and `1PE`, 0 for `E`. */
  wholeDigits: number;
  decimals: number;
}

function isPlain({ width, plus, point, rounding }: RealStyle): boolean {
  return width > 0 && !plus && point === "." && !rounding;
}

/** Undefined unless the style is one of the usual ones with an exponent. */
export function exponentShapeOf(style: RealStyle): ExponentShape | undefined {
  const { kind, width, decimals = Infinity, scale, exponentDigits = 2 } = style;
  const wholeDigits = kind === "es" ? 1 : scale;
  const digits = wholeDigits + decimals;
  const isUsual = (kind === "e" || kind === "es") && exponentDigits === 2 && (wholeDigits === 0 || wholeDigits === 1);
  const fits = digits > 0 && digits <= MOST_EXPONENT_DIGITS && decimals + 6 <= width;
  return isPlain(style) && isUsual && fits ? { width, wholeDigits, decimals } : undefined;
}

/** With `onlyExact`, values that have more digits than the style prints are left too. */
export function quickRealEncoder(style: RealStyle, onlyExact: boolean): QuickEncoder | undefined {
  if (style.kind === "g") return generalEncoder(style, onlyExact);
  const [shape, decimals] = [exponentShapeOf(style), fixedDecimalsOf(style)];
  if (shape) return (run, row, end) => putExponents(run, row, end, shape, onlyExact);
  return decimals === undefined
    ? undefined
    : (run, row, end) => putFixed(run, row, end, style.width, decimals, onlyExact);
}

/** What `G` leaves blank where it prints no exponent. */
const EXPONENT_ROOM = 4;

function generalEncoder(style: RealStyle, onlyExact: boolean): QuickEncoder | undefined {
  const shape = style.decimals ? exponentShapeOf({ ...style, kind: "e" }) : undefined;
  if (!shape) return undefined;
  return (run, row, end) => {
    const shifted = { ...run, origin: run.origin - EXPONENT_ROOM };
    for (; row < end; row++) {
      const decimals = generalDecimals(run.values[row], style);
      const next =
        decimals === undefined
          ? putExponents(run, row, row + 1, shape, onlyExact)
          : putFixed(shifted, row, row + 1, style.width - EXPONENT_ROOM, decimals, onlyExact);
      if (next === row) break;
    }
    return row;
  };
}

/** Undefined unless the style is the usual one with no exponent. */
export function fixedDecimalsOf(style: RealStyle): number | undefined {
  const { kind, decimals = Infinity, scale } = style;
  return kind === "f" && scale === 0 && decimals < MOST_FIXED_DIGITS && isPlain(style) ? decimals : undefined;
}

export function quickIntegerEncoder(width: number): QuickEncoder {
  return ({ values, validity, out, origin, stride }, row, end) => {
    for (; row < end && validity[row >> 3] & (1 << (row & 7)); row++) {
      const value = values[row];
      if (!Number.isInteger(value) || Math.abs(value) >= 1e15) break;
      const count = digitCount(Math.abs(value)) || 1;
      if (count + Number(value < 0) > width) break;
      putDigits(Math.abs(value), count, out, origin + row * stride);
      if (value < 0) out.setUint8(origin + row * stride - count - 1, MINUS);
    }
    return row;
  };
}

/** Whether a scaled value's error cannot change the integer that it rounds to. False for NaN. */
function roundsSafely(scaled: number, rounded: number, onlyExact: boolean): boolean {
  return Math.abs(scaled - rounded) <= (onlyExact ? scaled * DOUBT : 0.5 - DOUBT - scaled * DOUBT);
}

function putFixed(
  { values, validity, out, origin, stride }: Run,
  row: number,
  end: number,
  width: number,
  decimals: number,
  onlyExact: boolean,
): number {
  const power = EXACT_POWERS[decimals];
  for (; row < end && validity[row >> 3] & (1 << (row & 7)); row++) {
    const value = values[row];
    const scaled = Math.abs(value) * power;
    const rounded = Math.floor(scaled + 0.5);
    if (!(rounded < EXACT_POWERS[MOST_FIXED_DIGITS] && roundsSafely(scaled, rounded, onlyExact))) break;
    const whole = Math.floor(rounded / power);
    const signs = value < 0 || Object.is(value, -0) ? 1 : 0;
    const room = width - signs - 1 - decimals;
    // The zero before the point is left out where there is no room for it.
    const wholeDigits = digitCount(whole) || (room > 0 || decimals === 0 ? 1 : 0);
    if (wholeDigits > room) break;
    const pointAt = origin + row * stride - decimals - 1;
    putDigits(whole, wholeDigits, out, pointAt);
    out.setUint8(pointAt, POINT);
    putDigits(rounded - whole * power, decimals, out, pointAt + 1 + decimals);
    if (signs) out.setUint8(pointAt - wholeDigits - 1, MINUS);
  }
  return row;
}

function putExponents(run: Run, row: number, end: number, shape: ExponentShape, onlyExact: boolean): number {
  const { width, wholeDigits, decimals } = shape;
  const { values, validity, out, origin, stride } = run;
  const top = EXACT_POWERS[wholeDigits + decimals];
  const length = decimals + 6;
  for (; row < end && validity[row >> 3] & (1 << (row & 7)); row++) {
    const value = values[row];
    const magnitude = Math.abs(value);
    const exponent = magnitude === 0 ? 0 : decadeOf(magnitude) + 1 - wholeDigits;
    if (exponent > 99 || exponent < -99) break;
    const scaled = magnitude * ROUGH_POWERS[ROUGH_POWERS_MIDDLE + decimals - exponent];
    const rounded = (scaled + 0.5) | 0;
    if (!(rounded < top && roundsSafely(scaled, rounded, onlyExact))) break;
    const fieldEnd = origin + row * stride;
    if (value < 0 || (value === 0 && 1 / value < 0)) {
      if (length === width) break;
      out.setUint8(fieldEnd - length - 1, MINUS);
    }
    const first = putSmallDigits(rounded, decimals, out, fieldEnd - 4);
    out.setUint16(fieldEnd - length, (ZERO + first) | (POINT << 8), true);
    const sign = PLUS + ((exponent >> 31) & (MINUS - PLUS));
    out.setInt32(fieldEnd - 4, (quadOf(Math.abs(exponent)) & 0xffff0000) | (sign << 8) | 0x45, true);
  }
  return row;
}

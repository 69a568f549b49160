/** Reals as gfortran prints them, for every descriptor and mode. */
import { type Decimal, exactDecimal, printedDecimal, roundDecimal, roundsAway } from "./decimal.js";
import type { Rounding } from "./syntax.js";

export interface RealStyle {
  kind: "f" | "e" | "d" | "es" | "en" | "g";
  /** 0 takes as many bytes as the value needs. */
  width: number;
  /** Only `G0` has none. */
  decimals: number | undefined;
  exponentDigits: number | undefined;
  scale: number;
  plus: boolean;
  point: string;
  /** Undefined until the format names a mode: to nearest, ties to even. */
  rounding: Rounding | undefined;
}

interface Parts {
  whole: string;
  fraction: string;
  /** Undefined when it has more digits than the style allows. */
  exponent: string | undefined;
}

/** What `G0` and `E0.0` take for a `real(8)`. */
const DEFAULT_DIGITS = 17;
const DEFAULT_WIDTH = 25;
/** Under a named rounding mode, gfortran looks no further than this past the last printed digit. */
const GUARD_DIGITS = 20;

/** The field's text, or undefined where Fortran fills it with asterisks. */
export function encodeReal(value: number, style: RealStyle): string | undefined {
  if (!Number.isFinite(value)) return encodeWord(value, style);
  if (style.kind === "g") return encodeGeneral(value, style);
  if (style.kind === "f") return assemble(value, fixedParts(value, style), style, style.width);
  const sized = style.decimals ? style : { ...style, decimals: significantDigits(style) };
  return assemble(value, exponentParts(value, sized), sized, style.width || DEFAULT_WIDTH);
}

/** Whether the style leaves a digit to print for this value: `E` and `D` need -d < k < d + 2. */
export function scaleIsValid(value: number, style: RealStyle): boolean {
  const { kind, scale } = style;
  const digits = significantDigits(style);
  if (!Number.isFinite(value) || (-digits < scale && scale < digits + 2)) return true;
  return kind === "g" ? generalDecimals(value, style) !== undefined : kind !== "e" && kind !== "d";
}

function significantDigits({ decimals, width }: RealStyle): number {
  return decimals || (width === 0 ? DEFAULT_DIGITS : 0);
}

function encodeWord(value: number, { width, plus }: RealStyle): string | undefined {
  const sign = value < 0 ? "-" : plus ? "+" : "";
  const choices = Number.isNaN(value) ? ["NaN"] : [`${sign}Infinity`, `${sign}Inf`];
  if (width === 0) return choices.at(-1);
  if (value > 0) choices.push("Inf");
  return choices.find((word) => word.length <= width)?.padStart(width);
}

/** The zero before the point is optional: it is printed if the text then fits `room`. */
function assemble(value: number, parts: Parts, style: RealStyle, room: number): string | undefined {
  if (parts.exponent === undefined) return undefined;
  const sign = value < 0 || Object.is(value, -0) ? "-" : style.plus ? "+" : "";
  const rest = style.point + parts.fraction + parts.exponent;
  const text = sign + (parts.whole || (sign.length + rest.length < room || !parts.fraction ? "0" : "")) + rest;
  return style.width === 0 || text.length <= style.width ? text.padStart(style.width) : undefined;
}

function round(exact: Decimal, keep: number, rounding: Rounding | undefined, negative: boolean): Decimal {
  if (!rounding) return roundDecimal(exact, keep, "nearest", negative);
  const seen = roundDecimal(exact, keep + GUARD_DIGITS, "nearest", negative);
  return roundDecimal(seen, keep + seen.exponent - exact.exponent, rounding, negative);
}

/** Places a decimal's point after `pointAt` of its digits, which may lie outside them. */
function splitAt({ digits }: Decimal, pointAt: number, decimals: number, exponent: string | undefined): Parts {
  const wholeDigits = Math.max(pointAt, 0);
  const fraction = digits === "" ? "" : "0".repeat(wholeDigits - pointAt) + digits.slice(wholeDigits);
  return {
    whole: digits.slice(0, wholeDigits).padEnd(wholeDigits, "0"),
    fraction: fraction.slice(0, decimals).padEnd(decimals, "0"),
    exponent,
  };
}

function fixedParts(value: number, { decimals = 0, scale, rounding }: RealStyle): Parts {
  const printed = rounding ? undefined : printedDecimal(Math.abs(value), decimals + scale, "point");
  const exact = printed ?? exactDecimal(Math.abs(value));
  const keep = exact.exponent + scale + decimals;
  const rounded = round(exact, keep, rounding, value < 0);
  return splitAt(rounded, rounded.digits === "" ? 0 : rounded.exponent + scale, decimals, "");
}

function exponentParts(value: number, style: RealStyle): Parts {
  const { kind, decimals = 0, scale, rounding } = style;
  const pointFor = (exponent: number): number => {
    if (kind === "en") return value === 0 ? 1 : ((((exponent - 1) % 3) + 3) % 3) + 1;
    return kind === "es" ? 1 : scale;
  };
  const fractionDigits = kind !== "es" && kind !== "en" && scale > 0 ? decimals - scale + 1 : decimals;
  const isPlain = kind !== "en" && !rounding;
  const printed = isPlain ? printedDecimal(Math.abs(value), pointFor(0) + fractionDigits - 1, "first") : undefined;
  const exact = printed ?? exactDecimal(Math.abs(value));
  const expected = kind === "en" && !rounding ? estimatedExponent(Math.abs(value), exact) : exact.exponent;
  const rounded = round(exact, pointFor(expected) + fractionDigits, rounding, value < 0);
  const pointAt = pointFor(rounded.exponent);
  const exponent = exponentText(value === 0 ? 0 : rounded.exponent - pointAt, style);
  return splitAt(rounded, pointAt, fractionDigits, exponent);
}

/**
 * gfortran counts the digits of an `EN` field from an exponent that it finds in floating point. That is one too
 * high for some subnormals and some values just below a power of ten, which changes their last digits.
 */
function estimatedExponent(magnitude: number, exact: Decimal): number {
  const { digits, exponent } = roundDecimal(exact, 1, "nearest", false);
  return digits === "1" && repeatedPowerOfTen(1 - exponent) * magnitude < 1 ? exponent - 1 : exponent;
}

function exponentText(exponent: number, { kind, width, exponentDigits }: RealStyle): string | undefined {
  const sign = exponent < 0 ? "-" : "+";
  const digits = String(Math.abs(exponent));
  const letter = kind === "d" ? "D" : "E";
  if (width === 0 && exponent === 0) return "";
  if (exponentDigits === 0 || (width === 0 && exponentDigits === undefined)) return letter + sign + digits;
  if (exponentDigits === undefined && digits.length === 3) return sign + digits;
  const room = exponentDigits ?? 2;
  return digits.length <= room ? letter + sign + digits.padStart(room, "0") : undefined;
}

/** `G` is `F` and trailing blanks for values that round to between 0.1 and 10^d, and `E` for the others. */
function encodeGeneral(value: number, style: RealStyle): string | undefined {
  const { width, exponentDigits } = style;
  const decimals = generalDecimals(value, style);
  if (decimals === undefined) {
    const spentOnScale = style.decimals === undefined && style.scale > 0 ? 1 : 0;
    const asExponent: RealStyle = { ...style, kind: "e", decimals: significantDigits(style) - spentOnScale };
    return assemble(value, exponentParts(value, asExponent), asExponent, width || DEFAULT_WIDTH);
  }
  const blanks = width === 0 ? 0 : Math.min(exponentDigits ? exponentDigits + 2 : 4, width - 1);
  const asFixed: RealStyle = { ...style, kind: "f", width: width - blanks, decimals, scale: 0 };
  return assemble(value, fixedParts(value, asFixed), asFixed, asFixed.width || Infinity)?.padEnd(width);
}

/** gfortran finds the range in floating point, so the same sums are made here, rounding errors and all. */
export function generalDecimals(value: number, style: RealStyle): number | undefined {
  const { rounding = "nearest" } = style;
  const digits = significantDigits(style);
  if (digits === 0) return undefined;
  if (value === 0) return digits - 1;
  const magnitude = Math.abs(value);
  const slack = rounding === "nearest" || rounding === "compatible" ? 0.5 : Number(roundsAway(rounding, value < 0));
  const top = repeatedPowerOfTen(digits);
  const shrink = 1 - slack / top;
  if (magnitude < 0.1 * shrink || slack >= top - magnitude) return undefined;
  let wholeDigits = 0;
  for (let power = 1; wholeDigits < digits && magnitude >= power * shrink; power *= 10) wholeDigits++;
  return digits - wholeDigits;
}

/** A power of ten with the rounding errors that repeated multiplication gives it in gfortran. */
function repeatedPowerOfTen(exponent: number): number {
  let power = 1;
  for (let count = Math.abs(exponent); count > 0 && power < Infinity; count--) power *= 10;
  return exponent < 0 ? 1 / power : power;
}

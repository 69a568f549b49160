import { BLANK, byteString, isDigit, isSign, MINUS } from "../../core/bytes/ascii.js";
import { Found, type Syntax, starsOrJunk } from "./syntax.js";

export type Radix = 2 | 8 | 10 | 16;

export interface IntegerStyle {
  radix: Radix;
  /** 0 takes as many bytes as the value needs. */
  width: number;
  minimumDigits: number | undefined;
  plus: boolean;
}

/** Receives a decoded integer: a number up to 2^53, a bigint beyond. */
export interface IntegerSlot {
  value: number | bigint;
}

const BIGINT_PREFIX = { 2: "0b", 8: "0o", 10: "", 16: "0x" };

export function decodeInteger(
  bytes: Uint8Array,
  start: number,
  end: number,
  syntax: Syntax,
  radix: Radix,
  out: IntegerSlot,
): Found {
  let at = start;
  while (at < end && bytes[at] === BLANK) at++;
  if (at >= end) return Found.Blank;
  const negative = bytes[at] === MINUS;
  if (isSign(bytes[at])) at++;
  if (at === end) return Found.Junk;
  if (syntax.blanks !== "zero") while (bytes[end - 1] === BLANK) end--;
  if (at === end && syntax.dialect !== "fortran") return Found.Junk;

  const digitsStart = at;
  let magnitude = 0;
  for (; at < end; at++) {
    const byte = bytes[at];
    if (byte === BLANK && syntax.blanks !== "zero") {
      if (syntax.blanks === "refuse") return Found.InnerBlank;
      continue;
    }
    const digit = byte === BLANK ? 0 : digitValue(byte);
    if (digit >= radix) return starsOrJunk(bytes, start, end);
    magnitude = magnitude * radix + digit;
  }
  if (magnitude <= Number.MAX_SAFE_INTEGER) {
    out.value = negative ? 0 - magnitude : magnitude;
    return Found.Value;
  }
  if (magnitude === Infinity) return Found.TooLarge;
  const digits = byteString(bytes, digitsStart, end).replace(/ /g, syntax.blanks === "zero" ? "0" : "");
  let value = BigInt(BIGINT_PREFIX[radix] + digits);
  // B, O and Z show the bits of an integer(8), so the top one is the sign.
  if (radix !== 10 && value < 2n ** 64n) value = BigInt.asIntN(64, value);
  if (negative) value = -value;
  out.value = Number.isSafeInteger(Number(value)) ? Number(value) : value;
  return Found.Value;
}

function digitValue(byte: number): number {
  if (isDigit(byte)) return byte & 0xf;
  const letter = (byte | 0x20) - 0x61;
  return letter >= 0 && letter < 6 ? letter + 10 : 16;
}

/** The field's text, or undefined where Fortran prints asterisks. */
export function encodeInteger(value: number | bigint, style: IntegerStyle): string | undefined {
  const { radix, width, minimumDigits = 1 } = style;
  const integer = Number.isSafeInteger(value) && (radix === 10 || value >= 0) ? value : BigInt(value);
  if (Number(integer) === 0 && minimumDigits === 0) return " ".repeat(width || 1);
  if (radix !== 10 && integer < -(2 ** 63)) return undefined;
  const shown = integer >= 0 ? integer : radix === 10 ? -integer : BigInt.asUintN(64, BigInt(integer));
  const sign = radix !== 10 ? "" : integer < 0 ? "-" : style.plus ? "+" : "";
  const text = sign + shown.toString(radix).toUpperCase().padStart(minimumDigits, "0");
  return width === 0 || text.length <= width ? text.padStart(width) : undefined;
}

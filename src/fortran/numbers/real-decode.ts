import { BLANK, byteString, holdsOnly, isDigit, isSign, MINUS, POINT, ZERO } from "../../core/bytes/ascii.js";
import { timesPowerOfTen } from "../../core/bytes/powers.js";
import { decimalOf, doubleOf } from "./decimal.js";
import { Found, type Syntax, starsOrJunk } from "./syntax.js";

/** gfortran refuses an exponent of five digits. */
const LARGEST_EXPONENT = 9999;
const [LETTER_D, LETTER_E, LETTER_Q] = [0x64, 0x65, 0x71];
const LOWER_CASE = 0x20;

/** Reads the real in `bytes[start..end)` into `out[index]`, correctly rounded. */
export function decodeReal(
  bytes: Uint8Array,
  start: number,
  end: number,
  syntax: Syntax,
  out: Float64Array,
  index: number,
): Found {
  let at = start;
  while (at < end && bytes[at] === BLANK) at++;
  if (at >= end) return Found.Blank;
  if (syntax.blanks === "refuse") while (bytes[end - 1] === BLANK) end--;
  const negative = bytes[at] === MINUS;
  if (isSign(bytes[at])) at++;

  const mantissaStart = at;
  let mantissa = 0;
  let digitsBeforePoint = -1;
  // Digits, a point and digits go through loops of their own. The loop after them takes blanks and whatever else is there.
  for (; at < end && isDigit(bytes[at]); at++) mantissa = mantissa * 10 + (bytes[at] & 0xf);
  let digits = at - mantissaStart;
  if (at < end && bytes[at] === syntax.point) {
    digitsBeforePoint = digits;
    for (at++; at < end && isDigit(bytes[at]); at++) mantissa = mantissa * 10 + (bytes[at] & 0xf);
    digits = at - mantissaStart - 1;
  }
  for (; at < end; at++) {
    const byte = bytes[at];
    if (isDigit(byte) || (byte === BLANK && syntax.blanks === "zero")) {
      mantissa = mantissa * 10 + (byte & 0xf);
      digits++;
    } else if (digitsBeforePoint < 0 && (byte === syntax.point || (byte === POINT && syntax.dialect !== "token"))) {
      digitsBeforePoint = digits;
    } else if (byte !== BLANK) break;
    else if (syntax.blanks === "refuse") return Found.InnerBlank;
  }

  const exponent = at < end ? exponentIn(bytes, at, end, syntax, digitsBeforePoint >= 0) : -syntax.scale;
  if (Number.isNaN(exponent)) return decodeWord(bytes, start, end, syntax, out, index);
  if (digits === 0 && syntax.dialect !== "fortran") return Found.Junk;
  const power = exponent - (digitsBeforePoint < 0 ? syntax.decimals : digits - digitsBeforePoint);

  let magnitude = mantissa < 2 ** 53 && syntax.rounding === "nearest" ? timesPowerOfTen(mantissa, power) : Number.NaN;
  if (Number.isNaN(magnitude)) {
    const text = byteString(bytes, mantissaStart, at).replace(/ /g, syntax.blanks === "zero" ? "0" : "");
    magnitude = doubleOf(decimalOf(text.replace(/\D/, ""), power), syntax.rounding, negative);
  }
  // gfortran reads a sign with nothing after it as +0.
  out[index] = negative && (magnitude > 0 || !holdsOnly(BLANK, bytes, mantissaStart, end)) ? -magnitude : magnitude;
  return Found.Value;
}

/** The exponent that fills `bytes[at..end)`, or NaN if that is not one. */
function exponentIn(bytes: Uint8Array, at: number, end: number, syntax: Syntax, hasPoint: boolean): number {
  const letter = bytes[at] | LOWER_CASE;
  const isToken = syntax.dialect === "token";
  if (letter === LETTER_E || letter === LETTER_D || (letter === LETTER_Q && !isToken)) {
    at++;
    while (at < end && bytes[at] === BLANK) at++;
  } else if (!isSign(bytes[at])) {
    return Number.NaN;
  } else if (isToken && !(hasPoint && end - at === 4 && bytes[at + 1] !== ZERO)) {
    // WRITE leaves out the letter only to make room for a third digit.
    return Number.NaN;
  }
  const negative = bytes[at] === MINUS;
  if (at < end && isSign(bytes[at])) at++;
  if (at >= end) return Number.NaN;
  let exponent = 0;
  for (; at < end; at++) {
    const byte = bytes[at];
    if (isDigit(byte) || (byte === BLANK && syntax.blanks === "zero")) exponent = exponent * 10 + (byte & 0xf);
    else if (byte !== BLANK || syntax.blanks === "refuse") return Number.NaN;
  }
  if (exponent > LARGEST_EXPONENT) return Number.NaN;
  return negative ? -exponent : exponent;
}

function decodeWord(
  bytes: Uint8Array,
  start: number,
  end: number,
  syntax: Syntax,
  out: Float64Array,
  index: number,
): Found {
  const text = byteString(bytes, start, end).trimStart();
  const read = syntax.blanks === "zero" ? text.replaceAll(" ", "0") : text.trimEnd();
  const word = /^([+-]?) *(?:(inf|infinity)|nan *(?:\([a-z\d ]*\)0*)?)$/i.exec(read);
  if (!word) return starsOrJunk(bytes, start, end);
  out[index] = word[2] ? (word[1] === "-" ? -Infinity : Infinity) : Number.NaN;
  return Found.Value;
}

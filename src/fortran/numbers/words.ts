/** Whether a word is a number, or stands in for one. */

import { COMMA, putAscii } from "../../core/bytes/ascii.js";
import { decodeReal } from "./real-decode.js";
import { Found, TOKEN_SYNTAX } from "./syntax.js";

export const STARS = /^\*+$/;

/** How R, spreadsheets and databases spell a missing number. */
export const MISSING_WORD = /^(NA|N\/A|n\/a|#N\/A|NULL|null)$/;

const LONGEST_NUMBER = 400;
const scratch = { bytes: new Uint8Array(LONGEST_NUMBER), value: new Float64Array(1) };
const COMMA_SYNTAX = { ...TOKEN_SYNTAX, point: COMMA };

/** Whether the reader takes this word for a number, with a point or a decimal comma. */
export function isNumber(text: string): boolean {
  if (text.length <= LONGEST_NUMBER && /^[-+]?\d+(\.\d*([eE][-+]\d\d)?)?$/.test(text)) return true;
  if (text.startsWith(TRUE_MINUS)) return isNumber(withPlainMinus(text));
  if (text.length > LONGEST_NUMBER || !/^[-+.,\dnNiI][!-~]*$/.test(text)) return false;
  const end = putAscii(text, scratch.bytes, 0);
  const syntax = text.includes(",") ? COMMA_SYNTAX : TOKEN_SYNTAX;
  return decodeReal(scratch.bytes, 0, end, syntax, scratch.value, 0) === Found.Value;
}

/** What people put where a number is lacking. */
export function isPlaceholder(text: string): boolean {
  return /^(-+|\.+|\?+|\*+|\/+|_+|n\/?a|n\.[ad]\.|#N\/A|null|nil|missing)$/i.test(text);
}

/** A number, a date, a time or the like: something that no name looks like. */
export function isFigure(text: string): boolean {
  if (text.startsWith(TRUE_MINUS)) return isFigure(withPlainMinus(text));
  return /^[-+<>~]?[.,]?\d|^\([\d.]+\)$/.test(text) || isNumberLike(text);
}

/** A number, Fortran's asterisks, or several of them that touch. */
export function isNumberLike(text: string): boolean {
  return isNumber(text) || STARS.test(text) || isTouching(text);
}

/** Such as `3.0-0.9999` or `0.0000183.8772********`, but not a date, a range or a version. */
export function isTouching(text: string): boolean {
  if (!/^[-+.*\d][-+.*\deE]*$/.test(text) || isNumber(text)) return false;
  return /\d\*\*|\*\*[-.\d]|\.\d*(e[-+]\d\d?)?-\d*\.|\.\d{5,}\.|e[-+]\d{3,}\./i.test(text);
}

export function numberOf(text: string): number {
  return Number(
    withPlainMinus(text)
      .replace(/d|(?<=\d)(?=[+-])/i, "e")
      .replace(",", ".")
      .replace(/inf(inity)?/i, "Infinity"),
  );
}

/** U+2212 in UTF-8, a character for each byte. */
const TRUE_MINUS = "\xe2\x88\x92";

export function withPlainMinus(text: string): string {
  return text.includes(TRUE_MINUS) ? text.replaceAll(TRUE_MINUS, "-") : text;
}

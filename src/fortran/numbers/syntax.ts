import { BLANK, holdsOnly, POINT, STAR } from "../../core/bytes/ascii.js";

export type Rounding = "nearest" | "compatible" | "up" | "down" | "zero";

/** How the text of a number is read. */
export interface Syntax {
  /** The decimals implied where the text has no point. */
  decimals: number;
  /** The `kP` in force. */
  scale: number;
  point: number;
  /** What a blank inside a number means. */
  blanks: "ignore" | "zero" | "refuse";
  rounding: Rounding;
  /**
   * `fortran` takes all that READ takes, so that `-` and `.` are zero. `table` wants a digit.
   * `token` is for text with no format, where `2004-07` is a date and not 2004E-07.
   */
  dialect: "fortran" | "table" | "token";
}

export const TOKEN_SYNTAX: Syntax = {
  decimals: 0,
  scale: 0,
  point: POINT,
  blanks: "refuse",
  rounding: "nearest",
  dialect: "token",
};

/** What a field turned out to hold. */
export const Found = { Value: 0, Blank: 1, Stars: 2, Junk: 3, InnerBlank: 4, TooLarge: 5 } as const;
export type Found = (typeof Found)[keyof typeof Found];

/** Tells Fortran's overflow mark from junk, in a field that is not blank. */
export function starsOrJunk(bytes: Uint8Array, start: number, end: number): Found {
  while (bytes[start] === BLANK) start++;
  while (bytes[end - 1] === BLANK) end--;
  return holdsOnly(STAR, bytes, start, end) ? Found.Stars : Found.Junk;
}

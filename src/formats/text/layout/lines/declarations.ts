/** What headers of no known dialect declare, in the usual ways. */

import { isFigure, isNumber, numberOf } from "../../../../fortran/numbers/words.js";
import type { Line } from "./sample.js";

const MISSING_KEY =
  /^[\s#/*!%"]*(missing([ _-]?(data|values?|flag|code|indicator))*|bad[ _-]?(flag|values?|data)|null([ _]?value)?|no[ _-]?data([ _]?value)?|_?fill([ _-]?value)?|undef(ined)?|(below|above)_detection_limit)(\s*[:=]|\.?\s|,)\s*/i;
/** After these keys any number is a code. After the others it may be a count, unless it looks like a code. */
const SURE_KEY = /_(value|flag)|fillvalue/i;

/** Whether programs use this number for a missing one: nines, a huge number, or a negative one. */
export function isFillLike(word: string): boolean {
  return isNumber(word) && (/^-|^\+?9\.?9/.test(word) || Math.abs(numberOf(word)) >= 1e20);
}

/** The numbers at the start of a list such as `-999 or -9 (see below)`. What follows them is a remark. */
export function leadingNumbers(text: string): string[] {
  const words = text.split(/[\s,;"]+/).filter((word) => word !== "" && !/^(or|and)$/i.test(word));
  const other = words.findIndex((word) => !isNumber(word));
  return other < 0 ? words : words.slice(0, other);
}

/** The missing values that a line gives under one of the usual keys. */
export function declaredMissing({ text }: Line): number[] {
  const [key] = MISSING_KEY.exec(text) ?? [];
  const words = key === undefined ? [] : leadingNumbers(text.slice(key.length));
  return words
    .filter((word) => SURE_KEY.test(key ?? "") || isFillLike(word))
    .map(numberOf)
    .filter(Number.isFinite);
}

/** The one line that gives each column's width and type below the names, such as `5s 10d 8n`. */
export function findTypesLine(lines: readonly Line[]): { line: Line; isText: boolean[] } | undefined {
  const wordsIn = ({ text }: Line): string[] => text.trim().split(/[\s,;|]+/);
  const found = lines.filter(({ text }) => /^\s*(\d+[sdn]([\s,;|]+|$)){2,}$/i.test(text));
  const names = found.length === 1 ? lines[lines.indexOf(found[0]) - 1] : undefined;
  if (!names || wordsIn(names).some(isFigure)) return undefined;
  return { line: found[0], isText: wordsIn(found[0]).map((word) => /s$/i.test(word)) };
}

/** About the length of a sentence, in bytes. */
const NEAR = 100;

/** The numbers that prose seems to call missing, which is too loose to act on. */
export function numbersCalledMissing(text: string): string[] {
  // A number far from the word, as in a long line of settings, has nothing to do with it.
  const near = Array.from(
    text.matchAll(/missing|fill.?value|no.?data|undef|bad.?(value|flag)|invalid/gi),
    ({ index }) => text.slice(Math.max(index - NEAR, 0), index + NEAR),
  );
  return (
    near
      .join(" ")
      .match(/-?(?<![\w.])(9{2,}(\.\d+)?|9\.9+(e\+?\d+)?|1(\.0*)?e\+?[23]\d)(?!\w)|(?<![\w.])-\d+(\.\d+)?(?!\w)/gi) ??
    []
  );
}

/** Tells rows from the other lines after a header. The layout and the reader both ask here, so they agree. */

import { byteString } from "../../../../core/bytes/ascii.js";
import { decodeText, utf8Bytes, wordsOf } from "../../../../core/bytes/text.js";
import type { LineRules } from "../layout.js";
import { givesFields, type LayoutOptions, patternOf } from "../options.js";
import type { Line } from "./sample.js";
import { lineWith } from "./sample.js";

/** Lines that differ only in their spacing and their numbers, such as a page's, have the same key. */
export function keyOf(text: string): string {
  return wordsOf(text).replace(/(?<![\w.])\d[\d.]*/g, "0");
}

/** The rules that the caller's options give. */
export function rulesOf({ comment, match }: LayoutOptions): Pick<LineRules, "comment" | "match"> {
  const pattern = match === undefined ? undefined : patternOf(match);
  return {
    ...(comment !== undefined && { comment: byteString(utf8Bytes(comment)) }),
    ...(pattern && { match: { source: pattern.source, flags: pattern.flags } }),
  };
}

/** Where the caller's comment starts: first on its line or, after separated values, behind a blank and outside quotes. */
export function commentStart(text: string, comment: string, followsValues: boolean): number {
  for (let at = text.indexOf(comment); at >= 0; at = text.indexOf(comment, at + 1)) {
    const before = text.slice(0, at);
    if (before.trim() === "") return 0;
    if (!followsValues) break;
    if (/[ \t]$/.test(before) && before.split('"').length % 2 === 1) return before.trimEnd().length;
  }
  return -1;
}

/** Whether the caller's `comment` and `match` let a line be a row. */
export function callerAllows(options: LayoutOptions): (line: Line) => boolean {
  const { comment, match } = rulesOf(options);
  const pattern = match && new RegExp(match.source, match.flags);
  return ({ text, bytes }) =>
    (comment === undefined || commentStart(text, comment, false) < 0) && (!pattern || pattern.test(decodeText(bytes)));
}

/** The row without the caller's comment after its values. */
export function beforeComment(line: Line, options: LayoutOptions): Line {
  const { comment } = rulesOf({ comment: options.comment });
  const at = comment === undefined || givesFields(options) ? -1 : commentStart(line.text, comment, true);
  return at > 0 ? lineWith(line, line.text.slice(0, at)) : line;
}

/** Dashes that the caller calls missing make a row, and not a rule. */
export function isRowOfNulls(text: string, missing: readonly string[]): boolean {
  const words = text.split(/[\s,;|]+/).filter(Boolean);
  return words.length > 0 && words.every((word) => missing.includes(word));
}

/** Whether the line is one of the header's again: `exactly`, or with other `numbers`. */
export function isRepeat(
  text: string,
  { repeats, titles }: Pick<LineRules, "repeats" | "titles">,
): "exactly" | "numbers" | undefined {
  if (repeats?.includes(wordsOf(text))) return "exactly";
  return titles?.length && titles.includes(keyOf(text)) ? "numbers" : undefined;
}

/** The mark that may make this line a comment. `%` and `!` also start names, so they need a blank after them. */
export function leadingMark(text: string): string | undefined {
  return /^(?:[:;]|\s*#(?!N\/A)|[%!](?=[\s%!]|$))/.exec(text)?.[0].trim();
}

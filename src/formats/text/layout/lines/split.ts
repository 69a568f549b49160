/** Splits a row that has no format into its values. */

import { APOSTROPHE, BAR, BLANK, COMMA, QUOTE, skipBlanks, TAB, trimmedEnd } from "../../../../core/bytes/ascii.js";
import type { Separator } from "../../../../core/header.js";
import { isByBlanks } from "../../../../core/header.js";
import { spend } from "./budget.js";
import type { Line } from "./sample.js";

/**
 * Puts the start and end of up to `most` values into `cells` from `offset` on, and returns how many there are.
 * Quotes stay inside a value's range. Empty cells at the end of the row are counted.
 */
export function splitRow(
  bytes: Uint8Array,
  start: number,
  end: number,
  separator: Separator,
  cells: Int32Array,
  offset: number,
  most: number,
): number {
  const byBlanks = isByBlanks(separator);
  if (separator === "||") [start, end] = insideBars(bytes, start, end);
  const mark = separator === " " ? -1 : separator.charCodeAt(0);
  let count = 0;
  for (let at = start; ; count++) {
    while (at < end && bytes[at] !== mark && (bytes[at] === BLANK || bytes[at] === TAB)) at++;
    if (byBlanks && at >= end) return count;
    const first = at;
    at = quotedEnd(bytes, at, end, mark, byBlanks);
    while (at < end && bytes[at] !== mark && !(byBlanks && (bytes[at] === BLANK || bytes[at] === TAB))) at++;
    if (count < most) {
      cells[offset + 2 * count] = first;
      cells[offset + 2 * count + 1] = trimmedEnd(bytes, first, at);
    }
    if (byBlanks) at = skipBlanks(bytes, at, end);
    if (at < end && bytes[at] === mark) at++;
    else if (!byBlanks) return count + 1;
  }
}

function insideBars(bytes: Uint8Array, start: number, end: number): [number, number] {
  const [first, last] = [skipBlanks(bytes, start, end), trimmedEnd(bytes, start, end)];
  return [bytes[first] === BAR ? first + 1 : start, bytes[last - 1] === BAR && last > first + 1 ? last - 1 : end];
}

/** Whether a line of CSV ends inside a quoted cell, given whether it starts inside one. */
export function endsInQuotes(
  bytes: Uint8Array,
  separator: Separator,
  startsInside: boolean,
  start = 0,
  end: number = bytes.length,
): boolean {
  const mark = separator.charCodeAt(0);
  let isInside = startsInside;
  for (let at = start; at < end; at++) {
    if (bytes[at] !== QUOTE) continue;
    if (isInside && at + 1 < end && bytes[at + 1] === QUOTE) at++;
    else if (isInside) isInside = false;
    else {
      let before = at - 1;
      while (before >= start && bytes[before] === BLANK) before--;
      isInside = before < start || bytes[before] === mark;
    }
  }
  return isInside;
}

/** Where a quoted value ends, or `start` if there is none. Only Fortran's own separators allow apostrophes. */
function quotedEnd(bytes: Uint8Array, start: number, end: number, mark: number, byBlanks: boolean): number {
  const quote = bytes[start];
  if (quote !== QUOTE && !(quote === APOSTROPHE && byBlanks)) return start;
  for (let at = start + 1; at < end; at++) {
    if (bytes[at] !== quote) continue;
    const next = at + 1 < end ? bytes[at + 1] : BLANK;
    if (next === quote) at++;
    else return next === mark || next === COMMA || next === BLANK || next === TAB ? at + 1 : start;
  }
  return start;
}

export function isQuoted(bytes: Uint8Array, start: number, end: number, byBlanks: boolean): boolean {
  const opens = bytes[start] === QUOTE || (byBlanks && bytes[start] === APOSTROPHE);
  return opens && end - start >= 2 && bytes[end - 1] === bytes[start];
}

/** Whether the range is one quoted value, and not several. */
export function isOneValue(bytes: Uint8Array, start: number, end: number): boolean {
  return quotedEnd(bytes, start, end, -1, true) === end;
}

export interface Token extends Stretch {
  /** Without its quotes. */
  text: string;
  quoted: boolean;
}

/** Enough to see that a row is past the limit on columns. */
const MOST_TOKENS = 20_001;
let ranges: Int32Array | undefined;

export function tokensOf({ bytes, text }: Line, separator: Separator): Token[] {
  ranges ??= new Int32Array(2 * MOST_TOKENS);
  const count = Math.min(splitRow(bytes, 0, bytes.length, separator, ranges, 0, MOST_TOKENS), MOST_TOKENS);
  spend(1 + count + (bytes.length >> 4));
  const tokens: Token[] = [];
  const byBlanks = isByBlanks(separator);
  for (let index = 0; index < count; index++) {
    const start = ranges[2 * index];
    const end = ranges[2 * index + 1];
    const quoted = isQuoted(bytes, start, end, byBlanks);
    const inner = quoted ? text.slice(start + 1, end - 1).replaceAll(text[start].repeat(2), text[start]) : undefined;
    tokens.push({ start, end, text: inner ?? text.slice(start, end), quoted });
  }
  return tokens;
}

/** Drops the empty cells that a trailing comma or a spreadsheet leaves. */
export function withoutEmptyEnd(tokens: Token[]): Token[] {
  return tokens.slice(0, tokens.findLastIndex(({ start, end }) => end > start) + 1);
}

/** Whether a word among values starts a remark that runs to the end of the line. */
export function opensRemark(word: string): boolean {
  return word[0] === "!" || word === "#";
}

/** A row's values, without any remark after them. */
export function valuesIn(line: Line, separator: Separator): Token[] {
  const tokens = tokensOf(line, separator);
  const isRemark = ({ text, quoted }: Token, index: number): boolean => index > 0 && !quoted && opensRemark(text);
  const remark = isByBlanks(separator) ? tokens.findIndex(isRemark) : -1;
  return remark < 0 ? tokens : tokens.slice(0, remark);
}

/** Bytes `start` to `end` of a line. */
export interface Stretch {
  /** The place at which it starts, from 0. */
  start: number;
  /** The place after its last byte or character. */
  end: number;
}

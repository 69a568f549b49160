/** The format `*`. With no descriptors to go by, each value's type comes from its text. */

import { utf8Bytes } from "../../core/bytes/text.js";
import { describe, FortableError } from "../../core/errors.js";
import { enforce } from "../../core/limits.js";
import { Found, TOKEN_SYNTAX } from "../numbers/syntax.js";
import type { FieldValue } from "./descriptors.js";
import type { RecordOptions } from "./read-field.js";
import { finish } from "./read-record.js";
import { decodeValue } from "./value.js";

const REPEAT = /(\d+)\*/y;
const BARE = /[^\s,/]*/y;

export function readList(text: string, { count = Infinity }: RecordOptions): FieldValue[] {
  const { values, end } = scanList(text, 0, count);
  return values.length < count && count < Infinity ? finish(values, count, placeIn(text, end)) : values;
}

/** Up to `count` values from the place `from` on, and where they end. There are fewer only if the text ends. */
export function scanList(text: string, from: number, count: number): { values: FieldValue[]; end: number } {
  const values: FieldValue[] = [];
  let at = from;
  let wantsValue = true;
  const matchHere = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };

  while (values.length < count) {
    while (/\s/.test(text.charAt(at))) at++;
    if (at === text.length) break;
    // READ leaves the rest of its list as it was.
    if (text[at] === "/")
      return { values: count === Infinity ? values : values.concat(Array(count - values.length).fill(null)), end: at };
    if (text[at] === ",") {
      if (wantsValue) values.push(null);
      wantsValue = true;
      at++;
      continue;
    }
    const start = at;
    const repeat = Number(matchHere(REPEAT)?.[1] ?? 1);
    if (repeat === 0) throw new FortableError("BAD_VALUE", "a repeat count must be 1 or more", placeIn(text, start));
    if (repeat > 1) enforce("fields", values.length + repeat);
    let value: FieldValue;
    if (text[at] === "'" || text[at] === '"') ({ value, at } = readQuoted(text, at));
    else value = bareValue(matchHere(BARE)?.[0] ?? "");
    for (let turn = 0; turn < repeat && values.length < count; turn++) values.push(value);
    wantsValue = false;
  }
  return { values, end: at };
}

function readQuoted(text: string, start: number): { value: string; at: number } {
  const delimiter = text[start];
  let close = text.indexOf(delimiter, start + 1);
  while (close >= 0 && text[close + 1] === delimiter) close = text.indexOf(delimiter, close + 2);
  if (close < 0) throw new FortableError("BAD_VALUE", `the text has no closing ${delimiter}`, placeIn(text, start));
  const inner = text.slice(start + 1, close).replaceAll(delimiter + delimiter, delimiter);
  return { value: inner.replace(/\r?\n/g, ""), at: close + 1 };
}

function bareValue(word: string): FieldValue {
  if (word === "") return null;
  if (/^\.?(t|true|f|false)\.?$/i.test(word)) return /^\.?t/i.test(word);
  const bytes = utf8Bytes(word);
  // A point makes `1.5-3` a real; without one, `2004-07` is more likely a date.
  const syntax = /\.|q/i.test(word) ? { ...TOKEN_SYNTAX, dialect: "table" as const } : TOKEN_SYNTAX;
  const { found, value } = decodeValue(bytes, 0, bytes.length, /^[+-]?\d{16,}$/.test(word) ? "i" : "f", syntax);
  return found === Found.Value || found === Found.Stars ? value : word;
}

function placeIn(text: string, at: number): { line: number; column: number } {
  const lines = text.slice(0, at).split("\n");
  return { line: lines.length, column: utf8Bytes(lines[lines.length - 1]).length + 1 };
}

/** Text that `read *` takes back with the same values. Unlike gfortran's own, it quotes text and pads nothing. */
export function writeList(values: readonly unknown[]): string {
  return Array.from(values, (value, index) => ` ${listItem(value, index)}`).join("");
}

function listItem(value: unknown, index: number): string {
  if (value === null) return "1*";
  if (typeof value === "boolean") return value ? "T" : "F";
  if (typeof value === "bigint") return String(value);
  if (typeof value === "number") {
    if (Object.is(value, -0)) return "-0.0";
    return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
  }
  if (typeof value === "string" && !/[\r\n]/.test(value)) return `"${value.replaceAll('"', '""')}"`;
  const wanted = "a number, one line of text, true, false or null";
  throw new FortableError("BAD_TYPE", `value ${index + 1} is ${describe(value)}, but * takes ${wanted}`);
}

/** What single header lines say: a format, missing values and `Key: value`. */

import { FortableError, placed } from "../../../../core/errors.js";
import { parseItems } from "../../../../fortran/format/parse.js";
import { isNumber, numberOf } from "../../../../fortran/numbers/words.js";
import type { Line } from "./sample.js";

/** The format on a `format:`, `format=` or bare `(…)` line. */
export function formatIn(text: string): string | undefined {
  const start = /^\s*(format\s*[:=]?\s*)?['"]?\(/i.exec(text);
  const close = text.lastIndexOf(")");
  if (!start || close < start[0].length) return undefined;
  const isBare = start[1] === undefined;
  return isBare && text.slice(close + 1).trim() !== "" ? undefined : text.slice(start[0].length - 1, close + 1);
}

/** The same behind a comment's mark, or after the word `format` anywhere in a line. */
export function formatInComment(text: string): string | undefined {
  const keyed = /\bformat\b[^()]*(\(.*\))/i.exec(text.slice(0, 10_000))?.[1];
  return formatIn(text.replace(/^\s*[#!;%*]+/, "")) ?? keyed;
}

/** From here up, a number alone on the line before the format can only be the missing value. */
const HUGE = 1e20;

export function missingIn(text: string, beforeFormat: boolean): number[] | undefined {
  const keyed = /^[\s"]*missing(?:[ _]values?)?\s*[:=]([^!]*)/i.exec(text)?.[1];
  const bang = text.indexOf("!");
  const words = (keyed ?? (bang < 0 ? text : text.slice(0, bang))).split(/[\s,;"]+/).filter(Boolean);
  const firstOther = words.findIndex((word) => !isNumber(word));
  const numbers = (firstOther < 0 ? words : words.slice(0, firstOther)).map(numberOf).filter(Number.isFinite);
  if (numbers.length === 0) return undefined;
  if (keyed !== undefined || (firstOther < 0 && bang >= 0 && /missing/i.test(text))) return numbers;
  return beforeFormat && words.length === 1 && Math.abs(numbers[0]) >= HUGE ? numbers : undefined;
}

export function entriesIn(lines: readonly string[]): Record<string, string> {
  const entries = new Map<string, string>();
  for (const line of lines) {
    const match = /^([^:]{1,80}):(?!\/\/)(.*)$/.exec(line.replace(/^#+/, "").trim());
    if (match && /^[a-zA-Z\xc0-\uffff]/.test(match[1]) && !entries.has(match[1].trim()))
      entries.set(match[1].trim(), match[2].trim());
  }
  return Object.fromEntries(entries);
}

/** A keyed format before a bare one. Prose in brackets is passed over, but a format past a limit is refused. */
export function findFormat(header: readonly Line[], find = formatIn): { format: string; line: Line } | undefined {
  const lines = header.toReversed();
  for (const line of [...lines.filter(({ text }) => /^[\s#]*format/i.test(text)), ...lines]) {
    const format = find(line.text);
    if (format === undefined) continue;
    try {
      parseItems(format);
      return { format, line };
    } catch (error) {
      if (!(error instanceof FortableError) || error.code === "LIMIT") throw placed(error, { line: line.index + 1 });
    }
  }
  return undefined;
}

/** The missing values that these lines state, and the last line that states one. */
export function findMissing(header: readonly Line[], formatLine: Line | undefined): { missing: number[]; line?: Line } {
  const byLine = header.map(({ text }, at) => missingIn(text, !!formatLine && header[at + 1] === formatLine));
  return {
    missing: [...new Set(byLine.flatMap((numbers) => numbers ?? []))],
    line: header[byLine.findLastIndex(Boolean)],
  };
}

/** What single header lines say: counts, format, missing values and `Key: value`. */
import { isNumber, numberOf } from "./numbers.js";

/** The format on a `format:`, `format=` or bare `(…)` line. */
export function formatIn(text: string): string | undefined {
  const start = /^\s*(format\s*[:=]?\s*)?['"]?\(/i.exec(text);
  const close = text.lastIndexOf(")");
  if (!start || close < start[0].length) return undefined;
  const isBare = start[1] === undefined;
  return isBare && text.slice(close + 1).trim() !== "" ? undefined : text.slice(start[0].length - 1, close + 1);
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
    const match = /^([^:]{1,80}):(?!\/\/)(.*)$/.exec(line.trim());
    if (match && /^[a-zA-Z\xc0-\uffff]/.test(match[1]) && !entries.has(match[1].trim()))
      entries.set(match[1].trim(), match[2].trim());
  }
  return Object.fromEntries(entries);
}

/** The separator named by the line that Excel allows above a CSV file. */
export function separatorIn(text: string): "," | ";" | "\t" | undefined {
  return /^"?sep=([,;\t])"?[,;\t ]*$/i.exec(text)?.[1] as "," | ";" | "\t" | undefined;
}

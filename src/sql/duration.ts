import { describe, FortableError } from "../core/errors.js";
import { DAY } from "../core/time.js";

const UNITS: [spelling: RegExp, name: string, milliseconds: number][] = [
  [/^(ms|milliseconds?)$/, "milliseconds", 1],
  [/^(s|secs?|seconds?)$/, "seconds", 1000],
  [/^(mins?|minutes?)$/, "minutes", 60_000],
  [/^(h|hrs?|hours?)$/, "hours", 3_600_000],
  [/^(d|days?)$/, "days", DAY],
  [/^(w|weeks?)$/, "weeks", 7 * DAY],
  [/^(mo|months?)$/, "months", Number.NaN],
  [/^(y|yrs?|years?)$/, "years", Number.NaN],
];

export interface Duration {
  count: number;
  unit: string;
  sql: string;
  /** NaN for months and years, which have no fixed length. */
  milliseconds: number;
}

/** A bare `m` is refused, since it may be minutes or months. */
export function durationOf(text: unknown, option: string): Duration {
  const [, digits, word = ""] =
    (typeof text === "string" && /^\s*([+-]?\d{1,9}(?:\.\d{1,6})?|)\s*([a-z]+)\s*$/.exec(text.toLowerCase())) || [];
  const count = Number(digits || 1);
  const [, unit, length = 0] = UNITS.find(([spelling]) => spelling.test(word)) ?? [];
  if (!unit || (Number.isNaN(length) && !Number.isInteger(count)))
    throw new FortableError(
      "BAD_OPTION",
      `${option} is a length of time such as 30s, 10min, 1h, 1d, 1w, 1mo or 1y, not ${describe(text)}`,
    );
  return { count, unit, milliseconds: Math.round(1000 * count * length) / 1000, sql: `interval '${count} ${unit}'` };
}

import { describe, FortableError } from "../core/errors.js";

const UNITS: [RegExp, string][] = [
  [/^(ms|milliseconds?)$/, "milliseconds"],
  [/^(s|secs?|seconds?)$/, "seconds"],
  [/^(mins?|minutes?)$/, "minutes"],
  [/^(h|hrs?|hours?)$/, "hours"],
  [/^(d|days?)$/, "days"],
  [/^(w|weeks?)$/, "weeks"],
  [/^(mo|months?)$/, "months"],
  [/^(y|yrs?|years?)$/, "years"],
];

export interface Duration {
  count: number;
  unit: string;
  sql: string;
  /** Months and years have no fixed length. */
  isFixed: boolean;
}

/** A bare `m` is refused, since it may be minutes or months. */
export function durationOf(text: unknown, option: string): Duration {
  const [, digits, word = ""] =
    (typeof text === "string" && /^\s*([+-]?\d{1,9}(?:\.\d{1,6})?|)\s*([a-z]+)\s*$/.exec(text.toLowerCase())) || [];
  const [count, unit] = [Number(digits || 1), UNITS.find(([spelling]) => spelling.test(word))?.[1]];
  const isFixed = unit !== "months" && unit !== "years";
  if (!unit || (!isFixed && !Number.isInteger(count)))
    throw new FortableError(
      "BAD_OPTION",
      `${option} is a length of time such as 30s, 10min, 1h, 1d, 1w, 1mo or 1y, not ${describe(text)}`,
    );
  return { count, unit, isFixed, sql: `interval '${count} ${unit}'` };
}

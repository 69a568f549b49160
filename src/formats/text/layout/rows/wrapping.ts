import { advice, option } from "../../../../core/hint.js";

/** Rows that go on over several lines, which show as a count of values that repeats. */

const MOST_LINES = 12;

export const WRAPPED_HINT = advice`for that, give a ${option("format")} with /`;

/** How many lines a row seems to take, from each line's number of values. */
export function linesPerRowIn(counts: readonly number[]): number {
  const repeats = (period: number): boolean =>
    counts.length >= 2 * period && counts.every((count, at) => count === counts[at % period]);
  const period = Array.from({ length: MOST_LINES }, (_, index) => index + 1).find(repeats) ?? 1;
  return counts.length >= 3 * period || counts[period - 1] < counts[0] ? period : 1;
}

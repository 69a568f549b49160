import { FortableError } from "../../../../core/errors.js";
import { advice, option } from "../../../../core/hint.js";

/** The work of a guess is counted in values that lines are split into, so that any sample is read or refused in about a second. */

export const LEAST_BUDGET = 2 ** 21;

/** A wide table's sample is larger, and so may take more. */
const PER_BYTE = 8;

const work = { done: 0, limit: Infinity };

export function workDone(): number {
  return work.done;
}

export function spend(count: number): void {
  work.done += count;
  if (work.done <= work.limit) return;
  throw new FortableError("NO_LAYOUT", "the lines are of too many kinds to find a table among them", {
    hint: advice`pick the rows with ${option("match")} or ${option("skipLines")}, and give their fields with ${option("format")}`,
  });
}

/** `guess` must not wait for anything, since the count is shared. */
export function withinBudget<Result>(sampleBytes: number, guess: () => Result): Result {
  const { limit } = work;
  work.limit = work.done + LEAST_BUDGET + PER_BYTE * sampleBytes;
  try {
    return guess();
  } finally {
    work.limit = limit;
  }
}

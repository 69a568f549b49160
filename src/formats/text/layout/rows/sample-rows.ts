/** Looks at as many rows as a plan needs, and no more. */

import type { RowPlan } from "../layout.js";
import { beforeComment, callerAllows } from "../lines/rules.js";
import type { Line, Resumable } from "../lines/sample.js";
import { isLive, type Sample } from "../lines/sample.js";
import type { LayoutOptions } from "../options.js";

export interface RowSample {
  /** The lines after the header that the caller allows, blank and commented ones too. */
  lines: Line[];
  /** Whether those are all the lines there are. */
  complete: boolean;
}

export interface SampleSize {
  rows: number;
  bytes: number;
}

export const SAMPLE_SIZES = {
  /** Enough rows to outvote a bad one, and few enough that a stream starts soon. */
  first: { rows: 32, bytes: 2 ** 13 },
  guessing: { rows: 256, bytes: 2 ** 17 },
  unsettled: { rows: 20_000, bytes: 2 ** 20 },
};

export function* sampleRows(
  sample: Sample,
  from: number,
  { rows, bytes }: SampleSize,
  options: LayoutOptions,
): Resumable<RowSample> {
  const allows = callerAllows(options);
  const lines = yield* sample.take(from, rows, bytes, (line) => isLive(line, ";") && allows(line));
  const complete = (yield* sample.line(from + lines.length)) === undefined;
  return { lines: lines.filter(allows).map((line) => beforeComment(line, options)), complete };
}

/** Plans again on more rows while types are guessed, or the plan asks for more. */
export function* planGrowing(
  look: (size: SampleSize) => Resumable<RowSample>,
  planOf: (seen: RowSample) => RowPlan,
): Resumable<{ plan: RowPlan; seen: Line[] }> {
  let seen = yield* look(SAMPLE_SIZES.first);
  let plan = planOf(seen);
  for (const size of [SAMPLE_SIZES.guessing, SAMPLE_SIZES.unsettled]) {
    const wantsMore = size === SAMPLE_SIZES.guessing ? plan.cells.some(({ guessed }) => guessed) : plan.unsettled;
    if (seen.complete || !wantsMore) continue;
    seen = yield* look(size);
    plan = planOf(seen);
  }
  return { plan, seen: seen.lines };
}

/** The first values from which a table's time is guessed. */

import type { Batch } from "../../core/batch.js";
import { namesOf } from "../../core/column.js";
import type { Schema } from "../../core/schema.js";
import type { TableSource } from "../../core/source.js";
import { valuesOf } from "../../core/vector.js";
import { namesUsed, type QueryOptions } from "../steps.js";
import { mayHoldTime } from "./guess/clues.js";
import { asksForTime, ownRecipe, TIME } from "./recipe.js";

const SAMPLE_ROWS = 256;

/** The columns whose first values a guess needs: none where no time is wanted, or the table has its own. */
export function columnsToSample(source: Omit<TableSource, "batches" | "close">, options: QueryOptions): number[] {
  const { columns, refused } = source;
  const isWanted =
    asksForTime(options) ||
    options.timeIfAny ||
    (namesUsed(options).includes(TIME) && !namesOf(columns).includes(TIME));
  if (!isWanted || (options.timeFrom === undefined && options.timeFormat === undefined && ownRecipe(source))) return [];
  const named = [options.timeFrom].flat();
  return [...columns.keys()].filter(
    (at) => !refused?.has(columns[at].name) && (mayHoldTime(columns[at], at) || named.includes(columns[at].name)),
  );
}

export function sampleOf({ columns }: Schema, indexes: readonly number[], batch: Batch | undefined): Schema["sample"] {
  return new Map(
    indexes.map((index, at) => [
      columns[index].name,
      batch ? valuesOf(batch.vectors[at], Math.min(batch.numRows, SAMPLE_ROWS)) : [],
    ]),
  );
}

/** The source with its sample, if the options call for one. */
export async function sampled<Source extends TableSource>(source: Source, options: QueryOptions): Promise<Source> {
  const indexes = columnsToSample(source, options);
  return indexes.length > 0 ? { ...source, sample: sampleOf(source, indexes, await source.peek?.(indexes)) } : source;
}

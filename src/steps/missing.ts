import type { Batch } from "../core/batch.js";
import { missingRange } from "../core/missing.js";
import { setNull, valuesOf } from "../core/vector.js";
import type { Missing } from "../formats/text/layout/layout.js";

/** Nulls the caller's missing values in a batch that was not decoded from text. The batch itself is left alone. */
export function withMissing(batch: Batch, missing: readonly Missing[]): Batch {
  const vectors = batch.vectors.map((vector, index) => {
    const { texts, numbers } = missing[index];
    if (vector.type === "logical" || (vector.type === "text" ? texts : numbers).length === 0) return vector;
    const ranges = numbers.map(missingRange);
    const nulled = { ...vector, validity: vector.validity?.slice() };
    for (const [row, value] of (valuesOf(vector, batch.numRows) as (string | number | bigint | null)[]).entries()) {
      const isMissing =
        typeof value === "string"
          ? texts.includes(value)
          : ranges.some(([least, most]) => value !== null && value >= least && value <= most);
      if (isMissing) setNull(nulled, row, batch.numRows);
    }
    return nulled;
  });
  return { ...batch, vectors };
}

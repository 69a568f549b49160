import type { LayoutOptions } from "../layout/options.js";
import { missingOption } from "../layout/options.js";
import type { Batch, BatchStream } from "../table/batch.js";
import { setNull, valueAt } from "../table/vector.js";

/** A missing value that has been through real*4 changes: 9.8765E+29 comes back as 9.8764E+29. */
const MISSING_TOLERANCE = 1e-4;
const TOLERANT_FROM = 1e20;

/** The least and the greatest number that stand for this missing value. */
export function missingRange(missing: number): [number, number] {
  const slack =
    Math.abs(missing) >= TOLERANT_FROM && Number.isFinite(missing) ? Math.abs(missing) * MISSING_TOLERANCE : 0;
  return [missing - slack, missing + slack];
}

/** Nulls missing values in a stream that was not decoded from text. */
export function withMissing(stream: BatchStream, options: LayoutOptions): BatchStream {
  if (options.missing === undefined) return stream;
  const missing = stream.columns.map(({ name }) => missingOption(options, name));
  async function* batches(): AsyncGenerator<Batch, void> {
    for await (const batch of stream.batches()) {
      for (const [index, vector] of batch.vectors.entries()) {
        const { texts, numbers } = missing[index];
        const ranges = numbers.map(missingRange);
        for (let row = 0; row < batch.numRows && vector.type !== "logical"; row++) {
          const value = valueAt(vector, row) as string | number | bigint | null;
          const isMissing =
            typeof value === "string"
              ? texts.includes(value)
              : ranges.some(([least, most]) => value !== null && value >= least && value <= most);
          if (isMissing) setNull(vector, row, batch.numRows);
        }
      }
      yield batch;
    }
  }
  return { ...stream, batches };
}

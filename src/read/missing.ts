import type { Batch, BatchStream } from "../table/batch.js";
import { setNull, valueAt } from "../table/vector.js";

/** GGG re-prints its missing value through real*4, so 9.8765E+29 comes back as 9.8764E+29. */
const MISSING_TOLERANCE = 1e-4;
const TOLERANT_FROM = 1e20;

/** The least and the greatest number that stand for this missing value. */
export function missingRange(missing: number): [number, number] {
  const slack =
    Math.abs(missing) >= TOLERANT_FROM && Number.isFinite(missing) ? Math.abs(missing) * MISSING_TOLERANCE : 0;
  return [missing - slack, missing + slack];
}

/** Nulls missing values in a stream that was not decoded from text. */
export function withMissing(
  stream: BatchStream,
  { numbers, texts }: { numbers: number[]; texts: string[] },
): BatchStream {
  if (numbers.length + texts.length === 0) return stream;
  const ranges = numbers.map(missingRange);
  async function* batches(): AsyncGenerator<Batch, void> {
    for await (const batch of stream.batches()) {
      for (const vector of batch.vectors) {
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

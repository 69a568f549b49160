/** One column's statistics, gathered in a single pass and constant memory. */
import { isNull, type Vector } from "../table/vector.js";

/** Twice the length of the longest sparkline. */
const BUCKETS = 64;

export class Summary {
  /** Values that are not null. */
  count = 0;
  nulls = 0;
  min: number | bigint | undefined;
  max: number | bigint | undefined;
  private finite = 0;
  private runningMean = 0;
  private squares = 0;
  /** The sum of the infinities, which decides the mean if there are any. */
  private infinities = 0;
  private rows = 0;
  private bucketRows = 1;
  private readonly sums = new Float64Array(BUCKETS);
  private readonly counts = new Float64Array(BUCKETS);

  add(vector: Vector, numRows: number): void {
    while (this.rows + numRows > BUCKETS * this.bucketRows) this.halveBuckets();
    for (let row = 0; row < numRows; row++) {
      if (isNull(vector, row)) {
        this.nulls++;
        continue;
      }
      this.count++;
      if (vector.type === "real" || vector.type === "integer") this.addNumber(vector.values[row], this.rows + row);
    }
    this.rows += numRows;
  }

  get mean(): number | undefined {
    return this.min === undefined ? undefined : this.infinities + this.runningMean;
  }

  /** Of the sample, dividing by n - 1. */
  get deviation(): number | undefined {
    if (this.infinities !== 0) return Number.NaN;
    return this.finite < 2 ? undefined : Math.sqrt(this.squares / (this.finite - 1));
  }

  /** The means of up to `length` equal stretches of the file; NaN where a stretch has no value. */
  trend(length: number): number[] {
    const used = this.min === undefined ? 0 : Math.ceil(this.rows / this.bucketRows);
    const points = Math.min(length, used);
    return Array.from({ length: points }, (_, point) => {
      const total = (values: Float64Array): number =>
        values
          .subarray(Math.floor((point * used) / points), Math.floor(((point + 1) * used) / points))
          .reduce((sum, value) => sum + value, 0);
      return total(this.sums) / total(this.counts);
    });
  }

  /** Welford's update, which keeps its digits where values are large and close together. NaN is passed over. */
  private addNumber(exact: number | bigint, row: number): void {
    const value = Number(exact);
    if (Number.isNaN(value)) return;
    if (this.min === undefined || exact < this.min) this.min = exact;
    if (this.max === undefined || exact > this.max) this.max = exact;
    if (!Number.isFinite(value)) {
      this.infinities += value;
      return;
    }
    const step = value - this.runningMean;
    this.runningMean += step / ++this.finite;
    this.squares += step * (value - this.runningMean);
    const bucket = Math.floor(row / this.bucketRows);
    this.sums[bucket] += value;
    this.counts[bucket]++;
  }

  private halveBuckets(): void {
    for (const values of [this.sums, this.counts]) {
      for (let bucket = 0; bucket < BUCKETS; bucket++)
        values[bucket] = (values[2 * bucket] ?? 0) + (values[2 * bucket + 1] ?? 0);
    }
    this.bucketRows *= 2;
  }
}

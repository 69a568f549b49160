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
  /** The two least and the two greatest distinct finite values. */
  private readonly least = [Infinity, Infinity];
  private readonly most = [-Infinity, -Infinity];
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

  /** An extreme such as -99.99 that stands apart from the other values, as an undeclared fill value does. */
  get suspectedFill(): number | undefined {
    const { least, most } = this;
    const isApart = ([extreme, next]: number[], far: number): boolean =>
      looksLikeFill(extreme) &&
      (!Number.isFinite(next) || Math.abs(extreme - next) > Math.abs(next - far) || extreme * next < 0);
    if (isApart(least, looksLikeFill(most[0]) ? most[1] : most[0]) && (least[0] < 0 || !Number.isFinite(least[1])))
      return least[0];
    return most[0] > 0 && isApart(most, least[0]) ? most[0] : undefined;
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
    const { least, most } = this;
    if (value < least[1] && value !== least[0])
      [least[0], least[1]] = [Math.min(value, least[0]), Math.max(value, least[0])];
    if (value > most[1] && value !== most[0]) [most[0], most[1]] = [Math.max(value, most[0]), Math.min(value, most[0])];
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

/** Nines, or one of the huge numbers that programs take for no value. */
function looksLikeFill(value: number): boolean {
  const digits = Math.abs(value)
    .toExponential()
    .replace(/\.|e.*/g, "");
  const size = Math.abs(value);
  return (
    (/^9{2,}$/.test(digits) && (size >= 99 || value <= -9.9)) ||
    /^-(7{4,}|8{4,}|32768|32767)$/.test(String(value)) ||
    (size >= 1e20 && size < Infinity && /^(1|98765|9969\d*|34028\d*)$/.test(digits))
  );
}

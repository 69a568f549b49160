/** One column's statistics, gathered in a single pass and constant memory. */
import { countNulls, hasBit, isNull, type Vector } from "../../core/vector.js";

/** Twice the length of the longest sparkline. */
const BUCKETS = 64;

export class Summary {
  /** Values that are not null. */
  count = 0;
  nulls = 0;
  /** The least and the greatest of 64-bit integers, which a double might round. */
  private longs: [bigint, bigint] | undefined;
  private readonly signsOfInfinity = new Set<number>();
  /** The two least and the two greatest distinct finite values. */
  private readonly least = Float64Array.of(Infinity, Infinity);
  private readonly most = Float64Array.of(-Infinity, -Infinity);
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
    const nulls = countNulls(vector, numRows);
    this.nulls += nulls;
    this.count += numRows - nulls;
    if (vector.type === "real" || vector.type === "integer") {
      const { values, validity } = vector;
      if (values instanceof BigInt64Array) this.addLongExtremes(vector, values, numRows);
      const reals =
        values instanceof Float64Array ? values : Float64Array.from(values.subarray(0, numRows) as Int32Array, Number);
      for (let row = 0; row < numRows; ) {
        const bucket = Math.floor((this.rows + row) / this.bucketRows);
        const end = Math.min(numRows, (bucket + 1) * this.bucketRows - this.rows);
        this.addReals(reals, nulls > 0 ? validity : undefined, row, end, bucket);
        row = end;
      }
    }
    this.rows += numRows;
  }

  get min(): number | bigint | undefined {
    return this.longs?.[0] ?? this.extreme(this.least[0], -1);
  }

  get max(): number | bigint | undefined {
    return this.longs?.[1] ?? this.extreme(this.most[0], 1);
  }

  /** An extreme such as -99.99 that stands apart from the other values, as an undeclared fill value does. */
  get suspectedFill(): number | undefined {
    const { least, most } = this;
    // A setting may well be 990 or 9900 in every row.
    if (least[0] === most[0] && /^990+$/.test(String(most[0]))) return undefined;
    const isApart = ([extreme, next]: Float64Array, far: number): boolean =>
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

  private extreme(finite: number, sign: number): number | undefined {
    if (this.signsOfInfinity.has(sign)) return sign * Infinity;
    return this.finite > 0 || this.signsOfInfinity.size > 0 ? finite : undefined;
  }

  private addLongExtremes(vector: Vector, values: BigInt64Array, numRows: number): void {
    for (let row = 0; row < numRows; row++) {
      if (isNull(vector, row)) continue;
      this.longs ??= [values[row], values[row]];
      if (values[row] < this.longs[0]) this.longs[0] = values[row];
      if (values[row] > this.longs[1]) this.longs[1] = values[row];
    }
  }

  /** Welford's update, which keeps its digits where values are large and close together. NaN is passed over. */
  private addReals(
    values: Float64Array,
    validity: Uint8Array | undefined,
    first: number,
    end: number,
    bucket: number,
  ): void {
    const { least, most } = this;
    let { finite, runningMean: mean, squares } = this;
    let sum = this.sums[bucket];
    for (let row = first; row < end; row++) {
      if (validity !== undefined && !hasBit(validity, row)) continue;
      const value = values[row];
      if (!(value >= least[1] && value <= most[1]) && !this.addExtreme(value)) continue;
      const step = value - mean;
      mean += step / ++finite;
      squares += step * (value - mean);
      sum += value;
    }
    this.counts[bucket] += finite - this.finite;
    [this.finite, this.runningMean, this.squares, this.sums[bucket]] = [finite, mean, squares, sum];
  }

  /** Says whether the value is finite. */
  private addExtreme(value: number): boolean {
    const { least, most } = this;
    if (!Number.isFinite(value)) {
      if (Number.isNaN(value)) return false;
      this.infinities += value;
      this.signsOfInfinity.add(Math.sign(value));
      return false;
    }
    if (value < least[1] && value !== least[0]) least.set([Math.min(value, least[0]), Math.max(value, least[0])]);
    if (value > most[1] && value !== most[0]) most.set([Math.max(value, most[0]), Math.min(value, most[0])]);
    return true;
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

/** Gathers one column's rows as a plain page: a bit for each row, and then the values that are not null. */
import { ByteBuffer } from "../../core/bytes/byte-buffer.js";
import { viewOf } from "../../core/bytes/digits.js";
import type { IntegerVector, LogicalVector, RealVector, TextVector, Vector } from "../../core/vector.js";
import { hasBit, isNull, setBit } from "../../core/vector.js";

/** Snappy gains only a tenth on measured reals, so it is kept for columns where this share repeats the row before. */
const LEAST_REPEATS = 0.25;

export class PageBuilder {
  rows = 0;
  nulls = 0;
  private readonly levels = new ByteBuffer();
  private readonly values = new ByteBuffer();
  private type: Vector["type"] = "real";
  private least = Infinity;
  private most = -Infinity;
  private leastLong: bigint | undefined;
  private mostLong: bigint | undefined;
  private hasNaN = false;
  private repeats = 0;
  private previous = Number.NaN;

  add(vector: Vector, first: number, end: number): void {
    this.type = vector.type;
    const filled = this.rows - this.nulls;
    this.addLevels(vector.validity, first, end);
    if (vector.type === "real") this.addReals(vector, first, end);
    else if (vector.type === "integer") this.addIntegers(vector, first, end);
    else if (vector.type === "text") this.addTexts(vector, first, end);
    else this.addLogicals(vector, first, end, filled);
  }

  get isWorthPacking(): boolean {
    return this.type !== "real" || this.repeats > LEAST_REPEATS * (this.rows - this.nulls);
  }

  /** For numbers. A zero is given the sign that covers both, as Parquet asks. */
  get extremes(): { min_value?: number | bigint; max_value?: number | bigint } {
    // DuckDB would take a row group of 1 and NaN for one that has only 1.
    if (this.hasNaN) return {};
    if (this.leastLong !== undefined) return { min_value: this.leastLong, max_value: this.mostLong };
    return this.least <= this.most
      ? { min_value: this.least || (this.type === "real" ? -0 : 0), max_value: this.most || 0 }
      : {};
  }

  /** The levels are one bit-packed run, behind its length. */
  parts(): Uint8Array[] {
    const run: number[] = [];
    for (let rest = 2 * this.levels.length + 1; rest > 0; rest >>= 7)
      run.push((rest & 0x7f) | (rest > 0x7f ? 0x80 : 0));
    const opening = Uint8Array.of(0, 0, 0, 0, ...run);
    viewOf(opening).setUint32(0, run.length + this.levels.length, true);
    return [opening, this.levels.view(), this.values.view()];
  }

  clear(): void {
    this.hasNaN = false;
    this.rows = this.nulls = this.repeats = this.levels.length = this.values.length = 0;
    [this.least, this.most, this.leastLong, this.mostLong] = [Infinity, -Infinity, undefined, undefined];
  }

  private addLevels(validity: Uint8Array | undefined, first: number, end: number): void {
    const { levels } = this;
    const length = (this.rows + end - first + 7) >> 3;
    const bits = levels.reserve(length - levels.length).fill(0xff, levels.length, length);
    levels.length = length;
    for (let row = first; validity && row < end; row++) {
      if (validity[row >> 3] === 0xff) row |= 7;
      else if (!hasBit(validity, row)) {
        const at = this.rows + row - first;
        bits[at >> 3] &= ~(1 << (at & 7));
        this.nulls++;
      }
    }
    this.rows += end - first;
  }

  private addReals({ values, validity }: RealVector, first: number, end: number): void {
    const out = new Float64Array(this.values.reserve(8 * (end - first)).buffer, this.values.length, end - first);
    let { least, most, repeats, previous } = this;
    let count = 0;
    for (let row = first; row < end; row++) {
      if (validity !== undefined && !hasBit(validity, row)) continue;
      const value = values[row];
      out[count++] = value;
      if (value < least) least = value;
      if (value > most) most = value;
      if (value === previous) repeats++;
      else if (Number.isNaN(value)) this.hasNaN = true;
      previous = value;
    }
    this.values.length += 8 * count;
    [this.least, this.most, this.repeats, this.previous] = [least, most, repeats, previous];
  }

  private addIntegers(vector: IntegerVector, first: number, end: number): void {
    const view = viewOf(this.values.reserve(8 * (end - first)));
    for (let row = first; row < end; row++) {
      if (isNull(vector, row)) continue;
      const value = vector.values[row];
      if (typeof value === "number") {
        view.setInt32(this.values.length, value, true);
        this.least = Math.min(this.least, value);
        this.most = Math.max(this.most, value);
      } else {
        view.setBigInt64(this.values.length, value, true);
        if (this.leastLong === undefined || value < this.leastLong) this.leastLong = value;
        if (this.mostLong === undefined || value > this.mostLong) this.mostLong = value;
      }
      this.values.length += vector.values.BYTES_PER_ELEMENT;
    }
  }

  private addTexts(vector: TextVector, first: number, end: number): void {
    const { offsets } = vector;
    const view = viewOf(this.values.reserve(4 * (end - first) + offsets[end] - offsets[first]));
    for (let row = first; row < end; row++) {
      if (isNull(vector, row)) continue;
      view.setUint32(this.values.length, offsets[row + 1] - offsets[row], true);
      this.values.length += 4;
      this.values.appendRange(vector.values, offsets[row], offsets[row + 1]);
    }
  }

  private addLogicals(vector: LogicalVector, first: number, end: number, filled: number): void {
    for (let row = first; row < end; row++) {
      if (isNull(vector, row)) continue;
      if (filled % 8 === 0) this.values.appendByte(0);
      if (hasBit(vector.values, row)) setBit(this.values.bytes, filled);
      filled++;
    }
  }
}

/** Gathers one column's rows as a plain page: a bit for each row, and then the values that are not null. */

import { joinBytes } from "../../core/bytes/ascii.js";
import { ByteBuffer } from "../../core/bytes/byte-buffer.js";
import { viewOf } from "../../core/bytes/digits.js";
import type { IntegerVector, LogicalVector, RealVector, TextVector, Vector } from "../../core/vector.js";
import { BIT_COUNTS, hasBit, isNull, setBit } from "../../core/vector.js";
import { type Kernel, LEAST_FOR_KERNEL, loadKernel } from "../../kernel/kernel.js";

export interface Statistics {
  min_value?: number | bigint;
  max_value?: number | bigint;
}

/** None where there is a NaN, since DuckDB would take a row group of 1 and NaN for one that has only 1. A zero gets the sign that covers both. */
export function statisticsOf(least: number, most: number): Statistics {
  return least <= most ? { min_value: least || -0, max_value: most || 0 } : {};
}

export class PageBuilder {
  rows = 0;
  nulls = 0;
  type: Vector["type"] = "real";
  private readonly levels = new ByteBuffer();
  private readonly values = new ByteBuffer();

  add(vector: Vector, first: number, end: number): void {
    this.type = vector.type;
    const filled = this.rows - this.nulls;
    this.addLevels(vector.validity, first, end);
    if (vector.type === "text") this.addTexts(vector, first, end);
    else if (vector.type === "logical") this.addLogicals(vector, first, end, filled);
    else this.addNumbers(vector, first, end);
  }

  get extremes(): Statistics {
    const { buffer, length } = this.values.view();
    const count = this.rows - this.nulls;
    if (this.type === "text" || this.type === "logical" || count === 0) return {};
    const numbers =
      this.type === "real"
        ? new Float64Array(buffer, 0, count)
        : length === 4 * count
          ? new Int32Array(buffer, 0, count)
          : new BigInt64Array(buffer, 0, count);
    let [least, most] = [numbers[0], numbers[0]];
    for (const value of numbers) {
      if (value < least || Number.isNaN(value)) least = value;
      if (value > most) most = value;
    }
    return this.type === "real" ? statisticsOf(Number(least), Number(most)) : { min_value: least, max_value: most };
  }

  /** One run behind its length: of ones if no row is null, and otherwise of bits. */
  levelBytes(): Uint8Array {
    const run: number[] = [];
    for (let rest = this.nulls > 0 ? 2 * this.levels.length + 1 : 2 * this.rows; rest > 0; rest >>= 7)
      run.push((rest & 0x7f) | (rest > 0x7f ? 0x80 : 0));
    const bytes = joinBytes([
      Uint8Array.of(0, 0, 0, 0, ...run),
      this.nulls > 0 ? this.levels.view() : Uint8Array.of(1),
    ]);
    viewOf(bytes).setUint32(0, bytes.length - 4, true);
    return bytes;
  }

  valueBytes(): Uint8Array {
    return this.values.view();
  }

  clear(): void {
    this.rows = this.nulls = this.levels.length = this.values.length = 0;
  }

  private addLevels(validity: Uint8Array | undefined, first: number, end: number): void {
    const { levels } = this;
    const length = (this.rows + end - first + 7) >> 3;
    const bits = levels.reserve(length - levels.length).fill(0xff, levels.length, length);
    levels.length = length;
    const shift = this.rows - first;
    for (let row = first; validity && row < end; row = (row | 7) + 1) {
      const count = Math.min(8 - (row & 7), end - row);
      const nulls = (~validity[row >> 3] >> (row & 7)) & ((1 << count) - 1);
      if (nulls === 0) continue;
      const at = row + shift;
      bits[at >> 3] &= ~(nulls << (at & 7));
      if (nulls >> (8 - (at & 7))) bits[(at >> 3) + 1] &= ~(nulls >> (8 - (at & 7)));
      this.nulls += BIT_COUNTS[nulls];
    }
    this.rows += end - first;
  }

  private addNumbers({ values, validity }: RealVector | IntegerVector, first: number, end: number): void {
    const size = values.BYTES_PER_ELEMENT;
    const own = new Uint8Array(values.buffer, values.byteOffset + size * first, size * (end - first));
    if (!validity) {
      this.values.append(own);
      return;
    }
    const { buffer } = this.values.reserve(own.length);
    const place = [buffer, this.values.length, end - first] as const;
    this.values.length +=
      size *
      (values instanceof Float64Array
        ? compactReals(values, validity, first, new Float64Array(...place))
        : compactWords(
            new Int32Array(own.buffer, own.byteOffset, own.length >> 2),
            size >> 2,
            validity,
            first,
            new Int32Array(buffer, this.values.length, own.length >> 2),
          ));
  }

  private addTexts(vector: TextVector, first: number, end: number): void {
    const { offsets, values } = vector;
    const kernel = vector.validity || offsets[end] - offsets[first] < LEAST_FOR_KERNEL >> 3 ? null : loadKernel();
    if (kernel) {
      this.values.append(prefixed(kernel, values, offsets.subarray(first, end + 1)));
      return;
    }
    const [from, out] = [
      viewOf(values),
      viewOf(this.values.reserve(4 * (end - first + 1) + offsets[end] - offsets[first])),
    ];
    let at = this.values.length;
    for (let row = first; row < end; row++) {
      if (isNull(vector, row)) continue;
      let start = offsets[row];
      const stop = offsets[row + 1];
      out.setUint32(at, stop - start, true);
      for (at += 4; start + 4 <= stop; start += 4, at += 4) out.setInt32(at, from.getInt32(start, true), true);
      while (start < stop) out.setUint8(at++, values[start++]);
    }
    this.values.length = at;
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

/** Each text behind its length. The result is valid until the kernel is next used. */
function prefixed(kernel: Kernel, values: Uint8Array, offsets: Int32Array): Uint8Array {
  const rows = offsets.length - 1;
  const texts = values.subarray(offsets[0], offsets[rows]);
  kernel.reset(2 * (texts.length + offsets.byteLength) + 128);
  const places = kernel.ints(offsets.length);
  places.set(offsets);
  const origin = kernel.store(texts) - offsets[0];
  const out = kernel.allocate(0);
  return kernel.bytes.subarray(out, kernel.calls.prefixTexts(origin, places.byteOffset, rows, out));
}

/** Copies the values that are not null, with no branch on which they are, and gives their number. */
function compactReals(values: Float64Array, validity: Uint8Array, first: number, out: Float64Array): number {
  let count = 0;
  for (let row = first, end = first + out.length; row < end; row++) {
    out[count] = values[row];
    count += (validity[row >> 3] >> (row & 7)) & 1;
  }
  return count;
}

/** The same for integers of `size` words, which start at row `first`. */
function compactWords(words: Int32Array, size: number, validity: Uint8Array, first: number, out: Int32Array): number {
  let count = 0;
  for (let at = 0, row = first; at < words.length; at += size, row++) {
    out[size * count] = words[at];
    out[size * count + size - 1] = words[at + size - 1];
    count += (validity[row >> 3] >> (row & 7)) & 1;
  }
  return count;
}

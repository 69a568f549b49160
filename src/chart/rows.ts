/** A table's batches, by row and by column. */

import type { Batch, Column, TableReader, Value } from "../browser.js";
import { visible } from "../view/dom.js";
import { orderOf, ranksOf } from "../view/order.js";

type Vector = Batch["vectors"][number];

const UTF8 = new TextDecoder();

export class Rows {
  readonly length: number;
  private readonly starts = [0];
  private readonly plotted = new Map<string, Float64Array>();

  constructor(
    readonly columns: readonly Column[],
    private readonly batches: readonly Batch[],
  ) {
    for (const { numRows } of batches) this.starts.push(this.starts[this.starts.length - 1] + numRows);
    this.length = this.starts[batches.length];
  }

  static async of(reader: TableReader): Promise<Rows> {
    const batches: Batch[] = [];
    for await (const batch of reader.batches()) batches.push(batch);
    return new Rows(reader.columns, batches);
  }

  column(name: string): Column | undefined {
    return this.columns.find((column) => column.name === name);
  }

  value(column: number, row: number): Value {
    const index = this.starts.findLastIndex((start) => start <= row);
    return valueIn(this.batches[index].vectors[column], row - this.starts[index]);
  }

  /** The rows' numbers in the order of this column. Rows that tie keep their order, and nulls come last. */
  order(name: string, isDescending: boolean): Int32Array {
    const index = this.columns.findIndex((column) => column.name === name);
    const { type, isTime, bits } = this.columns[index];
    const isNumbered = isTime || (type !== "text" && bits !== 64);
    return orderOf(
      isNumbered
        ? this.numbers(name)
        : ranksOf(
            this.batches.flatMap(({ vectors, numRows }) =>
              Array.from({ length: numRows }, (_, row) => valueIn(vectors[index], row)),
            ),
          ),
      isDescending,
    );
  }

  /** A column as a chart has it: NaN for null, milliseconds for a time, and the row's number for other text. */
  numbers(name: string): Float64Array {
    const index = this.columns.findIndex((column) => column.name === name);
    const numbers = this.plotted.get(name) ?? new Float64Array(this.length);
    if (this.plotted.has(name)) return numbers;
    const { type, isTime } = this.columns[index];
    for (const [at, { vectors, numRows }] of this.batches.entries()) {
      const [vector, first] = [vectors[index], this.starts[at]];
      // A time is ASCII, so one text serves the whole batch.
      const times = isTime && vector.type === "text" ? UTF8.decode(vector.values) : "";
      for (let row = 0; row < numRows; row++) {
        if (type === "text" && !isTime) numbers[first + row] = first + row + 1;
        else if (!isSet(vector.validity, row)) numbers[first + row] = Number.NaN;
        else
          numbers[first + row] =
            vector.type === "text"
              ? Date.parse(times.slice(vector.offsets[row], vector.offsets[row + 1]))
              : Number(valueIn(vector, row));
      }
    }
    this.plotted.set(name, numbers);
    return numbers;
  }
}

export function spell(value: Value): string {
  if (typeof value !== "number" || value === 0) return visible(String(value));
  return Math.abs(value) >= 1e15 ? value.toExponential() : String(value);
}

function isSet(bits: Uint8Array | undefined, row: number): boolean {
  return !bits || (bits[row >> 3] & (1 << (row & 7))) !== 0;
}

function valueIn(vector: Vector, row: number): Value {
  if (!isSet(vector.validity, row)) return null;
  if (vector.type === "logical") return isSet(vector.values, row);
  return vector.type === "text"
    ? UTF8.decode(vector.values.subarray(vector.offsets[row], vector.offsets[row + 1]))
    : vector.values[row];
}

/** A table's batches, by row and by column. */

import type { Batch } from "../core/batch.js";
import type { Column, Value } from "../core/column.js";
import { realsOf, type Vector, valueAt, valuesOf } from "../core/vector.js";

/** What a chart runs along where no column will do. A column of this name comes first. */
export const ROW_NUMBER = "row number";

export class Rows {
  readonly length: number;
  private readonly starts = [0];
  private readonly indexes: Map<string, number>;
  private readonly plotted = new Map<string, Float64Array>();

  /** `numbersInFile` has each row's number among all the rows of its file, where some were left out. */
  constructor(
    readonly columns: readonly Column[],
    readonly batches: readonly Batch[],
    private readonly numbersInFile?: Float64Array,
  ) {
    for (const { numRows } of batches) this.starts.push(this.starts[this.starts.length - 1] + numRows);
    this.length = this.starts[batches.length];
    this.indexes = new Map(columns.map(({ name }, index) => [name, index]));
  }

  has(name: string): boolean {
    return this.indexes.has(name) || name === ROW_NUMBER;
  }

  /** From 1. */
  numberOf(row: number): number {
    return this.numbersInFile?.[row] ?? row + 1;
  }

  /** The name must be one of the table's. */
  column(name: string): Column {
    return this.columns[this.indexOf(name)] ?? { name: ROW_NUMBER, type: "integer" };
  }

  indexOf(name: string): number {
    return this.indexes.get(name) ?? -1;
  }

  value(name: string, row: number): Value {
    if (!this.indexes.has(name)) return this.numberOf(row);
    const at = this.starts.findLastIndex((start) => start <= row);
    return valueAt(this.batches[at].vectors[this.indexOf(name)], row - this.starts[at]);
  }

  *values(name: string): Generator<Value, void> {
    const index = this.indexOf(name);
    for (const { vectors, numRows } of this.batches) yield* valuesOf(vectors[index], numRows);
  }

  /** A column as a chart has it: NaN for null, milliseconds for a time, and the place among the rows for other text. */
  numbers(name: string): Float64Array {
    const known = this.plotted.get(name);
    if (known) return known;
    const index = this.indexOf(name);
    const numbers = new Float64Array(this.length);
    if (index < 0) for (let row = 0; row < this.length; row++) numbers[row] = this.numberOf(row);
    else if (isLabel(this.columns[index])) for (let row = 0; row < this.length; row++) numbers[row] = row + 1;
    else
      for (const [at, { vectors, numRows }] of this.batches.entries())
        numbers.set(numbersOf(vectors[index], numRows), this.starts[at]);
    this.plotted.set(name, numbers);
    return numbers;
  }
}

/** Text that is no time, and so has no place on an axis of its own. */
export function isLabel({ type, isTime }: Column): boolean {
  return type === "text" && !isTime;
}

function numbersOf(vector: Vector, numRows: number): ArrayLike<number> {
  if (vector.type === "real" || vector.type === "integer") return realsOf(vector, numRows);
  return valuesOf(vector, numRows).map((value) => {
    if (value === null) return Number.NaN;
    return typeof value === "string" ? Date.parse(value) : Number(value);
  });
}

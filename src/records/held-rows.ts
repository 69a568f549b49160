/** A program's values, a column at a time, until they make a batch. Columns of numbers alone are never boxed. */

export class HeldRows {
  count = 0;
  private numbers: Float64Array;
  /** All the values of each column that has had something other than a number. */
  private mixed: (unknown[] | undefined)[];

  constructor(
    private readonly names: readonly string[],
    private readonly most: number,
  ) {
    this.numbers = new Float64Array(names.length * most);
    this.mixed = names.map(() => undefined);
  }

  get isFull(): boolean {
    return this.count === this.most;
  }

  /** Takes an object whose keys are just the names, in their order. False for any other. */
  addRecord(record: Record<string, unknown>): boolean {
    const { names } = this;
    let index = 0;
    for (const key in record) {
      if (key !== names[index]) return false;
      this.put(index++, record[key]);
    }
    if (index === 0 || index < names.length) return false;
    this.count++;
    return true;
  }

  addValues(values: readonly unknown[]): void {
    for (let index = 0; index < this.names.length; index++) this.put(index, values[index]);
    this.count++;
  }

  /** Gives each column's values, and starts anew. */
  take(): (Float64Array | unknown[])[] {
    const { count } = this;
    const columns = this.mixed.map((values, index) => values?.slice(0, count) ?? this.numbersOf(index));
    const isMostlyUsed = 2 * count > this.most;
    if (isMostlyUsed) this.numbers = new Float64Array(this.numbers.length);
    this.mixed = this.names.map(() => undefined);
    this.count = 0;
    return isMostlyUsed ? columns : columns.map((values) => values.slice());
  }

  private put(index: number, value: unknown): void {
    const mixed = this.mixed[index];
    if (mixed) mixed[this.count] = value;
    else if (typeof value === "number") this.numbers[index * this.most + this.count] = value;
    else this.mixed[index] = [...this.numbersOf(index), value];
  }

  private numbersOf(index: number): Float64Array {
    return this.numbers.subarray(index * this.most, index * this.most + this.count);
  }
}

/** Objects, Maps or arrays → Batches. */

import type { Batch } from "../core/batch.js";
import { columnOfValues, vectorFromValues } from "../core/build.js";
import { type ColumnType, positionalName, unknownColumn } from "../core/column.js";
import { describe, FortableError, placed, plural, quote } from "../core/errors.js";
import { advice, option } from "../core/hint.js";
import { enforce } from "../core/limits.js";
import { type Bound, bindShape, Scope, type Shape } from "./shape.js";

export interface GatherOptions {
  /** The columns, where they are known before the first row. */
  names: readonly string[] | undefined;
  /** Whether keys outside `names` are left out, and not errors. */
  picks: boolean;
  /** A column that rows may have besides `names`. */
  extraName?: string;
  shape?: Shape;
  typesOf: (names: string[]) => (ColumnType | undefined)[];
}

const MOST_ROWS = 1024;
const MOST_CELLS = 2 ** 17;

/** Collects rows into batches. Each batch's vectors take their types from its own values. */
export class Gatherer {
  readonly names: string[];
  private readonly bound: Bound | undefined;
  private readonly known: Set<string>;
  private columns: unknown[][];
  private held = 0;
  private taken = 0;

  /** `first` is the first row, from which the names come if none are given. It must still be added. */
  constructor(
    first: unknown,
    private readonly options: GatherOptions,
  ) {
    const { names, shape, extraName } = options;
    if (shape === undefined) {
      this.names = [...(names ?? (first === undefined ? [] : keysOf(checkedRow(first, 1))))];
      const hasExtra = extraName && first && !this.names.includes(extraName) && keysOf(first).includes(extraName);
      if (hasExtra) this.names.push(extraName);
    } else {
      let types: (ColumnType | undefined)[] | undefined;
      const typeOf = (index: number): ColumnType | undefined => {
        types ??= options.typesOf(this.names);
        return types[index];
      };
      this.names = [...(names ?? [])];
      this.bound = bindShape(shape, new Scope(this.names, typeOf, names === undefined), first);
    }
    enforce("columns", this.names.length);
    this.known = new Set(this.names);
    this.columns = this.names.map(() => []);
  }

  /** Returns a batch each time one is full. */
  add(row: unknown): Batch | undefined {
    const number = this.taken + this.held + 1;
    try {
      const values = this.valuesOf(row, number);
      for (let index = 0; index < this.names.length; index++) {
        if (!(index in values)) throw missingValue(this.names[index]);
        this.columns[index].push(values[index]);
      }
    } catch (error) {
      throw placed(error, { row: number });
    }
    this.held++;
    return this.held >= MOST_ROWS || this.held * this.names.length >= MOST_CELLS ? this.flush() : undefined;
  }

  flush(): Batch {
    const vectors = this.columns.map((values, index) =>
      vectorFromValues(columnOfValues(this.names[index], values), values, this.taken + 1),
    );
    const batch = { numRows: this.held, vectors };
    this.columns = this.names.map(() => []);
    this.taken += this.held;
    this.held = 0;
    return batch;
  }

  private valuesOf(unchecked: unknown, number: number): unknown[] {
    const { names } = this;
    if (this.bound) {
      const values: unknown[] = [];
      this.bound.write(unchecked, values);
      return values;
    }
    const row = checkedRow(unchecked, number);
    if (isList(row)) {
      if (row.length <= names.length) return row;
      throw new FortableError(
        "LONG_ROW",
        `there are ${plural(row.length, "value")} for ${plural(names.length, "column")}`,
      );
    }
    const record = row as Record<string, unknown>;
    const values = names.map((name) => {
      const value = row instanceof Map ? row.get(name) : record[name];
      const isAbsent =
        row instanceof Map
          ? !row.has(name)
          : (value === undefined || name in Object.prototype) && !Object.hasOwn(row, name);
      if (!isAbsent) return value;
      if (name === this.options.extraName) return null;
      throw missingValue(name);
    });
    const unknown = this.options.picks ? undefined : keysOf(row).find((key) => !this.known.has(key));
    if (unknown !== undefined)
      throw placed(unknownColumn(String(unknown), names), {
        hint: advice`${option("names")} picks the columns to write`,
      });
    return values;
  }
}

function isList(row: unknown): row is unknown[] {
  return Array.isArray(row) || ArrayBuffer.isView(row);
}

function checkedRow(row: unknown, number: number): object {
  if (typeof row === "object" && row !== null) return row;
  throw new FortableError("BAD_TYPE", `a row is an object, a Map or an array, not ${describe(row)}`, { row: number });
}

function keysOf(row: object): string[] {
  if (isList(row)) return Array.from(row, (_, index) => positionalName(index));
  return row instanceof Map ? [...row.keys()] : Object.keys(row);
}

function missingValue(field: string): FortableError {
  return new FortableError("SHORT_ROW", `there is no value for column ${quote(field)}`, { field });
}

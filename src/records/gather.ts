/** Objects, Maps or arrays → Batches. */

import type { Batch } from "../core/batch.js";
import { columnOfValues, vectorFromValues } from "../core/build.js";
import { type Column, type ColumnType, namesOf, positionalName, unknownColumn } from "../core/column.js";
import { attempt, describe, FortableError, placed, plural, quote } from "../core/errors.js";
import { advice, option } from "../core/hint.js";
import { enforce } from "../core/limits.js";
import type { Vector } from "../core/vector.js";
import { HeldRows } from "./held-rows.js";
import { originOf, type RecordOrigin } from "./origin.js";
import { type Bound, bindShape, Scope, type Shape } from "./shape.js";

export interface GatherOptions {
  /** The columns, where they are known before the first row. */
  names: readonly string[] | undefined;
  /** Whether keys outside `names` are left out, and not errors. */
  picks: boolean;
  /** A column that rows may have besides `names`. */
  extraName?: string;
  shape?: Shape;
  /** What the caller says of the columns. A value of another type is an error. */
  declared?: readonly (Pick<Column, "name"> & Partial<Column>)[];
  /** The columns of the table that the rows were read from. They hold only as far as the values bear them out. */
  origin?: readonly Column[];
  typesOf: (names: string[]) => (ColumnType | undefined)[];
}

const MOST_ROWS = 1024;
const MOST_CELLS = 2 ** 17;

/** Collects rows into batches. Each batch's vectors take their types from its own values. */
export class Gatherer {
  readonly names: string[];
  private readonly bound: Bound | undefined;
  private readonly known: Set<string>;
  private readonly expected: (Partial<Column> | undefined)[];
  /** The columns in which a Date has come, and those that some stage has changed since they were read. */
  private readonly dated = new Set<string>();
  private readonly changed = new Set<string>();
  private isWitnessed = false;
  private readonly held: HeldRows;
  private taken = 0;

  /** `first` is the first row, from which the names come if none are given. It must still be added. */
  constructor(
    first: unknown,
    private readonly options: GatherOptions,
  ) {
    const { names, shape, extraName } = options;
    if (shape === undefined) {
      this.names = [...(names ?? namesIn(first, options.origin))];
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
    this.held = new HeldRows(this.names, Math.min(MOST_ROWS, Math.ceil(MOST_CELLS / this.names.length)));
    const described = new Map([...(options.origin ?? []), ...(options.declared ?? [])].map((one) => [one.name, one]));
    this.expected = this.names.map((name) => described.get(name));
  }

  /** What is known of each column from the rows so far. A type that no one has stated is left to the batches. */
  get described(): (Pick<Column, "name"> & Partial<Column>)[] {
    return this.names.map((name, index) => {
      const time = this.dated.has(name) && ({ type: "text", isTime: true } as const);
      const isTrusted =
        this.isDeclared(index) || ((this.isWitnessed || this.taken + this.held.count === 0) && !this.changed.has(name));
      const { type, bits } = this.expected[index] ?? {};
      return { ...(isTrusted ? this.expected[index] : { type, bits }), name, ...time };
    });
  }

  get origin(): readonly Column[] | undefined {
    return this.options.origin;
  }

  get heldRows(): number {
    return this.held.count;
  }

  /** For rows that come straight from their table, as a batch. */
  countTrusted(numRows: number): void {
    this.taken += numRows;
    this.isWitnessed = true;
  }

  private isDeclared(index: number): boolean {
    return this.options.declared?.includes(this.expected[index] as Column) === true;
  }

  private compare(values: readonly unknown[], { columns, witness }: RecordOrigin): void {
    if (!witness) return;
    // Records of another table keep a column's details only where that table has the same unit.
    for (const { name, unit } of columns === this.options.origin ? [] : (this.options.origin ?? []))
      if (columns.find((other) => other.name === name)?.unit !== unit) this.changed.add(name);
    this.isWitnessed = true;
    for (const [index, name] of this.names.entries()) {
      const value = values[index];
      if (value !== null && !(value instanceof Date) && !Object.is(value, witness[name])) this.changed.add(name);
    }
  }

  private vectorOf(held: Float64Array | readonly unknown[], index: number): Vector {
    const quick = held instanceof Float64Array ? numberVector(held, this.expected[index]) : undefined;
    if (quick) return quick;
    const values = held instanceof Float64Array ? Array.from(held) : held;
    const inferred = columnOfValues(this.names[index], values);
    if (inferred.isTime) this.dated.add(inferred.name);
    const { type, bits } = this.expected[index] ?? {};
    const as = (column: Column): Vector => vectorFromValues(column, values, this.taken + 1);
    if (type === undefined) return as(inferred);
    const expected = { name: inferred.name, type, bits };
    return this.isDeclared(index) ? as(expected) : (attempt(() => as(expected)) ?? as(inferred));
  }

  /** Returns a batch each time one is full. */
  add(row: unknown): Batch | undefined {
    const { held } = this;
    const number = this.taken + held.count + 1;
    try {
      const origin = originOf(row);
      const mayBeRecord = !this.bound && !origin?.witness && typeof row === "object" && row !== null && !isList(row);
      if (!mayBeRecord || !held.addRecord(row as Record<string, unknown>)) {
        const values = this.valuesOf(row, number);
        if (origin) this.compare(values, origin);
        for (let index = 0; index < this.names.length; index++)
          if (!(index in values)) throw missingValue(this.names[index]);
        held.addValues(values);
      }
    } catch (error) {
      throw placed(error, { row: number });
    }
    return held.isFull ? this.flush() : undefined;
  }

  flush(): Batch {
    const numRows = this.held.count;
    const vectors = this.held.take().map((values, index) => this.vectorOf(values, index));
    this.taken += numRows;
    return { numRows, vectors };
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

/** Numbers as the column is expected to store them. Undefined where that needs a closer look. */
function numberVector(values: Float64Array, { type = "real", bits }: Partial<Column> = {}): Vector | undefined {
  if (type === "real") return { type, validity: undefined, values };
  if (type !== "integer" || bits === 64) return undefined;
  const integers = new Int32Array(values);
  for (let row = 0; row < values.length; row++) if (integers[row] !== values[row]) return undefined;
  return { type, validity: undefined, values: integers };
}

function isList(row: unknown): row is unknown[] {
  return Array.isArray(row) || ArrayBuffer.isView(row);
}

function checkedRow(row: unknown, number: number): object {
  if (typeof row === "object" && row !== null) return row;
  throw new FortableError("BAD_TYPE", `a row is an object, a Map or an array, not ${describe(row)}`, { row: number });
}

/** A record's own keys. Those that its table has go in the table's order, which an object does not keep for integers. */
function namesIn(first: unknown, origin: readonly Column[] = []): string[] {
  if (first === undefined) return namesOf(origin);
  const keys = keysOf(checkedRow(first, 1));
  if (first instanceof Map) return keys;
  const own = new Set(keys);
  return [...new Set([...namesOf(origin).filter((name) => own.has(name)), ...keys])];
}

/** JavaScript puts such keys first, in rising order, wherever a program has put them. */
export function integerKeysOf(row: unknown): string[] {
  const keys = typeof row === "object" && row && !isList(row) && !(row instanceof Map) ? Object.keys(row) : [];
  return keys.length > 1 ? keys.filter((key) => /^(0|[1-9]\d{0,8})$/.test(key)) : [];
}

function keysOf(row: object): string[] {
  if (isList(row)) return Array.from(row, (_, index) => positionalName(index));
  return row instanceof Map ? [...row.keys()] : Object.keys(row);
}

function missingValue(field: string): FortableError {
  return new FortableError("SHORT_ROW", `there is no value for column ${quote(field)}`, { field });
}

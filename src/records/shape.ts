/** A shape maps columns to a structure and back. Binding it to a table's columns gives both directions. */

import { type ColumnType, positionalName, unknownColumn, type Value } from "../core/column.js";
import { describe, FortableError, plural, quote } from "../core/errors.js";

/** A column by its name, or by its position from 0. */
export type Leaf = string | number;

/** A leaf, a tuple or an object of shapes, or what a helper such as `list` makes. */
export type Shape = Leaf | Part<unknown> | readonly Shape[] | { readonly [key: string]: Shape };

/** The type of the records that a shape gives. */
export type Shaped<S> = [Shape] extends [S]
  ? unknown
  : S extends Part<infer Output>
    ? Output
    : S extends Leaf
      ? Value
      : { -readonly [Key in keyof S]: Shaped<S[Key]> };

/** A shape that knows its columns. A row here has a place for every column of the table. */
export interface Bound {
  read(row: readonly Value[]): unknown;
  write(value: unknown, row: unknown[]): void;
  /** The column behind a place in the record. */
  columnAt(path: readonly PropertyKey[]): number | undefined;
}

/** A piece of a shape that a helper such as `list` has made. */
export class Part<Output> {
  /** Only carries the type. */
  declare readonly output: Output;

  /** Keeps a shape that has a key `output` from passing for a part. */
  declare protected readonly isPart: true;
  /** @internal `example` is the part's value in the first record, when writing. */
  readonly bind: (scope: Scope, offset: number, example: unknown) => Bound;

  /** @internal */
  constructor(bind: Part<Output>["bind"]) {
    this.bind = bind;
  }
}

/** The columns that a shape is being bound to. */
export class Scope {
  readonly used = new Set<number>();
  /** What must wait until every other part has taken its columns. */
  readonly deferred: (() => void)[] = [];

  constructor(
    readonly names: string[],
    readonly typeOf: (index: number) => ColumnType | undefined,
    /** When writing with no names given, the shape itself names the columns. */
    readonly isOpen = false,
  ) {}

  indexOf(leaf: Leaf, offset: number): number {
    if (typeof leaf === "string") {
      const index = this.names.indexOf(leaf);
      if (index < 0 && !this.isOpen) throw unknownColumn(leaf, this.names);
      return index < 0 ? this.names.push(leaf) - 1 : index;
    }
    if (!Number.isInteger(leaf) || leaf < 0) {
      throw new FortableError("BAD_OPTION", `a position is a whole number from 0, not ${describe(leaf)}`);
    }
    while (this.isOpen && this.names.length <= offset + leaf) this.names.push(positionalName(this.names.length));
    if (offset + leaf < this.names.length) return offset + leaf;
    throw new FortableError(
      "UNKNOWN_COLUMN",
      `no column at position ${offset + leaf}, among ${plural(this.names.length, "column")}`,
    );
  }

  /** A scope for trying a shape out: what that uses is not counted here. */
  trial(): Scope {
    return new Scope(this.names, this.typeOf, this.isOpen);
  }

  adopt(trial: Scope): void {
    for (const index of trial.used) this.used.add(index);
    this.deferred.push(...trial.deferred);
  }

  /** A value that a part cannot take, blamed on the part's first column. */
  refuse(bound: Bound, problem: string, cause?: unknown): FortableError {
    const field: string | undefined = this.names[bound.columnAt([]) ?? -1];
    return new FortableError("INVALID_RECORD", field === undefined ? problem : `column ${quote(field)}: ${problem}`, {
      field,
      cause,
    });
  }
}

export function bindShape(shape: Shape, scope: Scope, example?: unknown): Bound {
  const bound = bindPart(shape, scope, 0, example);
  for (const finish of scope.deferred) finish();
  return bound;
}

/** `offset` is the column that position 0 stands for. */
export function bindPart(shape: Shape, scope: Scope, offset: number, example: unknown): Bound {
  if (shape instanceof Part) return shape.bind(scope, offset, example);
  if (typeof shape === "string" || typeof shape === "number") return bindColumn(scope, scope.indexOf(shape, offset));
  if (typeof shape !== "object" || shape === null) {
    throw new FortableError(
      "BAD_OPTION",
      `a shape is made of names, positions, arrays, objects and helpers, not ${describe(shape)}`,
    );
  }
  const members = Object.entries(shape).map(([key, member]): [string, Bound] => [
    key,
    bindPart(member, scope, offset, (example as Record<string, unknown> | undefined)?.[key]),
  ]);
  return bindMembers(scope, members, Array.isArray(shape) ? "array" : "object");
}

export function bindColumn(scope: Scope, index: number): Bound {
  scope.used.add(index);
  return {
    read: (row) => row[index],
    write: (value, row) => {
      if (value !== undefined) row[index] = value;
    },
    columnAt: () => index,
  };
}

export function bindMembers(scope: Scope, members: [string, Bound][], kind: "array" | "object" | "map"): Bound {
  const entriesOf = (row: readonly Value[]): [string, unknown][] =>
    members.map(([key, member]) => [key, member.read(row)]);
  // A key that is there already is an ordinary one, even `__proto__`.
  const blank = Object.fromEntries(members.map(([key]) => [key, null]));
  const readers = {
    array: (row: readonly Value[]): unknown => members.map(([, member]) => member.read(row)),
    object(row: readonly Value[]): unknown {
      const record: Record<string, unknown> = { ...blank };
      for (const [key, member] of members) record[key] = member.read(row);
      return record;
    },
    map: (row: readonly Value[]): unknown => new Map(entriesOf(row)),
  };
  const bound: Bound = {
    read: readers[kind],
    write(value, row): void {
      if (kind === "array" ? !Array.isArray(value) : typeof value !== "object" || value === null) {
        throw scope.refuse(
          bound,
          `expected ${kind === "array" ? "an array" : "an object"}, but found ${describe(value)}`,
        );
      }
      if (Array.isArray(value) && kind === "array" && value.length > members.length) {
        throw scope.refuse(bound, `there are ${plural(value.length, "item")}, but columns for ${members.length}`);
      }
      for (const [key, member] of members) {
        member.write(value instanceof Map ? value.get(key) : (value as Record<string, unknown>)[key], row);
      }
    },
    columnAt: ([key, ...rest]) => (members.find(([name]) => name === String(key)) ?? members[0])?.[1].columnAt(rest),
  };
  return bound;
}

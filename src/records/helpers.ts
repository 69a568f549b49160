/** The helpers from which shapes are built. */

import type { ColumnType, Value } from "../core/column.js";
import { describe, FortableError, plural, quote, reasonOf } from "../core/errors.js";
import {
  type Bound,
  bindColumn,
  bindMembers,
  bindPart,
  type Leaf,
  Part,
  type Scope,
  type Shape,
  type Shaped,
} from "./shape.js";

/** Turns a value into another and back. A template is one. */
export interface Conversion<Stored, Output> {
  /** Turns a stored value into the program's own. */
  parse(stored: Stored): Output;
  /** Turns a program's value into the one that is stored. */
  format(value: Output): Stored;
}

interface Codec {
  decode(value: unknown): unknown;
  encode(value: unknown): unknown;
}

/** Passes values other than null through a codec, whose errors are blamed on the column. */
function through(scope: Scope, inner: Bound, codec: Codec): Bound {
  const apply = (direction: keyof Codec, value: unknown): unknown => {
    try {
      return value === null || value === undefined ? value : codec[direction](value);
    } catch (error) {
      throw scope.refuse(inner, reasonOf(error), error);
    }
  };
  return {
    ...inner,
    read: (row) => apply("decode", inner.read(row)),
    write: (value, row) => inner.write(apply("encode", value), row),
  };
}

function typedLeaf<Output>(
  leaf: Leaf,
  accepted: ColumnType[],
  codec: (scope: Scope, index: number) => Codec,
): Part<Output> {
  return new Part((scope, offset) => {
    const index = scope.indexOf(leaf, offset);
    const [field, type] = [scope.names[index], scope.isOpen ? undefined : scope.typeOf(index)];
    if (type && !accepted.includes(type)) {
      throw new FortableError(
        "BAD_TYPE",
        `column ${quote(field)} is ${type}, but the shape wants ${accepted.join(" or ")}`,
        { field },
      );
    }
    return through(scope, bindColumn(scope, index), codec(scope, index));
  });
}

function checked(wanted: "number" | "string" | "boolean"): () => Codec {
  const check = (value: unknown): unknown => {
    if (typeof value === wanted) return value;
    const advice = typeof value === "bigint" ? "; a number would lose digits, so use bigint()" : "";
    throw new Error(`expected a ${wanted}, but found ${describe(value)}${advice}`);
  };
  return () => ({ decode: check, encode: check });
}

/** A real or integer column. */
export function number(column: Leaf): Part<number | null> {
  return typedLeaf(column, ["real", "integer"], checked("number"));
}

/** An integer column, as a bigint whatever its size. */
export function bigint(column: Leaf): Part<bigint | null> {
  const convert = (value: unknown): bigint => BigInt(value as number);
  return typedLeaf(column, ["integer", "real"], () => ({ decode: convert, encode: convert }));
}

/** In a shape: a column that must hold text. */
export function text(column: Leaf): Part<string | null> {
  return typedLeaf(column, ["text"], checked("string"));
}

/** In a shape: a column that must hold true or false. */
export function logical(column: Leaf): Part<boolean | null> {
  return typedLeaf(column, ["logical"], checked("boolean"));
}

/** One of `names`: stored by name in a text column, and in a number column by its index, counted from `first`. */
export function oneOf<const Name extends string>(
  column: Leaf,
  names: readonly Name[],
  { first = 0 }: { first?: number } = {},
): Part<Name | null> {
  const known = (name: unknown, found: unknown): Name => {
    if (names.includes(name as Name)) return name as Name;
    const indexes = typeof found === "number" ? ` (${first} to ${first + names.length - 1})` : "";
    throw new Error(`expected one of ${names.join(", ")}${indexes}, but found ${describe(found)}`);
  };
  return typedLeaf(column, ["text", "integer", "real"], (scope, index) => ({
    decode: (stored) => known(typeof stored === "number" ? names[stored - first] : stored, stored),
    encode: (name) =>
      (scope.typeOf(index) ?? "text") === "text" ? known(name, name) : first + names.indexOf(known(name, name)),
  }));
}

/** Makes a null an error. */
export function required<const S extends Shape>(shape: S): Part<NonNullable<Shaped<S>>> {
  return new Part((scope, offset, example) => {
    const inner = bindPart(shape, scope, offset, example);
    const present = (value: unknown): unknown => {
      if (value === null || value === undefined) throw scope.refuse(inner, "a value is required");
      return value;
    };
    return {
      ...inner,
      read: (row) => present(inner.read(row)),
      write: (value, row) => inner.write(present(value), row),
    };
  });
}

/** Gives `fallback` where the table lacks the shape's columns, or the value is null. */
export function optional<const S extends Shape, Fallback = undefined>(
  shape: S,
  fallback?: Fallback,
): Part<NonNullable<Shaped<S>> | NoInfer<Fallback>> {
  return new Part((scope, offset, example) => {
    const trial = scope.trial();
    let inner: Bound;
    try {
      inner = bindPart(shape, trial, offset, example);
    } catch (error) {
      if (!(error instanceof FortableError) || error.code !== "UNKNOWN_COLUMN") throw error;
      return { read: () => fallback, write: () => {}, columnAt: () => undefined };
    }
    scope.adopt(trial);
    return {
      ...inner,
      read: (row) => inner.read(row) ?? fallback,
      write(value, row): void {
        if (value !== undefined && value !== null) inner.write(value, row);
        else for (const index of trial.used) row[index] = null;
      },
    };
  });
}

/** A two-way conversion. Nulls pass by it. */
export function convert<const S extends Shape, Output>(
  shape: S,
  conversion:
    | Conversion<S extends Leaf ? never : NonNullable<Shaped<S>>, Output>
    | (S extends Leaf ? Conversion<string, Output> | Conversion<number, Output> : never),
): Part<Output | (null extends Shaped<S> ? null : never)> {
  const { parse, format } = conversion as Conversion<unknown, unknown>;
  const codec: Codec = { decode: parse.bind(conversion), encode: format.bind(conversion) };
  return new Part((scope, offset, example) => {
    const stored = example === null || example === undefined ? undefined : attempt(() => codec.encode(example));
    return through(scope, bindPart(shape, scope, offset, stored), codec);
  });
}

/** A conversion that fails on the example will fail again when that row is written, with its place. */
function attempt(work: () => unknown): unknown {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** The options of `list`. */
export interface ListOptions<Item> {
  /** An item's shape, whose positions count from the item's first column. By default, one column. */
  of?: Item;
  /** By default, as many as reach the row's end. */
  length?: number;
}

/** A list from the run of columns that starts at `from`. */
export function list<const Item extends Shape = 0>(from: Leaf, options: ListOptions<Item> = {}): Part<Shaped<Item>[]> {
  const item: Shape = options.of ?? 0;
  return new Part((scope, offset, example) => {
    const examples: unknown[] = Array.isArray(example) ? example : [];
    const isEmpty =
      options.length === undefined &&
      typeof from === "number" &&
      offset + from === scope.names.length &&
      examples.length === 0;
    if (isEmpty || options.length === 0) return bindMembers(scope, [], "array");
    const start = scope.indexOf(from, offset);
    const trial = scope.trial();
    bindPart(item, trial, start, examples[0]);
    const stride = Math.max(1, ...[...trial.used].map((index) => index - start + 1));
    const length = options.length ?? (scope.isOpen ? examples.length : (scope.names.length - start) / stride);
    if (!Number.isInteger(length) || length < 0) {
      const reason = `the ${plural(scope.names.length - start, "column")} from ${quote(scope.names[start])} on do not make whole items of ${stride}`;
      throw new FortableError("BAD_OPTION", `${reason}; give the list a whole length`);
    }
    const members = Array.from({ length }, (_, at): [string, Bound] => [
      String(at),
      bindPart(item, scope, start + at * stride, examples[at]),
    ]);
    return bindMembers(scope, members, "array");
  });
}

/** The columns that no other part uses, by name. */
export function rest(kind?: "object"): Part<Record<string, Value>>;
/** The columns that no other part uses, as a Map, which keeps their order. */
export function rest(kind: "map"): Part<Map<string, Value>>;
export function rest(kind: "object" | "map" = "object"): Part<unknown> {
  const keysOf = (value: unknown): string[] => (value instanceof Map ? [...value.keys()] : Object.keys(value ?? {}));
  return new Part((scope, _offset, example) => {
    const members: [string, Bound][] = [];
    scope.deferred.push(() => {
      if (scope.isOpen) for (const key of keysOf(example)) scope.indexOf(key, 0);
      for (const [index, name] of scope.names.entries())
        if (!scope.used.has(index)) members.push([name, bindColumn(scope, index)]);
    });
    const bound = bindMembers(scope, members, kind);
    return {
      ...bound,
      write(value, row): void {
        const keys = keysOf(value);
        const field =
          keys.length > members.length ? keys.find((key) => !members.some(([name]) => name === key)) : undefined;
        if (field !== undefined)
          throw new FortableError("UNKNOWN_COLUMN", `there is no column left for ${quote(field)}`, { field });
        bound.write(value, row);
      },
    };
  });
}

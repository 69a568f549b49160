/** What the parts of a condition work out to, a whole column at a time. */

import type { Batch } from "../../core/batch.js";
import type { Column, Value } from "../../core/column.js";
import { FortableError, quote } from "../../core/errors.js";
import { instantsOf } from "../../core/time.js";
import type { RealVector } from "../../core/vector.js";
import { isNull, realsOf, valuesOf } from "../../core/vector.js";
import { isNumber, numberOf } from "../../fortran/numbers/words.js";
import { literalOf, type Tree } from "./parse.js";

export type Of<Result> = (batch: Batch) => Result;

/** A term has each form that its type allows. In `numbers` and `instants`, null is NaN. */
export interface Term {
  type: "number" | "text" | "time" | "truth";
  values: Of<ArrayLike<Value>>;
  numbers?: Of<Float64Array>;
  instants?: Of<Float64Array>;
  truths?: Of<Uint8Array>;
  nulls?: Of<Uint8Array>;
  /** Set where a double may not hold the number, so that it is compared by its `values`. */
  isLong?: boolean;
  /** The column, where the term is just one. */
  column?: Column & { index: number };
}

type Ordered = number | bigint | string | boolean;

/** Each is false for NaN, and exact between a number and a bigint. */
export const COMPARISONS: Record<string, (a: Ordered, b: Ordered) => boolean> = {
  "==": (a, b) => a <= b && a >= b,
  "!=": (a, b) => a < b || a > b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

export const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
};

export function maskOf(numRows: number, holds: (row: number) => boolean): Uint8Array {
  const mask = new Uint8Array(numRows);
  for (let row = 0; row < numRows; row++) if (holds(row)) mask[row] = 1;
  return mask;
}

export function numberTerm(numbers: Of<Float64Array>): Term {
  return { type: "number", numbers, values: numbers };
}

export function truthTerm(truths: Of<Uint8Array>): Term {
  return { type: "truth", truths, values: (batch) => Array.from(truths(batch), Boolean) };
}

export function constant(value: number): Of<Float64Array> {
  return ({ numRows }) => new Float64Array(numRows).fill(value);
}

export function literalTerm(value: number | bigint | string | boolean): Term {
  const values: Term["values"] = ({ numRows }) => Array(numRows).fill(value);
  if (typeof value === "boolean") return truthTerm(({ numRows }) => new Uint8Array(numRows).fill(Number(value)));
  return typeof value === "string"
    ? { type: "text", values }
    : { type: "number", values, numbers: constant(Number(value)) };
}

/** `index` is the column's place in the batches that the condition is given. */
export function columnTerm(column: Column, index: number): Term {
  return { ...formsOf(column, index), column: { ...column, index } };
}

function formsOf({ name, type, bits, isTime }: Column, index: number): Term {
  const values: Term["values"] = ({ vectors, numRows }) => valuesOf(vectors[index], numRows);
  const nulls: Term["nulls"] = ({ vectors, numRows }) =>
    vectors[index].validity ? maskOf(numRows, (row) => isNull(vectors[index], row)) : new Uint8Array(numRows);
  if (type === "logical")
    return { type: "truth", values, nulls, truths: (batch) => Uint8Array.from(values(batch) as number[]) };
  if (type === "text") {
    // After a trip through CSV, only its name says that a column is a time.
    const instants: Term["instants"] =
      isTime || name === "time" ? (batch) => instantsOf(batch, index, name) : undefined;
    return { type: isTime ? "time" : "text", values, nulls, instants };
  }
  const numbers: Term["numbers"] = ({ vectors, numRows, lines }) => {
    const reals = realsOf(vectors[index] as RealVector, numRows);
    const row = bits === 64 ? reals.findIndex((value) => Math.abs(value) > Number.MAX_SAFE_INTEGER) : -1;
    if (row < 0) return reals;
    const reason = `column ${quote(name)} has an integer beyond 2^53, which a condition can compare but not calculate with`;
    throw new FortableError("BAD_VALUE", reason, { line: lines?.[row], field: name });
  };
  return { type: "number", values, nulls, numbers, isLong: bits === 64 };
}

/** Holds the two forms against each other, row by row. A null on either side makes it false. */
export function pairwise(
  left: Of<ArrayLike<Value>>,
  right: Of<ArrayLike<Value>>,
  holds: (a: Ordered, b: Ordered) => boolean,
): Term {
  return truthTerm((batch) => {
    const [a, b] = [left(batch), right(batch)];
    return maskOf(batch.numRows, (row) => a[row] !== null && b[row] !== null && holds(a[row], b[row]));
  });
}

/** In place. */
export function combine(all: Uint8Array, next: Uint8Array, operator: "and" | "or"): void {
  if (operator === "and") for (let row = 0; row < all.length; row++) all[row] &= next[row];
  else for (let row = 0; row < all.length; row++) all[row] |= next[row];
}

/** Text such as the month `02`, as numbers. */
export function digitsTerm({ values, column }: Term): Term {
  return numberTerm((batch) =>
    Float64Array.from(values(batch) as (string | null)[], (text, row) => {
      if (text === null || text === "" || isNumber(text)) return text ? numberOf(text) : Number.NaN;
      const reason = `column ${quote(column?.name ?? "")} is used as a number, but has ${quote(text)}`;
      throw new FortableError("BAD_VALUE", reason, { line: batch.lines?.[row], field: column?.name, text });
    }),
  );
}

export function calculated(a: Float64Array, b: Float64Array, work: (a: number, b: number) => number): Float64Array {
  const out = new Float64Array(a.length);
  // NaN ** 0 is 1, but nothing comes of a null.
  for (let row = 0; row < out.length; row++) out[row] = Number.isNaN(a[row]) ? a[row] : work(a[row], b[row]);
  return out;
}

/** A term in the form in which it is compared with `other`. */
export function comparable(term: Term, tree: Tree, other: Term): Term {
  const value = literalOf(tree);
  if (term.type === "text" && term.column?.isDigits && other.type === "number") return digitsTerm(term);
  // 420.81 in single precision is 420.80999755859375.
  return other.column?.isSingle && typeof value === "number" && Number.isFinite(Math.fround(value))
    ? literalTerm(Math.fround(value))
    : term;
}

/** For what both the values and the nulls of a choice need, which would otherwise double with each choice around it. */
export function oncePerBatch(work: Of<Uint8Array>): Of<Uint8Array> {
  const results = new WeakMap<Batch, Uint8Array>();
  return (batch) => {
    if (!results.has(batch)) results.set(batch, work(batch));
    return (results.get(batch) as Uint8Array).slice();
  };
}

/** The columns by which rows are ordered or matched, as DuckDB is given them. */

import { type Batch, withVectors } from "../../core/batch.js";
import { isDigit } from "../../core/bytes/ascii.js";
import type { Column } from "../../core/column.js";
import { indexesOf, isNumeric, namesOf, roleOf } from "../../core/column.js";
import { quote } from "../../core/errors.js";
import type { BatchStream } from "../../core/source.js";
import { instantOf, instantOfDate, instantsIn, MILLISECOND_LENGTH } from "../../core/time.js";
import { type RealVector, setNull, type TextVector, type Vector, valueAt } from "../../core/vector.js";
import type { Warnings } from "../../core/warnings.js";
import { type TextSample, textSample } from "../../steps/text-order.js";
import type { Engine } from "../engine.js";
import { selectAs, send } from "../exchange.js";
import { sqlName } from "../text.js";
import { RowStore } from "./store.js";

/** A column, and how a query refers to it. Text of ISO times has two parts: milliseconds, and what is finer. */
export interface Key {
  column: Column;
  parts: string[];
}

/** For the query that `--show-sql` gives, which has the table's own columns. */
export function namedKey(column: Column): Key {
  return { column, parts: [sqlName(column.name)] };
}

/** A table whose rows wait in a store, and whose keys are in DuckDB. */
export interface KeyedRows {
  store: RowStore;
  /** The table of the keys, and of each row's `handle`. */
  from: string;
  keys: Key[];
  /** For each key. */
  samples: TextSample[];
  numRows: number;
}

/** `stored` are the table's columns that are wanted back. `watch` is shown each batch's first key, and its handles. */
export async function sendKeys(
  engine: Engine,
  table: BatchStream,
  keyColumns: readonly Column[],
  stored: readonly Column[],
  log: Warnings,
  watch?: (key: Vector, handles: Float64Array) => void,
): Promise<KeyedRows> {
  const names = namesOf(table.columns);
  const storedAt = indexesOf(namesOf(stored), names);
  const keysAt = keyColumns.map(({ name }) => names.indexOf(name));
  const partsOf = keyColumns.map(partColumns);
  const store = engine.owning(new RowStore(stored));
  const samples = keyColumns.map((column): TextSample => ({ column, texts: [] }));
  let numRows = 0;
  async function* batches(): AsyncGenerator<Batch, void> {
    for await (const batch of table.batches({ borrow: true })) {
      const handles = store.add(withVectors(batch, storedAt));
      const parts = keyColumns.flatMap((column, at) => {
        const vector = batch.vectors[keysAt[at]];
        if (samples[at].texts.length === 0) samples[at] = textSample(column, vector, batch.numRows);
        return keyParts(column, vector, batch, log);
      });
      watch?.(parts[0], handles);
      numRows += batch.numRows;
      if (batch.numRows > 0) yield { numRows: batch.numRows, vectors: [...parts, realVector(handles)] };
    }
  }
  const keys = keyColumns.map((column, at) => ({ column, parts: partsOf[at].map((_, part) => `key${at}_${part}`) }));
  const columns = [...partsOf.flat(), REAL];
  const sent = await send(engine, { header: undefined, columns, batches });
  const query = selectAs(sent, [...keys.flatMap(({ parts }) => parts), "handle"]);
  return { store, from: `(${query})`, keys, samples, numRows };
}

export const REAL: Column = { name: "", type: "real" };

function partColumns(column: Column): Column[] {
  if (roleOf(column) !== "time") return [column];
  return column.role === "time" ? [REAL, REAL] : [REAL];
}

/** NaN is null. */
export function realVector(values: Float64Array): RealVector {
  const vector: RealVector = { type: "real", validity: undefined, values };
  for (let row = 0; row < values.length; row++) if (Number.isNaN(values[row])) setNull(vector, row, values.length);
  return vector;
}

export function keyParts(column: Column, vector: Vector, batch: Batch, log: Warnings): Vector[] {
  return roleOf(column) === "time" ? timeParts(column, vector as TextVector, batch, log) : [vector];
}

function timeParts(
  { name, role, isTime }: Column,
  vector: TextVector,
  { numRows, lines }: Batch,
  log: Warnings,
): Vector[] {
  const instants = instantsIn(vector, numRows, isTime ? instantOf : instantOfDate);
  const finer = new Float64Array(numRows);
  const needsLook = !isTime || instants.includes(Infinity);
  for (let row = 0; needsLook && row < numRows; row++) {
    if (instants[row] === Infinity) {
      const reason = `${quote(String(valueAt(vector, row)))} among the times of column ${quote(name)} is taken for null`;
      log.add("TIME_DOUBT", [{ reason, line: lines?.[row], field: name }]);
      instants[row] = Number.NaN;
    } else if (!isTime && vector.offsets[row + 1] - vector.offsets[row] > MILLISECOND_LENGTH) {
      const hasFourthDecimal = isDigit(vector.values[vector.offsets[row] + MILLISECOND_LENGTH]);
      if (hasFourthDecimal) finer[row] = Number(`0.${/[.,]\d{3}(\d+)/.exec(String(valueAt(vector, row)))?.[1] ?? 0}`);
    }
  }
  return (role === "time" ? [instants, finer] : [instants]).map(realVector);
}

/** Nulls come last, and NaN just before them, in either direction. */
export function orderOf({ column, parts }: Key, descending: boolean | undefined): string[] {
  const numerals = column.isDigits ? [`try_cast(${parts[0]} as double)`] : [];
  const terms = [...numerals, ...parts].map((term) => `${term}${descending ? " desc" : ""} nulls last`);
  return descending && column.type === "real" ? [`isnan(${parts[0]}) nulls last`, ...terms] : terms;
}

/** The key's parts in the form in which they equal those of `other`. Empty text is no key, just as null is none. */
export function matchableOf({ column, parts }: Key, other: Column, table = ""): string[] {
  return parts.map((part) => {
    const value = table + part;
    if (column.isDigits && isNumeric(other))
      return `try_cast(${value} as ${other.type === "real" ? "double" : "bigint"})`;
    // DuckDB would round the integer to a double.
    if (column.type === "real" && other.bits === 64)
      return `try_cast(case when ${value} = floor(${value}) then ${value} end as bigint)`;
    return column.type === "text" && roleOf(column) !== "time" ? `nullif(${value}, '')` : value;
  });
}

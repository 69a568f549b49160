/** Batch → flat objects and Maps. */

import type { Batch } from "../core/batch.js";
import { decodeText } from "../core/bytes/text.js";
import type { Column, Value } from "../core/column.js";
import type { Row } from "../core/table.js";
import type { Vector } from "../core/vector.js";
import { allSet, valuesOf } from "../core/vector.js";

/** Appends a batch's rows to `out`. */
export type RowMaker<Item> = (batch: Batch, out: Item[]) => void;

/** Past this, the generated function is too large for the optimiser. */
const MOST_GENERATED_COLUMNS = 1500;

export function recordMaker(columns: readonly Column[]): RowMaker<Row> {
  const names = columns.map(({ name }) => name);
  const generated = columns.length <= MOST_GENERATED_COLUMNS ? generatedMaker(columns) : undefined;
  return generated ?? entryMaker(names, Object.fromEntries);
}

export function mapMaker(columns: readonly Column[]): RowMaker<Map<string, Value>> {
  const names = columns.map(({ name }) => name);
  return entryMaker(names, (entries) => new Map(entries));
}

function entryMaker<Item>(names: string[], make: (entries: [string, Value][]) => Item): RowMaker<Item> {
  return ({ vectors, numRows }, out) => {
    const values = vectors.map((vector) => valuesOf(vector, numRows));
    for (let row = 0; row < numRows; row++) out.push(make(names.map((name, index) => [name, values[index][row]])));
  };
}

/** One object literal is twice as fast as setting keys in a loop. Undefined where code generation is forbidden. */
function generatedMaker(columns: readonly Column[]): RowMaker<Row> | undefined {
  const isPlainNumber = ({ type, bits }: Column): boolean => type === "real" || bits === 32;
  const properties = columns.map((column, index) => {
    // Only as a computed key is `__proto__` an ordinary property.
    const key = column.name === "__proto__" ? '["__proto__"]' : JSON.stringify(column.name);
    return `${key}:${isPlainNumber(column) ? `v[${index}][byte]&bit?c[${index}][row]:null` : `c[${index}][row]`}`;
  });
  let makeRow: (values: ArrayLike<unknown>[], validities: Uint8Array[], row: number) => Row;
  try {
    makeRow = new Function("c", "v", "row", `const byte=row>>3,bit=1<<(row&7);return{${properties}}`) as typeof makeRow;
  } catch {
    return undefined;
  }
  // Fields that have once held null take small integers as they are, and can share one number among rows.
  makeRow(
    columns.map(() => [null]),
    columns.map(() => allSet(1)),
    0,
  );
  return ({ vectors, numRows }, out) => {
    const allValid = allSet(numRows);
    const values = vectors.map((vector, index) =>
      !isPlainNumber(columns[index])
        ? sharedValues(vector, numRows)
        : vector.type === "real"
          ? sharedReals(vector.values, numRows)
          : vector.values,
    );
    const validities = vectors.map(({ validity }) => validity ?? allValid);
    for (let row = 0; row < numRows; row++) out.push(makeRow(values, validities, row));
  };
}

const [TRIED_ROWS, LEAST_REPEATS] = [64, 32];

/** Where rows mostly repeat the row before, they get one and the same number, and not a copy each. */
function sharedReals(values: Float64Array, numRows: number): ArrayLike<unknown> {
  let repeats = 0;
  for (let row = 1; row < Math.min(numRows, TRIED_ROWS); row++) repeats += Number(values[row] === values[row - 1]);
  if (repeats < LEAST_REPEATS) return values;
  const shared: unknown[] = Array(numRows).fill(null);
  for (let row = 0; row < numRows; row++)
    shared[row] = row > 0 && values[row] === values[row - 1] && values[row] !== 0 ? shared[row - 1] : values[row];
  return shared;
}

/** The same for text, which is compared from its end, where names and times differ. */
function sharedValues(vector: Vector, numRows: number): Value[] {
  if (vector.type !== "text" || vector.validity) return valuesOf(vector, numRows);
  const { offsets, values: bytes } = vector;
  const text = decodeText(bytes.subarray(offsets[0], offsets[numRows]));
  if (text.length !== offsets[numRows] - offsets[0]) return valuesOf(vector, numRows);
  const values: Value[] = Array(numRows);
  for (let row = 0; row < numRows; row++) {
    const start = offsets[row];
    const length = offsets[row + 1] - start;
    let left = row > 0 && start - offsets[row - 1] === length ? length : -1;
    while (left > 0 && bytes[start + left - 1] === bytes[start + left - 1 - length]) left--;
    values[row] = left === 0 ? values[row - 1] : text.slice(start - offsets[0], start + length - offsets[0]);
  }
  return values;
}

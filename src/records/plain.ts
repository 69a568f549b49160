/** Batch → flat objects and Maps. */
import type { Batch } from "../core/batch.js";
import type { Column, Value } from "../core/column.js";
import type { Row } from "../core/table.js";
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
  return ({ vectors, numRows }, out) => {
    const allValid = allSet(numRows);
    const values = vectors.map((vector, index) =>
      isPlainNumber(columns[index]) ? vector.values : valuesOf(vector, numRows),
    );
    const validities = vectors.map(({ validity }) => validity ?? allValid);
    for (let row = 0; row < numRows; row++) out.push(makeRow(values, validities, row));
  };
}

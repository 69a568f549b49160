/** Sorts a million rows with the typed arrays' own sort, which is many times as fast as one with a function. */

import type { Value } from "../browser.js";
import { isLabel, type Rows } from "../chart/rows.js";

/** The rows in the order of this column. Rows that tie keep their order, and nulls come last. */
export function orderBy(rows: Rows, name: string, isDescending: boolean): Int32Array {
  const column = rows.column(name);
  const needsRanks = isLabel(column) || column.bits === 64;
  return orderOf(needsRanks ? ranksOf([...rows.values(name)]) : rows.numbers(name), isDescending);
}

/** Rows by their keys. Rows that tie keep their order, and NaN comes last. */
function orderOf(numbers: Float64Array, isDescending: boolean): Int32Array {
  const keys = isDescending ? numbers.map((number) => -number) : numbers;
  const sorted = keys.filter((key) => !Number.isNaN(key)).sort();
  const [order, taken] = [new Int32Array(keys.length), new Int32Array(sorted.length + 1)];
  for (let row = 0; row < keys.length; row++) {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] >= keys[row]) high = middle;
      else low = middle + 1;
    }
    order[low + taken[low]++] = row;
  }
  return order;
}

/** Each value's place among the distinct ones, and NaN for null. */
function ranksOf(values: readonly Value[]): Float64Array {
  const distinct = [...new Set(values)].filter((value) => value !== null).sort((a, b) => (a < b ? -1 : 1));
  const ranks = new Map<Value, number>(distinct.map((value, rank) => [value, rank]));
  return Float64Array.from(values, (value) => ranks.get(value) ?? Number.NaN);
}

import type { Batch } from "../../core/batch.js";
import { columnOfValues, vectorFromValues } from "../../core/build.js";
import type { Column } from "../../core/column.js";
import { isNumeric } from "../../core/column.js";
import { type FortableError, placed } from "../../core/errors.js";
import { advice, option } from "../../core/hint.js";
import { enforce } from "../../core/limits.js";
import { MISSING_WORD } from "../../fortran/numbers/words.js";
import { missingOption } from "../../steps/missing.js";
import type { LayoutOptions } from "../text/layout/options.js";
import { statedTypes } from "../text/layout/options.js";
import type { Item } from "./items.js";
import { keysInOrder } from "./items.js";

/** Parsed rows of JSON → columns and Batches. */

export interface JsonRow extends Item {
  record: Record<string, unknown>;
}

export const NOT_FINITE = new Set<unknown>(["NaN", "Infinity", "-Infinity"]);

export function valuesUnder(rows: readonly JsonRow[], name: string): unknown[] {
  return rows.map(({ record }) => (Object.hasOwn(record, name) ? record[name] : null));
}

export function columnsOfRows(rows: readonly JsonRow[], options: LayoutOptions): Column[] {
  const keys = new Set<string>();
  for (const row of rows) {
    if (Object.keys(row.record).every((key) => keys.has(key))) continue;
    for (const key of keysInOrder(row)) if (Object.hasOwn(row.record, key)) keys.add(key);
    enforce("columns", keys.size, { line: row.line });
  }
  const names = [...keys];
  const [stated, expected] = [statedTypes(options, names), options.expectedTypes?.(names) ?? []];
  return names.map((name, index): Column => {
    const filled = valuesUnder(rows, name).filter((value) => value !== null && !NOT_FINITE.has(value));
    const { texts } = missingOption(options, name);
    const values = filled.some((value) => typeof value === "number")
      ? filled.filter((value) => !standsForNull(value, texts))
      : filled;
    const type = stated[index] ?? (values.length === 0 ? expected[index] : undefined);
    return type ? { name, type, ...(type === "integer" && { bits: 64 }) } : columnOfValues(name, values);
  });
}

/** Among numbers, such words as `n/a` are null, as they are in a text table. */
function standsForNull(value: unknown, missing: readonly string[]): boolean {
  return typeof value === "string" && (value === "" || MISSING_WORD.test(value) || missing.includes(value));
}

export function batchOfRows(rows: readonly JsonRow[], columns: readonly Column[], options: LayoutOptions): Batch {
  const vectors = columns.map((column) => {
    const values = valuesUnder(rows, column.name);
    try {
      const { texts } = missingOption(options, column.name);
      const asNumber = (value: unknown): unknown =>
        typeof value !== "string"
          ? value
          : standsForNull(value, texts)
            ? null
            : NOT_FINITE.has(value)
              ? Number(value)
              : value;
      return vectorFromValues(column, isNumeric(column) ? values.map(asNumber) : values);
    } catch (error) {
      const line = rows[((error as FortableError).row ?? 1) - 1].line;
      throw placed(error, {
        line,
        hint: advice`a column's type comes from the first rows; set it with ${option("types")}`,
      });
    }
  });
  return { numRows: rows.length, vectors, lines: Float64Array.from(rows, ({ line }) => line) };
}

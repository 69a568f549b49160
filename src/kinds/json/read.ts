/** JSON and NDJSON → Batches. The columns and their types come from the first rows. */

import { FortableError, placed, quote } from "../../errors.js";
import type { LayoutHints } from "../../layout/options.js";
import { statedTypes } from "../../layout/options.js";
import { enforce } from "../../limits.js";
import type { Batch, BatchStream } from "../../table/batch.js";
import { columnOfValues, vectorFromValues } from "../../table/build.js";
import type { Column } from "../../table/column.js";
import { type Select, selected, streamOf } from "../foreign.js";
import { type Item, ItemCutter, keysInOrder, parseItem } from "./items.js";

interface JsonRow extends Item {
  record: Record<string, unknown>;
}

const SAMPLE_CHARACTERS = 2 ** 22;
const MOST_CELLS = 2 ** 18;
const NOT_FINITE = new Set<unknown>(["NaN", "Infinity", "-Infinity"]);

export async function openJson(
  chunks: AsyncIterable<Uint8Array>,
  source: string | undefined,
  close: () => Promise<void>,
  options: LayoutHints & { select?: Select },
): Promise<BatchStream> {
  const rows = rowsOf(chunks);
  const held: JsonRow[] = [];
  for (let size = 0; size < SAMPLE_CHARACTERS; ) {
    const { done, value } = await rows.next();
    if (done) break;
    held.push(value);
    size += value.text.length;
  }
  const all = columnsOf(held, options);
  const names = new Set(all.map(({ name }) => name));
  const columns = selected(all, options.select).map((index) => all[index]);
  const batchRows = Math.ceil(MOST_CELLS / all.length);

  async function* batches(): AsyncGenerator<Batch, void> {
    while (held.length > batchRows) yield batchOf(held.splice(0, batchRows), columns);
    for await (const row of rows) {
      const field = Object.keys(row.record).find((key) => !names.has(key));
      if (field !== undefined)
        throw new FortableError("BAD_INPUT", `the key ${quote(field)} is in none of the first rows`, {
          line: row.line,
          field,
        });
      if (held.push(row) >= batchRows) yield batchOf(held.splice(0), columns);
    }
    if (held.length > 0) yield batchOf(held, columns);
  }
  return streamOf({ header: undefined, columns }, batches(), close, (error) => placed(error, { source }));
}

async function* rowsOf(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<JsonRow, void> {
  const cutter = new ItemCutter();
  for await (const chunk of chunks) for (const item of cutter.push(chunk)) yield { ...item, record: parseItem(item) };
  cutter.end();
}

function valuesOf(rows: readonly JsonRow[], name: string): unknown[] {
  return rows.map(({ record }) => (Object.hasOwn(record, name) ? record[name] : null));
}

function columnsOf(rows: readonly JsonRow[], options: LayoutHints): Column[] {
  const keys = new Set<string>();
  for (const row of rows) {
    if (Object.keys(row.record).every((key) => keys.has(key))) continue;
    for (const key of keysInOrder(row)) if (Object.hasOwn(row.record, key)) keys.add(key);
    enforce("columns", keys.size, { line: row.line });
  }
  const names = [...keys];
  const [stated, expected] = [statedTypes(options.types, names), options.expectedTypes?.(names) ?? []];
  return names.map((name, index): Column => {
    const values = valuesOf(rows, name).filter((value) => value !== null && !NOT_FINITE.has(value));
    const type = stated[index] ?? (values.length === 0 ? expected[index] : undefined);
    return type ? { name, type, ...(type === "integer" && { bits: 64 }) } : columnOfValues(name, values);
  });
}

function batchOf(rows: readonly JsonRow[], columns: readonly Column[]): Batch {
  const vectors = columns.map((column) => {
    const values = valuesOf(rows, column.name);
    try {
      return vectorFromValues(
        column,
        column.type === "real" ? values.map((value) => (NOT_FINITE.has(value) ? Number(value) : value)) : values,
      );
    } catch (error) {
      const line = rows[((error as FortableError).row ?? 1) - 1].line;
      throw placed(error, { line, hint: "a column's type comes from the first rows; set it with --types" });
    }
  });
  return { numRows: rows.length, vectors, lines: Float64Array.from(rows, ({ line }) => line) };
}

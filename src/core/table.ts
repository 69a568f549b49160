import type { Batch } from "./batch.js";
import type { Column, Value } from "./column.js";
import type { Warning } from "./errors.js";
import type { Header } from "./header.js";
import type { Schema } from "./schema.js";

/** One row as an object, with a value for each column's name. */
export type Row = Record<string, Value>;

/** A whole table in memory, held as columns. */
export interface Table<Item = Row> {
  /** The path or address that it was read from, if it has one. */
  readonly source?: string;
  /** The file's header lines, and what was understood of them. */
  readonly header: Header;
  /** The columns that each row has, in order. */
  readonly columns: Column[];
  /** How many rows it has. */
  readonly numRows: number;
  /** The warnings from reading the table. */
  readonly warnings: Warning[];
  /** The rows, in runs that are held as columns. */
  readonly batches: Batch[];
  /** Gives each row as an object. */
  toRecords(): Item[];
  /** Gives each row as a Map, which keeps the columns' order whatever their names. */
  toMaps(): Map<string, Value>[];
  /** An array for each column, by name. */
  toColumns(): Record<string, Value[]>;
}

export function isTable(value: unknown): value is Table<unknown> {
  const { batches, columns } = (value ?? {}) as Partial<Table>;
  return Array.isArray(batches) && Array.isArray(columns);
}

/** The header of a table that did not come from text. */
export function blankHeader(names: string[]): Header {
  return { lines: [], missing: [], entries: {}, names, layout: "separated", lineOf: {} };
}

/** The schema of a table or a reader, whose public `header` is a blank one where it has none. */
export function schemaOf({ header, columns }: Pick<Table, "header" | "columns">): Schema {
  const { lines, layout, separator, mismatches, entries } = header;
  const isBlank =
    lines.length === 0 && layout === "separated" && !separator && !mismatches && Object.keys(entries).length === 0;
  return { header: isBlank ? undefined : header, columns };
}

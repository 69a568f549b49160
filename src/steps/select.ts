import { indexesOf, namesOf } from "../core/column.js";
import type { Schema } from "../core/schema.js";
import type { Step } from "./step.js";

export interface SelectOptions {
  /** Read only these columns, in this order. */
  columns?: readonly string[];
}

export function select(schema: Schema, { columns }: SelectOptions): Step[] {
  const all = namesOf(schema.columns);
  const wanted = columns ?? all.filter((name) => name !== schema.unlisted);
  const names = [...(schema.leading ?? []).filter((name) => !wanted.includes(name)), ...wanted];
  return [{ schema: { header: schema.header, columns: indexesOf(names, all).map((index) => schema.columns[index]) } }];
}

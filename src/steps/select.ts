import { indexesOf, namesOf } from "../core/column.js";
import { FortableError, quote } from "../core/errors.js";
import type { Schema } from "../core/schema.js";
import type { StepKind } from "./step.js";

/** The options that pick columns. */
export interface SelectOptions {
  /** Read only these columns, in this order. `*` stands for any characters. */
  columns?: readonly string[];
  /** Leave these columns out. `*` stands for any characters. */
  drop?: readonly string[];
  /** @internal Columns that must be there for a later step, even a time that is not asked for. */
  keys?: readonly string[];
}

export const selectStep: StepKind<SelectOptions> = {
  options: {
    columns: { kind: "names", value: "a,b", help: "read only these columns, in this order; * is any characters" },
    drop: { kind: "names", repeats: true, value: "a,b", help: "leave these columns out; * is any characters" },
    keys: { kind: "names", isInternal: true },
  },
  stage: "result",
  changesColumns: true,
  uses: ({ columns = [], keys = [] }) => [...columns, ...keys],
  make: (schema, options) => [{ schema: withOnly(schema, selectedNames(schema, options)) }],
};

export function selectedNames(schema: Schema, { columns, drop = [] }: SelectOptions): string[] {
  const all = namesOf(schema.columns);
  const listed = all.filter((name) => name !== schema.unlisted);
  const wanted = columns ? expanded(columns, all, listed) : listed;
  const dropped = new Set(expanded(drop, all, listed));
  indexesOf([...dropped], all);
  const leading = (schema.leading ?? []).filter((name) => !wanted.includes(name));
  return [...leading, ...wanted].filter((name) => !dropped.has(name));
}

export function withOnly({ header, columns, madeTime }: Schema, names: readonly string[]): Schema {
  return { header, madeTime, columns: indexesOf(names, namesOf(columns)).map((index) => columns[index]) };
}

export function matchesPattern(pattern: string, name: string): boolean {
  const [first, ...parts] = pattern.split("*");
  const last = parts.pop();
  if (last === undefined || !name.startsWith(first)) return name === pattern;
  const end = parts.reduce(
    (at, part) => (at < 0 || !name.includes(part, at) ? -1 : name.indexOf(part, at) + part.length),
    first.length,
  );
  return end >= 0 && name.slice(end).endsWith(last);
}

/** Each pattern as the `listed` names that match it and are not asked for already. A column's exact name is no pattern. */
export function expanded(wanted: readonly string[], all: readonly string[], listed = all): string[] {
  if (!wanted.some((name) => name.includes("*"))) return [...wanted];
  const taken = new Set(wanted);
  return wanted.flatMap((pattern) => {
    if (!pattern.includes("*") || all.includes(pattern)) return [pattern];
    const matching = listed.filter((name) => matchesPattern(pattern, name));
    if (matching.length === 0)
      throw new FortableError("UNKNOWN_COLUMN", `no column matches ${quote(pattern)}`, { field: pattern });
    return matching.filter((name) => (name === pattern || !taken.has(name)) && taken.add(name));
  });
}

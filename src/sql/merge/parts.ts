import type { Batch } from "../../core/batch.js";
import { type Column, columnNamed, distinctNames, indexesOf, namesOf } from "../../core/column.js";
import { type Diagnostic, FortableError, plural, quote } from "../../core/errors.js";
import { advice, option } from "../../core/hint.js";
import type { BatchOptions, BatchStream, TableSource } from "../../core/source.js";
import { valueAt } from "../../core/vector.js";
import type { Engine } from "../engine.js";
import type { MergeOptions } from "../options.js";
import { type KeyedRows, matchableOf } from "../rows/keys.js";
import type { RowStore } from "../rows/store.js";
import type { Plan } from "../run.js";
import type { MergeSide } from "./sides.js";

/** What every kind of merge needs. */

/** How many rows a merge has matched. */
export interface Matches {
  /** How many of the first table's rows found one in the second. */
  matched: number;
  /** How many rows the first table has. */
  total: number;
}

export interface MergePlan extends Pick<Plan, "sql" | "run" | "mayNeedNoQuery"> {
  matches: Matches;
}

/** For each row of the first table, its handle and that of its row in the second, which waits in the `store`. */
export interface Pairs {
  rows: Pick<TableSource, "columns" | "batches">;
  store: RowStore;
  matched: number;
}

/** The second table's keys are stored too, for an error to show. */
export function storedKeys({ table, keys }: MergeSide): Column[] {
  return keys.map(({ name }) => columnNamed(table.columns, name));
}

/** A name that both tables have gets a number. The second table's columns have no place in the first one's header. */
export function sideBySide(own: readonly Column[], added: readonly Column[]): Column[] {
  const names = distinctNames([...namesOf(own), ...namesOf(added)]).slice(own.length);
  const nameOf = new Map(added.map(({ name }, at) => [name, names[at]]));
  const renamed = added.map(({ formerName, errorOf, ...column }, at) => ({
    ...column,
    name: names[at],
    ...(errorOf && { errorOf: nameOf.get(errorOf) ?? errorOf }),
  }));
  return [...own, ...renamed];
}

/** An error that keeps its name, while its value gets a number, would seem to be the error of the first table's value. */
export function doubtsOnErrors(
  added: readonly Column[],
  columns: readonly Column[],
  { columns: wanted, drop, rename }: MergeOptions,
): Diagnostic[] {
  const isSeenTo = (name: string): boolean =>
    wanted?.includes(name) === false || !!drop?.includes(name) || name in (rename ?? {});
  const nameOf = new Map(added.map(({ name }, at) => [name, columns[columns.length - added.length + at].name]));
  return added.flatMap(({ name: field, errorOf = field.replace(/_(sem|std)$/, "_mean") }): Diagnostic[] => {
    const value = nameOf.get(errorOf) ?? errorOf;
    if (value === errorOf || nameOf.get(field) !== field || isSeenTo(field)) return [];
    const reason = `${quote(field)} belongs to the second table's ${quote(value)}, and not to ${quote(errorOf)}`;
    return [{ code: "MERGE_DOUBT", reason, field, hint: advice`give it a name that says so with ${option("rename")}` }];
  });
}

export function withoutText(table: BatchStream): BatchStream {
  async function* batches(options?: BatchOptions): AsyncGenerator<Batch, void> {
    for await (const { numRows, vectors, lines } of table.batches(options)) yield { numRows, vectors, lines };
  }
  return { ...table, batches };
}

export async function refuseRepeats(
  engine: Engine,
  { keys, from, store }: KeyedRows,
  other: KeyedRows,
  source: string | undefined,
): Promise<void> {
  const parts = keys.flatMap((key, at) => matchableOf(key, other.keys[at].column));
  const isKeyed = parts.map((part) => `${part} is not null`).join(" and ");
  const [repeat] = await engine.rows(
    `select count(*), min(handle) from ${from} where ${isKeyed} group by ${parts} having count(*) > 1 order by ${parts} limit 1`,
  );
  if (!repeat) return;
  const names = [...new Set(keys.map(({ column }) => column.name))];
  const { vectors } = store.take(Float64Array.of(Number(repeat[1])), indexesOf(names, namesOf(store.columns)));
  const key = names.map((name, at) => `${name} ${quote(String(valueAt(vectors[at], 0)))}`).join(" and ");
  throw repeatError(Number(repeat[0]), key, names, source);
}

export function repeatError(count: number, key: string, names: string[], source: string | undefined): FortableError {
  const reason = `${plural(count, "row")} of the second table have ${key}, so it is unclear which to take`;
  const hint = advice`keep the first of each beforehand, by sorting with ${option("unique", names)}`;
  return new FortableError("BAD_VALUE", reason, { source, hint });
}

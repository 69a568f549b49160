/** `fortable/sql`: work on whole tables, which DuckDB does. */
import { planMerge } from "./sql/merge/merge.js";
import type { Matches } from "./sql/merge/parts.js";
import {
  MERGE_OPTIONS,
  type MergeOptions,
  RESAMPLE_OPTIONS,
  type ResampleOptions,
  SORT_OPTIONS,
  type SortOptions,
  SQL_OPTIONS,
  type SqlOptions,
} from "./sql/options.js";
import { parseQuery, planQuery } from "./sql/query/query.js";
import "./index.js";
import type { AnyTable } from "./api/open.js";
import { readerOf, type TableReader } from "./api/reader.js";
import { warnOfUnknown } from "./api/slips.js";
import type { InputOptions } from "./formats/read-options.js";
import { planResample } from "./sql/resample/resample.js";
import { type Plan, runPlan } from "./sql/run.js";
import { planSort } from "./sql/sort.js";

export type { Matches, MergeOptions, ResampleOptions, SortOptions, SqlOptions };

async function readerFor(plan: Plan, options: InputOptions): Promise<TableReader> {
  return readerOf({ stream: await runPlan(plan, options), typer: undefined }, options.signal);
}

/**
 * Runs a query in DuckDB's SQL, in which any file that fortable reads is a table.
 *
 * @param sql One query. A path, a folder or a pattern in single quotes is a table.
 * @param options How to read each table, and `tables` for those that are no files.
 * @example
 * import { queryTables } from "fortable/sql";
 * const result = await queryTables("select count(xco2) as n from 'sample-data/site.vav'");
 * (await result.records().next()).value; // → { n: 7 }
 */
export async function queryTables(sql: string, options: SqlOptions = {}): Promise<TableReader> {
  warnOfUnknown(options, SQL_OPTIONS);
  return readerFor(await planQuery(await parseQuery(sql, options), options), options);
}

/**
 * Gives a row for each period of time: its start, its number of rows, and the mean of each numeric column.
 *
 * @param tables A source, a folder, a table or a reader, or a list of them to concatenate.
 * @param options The period, and the read options.
 * @example
 * import { resampleTable } from "fortable/sql";
 * const daily = await resampleTable("sample-data/site.vav", { every: "1d", columns: ["hour"] });
 * (await daily.records().next()).value; // → { time: "2024-06-15T00:00:00.000Z", count: 8, hour: 16.90625 }
 */
export async function resampleTable(
  tables: AnyTable | readonly AnyTable[],
  options: ResampleOptions,
): Promise<TableReader> {
  warnOfUnknown(options, RESAMPLE_OPTIONS);
  return readerFor(await planResample(tables, { ...options }), options);
}

/**
 * Gives each row of `a`, in order, with the columns of the row of `b` that matches it.
 *
 * @param a The table whose rows are kept.
 * @param b The table to look them up in. A name that `a` has too gets `_2`.
 * @param options What to match by, and the read options.
 * @example
 * import { mergeTables } from "fortable/sql";
 * const merged = await mergeTables("sample-data/site.vav", "sample-data/site.vav", { on: "spectrum" });
 * merged.matched; // → 8
 * await merged.close();
 */
export async function mergeTables(
  a: AnyTable | readonly AnyTable[],
  b: AnyTable | readonly AnyTable[],
  options: MergeOptions,
): Promise<TableReader & Matches> {
  warnOfUnknown(options, MERGE_OPTIONS);
  for (const own of [options?.aOptions, options?.bOptions])
    if (own) warnOfUnknown({ onWarning: options.onWarning, ...own });
  const plan = await planMerge(a, b, { ...options });
  return Object.assign(await readerFor(plan, options), plan.matches);
}

/**
 * Gives the rows in order, under the input's header.
 *
 * @param tables A source, a folder, a table or a reader, or a list of them to concatenate.
 * @param options What to sort by, and the read options.
 * @example
 * import { sortTable } from "fortable/sql";
 * const sorted = await sortTable("sample-data/site.vav", { by: "time", descending: true, columns: ["hour"] });
 * (await sorted.records().next()).value; // → { hour: 19.75 }
 */
export async function sortTable(tables: AnyTable | readonly AnyTable[], options: SortOptions): Promise<TableReader> {
  warnOfUnknown(options, SORT_OPTIONS);
  return readerFor(await planSort(tables, { ...options }), options);
}

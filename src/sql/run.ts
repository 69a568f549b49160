/** Runs a query over opened tables. */

import { queried, type TableStream } from "../api/stream.js";
import type { Column } from "../core/column.js";
import { distinctNames, namesOf } from "../core/column.js";
import type { Header } from "../core/header.js";
import type { BatchStream, TableSource } from "../core/source.js";
import { Warnings } from "../core/warnings.js";
import type { ReadSettings } from "../formats/read-options.js";
import type { QueryOptions } from "../steps/steps.js";
import { Engine } from "./engine.js";
import { receive, send } from "./exchange.js";
import type { TableReference } from "./statement.js";
import { Statement } from "./statement.js";
import { sqlFiles, sqlName } from "./text.js";

export interface Plan {
  sql: string;
  /** The query as `--show-sql` gives it, where that is without a column of our own. */
  shown?: string;
  /** By the way that the query names them. */
  tables: Map<string, BatchStream & Pick<TableStream, "log" | "close">>;
  /** The names that the query gives to columns of its own. */
  made?: string[];
  /** Plain timestamps are quicker, but DuckDB ignores the offset in a text that it compares with one. */
  withZones?: boolean;
  header?: Header;
  /** What is known of a result column. */
  describe(name: string): Column | undefined;
  /** Runs before the query, and may ask others. */
  check?(ask: (sql: string) => Promise<unknown[][]>, log: Warnings): Promise<void>;
  finish?(result: TableSource): TableSource;
  /** Steps for the result. */
  after?: QueryOptions;
}

export async function closeInputs({ tables }: Pick<Plan, "tables">): Promise<void> {
  for (const table of tables.values()) await table.close();
}

/** DuckDB takes `MM` and `mm` for one name, so the later of them gets another. */
function aliasesFor(names: readonly string[]): Map<string, string> {
  const all = [...new Set(names)];
  const folded = distinctNames(all.map((name) => name.toLowerCase() || "_"));
  return new Map(all.flatMap((name, at) => (folded[at] === name.toLowerCase() ? [] : [[name, `${folded[at]} ${at}`]])));
}

export async function runPlan(plan: Plan, settings: ReadSettings): Promise<TableStream> {
  const log = new Warnings(undefined, settings);
  let engine: Engine | undefined;
  try {
    const started = await Engine.start(settings);
    engine = started;
    const aliases = aliasesFor(
      [...plan.tables.values()].flatMap(({ columns }) => namesOf(columns)).concat(plan.made ?? []),
    );
    const views = new Map<string, string>();
    for (const [key, table] of plan.tables) {
      const query = await send(
        started,
        table,
        namesOf(table.columns).map((name) => aliases.get(name) ?? name),
        plan.withZones,
      );
      log.absorb(table.log.list);
      // As in DuckDB, a file's table is also called by its name up to the first dot.
      const view = `t${views.size}.${sqlName(/([^/'".]+)[^/]*$/.exec(key)?.[1] ?? "input")}`;
      await started.rows(`create schema t${views.size}; create view ${view} as ${query}`);
      views.set(key, view);
    }
    const rewritten = (sql: string): string => {
      const statement = new Statement(sql);
      const viewOf = ({ names }: TableReference): string | undefined =>
        views.get(sqlFiles(names)) ?? views.get(sqlName(names[0]));
      return statement.rewritten(
        new Map(statement.tables.flatMap((table) => (viewOf(table) ? [[table, viewOf(table) as string]] : []))),
        aliases,
      );
    };
    await plan.check?.((sql) => started.rows(rewritten(sql)), log);
    const result = await receive(started, rewritten(plan.sql));
    started.stop();
    const restored = namesOf(result.columns).map((name) =>
      [...aliases].reduce((text, [own, alias]) => text.replaceAll(sqlName(alias), own).replaceAll(alias, own), name),
    );
    const columns = distinctNames(restored).map((name, at): Column => {
      const [own, known] = [result.columns[at], plan.describe(name)];
      const details = known?.type === own.type && known.bits === own.bits ? known : { ...own, unit: known?.unit };
      return Object.fromEntries(
        Object.entries({ ...details, ...own, name }).filter(([, value]) => value !== undefined),
      ) as unknown as Column;
    });
    const close = (): Promise<void> => result.close().finally(() => started.close());
    const source = { ...result, header: plan.header, columns, log, close };
    return await queried(plan.finish?.(source) ?? source, { ...plan.after, signal: settings.signal });
  } catch (error) {
    engine?.close();
    await closeInputs(plan);
    throw error;
  }
}

/** SQL of the caller's own. */

import type { AnyTable } from "../api/open.js";
import { type Column, namesOf } from "../core/column.js";
import { describe, FortableError, quote } from "../core/errors.js";
import { filesMatching } from "../hosts/node/folders.js";
import { asksForTime, TIME } from "../steps/time/recipe.js";
import { unitsDiffer } from "../steps/units.js";
import { openTables, rowsOf, type SqlSettings } from "./inputs.js";
import type { SqlOptions } from "./options.js";
import { closeInputs, type Plan } from "./run.js";
import { Statement, type TableReference } from "./statement.js";
import { sqlFiles, sqlName } from "./text.js";

/** DuckDB would refuse these too, but with a syntax error in words that the caller never wrote. */
const COMMAND = /^\s*(alter|attach|copy|create|delete|drop|insert|install|load|pragma|set|update)\b/i;

export async function planQuery(sql: string, settings: SqlOptions & SqlSettings): Promise<Plan> {
  if (typeof sql !== "string") throw new FortableError("BAD_OPTION", `a query is text, not ${describe(sql)}`);
  const [, command] = COMMAND.exec(sql) ?? [];
  if (command)
    throw new FortableError("BAD_OPTION", `only a query that gives rows can be run, and ${quote(command)} is none`);
  const statement = new Statement(sql);
  const tables: Plan["tables"] = new Map();
  const pick = (columns: Column[]): string[] => {
    const used = namesOf(columns).filter((name) => statement.usesAll || statement.mentions(name));
    return used.length > 0 ? used : namesOf(columns).slice(0, 1);
  };
  try {
    for (const reference of statement.tables) {
      const key = reference.isPath ? sqlFiles(reference.names) : sqlName(reference.names[0]);
      const sources = tables.has(key) ? undefined : sourcesOf(reference, settings);
      if (!sources) continue;
      const wantsTime = statement.mentions(TIME) && !asksForTime(settings);
      const input = await openTables(sources, { ...settings, timeIfAny: wantsTime }, key);
      tables.set(key, await rowsOf(input, {}, pick));
    }
  } catch (error) {
    await closeInputs({ tables });
    throw error;
  }
  const all = [...tables.values()];
  const describeColumn = (name: string): Column | undefined => {
    const [first, ...others] = all.flatMap(({ columns }) => columns.filter((column) => column.name === name));
    const isSure =
      first &&
      statement.passesOn(name) &&
      others.every((other) => !!other.unit === !!first.unit && !unitsDiffer(first, other));
    return isSure ? first : undefined;
  };
  // A header speaks for its columns, so it goes on only if the query makes none of their names anew.
  const keepsHeader = all.length === 1 && statement.usesAll && namesOf(all[0].columns).every(describeColumn);
  return { sql, tables, withZones: true, header: keepsHeader ? all[0].header : undefined, describe: describeColumn };
}

/** Undefined for a name that is the query's own. */
function sourcesOf(
  { names, isPath }: TableReference,
  { tables = {} }: SqlOptions,
): AnyTable | readonly AnyTable[] | undefined {
  if (names.length === 1 && Object.hasOwn(tables, names[0])) return tables[names[0]];
  if (!isPath) return undefined;
  return names.flatMap((source) => {
    const files = filesMatching(source);
    if (files.length === 0 && source.includes("*"))
      throw new FortableError("IO", "no file matches this pattern", { source });
    return files.length > 0 ? files : [source];
  });
}

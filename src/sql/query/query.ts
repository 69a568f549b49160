/** SQL of the caller's own. */

import { checkNamed } from "../../api/join.js";
import type { AnyTable } from "../../api/open.js";
import { queried, type TableStream } from "../../api/stream.js";
import type { Batch } from "../../core/batch.js";
import type { Column } from "../../core/column.js";
import { distinctNames, namesOf } from "../../core/column.js";
import { type Diagnostic, describe, FortableError } from "../../core/errors.js";
import type { Schema } from "../../core/schema.js";
import type { Warnings } from "../../core/warnings.js";
import type { ReadSettings } from "../../formats/read-options.js";
import { stepsThen } from "../../steps/query.js";
import { asksForTime, doubtsOnZone, TIME } from "../../steps/time/recipe.js";
import { unitClash, unitsDiffer, withOrigin } from "../../steps/units.js";
import { Engine } from "../engine.js";
import { describeQuery, receive, selectAs, send } from "../exchange.js";
import { openTables, type SqlSettings } from "../inputs.js";
import { LeftBehind, watched } from "../left-behind.js";
import type { SqlOptions } from "../options.js";
import { closeInputs, type Plan, type PlanResult } from "../run.js";
import { sqlFiles, sqlName } from "../text.js";
import { type Rewriting, TIME_MACROS, TimeRewriter } from "./iso-text.js";
import { Statement, shortNameOf, type TableReference } from "./statement.js";
import { Syntax } from "./syntax.js";
import { TextColumns } from "./text-columns.js";
import { type Edits, edited, type SqlToken } from "./tokens.js";

/** A query that DuckDB has parsed. Its engine is the caller's to close, until a plan has it. */
export interface ParsedQuery {
  sql: string;
  statement: Statement;
  engine: Engine;
}

export async function parseQuery(sql: string, settings: ReadSettings): Promise<ParsedQuery> {
  if (typeof sql !== "string") throw new FortableError("BAD_OPTION", `a query is text, not ${describe(sql)}`);
  const engine = await Engine.start(settings);
  try {
    return { sql, engine, statement: new Statement(await Syntax.parse(engine, sql)) };
  } catch (error) {
    await engine.close();
    throw error;
  }
}

/** An opened table, and each place at which the query names it. */
interface QueryTable {
  rows: TableStream;
  references: TableReference[];
}

export async function planQuery(
  { sql, statement, engine }: ParsedQuery,
  settings: SqlOptions & SqlSettings,
): Promise<Plan> {
  const inputs: TableStream[] = [];
  const tables: QueryTable[] = [];
  const pick = ({ columns }: Schema): string[] => {
    const used = statement.usesAll ? namesOf(columns) : namesOf(columns).filter((name) => statement.mentions(name));
    return used.length > 0 ? used : namesOf(columns).slice(0, 1);
  };
  try {
    const keyOf = ({ names, isPath }: TableReference): string => (isPath ? sqlFiles(names) : sqlName(names[0]));
    const named = statement.tables.filter((reference) => sourcesOf(reference, settings));
    const keys = [...new Set(named.map(keyOf))];
    const timeIfAny = statement.mentions(TIME) && !asksForTime(settings);
    const schemas: Schema[] = [];
    for (const key of keys) {
      const references = named.filter((reference) => keyOf(reference) === key);
      const own = { ...settings, timeIfAny, isOneOfSeveral: keys.length > 1 };
      const input = await openTables(sourcesOf(references[0], settings) ?? [], own, key);
      const rows = await queried(input.opened, input.settings, stepsThen(pick));
      schemas.push(input.opened);
      inputs.push(rows);
      tables.push({ rows, references });
    }
    if (keys.length > 1) checkNamed(settings, schemas);
  } catch (error) {
    await closeInputs({ inputs });
    await engine.close();
    throw error;
  }
  return {
    sql,
    inputs,
    engine,
    after: { options: {}, steps: [] },
    run: (_, log) => run(engine, statement, tables, log),
  };
}

/** Undefined for a name that is the query's own. */
function sourcesOf(
  { names, isPath }: TableReference,
  { tables = {} }: SqlOptions,
): AnyTable | readonly AnyTable[] | undefined {
  if (names.length === 1 && Object.hasOwn(tables, names[0])) return tables[names[0]];
  return isPath ? names : undefined;
}

async function run(
  engine: Engine,
  statement: Statement,
  tables: readonly QueryTable[],
  log: Warnings,
): Promise<PlanResult> {
  const all = tables.flatMap(({ rows }) => rows.columns);
  const aliases = aliasesFor(namesOf(all));
  const edits = await aliasEdits(engine, statement, aliases);
  const texts = new TextColumns(all);
  const left = tables.map(({ rows }) => new LeftBehind(rows));
  for (const [index, { rows, references }] of tables.entries()) {
    const watch = (batch: Batch): void => {
      texts.add(rows.columns, batch);
      left[index].add(batch);
    };
    const sent = await send(engine, watched(rows, watch), true);
    const name = references[0].isPath ? shortNameOf(references[0]) : references[0].names[0];
    // Where a WITH clause has the same name, DuckDB knows best which of the two is meant.
    const staysNamed = !references[0].isPath && statement.defines(name);
    const view = `${staysNamed ? "main" : `t${index}`}.${sqlName(name)}`;
    const query = selectAs(
      sent,
      rows.columns.map(({ name }) => aliases.get(name) ?? name),
    );
    await engine.rows(`create schema t${index}; create view ${view} as ${query}`);
    for (const { from, to } of staysNamed ? [] : references)
      for (let at = from; at <= to; at++) edits.set(at, at === from ? ` ${view} ` : "");
  }
  if (all.some(({ role }) => role === "time")) await engine.rows(TIME_MACROS);
  const { query, names, doubts } = await firstThatBinds(
    engine,
    statement,
    new TimeRewriter(statement, texts, edits).rewritings(),
  );
  const isMentioned = (name: string | undefined): boolean => name !== undefined && statement.mentions(name);
  const timeSources = tables.flatMap(({ rows }) => rows.madeTime?.from ?? []);
  log.report(tables.flatMap(({ rows }) => doubtsOnZone(rows, namesOf(rows.columns).filter(isMentioned))));
  log.report(texts.strays.filter(({ field }) => isMentioned(field)));
  log.report([
    ...doubts.filter(({ field = "" }) => isMentioned(field) || !timeSources.includes(field)),
    ...clashingClocks(tables.map(({ rows }) => rows)),
  ]);
  const result = await receive(engine, query, { hasLocalTimes: statement.makesLocalTimes });
  const restored = names.map((name) =>
    [...aliases].reduce((text, [own, alias]) => text.replaceAll(sqlName(alias), own).replaceAll(alias, own), name),
  );
  const passedOn = passedOnBy(statement, all);
  const columns = distinctNames(restored).map((name, at) => described({ ...result.columns[at], name }, passedOn(name)));
  // A header speaks for its columns, so it goes on only if the query makes none of their names anew.
  const keepsHeader = tables.length === 1 && statement.usesAll && namesOf(all).every(passedOn);
  return { ...result, columns, header: keepsHeader ? left[0].notedIn(tables[0].rows.header, true) : undefined };
}

/** The result's columns are named as in the query that was written, if DuckDB can run that too. */
async function firstThatBinds(
  engine: Engine,
  { syntax }: Statement,
  rewritings: readonly Rewriting[],
): Promise<{ query: string; names: string[]; doubts: Diagnostic[] }> {
  const queries = rewritings.map(({ edits }) => edited(syntax.tokens, edits));
  const plain = queries[queries.length - 1];
  const namesIn = async (query: string): Promise<string[]> =>
    (await describeQuery(engine, query)).map(([name]) => name);
  const written = namesIn(plain);
  const writtenNames = await written.catch(() => undefined);
  for (const [at, query] of queries.entries()) {
    const names = query === plain ? writtenNames : await namesIn(query).catch(() => undefined);
    if (names) return { query, names: writtenNames ?? names, doubts: rewritings[at].doubts };
  }
  return { query: plain, names: await written, doubts: [] };
}

/** DuckDB takes `MM` and `mm` for one name, so the later of them gets another. */
function aliasesFor(names: readonly string[]): Map<string, string> {
  const all = [...new Set(names)];
  const folded = distinctNames(all.map((name) => name.toLowerCase() || "_"));
  return new Map(all.flatMap((name, at) => (folded[at] === name.toLowerCase() ? [] : [[name, `${folded[at]} ${at}`]])));
}

/** A word that could be a keyword or a function is replaced only where the parser takes it for a column. */
async function aliasEdits(engine: Engine, { syntax }: Statement, aliases: ReadonlyMap<string, string>): Promise<Edits> {
  if (aliases.size === 0) return new Map();
  const { tokens, nodes } = syntax;
  const keywords = new Set((await engine.rows("select keyword_name from duckdb_keywords()")).flat());
  const columnsAt = new Set(nodes.map((node) => node.column_names && syntax.spanOf(node)?.[1]));
  const isColumn = ({ kind, value }: SqlToken, at: number): boolean => {
    if (kind !== "word") return kind === "name";
    return columnsAt.has(at) || (!keywords.has(value.toLowerCase()) && tokens[at + 1]?.raw !== "(");
  };
  return new Map(
    tokens.flatMap((token, at) =>
      aliases.has(token.value) && isColumn(token, at) ? [[at, sqlName(aliases.get(token.value) ?? "")]] : [],
    ),
  );
}

/** Gives the input column that a result column surely is. */
function passedOnBy(statement: Statement, columns: readonly Column[]): (name: string) => Column | undefined {
  const byName = new Map<string, Column[]>();
  for (const column of columns) byName.set(column.name, [...(byName.get(column.name) ?? []), column]);
  return (name) => {
    const [first, ...others] = byName.get(name) ?? [];
    const agrees = (other: Column): boolean => !!other.unit === !!first.unit && !unitsDiffer(first, other);
    return first && statement.passesOn(name) && others.every(agrees) ? first : undefined;
  };
}

function described(own: Column, known: Column | undefined): Column {
  if (known?.type === own.type && known.bits === own.bits) return { ...known, ...own };
  return known?.unit ? { ...own, unit: known.unit } : own;
}

/** Seconds that count from different dates look alike, and nothing in the query says that they are not. */
function clashingClocks(tables: readonly TableStream[]): Diagnostic[] {
  const clocks = tables.flatMap(({ columns, header, log }) =>
    columns.some(({ isTime }) => isTime)
      ? []
      : columns
          .flatMap((column) => withOrigin(column, header) ?? [])
          .map((column) => ({ column, source: log.source ?? "a table" })),
  );
  const other = clocks.find(({ column }) => unitsDiffer(clocks[0].column, column));
  return other ? [unitClash(clocks[0].column, clocks[0].source, other.column, other.source)] : [];
}

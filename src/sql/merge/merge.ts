/** Two tables side by side, by a key or by the nearest time. */

import type { AnyTable } from "../../api/open.js";
import type { Batch } from "../../core/batch.js";
import { withVectors } from "../../core/batch.js";
import { type Column, columnNamed, distinctNames, indexesOf, isNumeric, namesOf, roleOf } from "../../core/column.js";
import { type Diagnostic, FortableError, plural, quote } from "../../core/errors.js";
import { filterRows } from "../../core/filter.js";
import { advice, option } from "../../core/hint.js";
import type { BatchOptions, BatchStream, Projection, TableSource } from "../../core/source.js";
import { type Vector, valueAt } from "../../core/vector.js";
import { stepsOf } from "../../steps/steps.js";
import { doubtsOnMatching } from "../../steps/text-order.js";
import { clashingUnits, unitClash } from "../../steps/units.js";
import { parseCondition } from "../../steps/where/parse.js";
import { maskOf } from "../../steps/where/terms.js";
import { type Duration, durationOf } from "../duration.js";
import type { Engine } from "../engine.js";
import { receive } from "../exchange.js";
import { listOf, type SqlSettings, timeAmong } from "../inputs.js";
import { LeftBehind, watched } from "../left-behind.js";
import type { MergeOptions } from "../options.js";
import { type KeyedRows, matchableOf, namedKey, sendKeys } from "../rows/keys.js";
import { handleRuns, type RowStore } from "../rows/store.js";
import { closeInputs, type Plan } from "../run.js";
import { sqlName } from "../text.js";
import { type PairedTable, pairsSql } from "./pairs.js";
import { keeping, type MergeSide, openSides } from "./sides.js";

/** How many rows a merge has matched. */
export interface Matches {
  /** How many of the first table's rows found one in the second. */
  matched: number;
  /** How many rows the first table has. */
  total: number;
}

export async function planMerge(
  first: AnyTable | readonly AnyTable[],
  second: AnyTable | readonly AnyTable[],
  settings: MergeOptions & SqlSettings,
): Promise<Plan & { matches: Matches }> {
  const reach = reachOf(settings);
  if (settings.having !== undefined) parseCondition(settings.having);
  const { a, b, where, doubts } = await openSides([first, second], settings);
  const inputs = [a.table, b.table];
  try {
    for (const [at, own] of a.keys.entries()) [a.keys[at], b.keys[at]] = comparable(own, b.keys[at]);
    const times = inputs.map(({ columns }) => (reach ? [columnNamed(columns, timeAmong(columns))] : []));
    const added = b.table.columns.filter(({ name }) => !namesOf(b.keys).includes(name));
    const columns = sideBySide(a.table.columns, added);
    const matches = { matched: 0, total: 0 };
    return {
      sql: shownSql(a, b, { added, columns, times, reach, isInner: settings.inner }),
      inputs,
      matches,
      after: {
        options: { ...settings, where },
        steps: [...stepsOf("rows"), keeping(settings.having), ...stepsOf("result")],
      },
      async run(engine, log) {
        log.report([...doubts, ...unitClashes(a, b)]);
        const left = new LeftBehind(b.table);
        const own = await sendKeys(engine, a.table, [...a.keys, ...times[0]], a.table.columns, a.table.log);
        const addedAt = indexesOf(namesOf(added), namesOf(b.table.columns));
        const bKeys = [...b.keys, ...times[1]];
        const values = withoutText(watched(b.table, (batch) => left.add(withVectors(batch, addedAt))));
        const theirs = await sendKeys(
          engine,
          values,
          bKeys,
          [...new Set([...added, ...times[1], ...storedKeys(b)])],
          b.table.log,
        );
        await refuseRepeats(engine, theirs, own, b.table.log.source);
        const paired = ({ keys }: KeyedRows): PairedTable => ({
          row: "handle",
          keys: keys.slice(0, a.keys.length),
          time: keys.at(-1)?.parts[0],
        });
        const pairs = pairsSql(paired(own), paired(theirs), reach && String(reach.milliseconds)).join("\n");
        const result = await receive(
          engine,
          `with a as not materialized ${own.from}, b as not materialized ${theirs.from}\n${pairs}\norder by a_row`,
        );
        const [[matched]] = await engine.rows(`select count(c1) from ${result.from}`);
        Object.assign(matches, { matched: Number(matched), total: own.numRows });
        if (matches.matched < matches.total)
          log.report(a.keys.flatMap((_, at) => doubtsOnMatching([own.samples[at], theirs.samples[at]])));
        const batches = ({ indexes }: Projection): AsyncIterable<Batch> =>
          mergedRows(result, own.store, theirs.store, indexes, settings.inner);
        return { header: left.notedIn(a.table.header, false), columns, madeTime: a.table.madeTime, batches };
      },
    };
  } catch (error) {
    await closeInputs({ inputs });
    throw error;
  }
}

function reachOf({ on, nearest }: MergeOptions): Duration | undefined {
  const reach = nearest === undefined ? undefined : durationOf(nearest, "nearest");
  if (listOf(on).length === 0 && !reach)
    throw new FortableError("BAD_OPTION", "there is nothing to merge by", {
      hint: advice`give ${option("on")} or ${option("nearest")}`,
    });
  if (reach && !(reach.milliseconds >= 0))
    throw new FortableError("BAD_OPTION", "nearest is a fixed length of time, such as 10min");
  return reach;
}

/** The two keys as they are matched. Where either is a time, both are read as times. */
function comparable(own: Column, theirs: Column): [Column, Column] {
  const isNumberLike = (column: Column): boolean => isNumeric(column) || column.isDigits === true;
  if (own.type !== theirs.type && !(isNumberLike(own) && isNumberLike(theirs))) {
    const reason = `column ${quote(own.name)} is ${own.type} in one table, and ${theirs.type} in the other`;
    const hint = advice`give it one type with ${option("types", { [own.name]: "text", [theirs.name]: "text" })}`;
    throw new FortableError("BAD_TYPE", reason, { hint, field: own.name });
  }
  const areTimes = roleOf(own) === "time" || roleOf(theirs) === "time";
  return areTimes
    ? [
        { ...own, role: "time" },
        { ...theirs, role: "time" },
      ]
    : [own, theirs];
}

/** The second table's keys are stored too, for an error to show. */
function storedKeys({ table, keys }: MergeSide): Column[] {
  return keys.map(({ name }) => columnNamed(table.columns, name));
}

/** A name that both tables have gets a number. The second table's columns have no place in the first one's header. */
function sideBySide(own: readonly Column[], added: readonly Column[]): Column[] {
  const names = distinctNames([...namesOf(own), ...namesOf(added)]).slice(own.length);
  const nameOf = new Map(added.map(({ name }, at) => [name, names[at]]));
  const renamed = added.map(({ formerName, errorOf, ...column }, at) => ({
    ...column,
    name: names[at],
    ...(errorOf && { errorOf: nameOf.get(errorOf) ?? errorOf }),
  }));
  return [...own, ...renamed];
}

function withoutText(table: BatchStream): BatchStream {
  async function* batches(options?: BatchOptions): AsyncGenerator<Batch, void> {
    for await (const { numRows, vectors, lines } of table.batches(options)) yield { numRows, vectors, lines };
  }
  return { ...table, batches };
}

function unitClashes(a: MergeSide, b: MergeSide): Diagnostic[] {
  return a.keys.flatMap((column, at) => {
    const clash = clashingUnits({ column, header: a.table.header }, { column: b.keys[at], header: b.table.header });
    return clash
      ? unitClash(clash[0], a.table.log.source ?? "the first table", clash[1], b.table.log.source ?? "the second table")
      : [];
  });
}

async function refuseRepeats(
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
  const reason = `${plural(Number(repeat[0]), "row")} of the second table have ${key}, so it is unclear which to take`;
  const hint = advice`keep the first of each beforehand, by sorting with ${option("unique", names)}`;
  throw new FortableError("BAD_VALUE", reason, { source, hint });
}

/** The first table's rows bring their text and comments. Those of a row that is dropped stay, as under a condition. */
async function* mergedRows(
  pairs: TableSource,
  a: RowStore,
  b: RowStore,
  indexes: readonly number[],
  isInner: boolean | undefined,
): AsyncGenerator<Batch, void> {
  const width = a.columns.length;
  const ownIndexes = indexes.filter((index) => index < width);
  const theirIndexes = indexes.filter((index) => index >= width).map((index) => index - width);
  const joined = (own: Batch, handles: Float64Array): Batch => {
    const ownVectors = own.vectors.values();
    const theirVectors = b.take(handles, theirIndexes).vectors.values();
    return {
      ...own,
      vectors: indexes.map((index) => (index < width ? ownVectors : theirVectors).next().value as Vector),
    };
  };
  for await (const [own, theirs] of handleRuns(pairs, 2)) {
    const batch = joined(a.take(own, ownIndexes), theirs);
    yield isInner
      ? filterRows(
          batch,
          maskOf(batch.numRows, (row) => theirs[row] >= 0),
          "owned",
        )
      : batch;
  }
  for (const ending of a.ending(ownIndexes)) yield joined(ending, new Float64Array(0));
}

interface ShownMerge {
  added: readonly Column[];
  columns: readonly Column[];
  times: readonly Column[][];
  reach: Duration | undefined;
  isInner: boolean | undefined;
}

function shownSql(a: MergeSide, b: MergeSide, { added, columns, times, reach, isInner }: ShownMerge): string {
  const rows = distinctNames([...namesOf(columns), ...namesOf(b.table.columns), "a_row", "b_row"])
    .slice(-2)
    .map(sqlName);
  const [own, theirs] = [a, b].map(
    ({ keys }, at): PairedTable => ({
      row: rows[at],
      keys: keys.map(namedKey),
      time: times[at][0] && sqlName(times[at][0].name),
    }),
  );
  const width = a.table.columns.length;
  const values = columns.map(({ name }, at) =>
    at < width ? `a.${sqlName(name)}` : `b.${sqlName(added[at - width].name)} as ${sqlName(name)}`,
  );
  return [
    `with a as not materialized (select *, row_number() over () as ${own.row} from ${a.sql}),`,
    `b as not materialized (select *, row_number() over () as ${theirs.row} from ${b.sql}),`,
    `pairs as (\n  ${pairsSql(own, theirs, reach?.sql).join("\n  ")})`,
    `select ${values.join(", ")}`,
    `from a join pairs on a.${own.row} = pairs.a_row ${isInner ? "" : "left "}join b on b.${theirs.row} = pairs.b_row`,
    `order by a.${own.row}`,
  ].join("\n");
}

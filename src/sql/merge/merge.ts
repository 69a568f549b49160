/** Two tables side by side, by a key or by the nearest time. */

import type { AnyTable } from "../../api/open.js";
import type { Batch } from "../../core/batch.js";
import { withVectors } from "../../core/batch.js";
import { type Column, distinctNames, indexesOf, isNumeric, namesOf, roleOf } from "../../core/column.js";
import { type Diagnostic, FortableError, quote } from "../../core/errors.js";
import { filterRows } from "../../core/filter.js";
import { advice, option } from "../../core/hint.js";
import type { Projection } from "../../core/source.js";
import type { Vector } from "../../core/vector.js";
import type { Warnings } from "../../core/warnings.js";
import { stepsOf } from "../../steps/steps.js";
import { doubtsOnMatching } from "../../steps/text-order.js";
import { clashingUnits, unitClash } from "../../steps/units.js";
import { parseCondition } from "../../steps/where/parse.js";
import { maskOf } from "../../steps/where/terms.js";
import type { Engine } from "../engine.js";
import { receive } from "../exchange.js";
import type { SqlSettings } from "../inputs.js";
import { LeftBehind, watched } from "../left-behind.js";
import type { MergeOptions } from "../options.js";
import { type KeyedRows, namedKey, sendKeys } from "../rows/keys.js";
import { handleRuns, type RowStore } from "../rows/store.js";
import { closeInputs, type Plan } from "../run.js";
import { sqlName } from "../text.js";
import { type Course, checkMergeOptions, courseOf, type Length } from "./course.js";
import { planInterpolation } from "./interpolate.js";
import { hasExactPlaces, Places, pairNearest, type Searched } from "./nearest.js";
import { type PairedTable, pairsSql } from "./pairs.js";
import {
  doubtsOnErrors,
  type Matches,
  type MergePlan,
  type Pairs,
  refuseRepeats,
  sideBySide,
  storedKeys,
  withoutText,
} from "./parts.js";
import { keeping, type MergeSide, type MergeSides, openSides } from "./sides.js";

export async function planMerge(
  first: AnyTable | readonly AnyTable[],
  second: AnyTable | readonly AnyTable[],
  settings: MergeOptions & SqlSettings,
): Promise<Plan & { matches: Matches }> {
  checkMergeOptions(settings);
  if (settings.having !== undefined) parseCondition(settings.having);
  const sides = await openSides([first, second], settings);
  const { a, b, where } = sides;
  const inputs = [a.table, b.table];
  try {
    for (const [at, own] of a.keys.entries()) [a.keys[at], b.keys[at]] = comparable(own, b.keys[at]);
    const course = courseOf(a.table, b.table, settings);
    const [own, theirs] = [a, b].map((side, at) => ({
      ...side,
      keys: [...side.keys, ...(course?.isTime === false ? [course.columns[at]] : [])],
    }));
    sides.doubts.push(...unitClashes(own, theirs));
    const plan =
      course && settings.interpolate ? planInterpolation(sides, course, settings) : planPairs(sides, course, settings);
    const steps = [...stepsOf("rows"), keeping(settings.having), ...stepsOf("result")];
    return { ...plan, inputs, after: { options: { ...settings, where }, steps } };
  } catch (error) {
    await closeInputs({ inputs });
    throw error;
  }
}

/** Each row of the first table gets one whole row of the second. */
function planPairs({ a, b, doubts }: MergeSides, course: Course | undefined, settings: MergeOptions): MergePlan {
  const reach = course?.reach;
  const times = [0, 1].map((at) => (course ? [course.columns[at]] : []));
  const added = b.table.columns.filter(({ name }) => !namesOf(b.keys).includes(name));
  const columns = sideBySide(a.table.columns, added);
  const matches = { matched: 0, total: 0 };
  const goesByPlaceAlone = a.keys.length === 0 && course?.columns.every(hasExactPlaces) === true;
  return {
    sql: shownSql(a, b, { added, columns, times, reach, isInner: settings.inner }),
    matches,
    mayNeedNoQuery: goesByPlaceAlone,
    async run(engine, log) {
      log.report([...doubts, ...doubtsOnErrors(added, columns, settings)]);
      const left = new LeftBehind(b.table);
      const places = goesByPlaceAlone ? new Places() : undefined;
      const watch = places?.add.bind(places);
      const own = await sendKeys(engine, a.table, [...a.keys, ...times[0]], a.table.columns, a.table.log, watch);
      const addedAt = indexesOf(namesOf(added), namesOf(b.table.columns));
      const table = withoutText(watched(b.table, (batch) => left.add(withVectors(batch, addedAt))));
      const stored = [...new Set([...added, ...times[1], ...storedKeys(b)])];
      const searched = { table, along: times[1][0], stored, log: b.table.log };
      const pairs =
        places?.areWhole && reach
          ? await pairNearest(engine, places, searched, reach.number)
          : await pairByQuery(engine, own, searched, { keys: b.keys, reach, log });
      Object.assign(matches, { matched: pairs.matched, total: own.numRows });
      const batches = ({ indexes }: Projection): AsyncIterable<Batch> =>
        mergedRows(pairs.rows, own.store, pairs.store, indexes, settings.inner);
      return { header: left.notedIn(a.table.header, false), columns, madeTime: a.table.madeTime, batches };
    },
  };
}

async function pairByQuery(
  engine: Engine,
  own: KeyedRows,
  searched: Searched,
  { keys, reach, log }: { keys: readonly Column[]; reach: Length | undefined; log: Warnings },
): Promise<Pairs> {
  const keyColumns = reach ? [...keys, searched.along] : keys;
  const theirs = await sendKeys(engine, searched.table, keyColumns, searched.stored, searched.log);
  await refuseRepeats(engine, theirs, own, searched.log.source);
  const paired = (table: KeyedRows): PairedTable => ({
    row: "handle",
    keys: table.keys.slice(0, keys.length),
    time: table.keys.at(-1)?.parts[0],
  });
  const query = pairsSql(paired(own), paired(theirs), reach && String(reach.number)).join("\n");
  const rows = await receive(
    engine,
    `with a as not materialized ${own.from}, b as not materialized ${theirs.from}\n${query}\norder by a_row`,
  );
  const matched = Number((await engine.rows(`select count(c1) from ${rows.from}`))[0][0]);
  if (matched < own.numRows)
    log.report(keys.flatMap((_, at) => doubtsOnMatching([own.samples[at], theirs.samples[at]])));
  return { rows, store: theirs.store, matched };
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

function unitClashes(a: MergeSide, b: MergeSide): Diagnostic[] {
  return a.keys.flatMap((column, at) => {
    const clash = clashingUnits({ column, header: a.table.header }, { column: b.keys[at], header: b.table.header });
    return clash
      ? unitClash(clash[0], a.table.log.source ?? "the first table", clash[1], b.table.log.source ?? "the second table")
      : [];
  });
}

/** The first table's rows bring their text and comments. Those of a row that is dropped stay, as under a condition. */
async function* mergedRows(
  pairs: Pairs["rows"],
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
  reach: Length | undefined;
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

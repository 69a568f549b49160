import type { Batch } from "../../core/batch.js";
import { type Column, columnNamed, distinctNames, isNumeric, namesOf } from "../../core/column.js";
import { FortableError, quote } from "../../core/errors.js";
import { filterRows } from "../../core/filter.js";
import { advice, option } from "../../core/hint.js";
import type { Projection } from "../../core/source.js";
import type { Vector } from "../../core/vector.js";
import { withDirections } from "../../steps/roles.js";
import { doubtsOnMatching } from "../../steps/text-order.js";
import { timePartsOf } from "../../steps/time/recipe.js";
import { maskOf } from "../../steps/where/terms.js";
import type { Engine } from "../engine.js";
import { receive } from "../exchange.js";
import { listOf } from "../inputs.js";
import { watched } from "../left-behind.js";
import type { MergeOptions } from "../options.js";
import { FillWatcher } from "../resample/doubts.js";
import { namedKey, realVector, sendKeys } from "../rows/keys.js";
import { handleRuns, type RowStore } from "../rows/store.js";
import type { PlanResult } from "../run.js";
import { zipped } from "../side-by-side.js";
import { sqlName } from "../text.js";
import type { Course } from "./course.js";
import { type Interpolated, interpolationSql, type Method, methodOf } from "./interpolation.js";
import { type MergePlan, refuseRepeats, sideBySide, storedKeys, withoutText } from "./parts.js";
import type { MergeSide, MergeSides } from "./sides.js";

/** A merge that interpolates. DuckDB gets the second table's values, and only the keys of the first. */

/** DuckDB's memory would not do for a query of many more. */
const COLUMNS_AT_ONCE = 40;

export function planInterpolation({ a, b, doubts }: MergeSides, course: Course, settings: MergeOptions): MergePlan {
  const logs = listOf(settings.log);
  // A time between two rows is the first table's own, and the parts that it was made from have no values in between.
  const unwanted = [...namesOf(b.keys), course.columns[1].name, ...(course.isTime ? timePartsOf(b.table) : [])];
  const added = withDirections(b.table.columns, listOf(settings.direction)).filter(
    ({ name }) => !unwanted.includes(name),
  );
  const odd = logs.map((name) => columnNamed(added, name)).find((column) => !isNumeric(column));
  if (odd) throw new FortableError("BAD_OPTION", `column ${quote(odd.name)} has no numbers to take the logarithm of`);
  if (added.length === 0) throw new FortableError("BAD_OPTION", "the second table has no column to interpolate");
  const methods = added.map((column) => methodOf(column, logs));
  const columns = sideBySide(
    a.table.columns,
    added.map((column, at) => (methods[at] === "nearest" ? column : asInterpolated(column))),
  );
  const picked = added.filter((_, at) => methods[at] === "nearest");
  const matches = { matched: 0, total: 0 };

  return {
    sql: shownSql(a, b, course, { added, methods, columns, isInner: settings.inner }),
    matches,

    async run(engine, log) {
      log.report(doubts);
      const count = a.keys.length;
      const own = await sendKeys(engine, a.table, [...a.keys, course.columns[0]], a.table.columns, a.table.log);
      const fills = new FillWatcher(
        b.table.columns,
        added
          .filter((_, at) => methods[at] !== "nearest")
          .map((column) => ({ column, stat: "mean", error: undefined })),
      );
      const stored = [...picked, course.columns[1], ...storedKeys(b)].filter(
        (column, at, all) => namesOf(all).indexOf(column.name) === at,
      );
      const values = withoutText(watched(b.table, (batch) => fills.add(batch)));
      const theirs = await sendKeys(engine, values, [...b.keys, course.columns[1], ...added], stored, b.table.log);
      log.report(fills.doubts);
      await refuseRepeats(engine, { ...theirs, keys: theirs.keys.slice(0, count + 1) }, own, b.table.log.source);

      const all = theirs.keys
        .slice(count + 1)
        .map(({ parts: [value] }, at): Interpolated => ({ method: methods[at], value, taken: "handle" }));
      await refuseNonPositive(engine, theirs.from, all, added);
      const sides = [own, theirs].map(({ keys }) => ({
        row: "handle",
        keys: keys.slice(0, count),
        place: (table: string) => `${table}${keys[count].parts[0]}::double`,
      }));
      const parts: Received[] = [];
      for (let first = 0; first < all.length; first += COLUMNS_AT_ONCE) {
        const { tables, values, from } = interpolationSql(
          sides,
          all.slice(first, first + COLUMNS_AT_ONCE),
          course.reach?.number,
        );
        const query = `with a as not materialized ${own.from}, b as not materialized ${theirs.from}, ${tables}\nselect a.handle, ${values} ${from.join(" ")} order by 1`;
        parts.push(await receive(engine, query, { width: all.length }));
      }
      const matched = parts.map(({ from, columns: { length } }) => {
        const anyValue = Array.from({ length: length - 1 }, (_, at) => `c${at + 1} is not null`).join(" or ");
        return `select c0 from ${from} where ${anyValue}`;
      });
      const [[found]] = await engine.rows(`select count(*) from (${matched.join(" union ")})`);
      Object.assign(matches, { matched: Number(found), total: own.numRows });
      if (matches.matched < matches.total)
        log.report(a.keys.flatMap((_, at) => doubtsOnMatching([own.samples[at], theirs.samples[at]])));

      const result = zipped(parts, 1);
      const vectorOf = (at: number, numbers: Float64Array): Vector =>
        methods[at] === "nearest"
          ? theirs.store.take(numbers, [picked.indexOf(added[at])]).vectors[0]
          : realVector(numbers.slice());
      const batches = ({ indexes }: Projection): AsyncIterable<Batch> =>
        interpolatedRows(result, own.store, vectorOf, indexes, settings.inner);
      return { header: a.table.header, columns, madeTime: a.table.madeTime, batches };
    },
  };
}

type Received = Awaited<ReturnType<typeof receive>>;

/** Its values are new ones, for which the old descriptor and range do not hold. */
function asInterpolated({ bits, descriptor, isSingle, ...column }: Column): Column {
  return { ...column, type: "real" };
}

async function refuseNonPositive(
  engine: Engine,
  from: string,
  all: readonly Interpolated[],
  columns: readonly Column[],
): Promise<void> {
  for (const [at, { method, value }] of all.entries()) {
    const [[least]] = method === "log" ? await engine.rows(`select min(${value}) from ${from}`) : [[null]];
    if (least === null || !(Number(least) <= 0)) continue;
    const { name: field } = columns[at];
    const hint = advice`if it is a fill value, give it with ${option("missing")}`;
    throw new FortableError("BAD_VALUE", `column ${quote(field)} has ${least}, which has no logarithm`, {
      field,
      hint,
    });
  }
}

/** `vectorOf` makes an added column from what the query gave for it. */
async function* interpolatedRows(
  result: PlanResult,
  store: RowStore,
  vectorOf: (at: number, numbers: Float64Array) => Vector,
  indexes: readonly number[],
  isInner: boolean | undefined,
): AsyncGenerator<Batch, void> {
  const width = store.columns.length;
  const ownIndexes = indexes.filter((index) => index < width);
  const joined = (own: Batch, found: Float64Array[]): Batch => {
    const ownVectors = own.vectors.values();
    const vectors = indexes.map((index) =>
      index < width
        ? (ownVectors.next().value as Vector)
        : vectorOf(index - width, found[index - width] ?? new Float64Array(0)),
    );
    return { ...own, vectors };
  };
  for await (const [handles, ...found] of handleRuns(result, 1)) {
    const batch = joined(store.take(handles, ownIndexes), found);
    const hasValues = (row: number): boolean => found.some((numbers) => !Number.isNaN(numbers[row]));
    yield isInner ? filterRows(batch, maskOf(batch.numRows, hasValues), "owned") : batch;
  }
  for (const ending of store.ending(ownIndexes)) yield joined(ending, []);
}

interface Shown {
  added: readonly Column[];
  methods: readonly Method[];
  columns: readonly Column[];
  isInner: boolean | undefined;
}

function shownSql(a: MergeSide, b: MergeSide, course: Course, { added, methods, columns, isInner }: Shown): string {
  const row = sqlName(distinctNames([...namesOf(columns), "a_row"]).pop() ?? "");
  const sides = [a, b].map(({ keys }, at) => {
    const name = sqlName(course.columns[at].name);
    const place = (table: string): string =>
      course.isTime ? `epoch_ms(${table}${name})::double` : `${table}${name}::double`;
    return { row, keys: keys.map(namedKey), place };
  });
  const all = added.map(({ name }, at) => ({ method: methods[at], value: sqlName(name), taken: sqlName(name) }));
  const { tables, values, from } = interpolationSql(sides, all, course.reach?.number);
  const width = a.table.columns.length;
  const listed = columns.map(({ name }, at) =>
    at < width ? `a.${sqlName(name)}` : `${values[at - width]} as ${sqlName(name)}`,
  );
  return [
    `with a as not materialized (select *, row_number() over () as ${row} from ${a.sql}),`,
    `b as not materialized (from ${b.sql}),`,
    tables.join(",\n"),
    `select ${listed.join(",\n  ")}`,
    ...from,
    ...(isInner ? [`where ${values.map((value) => `${value} is not null`).join(" or ")}`] : []),
    `order by a.${row}`,
  ].join("\n");
}

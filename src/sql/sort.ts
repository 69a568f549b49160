/** Rows in order, and each key once. */

import type { AnyTable } from "../api/open.js";
import type { Batch, CommentLine } from "../core/batch.js";
import { byteString } from "../core/bytes/ascii.js";
import { columnNamed, distinctNames, namesOf, roleOf } from "../core/column.js";
import { type Diagnostic, FortableError } from "../core/errors.js";
import { filterRows } from "../core/filter.js";
import { advice, option } from "../core/hint.js";
import type { TableSource } from "../core/source.js";
import { majority } from "../core/tally.js";
import { selectedNames } from "../steps/select.js";
import { doubtsOnMatching, doubtsOnOrder, type TextSample } from "../steps/text-order.js";
import { TIME } from "../steps/time/recipe.js";
import { receive } from "./exchange.js";
import { afterRows, listOf, openTables, rowsOf, type SqlSettings } from "./inputs.js";
import type { SortOptions } from "./options.js";
import { type Key, matchableOf, namedKey, orderOf, sendKeys } from "./rows/keys.js";
import { handleRuns, type RowStore } from "./rows/store.js";
import type { Plan } from "./run.js";
import { sqlName } from "./text.js";

export async function planSort(
  tables: AnyTable | readonly AnyTable[],
  settings: SortOptions & SqlSettings,
): Promise<Plan> {
  const by = listOf(settings.by);
  const unique = listOf(settings.unique);
  const keys = [...new Set([...by, ...unique])];
  if (keys.length === 0)
    throw new FortableError("BAD_OPTION", "there is nothing to sort by", {
      hint: advice`name columns with ${option("by")} or ${option("unique")}`,
    });
  const input = await openTables(tables, { keepText: true, ...settings, keys }, "input");
  let given: string[] = [];
  let hasDate = false;
  const table = await rowsOf(input, (schema) => {
    given = selectedNames(schema, input.settings);
    hasDate = schema.columns.some((column) => roleOf(column) === "time" || /date|day/i.test(column.name));
    return [...new Set([...given, ...keys])];
  });
  const keyColumns = keys.map((name) => columnNamed(table.columns, name));
  const orderingOf = (all: readonly Key[], row: string): Ordering => {
    const keyOf = (name: string): Key => all[keys.indexOf(name)];
    const order = [...by.flatMap((name) => orderOf(keyOf(name), settings.descending)), row].join(", ");
    return { order, row, unique: unique.map(keyOf) };
  };
  const row = sqlName(distinctNames([...namesOf(table.columns), "input_row"]).pop() ?? "");
  return {
    sql: shownSql(given, input.sql, orderingOf(keyColumns.map(namedKey), row)),
    inputs: [table],
    after: afterRows(settings),
    async run(engine, log) {
      const columns = table.columns.slice(0, given.length);
      const rows = await sendKeys(engine, table, keyColumns, columns, table.log);
      for (const sample of rows.samples) {
        const { name, isDigits } = sample.column;
        if (by.includes(name) && !isDigits) log.report(doubtsOnOrder(sample));
        if (unique.includes(name)) log.report(doubtsOnMatching([sample]));
        if (name === TIME && by[0] === TIME && hasDate) log.report(doubtsOnClock(sample));
      }
      const ordering = orderingOf(rows.keys, "handle");
      const query = `select handle, (${isFirst(ordering)})::integer from ${rows.from} order by ${ordering.order}`;
      const result = await receive(engine, query);
      const { header, madeTime } = table;
      return { header, columns, madeTime, batches: ({ indexes }) => sortedRows(result, rows.store, indexes) };
    },
  };
}

interface Ordering {
  order: string;
  /** What numbers the input's rows. */
  row: string;
  unique: Key[];
}

/** Whether a row is the first of those that agree with it. */
function isFirst({ order, unique }: Ordering): string {
  if (unique.length === 0) return "true";
  const parts = unique.flatMap((key) => matchableOf(key, key.column));
  return [
    ...parts.map((part) => `${part} is null`),
    `row_number() over (partition by ${parts} order by ${order}) = 1`,
  ].join(" or ");
}

function shownSql(names: readonly string[], from: string, ordering: Ordering): string {
  return [
    `select ${names.map(sqlName).join(", ")}`,
    `from (select *, row_number() over () as ${ordering.row} from ${from})`,
    ...(ordering.unique.length > 0 ? [`qualify ${isFirst(ordering)}`] : []),
    `order by ${ordering.order}`,
  ].join("\n");
}

function doubtsOnClock({ texts }: TextSample): Diagnostic[] {
  if (!majority(texts, (text) => /^\d\d?:\d\d/.test(text))) return [];
  const reason = `column "${TIME}" is a time of day, and is ordered as text, without its date`;
  return [{ code: "TIME_DOUBT", reason, field: TIME, hint: advice`${option("time", true)} joins the two` }];
}

/** A comment goes with the row below it. Those of a repeated row stay too, unless they are repeats themselves. */
async function* sortedRows(
  result: TableSource,
  store: RowStore,
  indexes: readonly number[],
): AsyncGenerator<Batch, void> {
  const textOf = ({ bytes }: CommentLine): string => byteString(bytes);
  const seen = new Set(store.trailing.map(textOf));
  let last = -1;
  for await (const [handles, firsts] of handleRuns(result, 1)) {
    const batch = store.take(handles, indexes);
    for (const [row, handle] of handles.entries()) {
      if (!firsts[row]) continue;
      if (handle < last) batch.isMoved = true;
      last = handle;
    }
    const comments = batch.comments?.filter((comment) => {
      const isRepeat = !firsts[comment.row] && seen.has(textOf(comment));
      seen.add(textOf(comment));
      return !isRepeat;
    });
    yield filterRows({ ...batch, comments }, new Uint8Array(firsts), "owned");
  }
  yield* store.ending(indexes);
}

/** Two tables side by side, by a key or by the nearest time. */

import type { AnyTable } from "../api/open.js";
import type { TableStream } from "../api/stream.js";
import { type Column, distinctNames, indexesOf, isNumeric, namesOf } from "../core/column.js";
import { FortableError, plural, quote } from "../core/errors.js";
import { advice, option } from "../core/hint.js";
import { namesChanged, withoutSteps } from "../steps/steps.js";
import { TIME } from "../steps/time/recipe.js";
import { unitClash, unitsDiffer } from "../steps/units.js";
import { FUNCTIONS } from "../steps/where/functions.js";
import { parseCondition } from "../steps/where/parse.js";
import { durationOf } from "./duration.js";
import { type Input, keyOf, listOf, openTables, rowsOf, type SqlSettings, timeAmong } from "./inputs.js";
import type { MergeOptions } from "./options.js";
import type { Plan } from "./run.js";
import { sqlName } from "./text.js";

export interface Matches {
  /** How many of the first table's rows found one in the second, and how many it has. */
  matched: number;
  total: number;
}

/** A column to merge on, as the first table and the second have it. */
type Key = [own: Column, theirs: Column];

export async function planMerge(
  first: AnyTable | readonly AnyTable[],
  second: AnyTable | readonly AnyTable[],
  settings: MergeOptions & SqlSettings,
): Promise<Plan & { matches: Matches }> {
  const on = listOf(settings.on);
  const reach = settings.nearest === undefined ? undefined : durationOf(settings.nearest, "nearest");
  if (on.length === 0 && !reach)
    throw new FortableError("BAD_OPTION", "there is nothing to merge by", {
      hint: advice`give ${option("on")} or ${option("nearest")}`,
    });
  if (reach && (!reach.isFixed || reach.count < 0))
    throw new FortableError("BAD_OPTION", "nearest is a fixed length of time, such as 10min");
  const {
    tables: [a, b],
    sql: [aSql, bSql],
    keys,
    where,
  } = await openBoth(
    [first, second],
    { ...settings, time: settings.time || !!reach || on.includes(TIME) || undefined },
    on,
  );

  const bKeys = keys.map(([, theirs]) => theirs.name);
  const added = b.columns.filter(({ name }) => !bKeys.includes(name));
  const made = distinctNames([...namesOf(a.columns), ...namesOf(added)]);
  const [row, other] = distinctNames([...made, ...namesOf(b.columns), "a_row", "b_row"])
    .slice(-2)
    .map(sqlName);
  const [aTime, bTime] = reach ? [a, b].map(({ columns }) => sqlName(timeAmong(columns))) : [];
  const agree = (side: string): string[] =>
    keys.map(([own, theirs]) => `a.${sqlName(own.name)} = ${keyOf(theirs, `${side}.`)}`);
  const near = (side: string, sign: string): string =>
    `asof left join b as ${side} on ${[...agree(side), `a.${aTime} ${sign} ${side}.${bTime}`].join(" and ")}`;
  const [since, until] = [`a.${aTime} - earlier.${bTime}`, `later.${bTime} - a.${aTime}`];
  const pairs = reach
    ? [
        `select a.${row}, case`,
        `  when ${since} <= ${reach.sql} and (later.${other} is null or ${since} <= ${until}) then earlier.${other}`,
        `  when ${until} <= ${reach.sql} then later.${other} end as ${other}`,
        "from a",
        near("earlier", ">="),
        near("later", "<"),
      ]
    : [`select a.${row}, b.${other} from a left join b on ${agree("b").join(" and ")}`];
  const opening = [
    `with a as not materialized (select *, row_number() over () as ${row} from ${aSql}),`,
    `b as not materialized (select *, row_number() over () as ${other} from ${bSql}),`,
    `pairs as (\n  ${pairs.join("\n  ")})\n`,
  ].join("\n");
  const values = [
    ...a.columns.map(({ name }) => `a.${sqlName(name)}`),
    ...added.map(({ name }, at) => `b.${sqlName(name)} as ${sqlName(made[a.columns.length + at])}`),
  ];
  const { columns, drop, rename, set, unit } = settings;
  const matches = { matched: 0, total: 0 };
  return {
    sql: `${opening}select ${values.join(", ")}\nfrom a join pairs using (${row}) ${settings.inner ? "" : "left "}join b using (${other})\norder by ${row}`,
    tables: new Map([
      [aSql, a],
      [bSql, b],
    ]),
    made,
    header: a.header,
    after: { columns, drop, rename, set, unit, where },
    describe: (name) => [...a.columns, ...added][made.indexOf(name)],
    matches,
    async check(ask, log) {
      for (const [own, theirs] of keys)
        if (unitsDiffer(own, theirs))
          log.report([unitClash(own, a.log.source ?? "the first table", theirs, b.log.source ?? "the second table")]);
      const names = [...bKeys, ...(reach ? [timeAmong(b.columns)] : [])];
      const parts = names.map((name) => keyOf(columnNamed(b, name)));
      const [repeat] = await ask(
        `select count(*), ${parts} from ${bSql} where ${parts.map((key) => `${key} is not null`).join(" and ")} group by ${parts} having count(*) > 1 order by ${parts} limit 1`,
      );
      if (repeat) throw repeatError(names, repeat, b.log.source);
      [matches.matched, matches.total] = (await ask(`${opening}select count(${other}), count(*) from pairs`))[0].map(
        Number,
      );
    },
  };
}

/** A condition goes to the first table that has all its columns, and otherwise to the result. */
async function openBoth(
  sides: (AnyTable | readonly AnyTable[])[],
  settings: SqlSettings,
  on: string[],
): Promise<{ tables: TableStream[]; sql: string[]; keys: Key[]; where: string | undefined }> {
  const [inputs, tables]: [Input[], TableStream[]] = [[], []];
  const used = settings.where === undefined ? [] : parseCondition(settings.where).names;
  const changed = namesChanged(settings);
  try {
    for (const [at, side] of sides.entries())
      inputs.push(
        await openTables(
          side,
          withoutSteps(settings, ({ stage }) => stage !== "input"),
          ["first", "second"][at],
        ),
      );
    const namesIn = ({ opened }: Input): string[] => [...namesOf(opened.columns), ...(settings.time ? [TIME] : [])];
    const needed = used.filter(
      (name) => !FUNCTIONS.has(name.toLowerCase()) && !/^(if|nan|null|true|false)$/i.test(name),
    );

    const taker = inputs.find((input) =>
      needed.every((name) => namesIn(input).includes(name) && !changed.includes(name)),
    );
    const pairs = on.map((key) => (namesIn(inputs[0]).includes(key) ? [key] : key.split(/=(.*)/s, 2)));
    for (const [at, input] of inputs.entries()) {
      const pick = (columns: Column[]): string[] => {
        indexesOf(
          pairs.map((pair) => pair[at] ?? pair[0]),
          namesOf(columns),
        );
        return namesOf(columns);
      };
      tables.push(await rowsOf(input, { where: input === taker ? settings.where : undefined }, pick));
    }
    const keys = pairs.map(([own, theirs = own]): Key => [columnNamed(tables[0], own), columnNamed(tables[1], theirs)]);
    keys.forEach(checkTypes);
    const sql = inputs[0].sql === inputs[1].sql ? [inputs[0].sql, sqlName("second")] : inputs.map((input) => input.sql);
    return { tables, sql, keys, where: taker ? undefined : settings.where };
  } catch (error) {
    for (const { opened } of inputs) await opened.close();
    throw error;
  }
}

function checkTypes([own, theirs]: Key): void {
  if (own.type === theirs.type || (isNumeric(own) && isNumeric(theirs))) return;
  const reason = `column ${quote(own.name)} is ${own.type} in one table, and ${theirs.type} in the other`;
  const hint = advice`give it one type with ${option("types", { [own.name]: "text", [theirs.name]: "text" })}`;
  throw new FortableError("BAD_TYPE", reason, { hint, field: own.name });
}

function columnNamed({ columns }: TableStream, name: string): Column {
  return columns[indexesOf([name], namesOf(columns))[0]];
}

function repeatError(
  names: readonly string[],
  [count, ...values]: unknown[],
  source: string | undefined,
): FortableError {
  const key = names.map((name, at) => `${name} ${quote(String(values[at]))}`).join(" and ");
  return new FortableError(
    "BAD_VALUE",
    `${plural(Number(count), "row")} of the second table have ${key}, so it is unclear which to take`,
    {
      source,
      hint: advice`keep the first of each beforehand, by sorting with ${option("unique", names)}`,
    },
  );
}

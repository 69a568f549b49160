/** Figures for each period of time. */

import type { AnyTable } from "../api/open.js";
import { type Column, columnNamed, distinctNames, indexesOf, isNumeric, namesOf } from "../core/column.js";
import { checkChoices, FortableError, plural, quote } from "../core/errors.js";
import { advice, option } from "../core/hint.js";
import type { Schema } from "../core/schema.js";
import type { TableSource } from "../core/source.js";
import { withRoles } from "../steps/roles.js";
import { selectedNames } from "../steps/select.js";
import { durationOf } from "./duration.js";
import { receive, send } from "./exchange.js";
import { afterRows, listOf, openTables, rowsOf, type SqlSettings, timeAmong } from "./inputs.js";
import type { ResampleOptions } from "./options.js";
import type { Plan } from "./run.js";
import { zipped } from "./side-by-side.js";
import { sqlName } from "./text.js";

const STATS: Record<string, string> = {
  mean: "avg",
  median: "median",
  std: "stddev_samp",
  min: "min",
  max: "max",
  sum: "sum",
  count: "count",
};

/** DuckDB's memory would not do for a query of many more. */
const FIGURES_AT_ONCE = 250;

interface Figure {
  column: Column;
  stat: string;
  /** The column whose errors weigh the mean. */
  error: string | undefined;
}

export async function planResample(
  tables: AnyTable | readonly AnyTable[],
  settings: ResampleOptions & SqlSettings,
): Promise<Plan> {
  const { columns: wanted, weighted } = settings;
  const by = listOf(settings.by);
  const stats = listOf(settings.stat);
  const period = periodOf(settings);
  for (const stat of stats) checkChoices({ stat }, { stat: Object.keys(STATS) });
  if (weighted && stats.length > 0 && !stats.includes("mean"))
    throw new FortableError("BAD_OPTION", "only a mean can be weighted");
  // With the columns that were asked for, netCDF picks its dimensions.
  const columns = wanted && !weighted ? [...wanted, ...by] : undefined;
  const input = await openTables(tables, { ...settings, time: true, keepText: false, columns }, "input");
  let figures: Figure[] = [];
  const table = await rowsOf(input, (schema) => {
    figures = figuresOf(schema, settings);
    const used = figures.flatMap(({ column, error }) => [column.name, error ?? column.name]);
    return [...new Set([timeAmong(schema.columns), ...by, ...used])];
  });
  const time = table.columns[0].name;
  const figureNames = figures.map(({ column, stat }) => column.name + (stats.length > 0 ? `_${stat}` : ""));
  const names = distinctNames(["time", ...by, "count", ...figureNames]);
  const keyCount = by.length + 1;
  const queryOf = (values: readonly string[], from: string, refer: Refer): string => {
    const keys = Array.from({ length: keyCount }, (_, at) => at + 1).join(", ");
    const list = values.map((value) => `  ${value}`).join(",\n");
    return `select\n${list}\nfrom ${from}\nwhere ${refer(time)} is not null\ngroup by ${keys}\norder by ${keys}`;
  };
  const valuesOf = (refer: Refer): string[] => [
    period(refer(time)),
    ...by.map(refer),
    "count(*)",
    ...figures.map((figure) => figureOf(figure, refer)),
  ];
  const described = (own: Column, at: number): Column => {
    const { column, stat } = figures[at - keyCount - 1] ?? {};
    const unit = stat === "count" ? undefined : column?.unit;
    const details =
      at > 0 && at < keyCount ? columnNamed(table.columns, by[at - 1]) : { ...own, ...(unit && { unit }) };
    return { ...details, name: names[at] };
  };
  return {
    sql: queryOf(
      valuesOf(sqlName).map((value, at) => `${value} as ${sqlName(names[at])}`),
      input.sql,
      sqlName,
    ),
    inputs: [table],
    after: afterRows(settings),
    async run(engine, log) {
      const sent = await send(engine, table);
      const numbered = new Map(table.columns.map(({ name }, index) => [name, sent.columns[index]]));
      const refer: Refer = (name) => numbered.get(name) as string;
      const [[timeless]] = await engine.rows(`select count(*) from ${sent.from} where ${refer(time)} is null`);
      if (Number(timeless) > 0)
        log.add("LEFT_OUT", [{ reason: `left out ${plural(Number(timeless), "row")} with no time` }]);
      const values = valuesOf(refer);
      const parts: TableSource[] = [];
      for (let first = keyCount; first < values.length; first += FIGURES_AT_ONCE) {
        const some = [...values.slice(0, keyCount), ...values.slice(first, first + FIGURES_AT_ONCE)];
        parts.push(await receive(engine, queryOf(some, sent.from, refer), { width: values.length }));
      }
      const result = zipped(parts, keyCount);
      return { ...result, columns: result.columns.map(described) };
    },
  };
}

/** How a query refers to a column. */
type Refer = (name: string) => string;

function figuresOf({ columns: all }: Schema, settings: ResampleOptions): Figure[] {
  const { columns: wanted, drop, weighted } = settings;
  const by = listOf(settings.by);
  const stats = listOf(settings.stat);
  const time = timeAmong(all);
  const names = selectedNames({ header: undefined, columns: all }, { columns: wanted, drop });
  indexesOf(by, namesOf(all));
  const picked = indexesOf(names, namesOf(all))
    .map((index) => all[index])
    .filter(({ name }) => name !== time && !by.includes(name));
  const text = picked.find((column) => !isNumeric(column) && wanted?.includes(column.name));
  if (text)
    throw new FortableError("BAD_OPTION", `column ${quote(text.name)} has no numbers to average`, {
      hint: advice`group by it with ${option("by", [text.name])}`,
    });
  const errors = new Map(weighted ? withRoles(all).map(({ name, errorOf }) => [errorOf, name]) : []);
  const figures = picked
    .filter(isNumeric)
    .flatMap((column) =>
      (stats.length > 0 ? stats : ["mean"]).map((stat) => ({ column, stat, error: errors.get(column.name) })),
    );
  if (weighted && !figures.some(({ error }) => error))
    throw new FortableError("BAD_OPTION", "no column has a NAME_error beside it to be weighted by");
  return figures;
}

/** Periods count from 1970, and weeks from a Monday. */
function periodOf({ every, offset }: ResampleOptions): (time: string) => string {
  const { count, unit, sql } = durationOf(every, "every");
  if (!(count > 0)) throw new FortableError("BAD_OPTION", "every must be more than 0");
  const origin = `timestamp '1970-01-0${unit === "weeks" ? 5 : 1}'`;
  if (offset === undefined) return (time) => `time_bucket(${sql}, ${time}, ${origin})`;
  const shift = durationOf(offset, "offset").sql;
  return (time) => `time_bucket(${sql}, ${time} - ${shift}, ${origin}) + ${shift}`;
}

/** NaN is passed over, as null is. A row has no weight unless its error is above 0. */
function figureOf({ column: { name, type }, stat, error }: Figure, refer: Refer): string {
  const numberOf = (own: string): string => `nullif(${refer(own)}::double, 'nan')`;
  if (stat !== "mean" || error === undefined)
    return `${STATS[stat]}(${type === "integer" && /min|max|sum/.test(stat) ? refer(name) : numberOf(name)})`;
  const weight = `case when ${numberOf(error)} > 0 and ${numberOf(name)} is not null then pow(${refer(error)}, -2) end`;
  return `sum(${refer(name)} * ${weight}) / sum(${weight})`;
}

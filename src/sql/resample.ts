/** Figures for each period of time. */

import type { AnyTable } from "../api/open.js";
import { type Column, distinctNames, indexesOf, isNumeric, namesOf } from "../core/column.js";
import { checkChoices, FortableError, plural, quote } from "../core/errors.js";
import { advice, option } from "../core/hint.js";
import { selectedNames, withOnly } from "../steps/select.js";
import { durationOf } from "./duration.js";
import { listOf, openTables, rowsOf, type SqlSettings, timeAmong } from "./inputs.js";
import type { ResampleOptions } from "./options.js";
import type { Plan } from "./run.js";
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

export async function planResample(
  tables: AnyTable | readonly AnyTable[],
  settings: ResampleOptions & SqlSettings,
): Promise<Plan> {
  const { columns: wanted, drop, rename, weighted } = settings;
  const [by, stats, period] = [listOf(settings.by), listOf(settings.stat), periodOf(settings)];
  for (const stat of stats) checkChoices({ stat }, { stat: Object.keys(STATS) });
  if (weighted && stats.length > 0 && !stats.includes("mean"))
    throw new FortableError("BAD_OPTION", "only a mean can be weighted");
  // With the columns that were asked for, netCDF picks its dimensions.
  const input = await openTables(
    tables,
    {
      ...settings,
      time: true,
      columns: (wanted && !weighted && [...wanted, ...by]) || undefined,
      drop: undefined,
      rename: undefined,
    },
    "input",
  );
  let [time, data] = ["", [] as Column[]];
  const errors = new Map<string, string>();
  const table = await rowsOf(input, { columns: undefined }, (all) => {
    const names = namesOf(all);
    time = timeAmong(all);
    indexesOf(by, names);
    const whole = { header: undefined, columns: all };
    const schema = withOnly(whole, selectedNames(whole, { columns: wanted, drop }));
    const picked = schema.columns.filter(({ name }) => name !== time && !by.includes(name));
    const text = picked.find((column) => !isNumeric(column) && wanted?.includes(column.name));
    if (text)
      throw new FortableError("BAD_OPTION", `column ${quote(text.name)} has no numbers to average`, {
        hint: advice`group by it with ${option("by", [text.name])}`,
      });
    data = picked.filter(isNumeric);
    for (const { name } of weighted ? data : [])
      if (all.some((other) => other.name === `${name}_error` && isNumeric(other))) errors.set(name, `${name}_error`);
    if (weighted && errors.size === 0)
      throw new FortableError("BAD_OPTION", "no column has a NAME_error beside it to be weighted by");
    return [...new Set([time, ...by, ...namesOf(data), ...errors.values()])];
  });

  const figures = data.flatMap((column) => (stats.length > 0 ? stats : ["mean"]).map((stat) => ({ column, stat })));
  const made = distinctNames([
    "time",
    ...by,
    "count",
    ...figures.map(({ column, stat }) => column.name + (stats.length > 0 ? `_${stat}` : "")),
  ]);
  const values = [
    period(sqlName(time)),
    ...by.map(sqlName),
    "count(*)",
    ...figures.map(({ column, stat }) => figureOf(column, stat, errors.get(column.name))),
  ];
  const keys = ["time", ...by].map((_, at) => at + 1).join(", ");
  return {
    sql: `select\n${values.map((value, at) => `  ${value} as ${sqlName(made[at])}`).join(",\n")}\nfrom ${input.sql}\nwhere ${sqlName(time)} is not null\ngroup by ${keys}\norder by ${keys}`,
    tables: new Map([[input.sql, table]]),
    made,
    after: { rename },
    describe(name) {
      const { column, stat } = figures[made.indexOf(name) - by.length - 2] ?? {};
      if (!column) return by.includes(name) ? table.columns.find((own) => own.name === name) : undefined;
      return stat === "count" ? undefined : { name, type: "real", unit: column.unit };
    },
    async check(ask, log) {
      const count = Number((await ask(`select count(*) from ${input.sql} where ${sqlName(time)} is null`))[0][0]);
      if (count > 0) log.add("LEFT_OUT", [{ reason: `left out ${plural(count, "row")} with no time` }]);
    },
  };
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
function figureOf({ name, type }: Column, stat: string, error: string | undefined): string {
  const numberOf = (own: string): string => `nullif(${sqlName(own)}::double, 'nan')`;
  if (stat !== "mean" || error === undefined)
    return `${STATS[stat]}(${type === "integer" && /min|max|sum/.test(stat) ? sqlName(name) : numberOf(name)})`;
  const weight = `case when ${numberOf(error)} > 0 and ${numberOf(name)} is not null then pow(${sqlName(error)}, -2) end`;
  return `sum(${sqlName(name)} * ${weight}) / sum(${weight})`;
}

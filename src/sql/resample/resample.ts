/** Figures for each period of time. */

import type { AnyTable } from "../../api/open.js";
import { type Column, columnNamed, distinctNames, indexesOf, isNumeric, namesOf } from "../../core/column.js";
import { type Diagnostic, FortableError, plural, quote } from "../../core/errors.js";
import { advice, option } from "../../core/hint.js";
import type { Schema } from "../../core/schema.js";
import type { TableSource } from "../../core/source.js";
import { withDirections, withRoles } from "../../steps/roles.js";
import { selectedNames } from "../../steps/select.js";
import { timePartsOf } from "../../steps/time/recipe.js";
import { receive, send } from "../exchange.js";
import { afterRows, listOf, openTables, rowsOf, type SqlSettings, timeAmong } from "../inputs.js";
import { watched } from "../left-behind.js";
import type { ResampleOptions } from "../options.js";
import type { Plan } from "../run.js";
import { zipped } from "../side-by-side.js";
import { sqlName } from "../text.js";
import { doubtsOnFigures, FillWatcher } from "./doubts.js";
import { canBeWeighted, checkStat, detailsOf, type Figure, figureSql, type Refer } from "./figures.js";
import { periodOf } from "./periods.js";

/** DuckDB's memory would not do for a query of many more. */
const FIGURES_AT_ONCE = 250;

export async function planResample(
  tables: AnyTable | readonly AnyTable[],
  settings: ResampleOptions & SqlSettings,
): Promise<Plan> {
  const { columns: wanted, weighted } = settings;
  const by = listOf(settings.by);
  const stats = listOf(settings.stat);
  const period = periodOf(settings);
  for (const stat of stats) checkStat(stat);
  if (weighted && stats.length > 0 && !stats.some(canBeWeighted))
    throw new FortableError("BAD_OPTION", "only a mean can be weighted, and its standard error");
  // With the columns that were asked for, netCDF picks its dimensions.
  const columns = wanted && !weighted ? [...wanted, ...by, ...listOf(settings.direction)] : undefined;
  const input = await openTables(tables, { ...settings, time: true, keepText: false, columns }, "input");
  let figures: Figure[] = [];
  let doubts: Diagnostic[] = [];
  const table = await rowsOf(input, (schema) => {
    ({ figures, doubts } = figuresOf(schema, settings));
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
    ...figures.map((figure) => figureSql(figure, refer, settings.minCount)),
  ];
  const described = (own: Column, at: number): Column => {
    const figure = figures[at - keyCount - 1];
    const details =
      at > 0 && at < keyCount ? columnNamed(table.columns, by[at - 1]) : { ...own, ...(figure && detailsOf(figure)) };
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
      const fills = new FillWatcher(table.columns, figures);
      const sent = await send(
        engine,
        watched(table, (batch) => fills.add(batch)),
      );
      log.report([...doubts, ...fills.doubts]);
      const numbered = new Map(table.columns.map(({ name }, index) => [name, sent.columns[index]]));
      const refer: Refer = (name) => numbered.get(name) as string;
      const [[timeless]] = await engine.rows(`select count(*) from ${sent.from} where ${refer(time)} is null`);
      if (Number(timeless) > 0)
        log.add("LEFT_OUT", [{ reason: `left out ${plural(Number(timeless), "row")} with no time` }]);
      const weighed = figures
        .filter(({ error }, at) => error && figures.findIndex((other) => other.error === error) === at)
        .slice(0, FIGURES_AT_ONCE);
      const lacking = weighed.map(
        ({ column, error = "" }) =>
          `count(*) filter (not isnan(${refer(column.name)}) and not coalesce(nullif(${refer(error)}, 'nan'::double) > 0, false))`,
      );
      const [unweighed] = weighed.length > 0 ? await engine.rows(`select ${lacking} from ${sent.from}`) : [[]];
      for (const [at, { column }] of weighed.entries()) {
        const reason = `left ${plural(Number(unweighed[at]), "value")} of ${quote(column.name)} out of the weighted figures, for want of an error above 0`;
        if (Number(unweighed[at]) > 0) log.add("FIGURE_DOUBT", [{ reason, field: column.name }]);
      }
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

function figuresOf(schema: Schema, settings: ResampleOptions): { figures: Figure[]; doubts: Diagnostic[] } {
  const all = withDirections(withRoles(schema.columns), listOf(settings.direction));
  const { columns: wanted, drop, weighted = false } = settings;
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
  const errors = new Map(weighted ? all.map(({ name, errorOf }) => [errorOf, name]) : []);
  const figures = picked
    .filter(isNumeric)
    .flatMap((column) =>
      (stats.length > 0 ? stats : ["mean"]).map((stat) => ({ column, stat, error: errors.get(column.name) })),
    );
  if (weighted && !figures.some(({ error }) => error))
    throw new FortableError("BAD_OPTION", "no column has a NAME_error beside it to be weighted by");
  const leftOut = picked.filter((column) => !isNumeric(column));
  return { figures, doubts: doubtsOnFigures(figures, leftOut, timePartsOf(schema), weighted) };
}

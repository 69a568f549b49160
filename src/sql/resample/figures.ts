import type { Column } from "../../core/column.js";
import { checkChoices } from "../../core/errors.js";
import { isAngle } from "../../steps/roles.js";

/** The figures of a period, in SQL. Each knows its quantity: directions and longitudes go round. */

/** With DuckDB's function, where one gives it, and the name that netCDF's `cell_methods` has for it. */
const STATS: Record<string, { sql?: string; method?: string }> = {
  mean: { sql: "avg", method: "mean" },
  median: { sql: "median", method: "median" },
  std: { method: "standard_deviation" },
  sem: {},
  min: { sql: "min", method: "minimum" },
  max: { sql: "max", method: "maximum" },
  sum: { sql: "sum", method: "sum" },
  count: { sql: "count" },
};

const PERCENTILE = /^p(100|\d\d?(?:\.\d+)?)$/;

export interface Figure {
  column: Column;
  stat: string;
  /** The column whose errors weigh the mean. */
  error: string | undefined;
}

/** How a query refers to a column. */
export type Refer = (name: string) => string;

export function checkStat(stat: string): void {
  if (!PERCENTILE.test(stat)) checkChoices({ stat }, { stat: [...Object.keys(STATS), "p25"] });
}

export function canBeWeighted(stat: string): boolean {
  return stat === "mean" || stat === "sem";
}

/** Whether the figure is a value of the quantity that lies among the others, unlike a spread or a sum. */
export function isMiddle(stat: string): boolean {
  return stat === "mean" || stat === "median" || PERCENTILE.test(stat);
}

/** What the figure's column has beside its name and type. */
export function detailsOf({ column: { unit, role }, stat }: Figure): Partial<Column> {
  const { method } = STATS[stat] ?? {};
  return {
    ...(unit && stat !== "count" && { unit }),
    ...(isAngle({ role }) && isMiddle(stat) && { role }),
    ...(method && { attributes: { cell_methods: `time: ${method}` } }),
  };
}

/** NaN is passed over, as null is. A row has no weight unless its error is above 0. */
export function figureSql({ column, stat, error }: Figure, refer: Refer, minCount = 0): string {
  const numberOf = (name: string): string => `nullif(${refer(name)}::double, 'nan')`;
  const value = numberOf(column.name);
  const weight =
    error !== undefined && canBeWeighted(stat)
      ? `case when ${numberOf(error)} > 0 and ${value} is not null then pow(${refer(error)}, -2) end`
      : undefined;
  const of = (own: string): string => aggregate(stat, own, weight);

  let figure = of(column.type === "integer" && /min|max|sum/.test(stat) ? refer(column.name) : value);
  if (column.role === "direction" && stat === "mean") figure = meanDirection(value, weight);
  else if (isAngle(column) && (isMiddle(stat) || stat === "std" || (stat === "sem" && !weight))) {
    const turned = otherBranch(value);
    const crosses = `${rangeOf(value)} > 180 and ${rangeOf(turned)} < ${rangeOf(value)}`;
    figure = `case when ${crosses} then ${isMiddle(stat) ? otherBranch(of(turned)) : of(turned)} else ${figure} end`;
  }
  return minCount > 1 && stat !== "count"
    ? `case when count(${weight ?? value}) >= ${minCount} then ${figure} end`
    : figure;
}

function aggregate(stat: string, value: string, weight: string | undefined): string {
  if (weight) return stat === "mean" ? `sum(${value} * ${weight}) / sum(${weight})` : `1 / sqrt(sum(${weight}))`;
  if (stat === "sem") return `${aggregate("std", value, weight)} / sqrt(count(${value}))`;
  // DuckDB stops the whole query at the deviation of an infinity.
  if (stat === "std")
    return `(case when bool_or(isinf(${value})) then 'nan'::double else stddev_samp(${finite(value)}) end)`;
  const percent = PERCENTILE.exec(stat)?.[1];
  return percent ? `quantile_cont(${value}, ${percent}e-2)` : `${STATS[stat].sql}(${value})`;
}

function finite(value: string): string {
  return `case when isfinite(${value}) then ${value} end`;
}

function rangeOf(value: string): string {
  return `max(${value}) - min(${value})`;
}

/** From 0…360 to -180…180, and the other way. */
function otherBranch(angle: string): string {
  return `(${angle} + case when ${angle} < 0 then 360 when ${angle} > 180 then -360 else 0 end)`;
}

/** That of the sum of unit vectors, which has none where they cancel. It is negative only where a value is. */
function meanDirection(value: string, weight = "1"): string {
  const [east, north] = ["sin", "cos"].map((part) => `sum(${weight} * ${part}(radians(${finite(value)})))`);
  const angle = `round(degrees(atan2(${east}, ${north})), 10)`;
  const length = `(abs(${east}) + abs(${north})) / sum(${weight})`;
  return `case when min(${value}) = max(${value}) then min(${value}) when ${length} > 1e-9 then round(${angle} + case when ${angle} < 0 and min(${value}) >= 0 then 360 else 0 end, 10) end`;
}

import { type Column, isNumeric } from "../../core/column.js";
import { isAngle } from "../../steps/roles.js";
import { matchableOf } from "../rows/keys.js";
import type { PairedTable } from "./pairs.js";

/** The SQL that gives the second table's values at the first one's rows. */

/** `nearest` is for what has no values in between: text, flags and logicals. */
export type Method = "linear" | "log" | "angle" | "nearest";

export interface Interpolated {
  method: Method;
  /** How the query refers to the column. */
  value: string;
  /** For `nearest`: what is given of the nearest row that has a value. */
  taken: string;
}

export function methodOf(column: Column, logs: readonly string[]): Method {
  if (logs.includes(column.name)) return "log";
  if (!isNumeric(column) || column.role === "flag") return "nearest";
  return isAngle(column) ? "angle" : "linear";
}

/** How a query gets a row's place along the course, as a double. `table` is empty, or a name with its point. */
export type PlaceSql = (table: string) => string;

/**
 * The tables `before` and `after` have, for each row of `b` and each column, the last place and value on that side that
 * is not null. So two joins serve all the columns, each of which passes over its own nulls.
 */
export function interpolationSql(
  [a, b]: readonly (Omit<PairedTable, "time"> & { place: PlaceSql })[],
  columns: readonly Interpolated[],
  maxGap: number | undefined,
): { tables: string[]; values: string[]; from: string[] } {
  const keys = b.keys.flatMap((key, at) => matchableOf(key, a.keys[at].column));
  const ownKeys = a.keys.flatMap((key, at) => matchableOf(key, b.keys[at].column, "a."));
  const carried = columns.flatMap(({ method, value, taken }, at) => {
    const isThere = method === "nearest" ? `${value}::varchar <> ''` : `not isnan(${value}::double)`;
    const last = (own: string): string => `last_value(case when ${isThere} then ${own} end ignore nulls) over side`;
    return [`${last(b.place(""))} as x${at}`, `${last(method === "nearest" ? taken : `${value}::double`)} as y${at}`];
  });
  const listed = [...keys.map((key, at) => `${key} as k${at}`), `${b.place("")} as x`, ...carried].join(",\n    ");
  const side = (name: string, order: string): string =>
    `${name} as (\n  select ${listed}\n  from b where isfinite(${b.place("")})\n  window side as (${keys.length > 0 ? `partition by ${keys} ` : ""}order by ${b.place("")} ${order} rows unbounded preceding))`;
  const join = (name: string, sign: string): string =>
    `asof left join ${name} on ${[...ownKeys.map((key, at) => `${key} = ${name}.k${at}`), `${a.place("a.")} ${sign} ${name}.x`].join(" and ")}`;
  return {
    tables: [side("before", "asc"), side("after", "desc")],
    values: columns.map(({ method }, at) => valueSql(method, at, a.place("a."), maxGap)),
    from: ["from a", join("before", ">="), join("after", "<=")],
  };
}

function valueSql(method: Method, at: number, x: string, maxGap: number | undefined): string {
  const [x0, x1, y0, y1] = [`before.x${at}`, `after.x${at}`, `before.y${at}`, `after.y${at}`];
  const share = `((${x} - ${x0}) / (${x1} - ${x0}))`;
  const linear = `${y0} + (${y1} - ${y0}) * ${share}`;
  // Angles that are negative anywhere run from -180, and others from 0.
  const least = `(case when least(${y0}, ${y1}) < 0 then -180 else 0 end)`;
  const onArc = `${y0} + (${y1} - ${y0} - 360 * round((${y1} - ${y0}) / 360)) * ${share}`;
  const between: Record<Method, string> = {
    linear: `case when ${y0} = ${y1} then ${y0} else ${linear} end`,
    log: `${y0} * pow(${y1} / ${y0}, ${share})`,
    angle: `case when abs(${y1} - ${y0}) <= 180 then ${linear} else fmod(${onArc} - ${least}, 360) + ${least} end`,
    nearest: `case when ${x} - ${x0} <= ${x1} - ${x} then ${y0} else ${y1} end`,
  };
  const isBridged = `${x1} - ${x0} ${maxGap === undefined ? "> 0" : `<= ${maxGap}`}`;
  return `case when ${x0} = ${x} then ${y0} when ${isBridged} then ${between[method]} end`;
}

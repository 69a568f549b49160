/** The columns that a caller asks a chart to show. */

import { type Column, columnNamed, indexesOf, isNumeric, namesOf } from "../core/column.js";
import { FortableError, plural, quote } from "../core/errors.js";
import type { Header } from "../core/header.js";
import { advice, option } from "../core/hint.js";
import type { Contents } from "../formats/file-format.js";
import { TIME } from "../steps/time/recipe.js";
import { axisCandidates, errorColumnOf, isMeasured, valueCandidates, valueColumnOf } from "./candidates.js";

export const MOST_SERIES = 6;

/** The options that say what a chart shows. Whatever they leave open is chosen from the table. */
export interface ChartOptions {
  /** The column that the chart runs along. */
  x?: string;
  /** The columns to draw, at most six. Those of different units or sizes get panels of their own. */
  y?: string | readonly string[];
  /** The column to colour by. Text and flags get a legend, and numbers and times a colour bar. */
  color?: string;
  /** The column that gives the error bars, or one for each of `y`. */
  error?: string | readonly string[];
}

export function listOf(names: string | readonly string[] | undefined): string[] {
  return [names ?? []].flat();
}

export function namesAsked({ x, y, color, error }: ChartOptions): string[] {
  return [x, y, color, error].flatMap(listOf);
}

/** What can be checked before the table is opened. */
export function checkCounts({ y, error }: ChartOptions): void {
  const values = listOf(y).length;
  const errors = listOf(error).length;
  if (values > MOST_SERIES) throw new FortableError("BAD_OPTION", `a chart has at most ${MOST_SERIES} columns`);
  if (errors === 0 || errors === Math.max(values, 1)) return;
  const reason = `there are error bars for ${plural(errors, "column")}, but ${plural(values || 1, "column")} to draw`;
  const hint = advice`give ${option("error")} one column for each of ${option("y")}, in turn`;
  throw new FortableError("BAD_OPTION", reason, { hint });
}

/** `contents` are a netCDF file's, whose variables need not all be columns. */
export function checkColumns(columns: readonly Column[], asked: ChartOptions, contents: Contents | undefined): void {
  const unread = namesAsked(asked).find((name) => contents?.leftOut.includes(name) && !namesOf(columns).includes(name));
  if (unread !== undefined) {
    const reason = `variable ${quote(unread)} is not among the columns along ${quote(contents?.dimension ?? "")}`;
    const hint = advice`read it with ${option("columns")}, which must also name the chart's other columns`;
    throw new FortableError("UNKNOWN_COLUMN", reason, { field: unread, hint });
  }
  if ([asked.x, asked.color].includes(TIME) && !namesOf(columns).includes(TIME)) {
    const hint = advice`say how it is made with ${option("timeFrom")} and ${option("timeFormat")}`;
    throw new FortableError("UNKNOWN_COLUMN", "the table has no time", { field: TIME, hint });
  }
  for (const name of namesAsked(asked)) columnNamed(columns, name);
  indexesOf(listOf(asked.y), namesOf(columns));
  const refuse = (flag: "y" | "error", suits: (column: Column) => boolean): void => {
    const other = listOf(asked[flag]).find((name) => !suits(columnNamed(columns, name)));
    if (other === undefined) return;
    const { type } = columnNamed(columns, other);
    const hint = advice`${option(flag)} takes numbers`;
    throw new FortableError("BAD_OPTION", `column ${quote(other)} is ${type}`, { field: other, hint });
  };
  refuse("y", isMeasured);
  refuse("error", isNumeric);
}

/** The columns that are asked for as values, by name or by their error's name. */
export function valuesAsked(columns: readonly Column[], { y, error }: ChartOptions): string[] {
  if (listOf(y).length > 0) return listOf(y);
  return listOf(error).flatMap((name) => valueColumnOf(columns, name) ?? []);
}

/** All that the choice of a chart can look at, in the table's order. */
export function columnsToRead(columns: readonly Column[], header: Header | undefined, asked: ChartOptions): string[] {
  const given = valuesAsked(columns, asked);
  const values = given.length > 0 ? given : namesOf(valueCandidates(columns, header));
  const isSettled = given.length > 0 && asked.x !== undefined;
  const { times, levels, leading } = axisCandidates(columns);
  const axes = namesOf(isSettled ? times : [...times, ...levels, ...leading]);
  const errors = values.flatMap((name) => errorColumnOf(columns, name) ?? []);
  const wanted = new Set([...namesAsked(asked), ...values, ...axes, ...errors]);
  return namesOf(columns).filter((name) => wanted.has(name));
}

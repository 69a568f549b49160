/** What a chart leaves out, or shows as if it were a measurement. */

import { type Column, isNumeric } from "../core/column.js";
import { type Diagnostic, plural, quote, quoteAll, type Warning } from "../core/errors.js";
import { advice, option } from "../core/hint.js";
import { shortestText } from "../fortran/numbers/shortest.js";
import { Summary } from "../steps/stats/summary.js";
import { unitsDiffer } from "../steps/units.js";
import { extentOf, LARGEST_DRAWN } from "./axes.js";
import { barsOf, type Choice } from "./choice.js";
import type { Rows } from "./rows.js";

/** The fill values that no one has declared, as `stats` finds them: one doubt for each value. */
export function doubtsOnFills(rows: Rows, names: readonly string[]): Diagnostic[] {
  const byFill = new Map<string, string[]>();
  for (const name of names) {
    const fill = suspectedFill(rows, name);
    if (fill !== undefined) byFill.set(fill, [...(byFill.get(fill) ?? []), name]);
  }
  return Array.from(byFill, ([fill, found]): Diagnostic => {
    const { name, formerName = name, isComputed } = rows.column(found[0]);
    const isAlone = found.length === 1;
    const remedy = option("missing", isAlone && !isComputed ? { [formerName]: fill } : fill);
    return {
      code: "FIGURE_DOUBT",
      reason: `${fill} in ${isAlone ? "column" : "columns"} ${quoteAll(found)} looks like a fill value`,
      hint: advice`if it is, use ${remedy}`,
      field: name,
    };
  });
}

function suspectedFill(rows: Rows, name: string): string | undefined {
  const index = rows.indexOf(name);
  if (index < 0 || !isNumeric(rows.column(name))) return undefined;
  const summary = new Summary();
  for (const { vectors, numRows } of rows.batches) summary.add(vectors[index], numRows);
  return summary.suspectedFill === undefined ? undefined : shortestText(summary.suspectedFill);
}

/** Nulls are gaps, and need no word. */
export function doubtsOnChart(rows: Rows, choice: Choice): Diagnostic[] {
  const { values, against, isLog, hasErrors } = choice;
  const doubts = [...new Set([against, ...values])].flatMap((name) =>
    notDrawn(rows, name, (number) => Math.abs(number) > LARGEST_DRAWN, "infinite, or too large for an axis"),
  );
  if (choice.color !== undefined && rows.numbers(choice.color).some((number) => Math.abs(number) > LARGEST_DRAWN)) {
    const reason = `${quote(choice.color)} has infinite values, which get the colour of null`;
    doubts.push({ code: "NOT_DRAWN", reason, field: choice.color });
  }
  for (const name of values) {
    if (isLog) doubts.push(...notDrawn(rows, name, (number) => number <= 0, "0 or less, on a log axis"));
    const bars = hasErrors ? barsOf(rows, choice, name) : undefined;
    if (bars !== undefined) doubts.push(...doubtsOnBars(rows, name, bars));
  }
  return doubts;
}

function notDrawn(
  rows: Rows,
  field: string,
  isLost: (number: number, row: number) => boolean,
  why: string,
): Diagnostic[] {
  const count = rows.numbers(field).reduce((sum, number, row) => sum + Number(isLost(number, row)), 0);
  if (count === 0) return [];
  const reason = `the chart leaves out ${plural(count, "value")} of ${quote(field)}: ${why}`;
  return [{ code: "NOT_DRAWN", reason, field }];
}

function doubtsOnBars(rows: Rows, name: string, field: string): Diagnostic[] {
  const values = rows.numbers(name);
  const isNegative = (error: number, row: number): boolean => error < 0 && !Number.isNaN(values[row]);
  const negative = notDrawn(rows, field, isNegative, "below 0, which no error is");
  const value = rows.column(name);
  const error = rows.column(field);
  if (!unitsDiffer(value, error)) return [...negative, ...doubtsOnScale(rows, value, error)];
  const reason = `the bars of ${quote(name)} are drawn in ${value.unit}, but ${quote(field)} is in ${error.unit}`;
  return [...negative, { code: "UNITS_DIFFER", reason, field }];
}

/** Bars are seldom outside these shares of their values' range. */
const USUAL_BARS = { least: 0.002, most: 30 };

/** Where only one of the two was worked out anew, and their sizes no longer suit each other. */
function doubtsOnScale(rows: Rows, value: Column, error: Column): Diagnostic[] {
  if (value.isComputed === error.isComputed) return [];
  const [least, most] = extentOf(rows.numbers(value.name));
  const errors = rows
    .numbers(error.name)
    .filter((number) => number > 0)
    .sort();
  const share = errors[errors.length >> 1] / (most - least);
  if (least === most || !(share < USUAL_BARS.least || share > USUAL_BARS.most)) return [];
  const [changed, other] = value.isComputed ? [value, error] : [error, value];
  const reason = `${quote(changed.name)} was changed and ${quote(other.name)} was not, so the bars may be in another scale`;
  return [{ code: "FIGURE_DOUBT", reason, field: error.name, hint: advice`scale both with ${option("set")}` }];
}

/** Among several files, one may have no time, and would be missing whole. Impossible dates are among the `told`. */
export function doubtsOnTimes(rows: Rows, { against, values }: Choice, told: readonly Warning[]): Diagnostic[] {
  if (!rows.column(against).isTime) return [];
  const columns = values.map((name) => rows.numbers(name));
  const isLost = (time: number, row: number): boolean =>
    Number.isNaN(time) && columns.some((numbers) => !Number.isNaN(numbers[row]));
  const count = rows.numbers(against).reduce((sum, time, row) => sum + Number(isLost(time, row)), 0);
  const impossible = told.find(({ code, field }) => code === "CELLS_NULLED" && field === against);
  if (count <= (impossible?.count ?? 0)) return [];
  return [{ code: "NOT_DRAWN", reason: `the chart leaves out ${plural(count, "row")} with no time`, field: against }];
}

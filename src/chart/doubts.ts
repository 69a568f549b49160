/** What a chart leaves out, or shows as if it were a measurement. */

import { isNumeric } from "../core/column.js";
import { type Diagnostic, plural, quote, quoteAll, type Warning } from "../core/errors.js";
import { advice, option } from "../core/hint.js";
import { shortestText } from "../fortran/numbers/shortest.js";
import { Summary } from "../steps/stats/summary.js";
import { unitsDiffer } from "../steps/units.js";
import { LARGEST_DRAWN } from "./axes.js";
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
  if (!unitsDiffer(value, error)) return negative;
  const reason = `the bars of ${quote(name)} are drawn in ${value.unit}, but ${quote(field)} is in ${error.unit}`;
  return [...negative, { code: "UNITS_DIFFER", reason, field }];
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

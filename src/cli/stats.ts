import type { Value } from "../core/column.js";
import { printable, quoteAll } from "../core/errors.js";
import { option } from "../core/hint.js";
import { safeJson } from "../formats/json/write.js";
import type { ReadSettings } from "../formats/read-options.js";
import { shortestText } from "../fortran/numbers/shortest.js";
import type { ColumnSummary, TableSummary } from "../steps/stats/stats.js";
import { type GroupSummary, type SummaryOptions, summarizeStream, withGroupColumns } from "../steps/stats/stats.js";
import { asksForTime } from "../steps/time/recipe.js";
import { SpanWatcher } from "../steps/time/span.js";
import { settingsOf } from "./flags.js";
import { inputsOf, nameOf, openPaths } from "./input.js";
import { progress } from "./progress.js";
import { tell, timeLines } from "./report.js";
import {
  alignedLines,
  columnWidth,
  fitted,
  GAP,
  isTerminal,
  painterFor,
  printLines,
  rounded,
  STDERR,
  STDOUT,
  type TextColumn,
  widthOf,
} from "./terminal.js";

const FIGURES = ["count", "nulls", "min", "max", "mean", "std"] as const;

const BARS = "▁▂▃▄▅▆▇█";
const TREND = { least: 8, most: 32 };

export async function stats(
  given: string[],
  flags: ReadSettings & SummaryOptions & { json?: boolean },
): Promise<number> {
  const paths = inputsOf(given, flags);
  progress.start(paths);
  const watcher = asksForTime(flags) ? new SpanWatcher() : undefined;
  const summary = {
    ...(await summarizeStream(await openPaths(paths, settingsOf(withGroupColumns(flags)), watcher?.steps), flags)),
    time: watcher?.span,
  };
  progress.stop();
  await printLines(
    flags.json
      ? jsonLines(given.map(nameOf).join(", "), summary)
      : [
          ...(summary.groups
            ? groupLines(summary.groups, [flags.by ?? []].flat())
            : tableLines(summary.columns, summary.trendOf)),
          ...timeLines(summary.time),
        ],
  );
  const byFill = new Map<string, string[]>();
  for (const { name, suspectedFill } of summary.columns) {
    const fill = suspectedFill === undefined ? undefined : shortestText(suspectedFill);
    if (fill) byFill.set(fill, [...(byFill.get(fill) ?? []), name]);
  }
  if (byFill.size > 0) tell(Array.from(byFill, ([fill, names]) => fillNote(names, fill)));
  return 0;
}

function fillNote(names: readonly string[], fill: string): string {
  const [where, flag] =
    names.length === 1 ? ["column", option("missing", { [names[0]]: fill })] : ["columns", option("missing", fill)];
  const note = `${fill} in ${where} ${quoteAll(names)} looks like a fill value; if it is, use ${flag.flags}`;
  return `${painterFor(STDERR)("yellow", "note:")} ${printable(note)}`;
}

/** Spelled out here, since `JSON.stringify` takes no bigint and turns infinities into null. */
function jsonLines(source: string, { numRows, columns, groups, time }: TableSummary): string[] {
  const spell = (value: Value): string => {
    if (typeof value !== "number") return typeof value === "string" ? safeJson(value) : String(value);
    return Number.isFinite(value) ? shortestText(value) : `"${value}"`;
  };
  const objects = (list: readonly ColumnSummary[]): string =>
    list.map((column) => `{${Object.entries(column).map(([key, value]) => `"${key}":${spell(value)}`)}}`).join(",\n");
  const parts = groups?.map(
    (group) => `\n{"key":[${group.key.map(spell)}],"numRows":${group.numRows},"columns":[\n${objects(group.columns)}]}`,
  );
  return [
    `{"source":${safeJson(source)},"numRows":${numRows},"columns":[`,
    objects(columns),
    `]${parts ? `,"groups":[${parts}]` : ""}${time ? `,"time":${safeJson(time)}` : ""}}`,
  ];
}

function groupLines(groups: readonly GroupSummary[], by: readonly string[]): string[] {
  const leading = by.map((title, at) => ({
    title,
    cells: groups.flatMap(({ key, columns }) => columns.map(() => String(key[at]))),
  }));
  return tableLines(
    groups.flatMap(({ columns }) => columns),
    undefined,
    leading,
  );
}

function tableLines(
  columns: readonly ColumnSummary[],
  trendOf: ((index: number, length: number) => number[]) | undefined,
  leading: TextColumn[] = [],
): string[] {
  const [width, hasTrend] = [widthOf(STDOUT), trendOf && isTerminal(STDOUT)];
  const tableWith = (cellWidth: number): TextColumn[] => [
    ...leading,
    { title: "column", cells: columns.map(({ name }) => name) },
    ...FIGURES.map((title, index) => ({
      title,
      right: true,
      cells: columns.map((row) => (index < 2 ? String(row[title]) : rounded(row[title] ?? undefined, cellWidth))),
    })),
  ];
  const roomAfter = (table: TextColumn[]): number =>
    table.reduce((room, column) => room - columnWidth(column) - GAP.length, width);
  const table =
    [13, 12, 11, 10, 9].map(tableWith).find((one) => roomAfter(one) >= (hasTrend ? TREND.least : 0)) ?? tableWith(8);
  const length = Math.min(Math.max(roomAfter(table), TREND.least), TREND.most);
  if (trendOf && hasTrend)
    table.push({ title: "trend", cells: columns.map((_, index) => sparkline(trendOf(index, length))) });
  return alignedLines(fitted(table, width), painterFor(STDOUT));
}

function sparkline(means: number[]): string {
  const known = means.filter(Number.isFinite);
  const [least, most] = [Math.min(...known), Math.max(...known)];
  // Sums of a constant differ in their last bits, which is no trend.
  const range = most - least > 1e-12 * Math.abs(most) ? most - least : Infinity;
  return means
    .map((mean) => (Number.isFinite(mean) ? BARS[Math.round(((mean - least) / range) * (BARS.length - 1))] : " "))
    .join("");
}

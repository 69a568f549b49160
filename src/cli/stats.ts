import { printable, quote, shellWord } from "../errors.js";
import { shortestText } from "../field/shortest.js";
import { safeJson } from "../kinds/json/json.js";
import type { Column } from "../table/column.js";
import { openAsking } from "./ask-format.js";
import { type ReadFlags, settingsOf } from "./flags.js";
import { nameOf } from "./input.js";
import { progress } from "./progress.js";
import { tell } from "./report.js";
import { Summary } from "../steps/summary.js";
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

type Figure = number | bigint | undefined;

const BARS = "▁▂▃▄▅▆▇█";
const TREND = { least: 8, most: 32 };

export async function stats(path: string, flags: ReadFlags & { json?: boolean }): Promise<number> {
  progress.start([path]);
  const { stream } = await openAsking(path, settingsOf(flags));
  const summaries = stream.columns.map(() => new Summary());
  let numRows = 0;
  for await (const batch of stream.batches()) {
    for (const [index, vector] of batch.vectors.entries()) summaries[index].add(vector, batch.numRows);
    numRows += batch.numRows;
  }
  progress.stop();
  await printLines(
    flags.json ? jsonLines(path, numRows, stream.columns, summaries) : tableLines(stream.columns, summaries),
  );
  const notes = stream.columns.flatMap(({ name }, index) => {
    const fill = summaries[index].suspectedFill;
    if (fill === undefined) return [];
    const flag = `--missing ${shellWord(`${name}=${shortestText(fill)}`)}`;
    return [
      `${painterFor(STDERR)("yellow", "note:")} ${printable(`${shortestText(fill)} in column ${quote(name)} looks like a fill value; if it is, use ${flag}`)}`,
    ];
  });
  if (notes.length > 0) tell(notes);
  return 0;
}

function figuresOf({ count, nulls, min, max, mean, deviation }: Summary): Record<string, Figure> {
  return { count, nulls, min, max, mean, std: deviation };
}

/** Spelled out here, since `JSON.stringify` takes no bigint and turns infinities into null. */
function jsonLines(path: string, numRows: number, columns: readonly Column[], summaries: Summary[]): string[] {
  const spell = (figure: Figure): string => {
    if (typeof figure !== "number") return String(figure ?? null);
    return Number.isFinite(figure) ? shortestText(figure) : `"${figure}"`;
  };
  const objects = columns.map(({ name, type }, index) => {
    const figures = Object.entries(figuresOf(summaries[index])).map(([key, figure]) => `"${key}":${spell(figure)}`);
    const fill = summaries[index].suspectedFill;
    if (fill !== undefined) figures.push(`"suspectedFill":${spell(fill)}`);
    return `{"name":${safeJson(name)},"type":"${type}",${figures}}`;
  });
  return [`{"source":${safeJson(nameOf(path))},"numRows":${numRows},"columns":[`, objects.join(",\n"), "]}"];
}

function tableLines(columns: readonly Column[], summaries: Summary[]): string[] {
  const [width, hasTrend] = [widthOf(STDOUT), isTerminal(STDOUT)];
  const figures = summaries.map(figuresOf);
  const tableWith = (cellWidth: number): TextColumn[] => [
    { title: "column", cells: columns.map(({ name }) => name) },
    ...Object.keys(figuresOf(new Summary())).map((title, index) => ({
      title,
      right: true,
      cells: figures.map((row) => (index < 2 ? String(row[title]) : rounded(row[title], cellWidth))),
    })),
  ];
  const roomAfter = (table: TextColumn[]): number =>
    table.reduce((room, column) => room - columnWidth(column) - GAP.length, width);
  const table =
    [13, 12, 11, 10, 9].map(tableWith).find((one) => roomAfter(one) >= (hasTrend ? TREND.least : 0)) ?? tableWith(8);
  const length = Math.min(Math.max(roomAfter(table), TREND.least), TREND.most);
  if (hasTrend) table.push({ title: "trend", cells: summaries.map((summary) => sparkline(summary.trend(length))) });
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

import { FortableError, placed, plural, printable } from "../errors.js";
import { shortestText } from "../field/shortest.js";
import type { BatchStream } from "../table/batch.js";
import { indexesOf, namesOf, type Value } from "../table/column.js";
import { openAsking } from "./ask-format.js";
import { type ReadFlags, settingsOf } from "./flags.js";
import { isRegularFile, isStdin, nameOf } from "./input.js";
import { pairRows, type SideRow } from "../steps/pair-rows.js";
import { progress } from "./progress.js";
import { tell } from "./report.js";
import {
  alignedLines,
  columnWidth,
  fitted,
  GAP,
  painterFor,
  printLines,
  rounded,
  STDOUT,
  type TextColumn,
  widthOf,
  wrapped,
} from "./terminal.js";

export interface DiffFlags extends ReadFlags {
  rtol: number;
  atol: number;
  key?: string;
}

/** A column that both sides have, and how it differs. */
interface Shared {
  name: string;
  places: [number, number];
  count: number;
  /** The size is NaN where the values are not both numbers. */
  worst?: { size: number; row: string; values: [Value, Value] };
}

const LISTED = 10;

export async function diff(first: string, second: string, flags: DiffFlags): Promise<number> {
  const paths = [first, second];
  if (paths.every(isStdin)) throw new FortableError("BAD_OPTION", "only one side can be standard input");
  progress.start(paths);
  const streams = await openBoth(paths, flags);
  const names = streams.map(({ columns }) => namesOf(columns));
  const keys =
    flags.key === undefined ? undefined : paths.map((path, side) => keyIndex(flags.key as string, names[side], path));
  const shared = names[0].flatMap((name, index): Shared[] =>
    names[1].includes(name) ? [{ name, places: [index, names[1].indexOf(name)], count: 0 }] : [],
  );
  const singles = paths.map(() => ({ count: 0, labels: [] as string[] }));
  const labelOf = (side: number, row: SideRow): string => (keys ? shown(row.values[keys[side]]) : String(row.number));
  let pairs = 0;

  await pairRows(streams, keys, {
    onPair(a, b): void {
      pairs++;
      for (const column of shared) {
        const values: [Value, Value] = [a.values[column.places[0]], b.values[column.places[1]]];
        const size = differenceOf(...values, flags);
        if (size === undefined) continue;
        column.count++;
        const isWorse = !column.worst || size > column.worst.size || (Number.isNaN(column.worst.size) && size >= 0);
        if (isWorse) column.worst = { size, row: labelOf(0, a), values };
      }
    },
    onSingle(side, row): void {
      if (++singles[side].count <= LISTED) singles[side].labels.push(labelOf(side, row));
    },
  });
  progress.stop();

  const onlyIn = (side: number, noun: string, count: number, items: string[]): string[] => {
    const text = `${plural(count, noun)} only in ${nameOf(paths[side])}: ${items.join(", ")}${count > items.length ? ", …" : ""}`;
    return count === 0 ? [] : [wrapped(printable(text), widthOf(STDOUT), 2)];
  };
  const ownNames = names.map((own, side) => own.filter((name) => !names[1 - side].includes(name)));
  const lines = [
    ...ownNames.flatMap((own, side) => onlyIn(side, "column", own.length, own)),
    ...singles.flatMap(({ count, labels }, side) => onlyIn(side, "row", count, labels)),
    ...differenceLines(
      shared.filter(({ count }) => count > 0),
      flags.key ?? "row",
    ),
  ];
  if (lines.length > 0) await printLines(lines);
  else tell([`no differences in ${plural(pairs, "row")} and ${plural(shared.length, "column")}`]);
  return lines.length > 0 ? 1 : 0;
}

/** CSV does not say whether `007` is text, so it takes its types from the other side. */
async function openBoth(paths: string[], flags: DiffFlags): Promise<BatchStream[]> {
  const { key, columns } = flags;
  const settings = {
    ...settingsOf(flags),
    columns: columns && key !== undefined && !columns.includes(key) ? [key, ...columns] : columns,
  };
  const open = async (side: number, other?: BatchStream): ReturnType<typeof openAsking> => {
    const typeOf = (name: string): "text" | undefined =>
      other?.columns.some((column) => column.name === name && column.type === "text") ? "text" : undefined;
    return openAsking(paths[side], { ...settings, expectedTypes: (names) => names.map(typeOf) });
  };
  const first = await open(0);
  const second = await open(1, first.kind === "csv" ? undefined : first.stream);
  if (first.kind !== "csv" || second.kind === "csv" || !isRegularFile(paths[0])) return [first.stream, second.stream];
  await first.stream.close();
  return [(await open(0, second.stream)).stream, second.stream];
}

function keyIndex(key: string, names: string[], path: string): number {
  try {
    return indexesOf([key], names)[0];
  } catch (error) {
    throw placed(error, { source: nameOf(path) });
  }
}

/** Undefined where the two agree: numbers do within `atol + rtol × |b|`. */
function differenceOf(a: Value, b: Value, { rtol, atol }: DiffFlags): number | undefined {
  // Neither fixed-width text nor CSV can tell null text from empty text.
  if (a === b || Object.is(a, b) || (a ?? "") === (b ?? "")) return undefined;
  const isNumber = (value: Value): value is number | bigint => typeof value === "number" || typeof value === "bigint";
  if (!isNumber(a) || !isNumber(b)) return Number.NaN;
  const areWhole = [a, b].every((value) => typeof value === "bigint" || Number.isInteger(value));
  const size = Math.abs(areWhole ? Number(BigInt(a) - BigInt(b)) : Number(a) - Number(b));
  return size < Infinity && size <= atol + rtol * Math.abs(Number(b)) ? undefined : size;
}

function shown(value: Value): string {
  return typeof value === "number" ? shortestText(value) : String(value);
}

function differenceLines(columns: Shared[], rowTitle: string): string[] {
  if (columns.length === 0) return [];
  const cellsOf = (cell: (worst: NonNullable<Shared["worst"]>) => string): string[] =>
    columns.map(({ worst }) => (worst ? cell(worst) : ""));
  const table: TextColumn[] = [
    { title: "column", cells: columns.map(({ name }) => name) },
    { title: "differ", cells: columns.map(({ count }) => String(count)), right: true },
    { title: "largest", cells: cellsOf(({ size }) => (Number.isNaN(size) ? "" : rounded(size, 8))), right: true },
    { title: `at ${rowTitle}`, cells: cellsOf(({ row }) => row), right: true },
    ...["a", "b"].map((title, side) => ({ title, cells: cellsOf(({ values }) => shown(values[side])), right: true })),
  ];
  const width = widthOf(STDOUT);
  const fits = table.reduce((used, column) => used + columnWidth(column) + GAP.length, -GAP.length) <= width;
  return alignedLines(fitted(fits ? table : table.slice(0, -2), width), painterFor(STDOUT));
}

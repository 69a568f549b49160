import { diffInputs } from "../api/diff.js";
import type { Value } from "../core/column.js";
import { FortableError, plural, printable, quote } from "../core/errors.js";
import type { ReadSettings } from "../formats/read-options.js";
import { shortestText } from "../fortran/numbers/shortest.js";
import type { ColumnDifference, DiffOptions } from "../steps/diff/diff.js";
import { openAsking } from "./ask-format.js";
import { settingsOf } from "./flags.js";
import { isStdin, nameOf, onlyInput, sourceOf } from "./input.js";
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
  STDERR,
  STDOUT,
  type TextColumn,
  widthOf,
  wrapped,
} from "./terminal.js";

export async function diff(first: string, second: string, flags: ReadSettings & DiffOptions): Promise<number> {
  const paths = [first, second].map(onlyInput);
  if (paths.every(isStdin)) throw new FortableError("BAD_OPTION", "only one side can be standard input");
  progress.start(paths);
  const result = await diffInputs(paths.map(sourceOf), { ...flags, ...settingsOf(flags) }, openAsking);
  progress.stop();
  const entries = (result.entries ?? []).map(({ key, a, b }) =>
    printable(
      `the header's ${quote(key)} is ${[a, b].map((value) => (value === null ? "absent" : quote(value))).join(" and ")}`,
    ),
  );
  if (!flags.headers && entries.length > 0)
    tell(entries.map((line) => `${painterFor(STDERR)("yellow", "note:")} ${line}`));
  if (result.equal) {
    tell([`no differences in ${plural(result.numRows, "row")} and ${plural(result.numColumns, "column")}`]);
    return 0;
  }
  const onlyIn = (side: number, noun: string, count: number, items: Value[]): string[] => {
    const text = `${plural(count, noun)} only in ${nameOf(paths[side])}: ${items.map(shown).join(", ")}${count > items.length ? ", …" : ""}`;
    return count === 0 ? [] : [wrapped(printable(text), widthOf(STDOUT), 2)];
  };
  const sides = [result.onlyInA, result.onlyInB];
  await printLines([
    ...sides.flatMap(({ columns }, side) => onlyIn(side, "column", columns.length, columns)),
    ...sides.flatMap(({ numRows, rows }, side) => onlyIn(side, "row", numRows, rows)),
    ...(result.units ?? []).map(({ name, a, b }) => printable(`column ${quote(name)} is in ${a} and in ${b}`)),
    ...(flags.headers ? entries : []),
    ...differenceLines(result.differences, flags.key ?? "row"),
  ]);
  return 1;
}

function shown(value: Value): string {
  return typeof value === "number" ? shortestText(value) : String(value);
}

function differenceLines(columns: ColumnDifference[], rowTitle: string): string[] {
  if (columns.length === 0) return [];
  const table: TextColumn[] = [
    { title: "column", cells: columns.map(({ name }) => name) },
    { title: "differ", cells: columns.map(({ count }) => String(count)), right: true },
    {
      title: "largest",
      cells: columns.map(({ largest }) => (Number.isNaN(largest) ? "" : rounded(largest, 8))),
      right: true,
    },
    { title: `at ${rowTitle}`, cells: columns.map(({ at }) => shown(at)), right: true },
    ...(["a", "b"] as const).map((title) => ({
      title,
      cells: columns.map((column) => shown(column[title])),
      right: true,
    })),
  ];
  const width = widthOf(STDOUT);
  const fits = table.reduce((used, column) => used + columnWidth(column) + GAP.length, -GAP.length) <= width;
  return alignedLines(fitted(fits ? table : table.slice(0, -2), width), painterFor(STDOUT));
}

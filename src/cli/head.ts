import type { Batch } from "../core/batch.js";
import type { Column, Value } from "../core/column.js";
import { isNumeric } from "../core/column.js";
import { plural } from "../core/errors.js";
import { valuesOf } from "../core/vector.js";
import type { ReadSettings } from "../formats/read-options.js";
import { shortestText } from "../fortran/numbers/shortest.js";
import { openPath } from "./input.js";
import { tell } from "./report.js";
import {
  alignedLines,
  columnWidth,
  GAP,
  painterFor,
  printLines,
  STDERR,
  STDOUT,
  type TextColumn,
  widthOf,
} from "./terminal.js";

export async function head(path: string, flags: ReadSettings & { rows: number }): Promise<number> {
  const stream = await openPath(path, { ...flags, threads: 1 });
  const values = stream.columns.map((): Value[] => []);
  let left = flags.rows;
  for await (const { vectors, numRows } of stream.batches()) {
    const count = Math.min(numRows, left);
    for (const [index, vector] of vectors.entries()) values[index] = values[index].concat(valuesOf(vector, count));
    left -= count;
    if (left === 0) break;
  }
  return show(stream.columns, values);
}

export async function tail(path: string, flags: ReadSettings & { rows: number }): Promise<number> {
  const stream = await openPath(path, flags);
  const last: Batch[] = [];
  let held = 0;
  for await (const batch of stream.batches()) {
    last.push(batch);
    held += batch.numRows;
    while (last.length > 0 && held - last[0].numRows >= flags.rows) held -= last.shift()?.numRows ?? 0;
  }
  const valuesAt = (index: number): Value[] =>
    last.flatMap(({ vectors, numRows }) => valuesOf(vectors[index], numRows));
  return show(
    stream.columns,
    stream.columns.map((_, index) => valuesAt(index).slice(Math.max(held - flags.rows, 0))),
  );
}

async function show(columns: readonly Column[], values: readonly Value[][]): Promise<number> {
  const width = widthOf(STDOUT);
  const shown: TextColumn[] = [];
  let used = -GAP.length;
  for (const [index, column] of columns.entries()) {
    const next = { ...textColumn(column, values[index]), most: index === 0 ? width : Math.max(width / 2, 24) };
    used += GAP.length + columnWidth(next);
    if (used > width) break;
    shown.push({ ...next, most: Math.floor(next.most) });
  }
  await printLines(alignedLines(shown, painterFor(STDOUT)));
  const hidden = columns.length - shown.length;
  if (hidden > 0) tell([painterFor(STDERR)("dim", `… and ${plural(hidden, "more column")}: pick with --columns`)]);
  return 0;
}

function textColumn(column: Column, values: readonly Value[]): TextColumn {
  const texts = values.map((value) => (typeof value === "number" ? shortestText(value) : String(value)));
  if (!isNumeric(column)) return { title: column.name, cells: texts };
  // Padding on the right lines the points up, with no zeros that the file may not have had.
  const tailOf = (text: string): number => /[.e].*/.exec(text)?.[0].length ?? 0;
  const longest = texts.reduce((most, text) => Math.max(most, tailOf(text)), 0);
  const cells = texts.map((text, row) => (values[row] === null ? text : text + " ".repeat(longest - tailOf(text))));
  return { title: column.name, cells, right: true };
}

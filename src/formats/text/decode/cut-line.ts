/** Where a layout cuts one line, for showing it. */

import { byteString, joinBytes, LF } from "../../../core/bytes/ascii.js";
import { decodeText } from "../../../core/bytes/text.js";
import type { Layout, SeparatedRows } from "../layout/layout.js";
import type { Stretch } from "../layout/lines/split.js";
import { tokensOf, withoutEmptyEnd } from "../layout/lines/split.js";
import { blockOfText, cellsInRows } from "./block.js";
import { BlockProblems } from "./problems.js";
import { RowSplitter } from "./split-rows.js";

/** In characters. `column` counts the layout's own columns from 0. */
export interface LineField extends Stretch {
  /** The place of the field's column among the table's columns, from 0. */
  column: number;
}

/** `earlier` are the lines of the same row that come before this one. */
export function cutLine(layout: Layout, bytes: Uint8Array, earlier: readonly Uint8Array[]): LineField[] {
  const cuts = byteCuts(layout, bytes, earlier);
  const isByCharacter = layout.inCharacters && layout.rows.kind === "fixed";
  const { length } = decodeText(bytes);
  const place = (at: number): number =>
    isByCharacter || length === bytes.length ? Math.min(at, length) : decodeText(bytes.subarray(0, at)).length;
  return cuts
    .map(({ column, start, end }) => ({ column, start: place(start), end: place(end) }))
    .filter(({ start, end }) => end > start);
}

function byteCuts(layout: Layout, bytes: Uint8Array, earlier: readonly Uint8Array[]): LineField[] {
  const { rows, columns } = layout;
  if (rows.kind === "fixed")
    return rows.spans.flatMap(({ line, start, end }, column) =>
      line === earlier.length ? [{ column, start, end }] : [],
    );
  if (rows.kind === "listed") {
    const tokensIn = (line: Uint8Array): Stretch[] =>
      withoutEmptyEnd(tokensOf({ index: 0, bytes: line, text: byteString(line) }, rows.separator));
    const before = earlier.flatMap(tokensIn).length;
    return tokensIn(bytes)
      .slice(0, rows.own - before)
      .map(({ start, end }, index) => ({ column: before + index, start, end }));
  }
  if (earlier.length > 0) return [];
  const cells = cellsOfLines(layout, [bytes]);
  return columns.flatMap((_, column) =>
    cells[2 * column] >= 0 ? [{ column, start: cells[2 * column], end: cells[2 * column + 1] }] : [],
  );
}

/** For each line and each column of separated rows, where in the line the cell starts and ends; -1 for none. */
export function cellsOfLines(layout: Layout, lines: readonly Uint8Array[]): Int32Array {
  const offsets = new Int32Array(lines.length + 1);
  for (const [row, { length }] of lines.entries()) offsets[row + 1] = offsets[row] + length + 1;
  const block = blockOfText(
    { values: joinBytes(lines.flatMap((line) => [line, Uint8Array.of(LF)])), offsets },
    lines.length,
    1,
    false,
  );
  new RowSplitter(layout, layout.rows as SeparatedRows, true).check(block, new BlockProblems(block, 0, false));
  return cellsInRows(block, layout.columns.length);
}

/** Where a layout cuts one line, for showing it. */

import { byteString } from "../../../core/bytes/ascii.js";
import { decodeText } from "../../../core/bytes/text.js";
import type { Layout } from "../layout/layout.js";
import type { Stretch } from "../layout/lines/split.js";
import { tokensOf, withoutEmptyEnd } from "../layout/lines/split.js";
import type { Block } from "./block.js";
import { BlockProblems } from "./problems.js";
import { RowSplitter } from "./split-rows.js";

/** In characters. `column` counts the layout's own columns from 0. */
export interface LineField extends Stretch {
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
  const [starts, ends, lines] = [Int32Array.of(0), Int32Array.of(bytes.length), Float64Array.of(1)];
  const block: Block = {
    bytes,
    start: 0,
    end: bytes.length,
    kernel: null,
    numRows: 1,
    linesPerRow: 1,
    starts,
    ends,
    lines,
    endsOpen: false,
  };
  new RowSplitter(layout, rows, true).check(block, new BlockProblems(block, 0, false));
  const { cells = [] } = block;
  return columns.flatMap((_, column) =>
    cells[2 * column] >= 0 ? [{ column, start: cells[2 * column], end: cells[2 * column + 1] }] : [],
  );
}

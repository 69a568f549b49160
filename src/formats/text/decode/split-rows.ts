/** Finds the cells of rows that have no format. */

import { byteString, isBlank, trimmedEnd } from "../../../core/bytes/ascii.js";
import { isNumeric } from "../../../core/column.js";
import { plural, quote } from "../../../core/errors.js";
import { isByBlanks } from "../../../core/header.js";
import { advice } from "../../../core/hint.js";
import type { Warnings } from "../../../core/warnings.js";
import { isTouching } from "../../../fortran/numbers/words.js";
import type { Layout, SeparatedRows, Span } from "../layout/layout.js";
import { narrowed } from "../layout/lines/sample.js";
import { opensRemark, splitRow } from "../layout/lines/split.js";
import { overlap } from "../layout/names/titles.js";
import { cutAtEdges, placeWords } from "../layout/rows/aligned.js";
import { FORMAT_HINT } from "../layout/rows/by-count.js";
import { decimalsOf } from "../layout/rows/number-style.js";
import { type Block, intsFor } from "./block.js";
import { type BlockProblems, RowState, SHORT_ROW_HINT, SKIP_HINT } from "./problems.js";

/** Positions in the block. */
export interface Word {
  start: number;
  end: number;
}

/** The kernel writes this far past the last cell. */
const SPARE_CELLS = 8;

export class RowSplitter {
  unusualRows = 0;
  private readonly width: number;
  private readonly byBlanks: boolean;
  /** Whether a row with as many values as columns may still need a closer look. */
  private readonly alwaysExamines: boolean;
  private readonly edges: Set<number>;
  /** Where the columns of a guessed table stand, if there is room between them for one that was blank so far. */
  private readonly roomy: Span[] | undefined;
  /** Their starts and ends in turn. */
  private readonly roomyEdges: Int32Array;

  constructor(
    private readonly layout: Layout,
    private readonly rows: SeparatedRows,
    private readonly acceptsShortRows: boolean,
    private readonly warnings?: Warnings,
  ) {
    const hasRoom = rows.spans?.some(({ start }, index, all) => index > 0 && start - all[index - 1].end > 2);
    this.roomy = hasRoom && !layout.header.dialect ? rows.spans : undefined;
    this.roomyEdges = Int32Array.from(this.roomy?.flatMap(({ start, end }) => [start, end]) ?? []);
    this.width = layout.columns.length;
    this.byBlanks = isByBlanks(rows.separator);
    this.edges = new Set(rows.spans?.map(({ end }) => end));
    const mayMislead = layout.header.layout === "aligned" && !layout.columns.every(isNumeric);
    this.alwaysExamines = layout.header.freeTail === true || mayMislead;
  }

  check(block: Block, problems: BlockProblems): void {
    const { bytes, starts, ends, numRows, kernel } = block;
    const { width, rows } = this;
    const cells = intsFor(block, 2 * width * numRows + SPARE_CELLS);
    const counts = intsFor(block, numRows).fill(-1);
    block.cells = cells;
    const split = this.byBlanks ? kernel?.calls.splitOnBlanks : kernel?.calls.splitOnMark;
    const mark = rows.separator === " " ? 0 : rows.separator.charCodeAt(0);
    if (rows.separator !== "||")
      split?.(starts.byteOffset, ends.byteOffset, numRows, cells.byteOffset, width, counts.byteOffset, mark);
    const { roomyEdges, alwaysExamines } = this;
    for (let row = 0; row < numRows; row++) {
      if (!alwaysExamines) row = firstUnusual(row, counts, width, cells, starts, roomyEdges);
      if (row === numRows) break;
      let count = counts[row];
      if (count < 0) count = splitRow(bytes, starts[row], ends[row], rows.separator, cells, 2 * width * row, width);
      if (count !== width || alwaysExamines) this.assign(block, row, this.wordsOf(block, row, count), problems);
      else if (this.roomy && !standsInPlace(cells, 2 * width * row, starts[row], roomyEdges))
        this.doubtPlaces(block, row, this.roomy);
    }
    if (block.endsOpen) this.checkLastValue(block, problems);
  }

  /** Fills a row's cells from its words, which may be too few or too many. */
  assign(block: Block, row: number, words: Word[], problems: BlockProblems): void {
    const { width, layout } = this;
    const { bytes } = block;
    const { tailSplit } = layout.header;
    this.unusualRows++;
    const end = trimmedEnd(bytes, block.starts[row], block.ends[row]);
    while (words.length > width && words[words.length - 1].start === words[words.length - 1].end) words.pop();
    const comment = this.byBlanks
      ? words.findIndex(({ start, end }, index) => index > 0 && opensRemark(byteString(bytes, start, end)))
      : -1;
    const valueCount = Math.min(
      comment < 0 ? Infinity : comment,
      layout.header.freeTail ? width - (tailSplit ? 2 : 1) : Infinity,
      words.length,
    );
    const tail = valueCount < words.length ? { start: words[valueCount].start, end } : undefined;

    const values = words.slice(0, valueCount);
    const placed = this.rows.spans && this.place(block, row, values, this.rows.spans);
    const cells: (Word | undefined)[] = placed ?? values;
    const reached = cells.findLastIndex(Boolean) + 1;
    const isPadded = placed && block.ends[row] - block.starts[row] >= (this.rows.spans?.at(-1)?.end ?? 0);
    const counts = `the row has ${plural(values.length, "value")} for ${plural(width, "column")}`;

    if (reached > width || (!placed && reached < width && this.hidesItsGap(block, row, values))) {
      const reason = reached > width ? counts : `${counts}, and it is unclear which are lacking`;
      const [code, hint] =
        reached > width ? (["LONG_ROW", SKIP_HINT] as const) : (["SLIPPED_ROW", FORMAT_HINT] as const);
      problems.addBroken({
        row,
        start: (values[width] ?? values[0]).start,
        end,
        explain: () => ({ code, reason, hint }),
      });
    } else if (reached < layout.required && !isPadded) {
      const field = layout.columns[reached].name;
      const reason = `${counts}: it ends before column ${quote(field)}`;
      const touching = values.find(({ start, end }) => isTouching(byteString(bytes, start, end)));
      if (touching) {
        const why = (text: string): string => `${counts}: numbers touch in ${quote(text)}`;
        problems.addBroken({
          row,
          ...touching,
          explain: (text) => ({ code: "NO_LAYOUT", reason: why(text), hint: FORMAT_HINT }),
        });
      } else if (!this.acceptsShortRows) {
        problems.add({
          row,
          start: end,
          end,
          explain: () => ({ code: "SHORT_ROW", reason, field, hint: SHORT_ROW_HINT }),
        });
      }
      const last = cells[reached - 1];
      const stopsEarly = placed && last && last.end - block.starts[row] < (this.rows.spans?.[reached - 1].end ?? 0);
      const mayBeCut =
        stopsEarly || (block.endsOpen && row === block.numRows - 1 && !placed && block.ends[row] === end);
      if (mayBeCut && reached > 0 && isNumeric(layout.columns[reached - 1])) cells[reached - 1] = undefined;
    }
    if (tail && tailSplit) [cells[width - 2], cells[width - 1]] = splitAt(bytes, tail, tailSplit);
    else if (tail && layout.header.freeTail) cells[width - 1] = tail;
    else if (tail) {
      problems.warn(problems.unread, {
        row,
        ...tail,
        explain: (text) => ({ code: "LONG_ROW", reason: `${quote(text)} stands after the last column` }),
      });
    }
    for (let column = 0; column < width; column++) this.setCell(block, row, column, cells[column]);
  }

  /** A value between two columns, in a row that is otherwise in place, belongs to neither. */
  private doubtPlaces(block: Block, row: number, spans: Span[]): void {
    const origin = block.starts[row];
    const words = this.wordsOf(block, row, this.width).map(({ start, end }) => ({
      start: start - origin,
      end: end - origin,
    }));
    const text = byteString(block.bytes, origin, block.ends[row]);
    const isInPlace = (word: Word): boolean =>
      spans.some(({ start, end }) => word.start < end && word.end > start && word.end <= end);
    const [stray, ...others] = words.filter((word) => !isInPlace(word));
    if (
      !stray ||
      others.length > 0 ||
      spans.some((span) => overlap(span, stray)) ||
      /[^ -~]/.test(text) ||
      !/\S {2}/.test(text)
    )
      return;
    if (stray.end < spans[0].end || stray.start >= spans[spans.length - 1].end) return;
    const reason = `${quote(text.slice(stray.start, stray.end))} stands between the columns of the first rows, and is read into one of them`;
    this.warnings?.add("LAYOUT_DOUBT", [
      { reason, hint: FORMAT_HINT, line: block.lines[row], column: stray.start + 1 },
    ]);
  }

  /** Whether a row that has too few values may lack others than its last, so that filling it up would move some. */
  private hidesItsGap({ bytes, starts, ends }: Block, row: number, values: readonly Word[]): boolean {
    const { header, required } = this.layout;
    if (header.layout === "aligned") return true;
    if (
      !this.byBlanks ||
      values.length >= required ||
      values.some(({ start, end }) => isTouching(byteString(bytes, start, end)))
    )
      return false;
    const lastEnd = header.valueEnds?.[values.length - 1];
    const length = (values.at(-1)?.end ?? 0) - starts[row];
    if (lastEnd !== undefined && this.rows.isPadded) return length > lastEnd + 1;
    return (
      !this.rows.isPadded &&
      !this.rows.separator.includes(",") &&
      /\S {2}|\t\t/.test(byteString(bytes, starts[row], trimmedEnd(bytes, starts[row], ends[row])))
    );
  }

  private setCell({ cells }: Block, row: number, column: number, word: Word | undefined): void {
    if (!cells) return;
    cells[2 * (this.width * row + column)] = word?.start ?? -1;
    cells[2 * (this.width * row + column) + 1] = word?.end ?? -1;
  }

  private wordsOf({ bytes, starts, ends }: Block, row: number, count: number): Word[] {
    const ranges = new Int32Array(2 * count);
    splitRow(bytes, starts[row], ends[row], this.rows.separator, ranges, 0, count);
    // Past twice the width, more words change nothing but the count in a message.
    const length = Math.min(count, 2 * this.width + 1000);
    return Array.from({ length }, (_, index) => ({ start: ranges[2 * index], end: ranges[2 * index + 1] }));
  }

  /** Each word under its own name, or undefined if one has no such place. */
  private place(
    { bytes, starts, ends }: Block,
    row: number,
    words: Word[],
    spans: Span[],
  ): (Word | undefined)[] | undefined {
    const line = {
      index: 0,
      bytes: bytes.subarray(starts[row], ends[row]),
      text: byteString(bytes, starts[row], ends[row]),
    };
    const shown = this.layout.inCharacters ? narrowed(line) : line;
    // Where each character starts in the block, and last where the line ends.
    const offsets =
      shown === line
        ? undefined
        : [...line.bytes.keys(), line.bytes.length].filter((at) => (line.bytes[at] & 0xc0) !== 0x80);
    const toLine = (at: number): number => offsets?.indexOf(at - starts[row]) ?? at - starts[row];
    const toBlock = (at: number): number => starts[row] + (offsets?.[at] ?? at);
    const moved = ({ start, end }: Word, move: (at: number) => number): Word => ({
      start: move(start),
      end: move(end),
    });
    const pieces = cutAtEdges(
      shown.text,
      words.map((word) => moved(word, toLine)),
      this.edges,
      this.width,
    );
    const placed = placeWords(pieces, spans, (column) => this.layout.columns[column].type === "text");
    return "cells" in placed ? placed.cells.map((cell) => cell && moved(cell, toBlock)) : undefined;
  }

  private checkLastValue(block: Block, problems: BlockProblems): void {
    const row = block.numRows - 1;
    const cells = block.cells?.subarray(2 * this.width * row) ?? [];
    const column = this.layout.columns.findIndex((_, index) => cells[2 * index + 1] === block.ends[row]);
    const style = this.rows.numberStyles[column];
    if (!style || problems.states[row] !== RowState.Sound) return;
    const [start, end] = [cells[2 * column], cells[2 * column + 1]];
    const text = byteString(block.bytes, start, end);
    const isCut = style.decimals < 0 ? end - block.starts[row] < style.end : decimalsOf(text) < style.decimals;
    if (!isCut || /[*ni]/i.test(text)) return;
    const field = this.layout.columns[column].name;
    const reason = `the row is cut off inside column ${quote(field)}`;
    const hint = advice`if the value is whole, end the file with a line break; ${SHORT_ROW_HINT}`;
    if (!this.acceptsShortRows)
      problems.add({ row, start, end, explain: () => ({ code: "SHORT_ROW", reason, field, hint }) });
    this.setCell(block, row, column, undefined);
  }
}

/** The text before the first `mark`, and the text after it. */
function splitAt(bytes: Uint8Array, { start, end }: Word, mark: string): (Word | undefined)[] {
  const at = start + `${byteString(bytes, start, end)}${mark}`.indexOf(mark);
  return [
    { start, end: at },
    { start: at + 1, end },
  ].map((part) => (isBlank(bytes, part.start, part.end) ? undefined : part));
}

/** Apart, since V8 would compile all of a function that held this loop. */
function firstUnusual(
  from: number,
  counts: Int32Array,
  width: number,
  cells: Int32Array,
  starts: Int32Array,
  edges: Int32Array,
): number {
  const { length } = counts;
  let row = from;
  while (row < length && counts[row] === width && standsInPlace(cells, 2 * width * row, starts[row], edges)) row++;
  return row;
}

function standsInPlace(cells: Int32Array, first: number, origin: number, edges: Int32Array): boolean {
  for (let at = 0, { length } = edges; at < length; at += 2)
    if (cells[first + at] - origin >= edges[at + 1] || cells[first + at + 1] - origin <= edges[at]) return false;
  return true;
}

/** Finds rows whose values are counted off, wherever lines end, and lays each out on one line with its block's. */

import { asciiBytes, byteString, LF } from "../../../core/bytes/ascii.js";
import { FortableError, plural, quote } from "../../../core/errors.js";
import type { Layout, ListedRows } from "../layout/layout.js";
import type { Line } from "../layout/lines/sample.js";
import { lineWith, textEnd } from "../layout/lines/sample.js";
import type { Stretch } from "../layout/lines/split.js";
import { tokensOf, withoutEmptyEnd } from "../layout/lines/split.js";
import type { Block, Text } from "./block.js";
import { MOST_CELLS } from "./block.js";
import type { Outline } from "./outline.js";
import type { Scanned } from "./scan.js";
import type { LineSorter } from "./sort-lines.js";

/** Values as they are written, and the text that holds them. */
interface Values {
  text: string;
  cells: Stretch[];
}

const NONE: Values = { text: "", cells: [] };

export class ListedScanner {
  /** How many lines have gone by. */
  line: number;
  liveRows = 0;
  readonly commentedRows = 0;
  readonly tidies = false;
  private outer = NONE;
  /** The position in the block's opening; at its end while rows are read. */
  private step = 0;
  private rowsLeft: number;
  /** The list that is being filled, and the line where it starts. */
  private list = NONE;
  private listLine = 0;

  constructor(
    private readonly layout: Layout,
    private readonly rows: ListedRows,
    private readonly sorter: LineSorter,
    private readonly outline: Outline | undefined,
  ) {
    this.line = layout.linesBefore;
    this.rowsLeft = rows.opening.length === 0 ? Infinity : 0;
  }

  scan({ bytes, start, end }: Text, isLast: boolean): Scanned {
    const found: (Values & { line: number })[] = [];
    const mostRows = MOST_CELLS / this.layout.columns.length;
    const text = bytes.subarray(start, end);
    let used = 0;
    let error: unknown;
    try {
      while (used < text.length && found.length < mostRows) {
        const lineFeed = text.indexOf(LF, used);
        if (lineFeed < 0 && !isLast) break;
        const lineEnd = lineFeed < 0 ? text.length : lineFeed;
        const line = text.subarray(used, textEnd(text, used, lineEnd));
        this.line++;
        const row =
          this.sorter.kindOf(line, 0, line.length, this.line) === "row" &&
          this.take({ index: 0, bytes: line, text: byteString(line) });
        if (row) found.push({ ...row, line: this.listLine });
        used = Math.min(lineEnd + 1, text.length);
      }
    } catch (thrown) {
      error = thrown;
    }
    this.liveRows += found.length;
    return { block: blockOf(found), used, isFull: found.length >= mostRows, error };
  }

  /** The file must not end inside a row or a block. */
  end(): void {
    const isInBlock = this.rows.opening.length > 0 && (this.rowsLeft > 0 || this.step % this.rows.opening.length > 0);
    if (this.list.cells.length === 0 && !isInBlock) return;
    const reason =
      this.list.cells.length > 0
        ? "the file ends inside a row"
        : `the file ends inside a block, ${plural(this.rowsLeft, "row")} short`;
    throw new FortableError("SHORT_ROW", reason, { line: this.line, column: 1 });
  }

  /** Gives a row if this line ends one. */
  private take(line: Line): Values | undefined {
    const { opening, own, separator } = this.rows;
    if (this.rowsLeft === 0 && this.step === opening.length) [this.step, this.outer] = [0, NONE];
    const wanted = opening[this.step] ?? own;
    if (this.list.cells.length === 0) this.listLine = this.line;
    const bare = lineWith(line, line.text.replace(/\s*\{[^{}]*\}\s*$/, ""));
    const cells =
      wanted === "line" ? [{ start: 0, end: line.text.length }] : withoutEmptyEnd(tokensOf(bare, separator));
    if (this.step < opening.length) this.outlineOpening(line.text, cells);
    this.list = joined(this.list, { text: line.text, cells });
    const [count, most] = [this.list.cells.length, wanted === "line" ? 1 : wanted];
    if (count > most) {
      const what = this.step < opening.length ? "a block's opening" : "the row";
      const reason = `${what} that starts on line ${this.listLine} should have ${plural(most, "value")}, but here it reaches ${count}`;
      throw new FortableError("LONG_ROW", reason, { line: this.line, column: 1 });
    }
    if (count < most) return undefined;
    const values = this.list;
    this.list = NONE;
    if (this.step === opening.length) {
      this.rowsLeft--;
      this.outline?.row(this.listLine, this.line);
      return joined(values, this.outer);
    }
    this.outer = joined(this.outer, values);
    if (++this.step === opening.length) this.rowsLeft = this.rowCount();
    return undefined;
  }

  private outlineOpening(text: string, cells: Stretch[]): void {
    const before = this.outer.cells.length + this.list.cells.length;
    const count = cells[this.rows.countAt - before];
    if (before === 0) this.outline?.block(this.line);
    if (count) this.outline?.count({ ...count, line: this.line, rows: Number(text.slice(count.start, count.end)) });
  }

  private rowCount(): number {
    const { start, end } = this.outer.cells[this.rows.countAt];
    const text = this.outer.text.slice(start, end);
    // A block whose count is the missing value has no rows.
    if (this.layout.cells[this.rows.own + this.rows.countAt].missing?.numbers.includes(Number(text))) return 0;
    if (/^\d+\.?0*$/.test(text)) return Number(text);
    throw new FortableError("BAD_VALUE", `cannot read ${quote(text)} as a block's number of rows`, {
      line: this.listLine,
      column: 1,
      text,
    });
  }
}

function joined(first: Values, second: Values): Values {
  if (first === NONE || second === NONE) return first === NONE ? second : first;
  const shift = first.text.length + 1;
  const moved = second.cells.map(({ start, end }) => ({ start: start + shift, end: end + shift }));
  return { text: `${first.text}\n${second.text}`, cells: [...first.cells, ...moved] };
}

function blockOf(rows: readonly (Values & { line: number })[]): Block {
  const bytes = asciiBytes(rows.map(({ text }) => `${text}\n`).join(""));
  const [starts, ends] = [new Int32Array(rows.length), new Int32Array(rows.length)];
  for (const [row, { text }] of rows.entries()) {
    starts[row] = row === 0 ? 0 : ends[row - 1] + 1;
    ends[row] = starts[row] + text.length;
  }
  const cells = Int32Array.from(
    rows.flatMap(({ cells }, row) => cells.flatMap(({ start, end }) => [starts[row] + start, starts[row] + end])),
  );
  const lines = Float64Array.from(rows, ({ line }) => line);
  return {
    bytes,
    start: 0,
    end: bytes.length,
    kernel: null,
    numRows: rows.length,
    linesPerRow: 1,
    starts,
    ends,
    lines,
    cells,
    endsOpen: false,
  };
}

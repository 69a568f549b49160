/** Rows of separated values, each cell where its column's style puts it. */

import type { Batch } from "../../../core/batch.js";
import { asciiBytes, byteString, putAscii } from "../../../core/bytes/ascii.js";
import { ByteBuffer } from "../../../core/bytes/byte-buffer.js";
import { sameNames } from "../../../core/column.js";
import { isNull, valueAt } from "../../../core/vector.js";
import type { ListedRows } from "../layout/layout.js";
import { anchorIn } from "../layout/styles.js";
import type { Losses } from "./losses.js";
import type { KeptText, Lines, OutputLayout, RowEncoder, SeparatedOutput } from "./output-layout.js";
import { CellSpeller } from "./separated-cell.js";

const CHUNK_BYTES = 2 ** 18;

export class SeparatedRowEncoder implements RowEncoder {
  readonly markerAt = undefined;
  private readonly spellers: CellSpeller[];
  /** What stands straight after a cell that another follows. */
  private readonly delimiter: string;
  private readonly out = new ByteBuffer(0);
  /** The block whose rows are being gathered, since their count comes before them. */
  private block: { opening: string[]; rows: string[] } | undefined;

  constructor(
    private readonly layout: OutputLayout,
    private readonly rows: SeparatedOutput,
    losses: Losses,
  ) {
    this.spellers = layout.columns.map((column, place) => new CellSpeller(column, place, { ...layout, rows }, losses));
    this.delimiter = rows.separator.trim() === "" && rows.separator !== "\t" ? "" : rows.separator[0];
  }

  *encode(batch: Batch, rowsBefore: number, kept: KeptText | undefined): Generator<Lines, void> {
    const { out } = this;
    for (let row = 0; row < batch.numRows; ) {
      const ends: number[] = [];
      for (out.length = 0; row < batch.numRows && out.length < CHUNK_BYTES; row++) {
        const own = kept && !kept.isLost[row] ? kept : undefined;
        if (own?.isKept[row] && this.layout.keeps === "rows")
          out.appendRange(own.text.values, own.text.offsets[row], own.text.offsets[row + 1]);
        else this.put(this.textOf(batch, row, rowsBefore + row + 1, own));
        ends.push(out.length);
      }
      yield { bytes: out.view(), count: ends.length, endOf: (line) => ends[line] };
    }
  }

  end(): Uint8Array {
    return asciiBytes(this.closeBlock());
  }

  private put(text: string): void {
    this.out.length = putAscii(text, this.out.reserve(text.length), this.out.length);
  }

  private textOf({ vectors }: Batch, row: number, number: number, kept: KeptText | undefined): string {
    const { required = vectors.length, keeps } = this.layout;
    const line = kept && byteString(kept.text.values, kept.text.offsets[row], kept.text.offsets[row + 1] - 1);
    let count = vectors.length;
    while (count > required && isNull(vectors[count - 1], row)) count--;
    const isChanged = (column: number): boolean => kept?.changed[column]?.[row] === 1;
    const cells = this.spellers.slice(0, count).map((speller, column) => {
      const isOwn = kept && !isChanged(column) && kept.startOf(row, column) >= 0;
      if (isOwn) return (line as string).slice(kept.startOf(row, column), kept.endOf(row, column)).trim();
      const value = valueAt(vectors[column], row);
      return value === null && vectors[column].type === "text" ? speller.spellNullText() : speller.spell(value, number);
    });
    const canPatch =
      kept && keeps === "rows" && vectors.every((_, column) => kept.startOf(row, column) >= 0 === column < count);
    if (canPatch) return this.patched(line as string, cells, row, kept);
    return this.rows.blocks ? this.inBlock(cells) : `${this.placed(cells, 0)}\n`;
  }

  /** `first` is the column of the first cell. */
  private placed(cells: readonly string[], first: number): string {
    const { tailSplit } = this.rows;
    const last = this.spellers.length - 1;
    const all =
      tailSplit && cells.length >= last ? [...cells.slice(0, last), `${tailSplit} ${cells[last] ?? ""}`] : cells;
    let [line, start] = ["", 0];
    for (const [at, cell] of all.entries()) {
      const { style } = this.spellers[first + at];
      const wanted = (style.follows ? line.length : start) + style.at - anchorIn(cell, style.anchor);
      if (at > 0) line += this.delimiter || " ";
      line = line.padEnd(wanted) + cell;
      start += style.width;
    }
    return this.delimiter === "\t" ? line : line.trimEnd();
  }

  /** The row's own text with other cells in it. Each stays by its anchor, and moves the later ones only for want of room. */
  private patched(line: string, cells: readonly string[], row: number, kept: KeptText): string {
    let [text, from] = ["", 0];
    for (const [column, cell] of cells.entries()) {
      const padded = line.slice(kept.startOf(row, column), kept.endOf(row, column)).trimEnd();
      const old = padded.trimStart();
      const start = kept.startOf(row, column) + padded.length - old.length;
      const { anchor, follows } = this.spellers[column].style;
      const wanted = start + anchorIn(old, anchor) - anchorIn(cell, anchor) + (follows ? text.length - from : 0);
      const gap = line.slice(from, start);
      const joint = gap.replace(/ +$/, "");
      text += joint || (column > 0 && gap ? " " : "");
      text = text.padEnd(wanted) + cell;
      from = start + old.length;
    }
    return `${text}${line.slice(from)}\n`;
  }

  /** A block goes out when the next one starts. */
  private inBlock(cells: string[]): string {
    const { own } = this.rows.blocks as ListedRows;
    const opening = cells.slice(own);
    const closed = this.block && !sameNames(this.block.opening, opening) ? this.closeBlock() : "";
    this.block ??= { opening, rows: [] };
    this.block.rows.push(`${this.placed(cells.slice(0, own), 0)}\n`);
    return closed;
  }

  private closeBlock(): string {
    if (!this.block) return "";
    const { opening, countAt } = this.rows.blocks as ListedRows;
    const cells = this.block.opening.with(countAt, String(this.block.rows.length));
    const lines = opening.map(
      (count) => `${cells.splice(0, count === "line" ? 1 : count).join(`${this.delimiter} `)}\n`,
    );
    const text = lines.join("") + this.block.rows.join("");
    this.block = undefined;
    return text;
  }
}

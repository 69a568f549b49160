/** Rows of separated values, each cell where its column's style puts it. */

import type { Batch } from "../../../core/batch.js";
import { asciiBytes, byteString, putAscii } from "../../../core/bytes/ascii.js";
import { ByteBuffer } from "../../../core/bytes/byte-buffer.js";
import { sameNames } from "../../../core/column.js";
import { isByBlanks } from "../../../core/header.js";
import { isNull, type Vector } from "../../../core/vector.js";
import type { QuickNotation } from "../../../fortran/numbers/notation-quickly.js";
import type { ListedRows } from "../layout/layout.js";
import { anchorIn } from "../layout/styles.js";
import { LineBuilder } from "./line-builder.js";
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
  private readonly line: LineBuilder;
  /** The block whose rows are being gathered, since their count comes before them. */
  private block: { opening: string[]; rows: string[] } | undefined;

  constructor(
    private readonly layout: OutputLayout,
    private readonly rows: SeparatedOutput,
    losses: Losses,
  ) {
    this.spellers = layout.columns.map((column, place) => new CellSpeller(column, place, { ...layout, rows }, losses));
    this.delimiter = rows.separator.trim() === "" && rows.separator !== "\t" ? "" : rows.separator[0];
    this.line = new LineBuilder(this.out, this.delimiter);
  }

  *encode(batch: Batch, rowsBefore: number, kept: KeptText | undefined): Generator<Lines, void> {
    const { out } = this;
    for (let row = 0; row < batch.numRows; ) {
      const ends: number[] = [];
      for (out.length = 0; row < batch.numRows && out.length < CHUNK_BYTES; row++) {
        const own = kept && !kept.isLost[row] ? kept : undefined;
        if (own?.isKept[row] && this.layout.keeps === "rows")
          out.appendRange(own.text.values, own.text.offsets[row], own.text.offsets[row + 1]);
        else if (own || this.rows.blocks || this.rows.tailSplit)
          this.putWithCare(batch, row, rowsBefore + row + 1, own);
        else this.putRow(batch.vectors, row, rowsBefore + row + 1);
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

  /** How many cells the row has. */
  private countOf(vectors: readonly Vector[], row: number): number {
    let count = vectors.length;
    while (count > (this.layout.required ?? count) && isNull(vectors[count - 1], row)) count--;
    return count;
  }

  private putRow(vectors: readonly Vector[], row: number, number: number): void {
    const { line, spellers } = this;
    line.start();
    for (let column = 0, count = this.countOf(vectors, row); column < count; column++) {
      const [vector, speller] = [vectors[column], spellers[column]];
      if (vector.type === "real" && !isNull(vector, row) && speller.takesQuickly(vector.values[row]))
        line.addNumber(speller.quick as QuickNotation, speller.style);
      else line.add(speller.spell(vector, row, number), speller.style);
    }
    line.end();
  }

  /** For a row that has text of its own, a tail in two parts, or a block to go into. */
  private putWithCare({ vectors }: Batch, row: number, number: number, kept: KeptText | undefined): void {
    const { blocks, tailSplit } = this.rows;
    const own = kept ? byteString(kept.text.values, kept.text.offsets[row], kept.text.offsets[row + 1] - 1) : "";
    const staysInLine = this.layout.keeps === "rows" || !isByBlanks(this.rows.separator);
    const cells = this.spellers.slice(0, this.countOf(vectors, row)).map((speller, column) => {
      const isOwn = kept && !kept.changed[column]?.[row] && kept.startOf(row, column) >= 0;
      const cell = isOwn ? own.slice(kept.startOf(row, column), kept.endOf(row, column)).trim() : undefined;
      // Bare text with blanks is held together only by where it stands.
      const fallsApart =
        cell !== undefined && !staysInLine && vectors[column].type === "text" && /^[^"'].*\s/.test(cell);
      return cell === undefined || fallsApart ? speller.spell(vectors[column], row, number) : cell;
    });
    const hasSameCells = kept && vectors.every((_, column) => kept.startOf(row, column) >= 0 === column < cells.length);
    const last = vectors.length - 1;
    if (hasSameCells && this.layout.keeps === "rows") this.put(this.patched(own, cells, row, kept));
    else if (blocks) this.putInBlock(cells, blocks.own);
    else
      this.putCells(
        tailSplit && cells.length >= last ? [...cells.slice(0, last), `${tailSplit} ${cells[last] ?? ""}`] : cells,
      );
  }

  private putCells(cells: readonly string[]): void {
    this.line.start();
    for (const [column, cell] of cells.entries()) this.line.add(cell, this.spellers[column].style);
    this.line.end();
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
  private putInBlock(cells: string[], own: number): void {
    const { out } = this;
    const opening = cells.slice(own);
    if (this.block && !sameNames(this.block.opening, opening)) this.put(this.closeBlock());
    const start = out.length;
    this.putCells(cells.slice(0, own));
    this.block ??= { opening, rows: [] };
    this.block.rows.push(byteString(out.bytes, start, out.length));
    out.length = start;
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

/** The row loop that CSV and JSON share: numbers go as digits straight into a buffer. */

import type { Batch } from "../../core/batch.js";
import { COMMA, POINT, putAscii } from "../../core/bytes/ascii.js";
import { ByteBuffer } from "../../core/bytes/byte-buffer.js";
import { viewOf } from "../../core/bytes/digits.js";
import { utf8Bytes } from "../../core/bytes/text.js";
import type { Allocator } from "../../core/source.js";
import { reusingAllocator } from "../../core/source.js";
import { hasBit, isNull, type TextVector, type Vector, valueAt } from "../../core/vector.js";
import { LONGEST_NUMBER, putInteger, putShortest } from "../../fortran/numbers/shortest.js";
import { type Kernel, loadKernel } from "../../kernel/kernel.js";
import type { Cells } from "../../kernel/print.js";
import { areWords, packRules, printInKernel, quoteTexts, type TextCells, type TextRules } from "../../kernel/print.js";

export interface RowSyntax {
  /** What comes before each column's value, and last what ends the row. */
  joints: string[];
  nullText: string;
  decimalComma?: boolean;
  /** What goes around NaN, the infinities and ordinary text. */
  quote: string;
  /** Matches the printable ASCII characters that ordinary text neither has, starts nor ends with. */
  special: RegExp;
  specialFirst?: RegExp;
  specialLast?: RegExp;
  /** By these the kernel spells text that is special only within. */
  textRules?: TextRules;
  /** Spells texts that may need quotes or escapes. */
  spell: (texts: string[]) => string[];
  /** What a row with nothing but joints starts with, so that it is not taken for an empty line. */
  emptyRow?: string;
}

const CHUNK_BYTES = 2 ** 18;
/** The kernel takes runs of this many cells, and is not started for fewer than the least. */
const KERNEL_CELLS = { least: 2 ** 11, most: 2 ** 14 };

export class RowPrinter {
  private readonly out = new ByteBuffer(2 ** 14);
  private view = viewOf(this.out.bytes);
  private readonly reused = reusingAllocator();
  private cellsSoFar = 0;
  private readonly joints: Uint8Array[];
  private readonly jointsLength: number;
  private readonly isSpecial: Uint8Array;
  private readonly isSpecialFirst: Uint8Array;
  private readonly isSpecialLast: Uint8Array;
  private readonly textRules: Uint8Array | undefined;

  constructor(
    private readonly syntax: RowSyntax,
    private readonly useKernel?: boolean,
  ) {
    this.joints = syntax.joints.map(utf8Bytes);
    this.jointsLength = this.joints.reduce((length, joint) => length + joint.length, 0);
    const tableOf = (pattern: RegExp | undefined): Uint8Array =>
      new Uint8Array(256).map((_, byte) => Number(pattern?.test(String.fromCharCode(byte)) === true));
    this.isSpecial = tableOf(syntax.special).fill(1, 0, 0x20).fill(1, 0x7f);
    this.isSpecialFirst = tableOf(syntax.specialFirst);
    this.isSpecialLast = tableOf(syntax.specialLast);
    this.textRules =
      syntax.textRules && packRules(syntax.textRules, syntax.nullText, this.isSpecialFirst, this.isSpecialLast);
  }

  /** Each chunk is valid until the next is asked for, unless it is put in memory from `allocate`. */
  print(batch: Batch, allocate?: Allocator): Generator<Uint8Array, void> {
    this.cellsSoFar += batch.numRows * batch.vectors.length;
    const pays =
      this.cellsSoFar >= KERNEL_CELLS.least && batch.numRows >= Math.min(16, KERNEL_CELLS.least / batch.vectors.length);
    const kernel = (this.useKernel ?? pays) && !this.syntax.decimalComma ? loadKernel() : null;
    return kernel ? this.printQuickly(kernel, batch, allocate ?? this.reused) : this.printPlainly(batch, allocate);
  }

  private *printQuickly(kernel: Kernel, { vectors, numRows }: Batch, allocate: Allocator): Generator<Uint8Array, void> {
    const { joints, syntax } = this;
    const runRows = 8 * Math.ceil(KERNEL_CELLS.most / 8 / (vectors.length + (this.jointsLength >> 5)));
    for (let first = 0; first < numRows; first += runRows) {
      const end = Math.min(first + runRows, numRows);
      const rows = printInKernel(
        kernel,
        vectors.map((vector) => this.cellsOf(kernel, vector, first, end)),
        end - first,
        { ...syntax, joints },
      );
      // Another reader may use the kernel while this chunk is being written.
      yield copyOf(rows, allocate);
    }
  }

  private cellsOf(kernel: Kernel, vector: Vector, first: number, end: number): Cells {
    const { values } = vector;
    const validity = vector.validity?.subarray(first >> 3, (end + 7) >> 3);
    if (values instanceof Float64Array || values instanceof Int32Array)
      return { numbers: values.subarray(first, end), validity };
    let quoted: ReturnType<typeof quoteTexts>;
    if (vector.type === "text") {
      const offsets = vector.offsets.subarray(first, end + 1);
      const texts = { bytes: vector.values.subarray(offsets[0], offsets[end - first]), offsets };
      if (this.syntax.quote === "" && !validity && (vector.isPlain || areWords(kernel, texts))) return texts;
      quoted = this.textRules && quoteTexts(kernel, texts, validity, this.textRules);
    }
    const { left, ...cells } = quoted ?? this.ordinaryCells(vector, first, end);
    if (left.length === 0) return cells;
    return withTexts(cells, left, this.syntax.spell(left.map((row) => valueAt(vector, first + row) as string)));
  }

  /** The rows that are `left` empty have text that the syntax must spell. */
  private ordinaryCells(vector: Vector, first: number, end: number): TextCells & { left: number[] } {
    const { out, syntax } = this;
    const offsets = new Int32Array(end - first + 1);
    const left: number[] = [];
    out.length = 0;
    for (let row = first; row < end; row++) {
      const bytes = this.reserve(LONGEST_NUMBER);
      if (isNull(vector, row)) out.length = putAscii(syntax.nullText, bytes, out.length);
      else if (!this.printOther(vector, row)) left.push(row - first);
      offsets[row - first + 1] = out.length;
    }
    return { bytes: out.view().slice(), offsets, left };
  }

  private *printPlainly({ vectors, numRows }: Batch, allocate: Allocator | undefined): Generator<Uint8Array, void> {
    const reals = vectors.map((vector) => (vector.type === "real" ? vector.values : undefined));
    const validities = vectors.map(({ validity }) => validity);
    for (let row = 0; row < numRows; ) {
      this.out.length = 0;
      while (row < numRows && this.out.length < CHUNK_BYTES) this.printRow(vectors, reals, validities, row++);
      yield allocate ? copyOf(this.out.view(), allocate) : this.out.view();
    }
  }

  private printRow(
    vectors: Vector[],
    reals: (Float64Array | undefined)[],
    validities: (Uint8Array | undefined)[],
    row: number,
  ): void {
    const { out, joints, syntax } = this;
    const room = this.jointsLength + LONGEST_NUMBER * (vectors.length + 1);
    const start = out.length;
    let bytes = this.reserve(room);
    let at = start;
    for (let column = 0; ; column++) {
      const joint = joints[column];
      for (let index = 0; index < joint.length; index++) bytes[at++] = joint[index];
      if (column === vectors.length) break;
      const real = reals[column];
      const validity = validities[column];
      if (validity !== undefined && !hasBit(validity, row)) {
        at = putAscii(syntax.nullText, bytes, at);
      } else if (real !== undefined && Number.isFinite(real[row])) {
        const first = at;
        at = putShortest(real, row, this.view, at);
        for (let digit = first; syntax.decimalComma && digit < at; digit++)
          if (bytes[digit] === POINT) bytes[digit] = COMMA;
      } else {
        out.length = at;
        if (!this.printOther(vectors[column], row))
          out.append(utf8Bytes(syntax.spell([valueAt(vectors[column], row) as string])[0]));
        at = out.length;
        bytes = this.reserve(room);
      }
    }
    if (syntax.emptyRow && at - start === this.jointsLength) {
      bytes.copyWithin(start + syntax.emptyRow.length, start, at);
      at += putAscii(syntax.emptyRow, bytes, start) - start;
    }
    out.length = at;
  }

  private reserve(room: number): Uint8Array {
    const bytes = this.out.reserve(room);
    if (this.view.byteLength !== bytes.length) this.view = viewOf(bytes);
    return bytes;
  }

  /** Prints nothing and gives false for text that the syntax must spell. */
  private printOther(vector: Vector, row: number): boolean {
    const { out, syntax } = this;
    if (vector.type === "text") return this.printText(vector, row);
    if (vector.values instanceof Int32Array) out.length = putInteger(vector.values[row], this.view, out.length);
    else {
      const quote = vector.type === "real" ? syntax.quote : "";
      out.length = putAscii(`${quote}${valueAt(vector, row)}${quote}`, out.bytes, out.length);
    }
    return true;
  }

  private printText({ values, offsets }: TextVector, row: number): boolean {
    const { out, syntax, isSpecial } = this;
    const start = offsets[row];
    const end = offsets[row + 1];
    const bytes = out.reserve(end - start + 2);
    let at = putAscii(syntax.quote, bytes, out.length);
    let special = end > start ? this.isSpecialFirst[values[start]] | this.isSpecialLast[values[end - 1]] : 0;
    for (let index = start; index < end; index++) {
      special |= isSpecial[values[index]];
      bytes[at++] = values[index];
    }
    if (!special) out.length = putAscii(syntax.quote, bytes, at);
    return !special;
  }
}

/** Puts the texts into these `rows`, which are empty. */
function withTexts({ bytes, offsets }: TextCells, rows: readonly number[], texts: readonly string[]): TextCells {
  const out = new ByteBuffer(bytes.length + 32 * rows.length);
  const moved = new Int32Array(offsets.length);
  let row = 0;
  for (let next = 0; next <= rows.length; next++) {
    const until = rows[next] ?? offsets.length - 1;
    const shift = out.length - offsets[row];
    out.appendRange(bytes, offsets[row], offsets[until]);
    for (; row <= until; row++) moved[row] = offsets[row] + shift;
    if (next < rows.length) out.append(utf8Bytes(texts[next]));
  }
  return { bytes: out.view(), offsets: moved };
}

function copyOf(bytes: Uint8Array, allocate: Allocator): Uint8Array {
  const copy = allocate(bytes.length);
  copy.set(bytes);
  return copy;
}

/** The plain decoder: any cell of any column, one at a time. */

import { survivesAsReal } from "../../../core/build.js";
import { APOSTROPHE, byteString, skipBlanks, trimmedEnd } from "../../../core/bytes/ascii.js";
import { ByteBuffer } from "../../../core/bytes/byte-buffer.js";
import { viewOf } from "../../../core/bytes/digits.js";
import { decodeText, isShortUtf8, type TextReader, textReader, utf8Bytes } from "../../../core/bytes/text.js";
import type { Column } from "../../../core/column.js";
import { isByBlanks } from "../../../core/header.js";
import { missingRange } from "../../../core/missing.js";
import { emptyVector, setBit, setNull, type TextVector, type Vector } from "../../../core/vector.js";
import { type IntegerKind, RADIXES } from "../../../fortran/format/descriptors.js";
import { decodeValue } from "../../../fortran/format/value.js";
import { decodeInteger, type IntegerSlot } from "../../../fortran/numbers/integer.js";
import { decodeLogical, type LogicalSlot } from "../../../fortran/numbers/logical.js";
import { decodeReal } from "../../../fortran/numbers/real-decode.js";
import { Found } from "../../../fortran/numbers/syntax.js";
import type { ReadSettings } from "../../read-options.js";
import type { ColumnCodec, Layout, Span } from "../layout/layout.js";
import { FORMULA } from "../layout/lines/formulas.js";
import { isOneValue, isQuoted } from "../layout/lines/split.js";
import type { Block } from "./block.js";
import { explainCell, explainClamp } from "./explain-cell.js";
import { MissingTexts } from "./missing-texts.js";
import type { BadBytes, BlockProblems } from "./problems.js";
import { isCode, plainNumber } from "./spellings.js";
import { KnownWords, MOST_COLUMNS_WITH_WORDS } from "./words.js";

const FOUR_BLANKS = 0x20202020;
const integer: IntegerSlot = { value: 0 };
const logical: LogicalSlot = { value: false };

export class ColumnDecoder {
  readonly column: Column;
  readonly cell: ColumnCodec;
  /** Undefined in separated rows. */
  readonly span: Span | undefined;
  readonly missingRanges: [number, number][];
  /** Values that need a closer look: clamps, and what a missing value's text gives under implied decimals. */
  readonly suspects: number[];
  /** For the kernel: the least and the most of each missing range, and then of each suspect. */
  readonly specials: number[];
  /** The least and the greatest magnitude among those. No range spans zero. */
  readonly specialSizes: [number, number];
  readonly emptyIsNull: boolean;
  /** Whether the column is text that the kernel may copy. */
  readonly isPlainText: boolean;
  readonly readsUtf8: boolean;
  words: KnownWords | undefined;
  readonly missingTexts: MissingTexts;
  private readonly isCsv: boolean;
  private readonly byBlanks: boolean;
  private readonly readText: TextReader;
  /** The cell that `locate` found last. */
  private start = 0;
  private end = 0;

  constructor(
    private readonly layout: Layout,
    readonly index: number,
    private readonly options: ReadSettings,
  ) {
    this.column = layout.columns[index];
    this.cell = layout.cells[index];
    this.span = layout.rows.kind === "fixed" ? layout.rows.spans[index] : undefined;
    const { numbers = [], texts = [] } = this.cell.missing ?? {};
    const { decimals, scale } = this.cell.syntax;
    // A missing value is written as it is declared, whatever the descriptor would make of it.
    const spelled =
      this.column.type === "real" && (decimals !== 0 || scale !== 0)
        ? numbers.filter((number) => Number.isSafeInteger(number) && number !== 0).map(String)
        : [];
    this.missingRanges = numbers.map(missingRange);
    this.missingTexts = new MissingTexts([...texts, ...spelled]);
    const misread = this.column.type === "real" ? this.missingTexts.texts.flatMap((text) => this.misread(text)) : [];
    this.suspects = [...misread, ...(this.cell.clamps ?? [])];
    this.specials = [...this.missingRanges.flat(), ...this.suspects.flatMap((value) => [value, value])];
    const sizes = this.specials.map(Math.abs);
    this.specialSizes = [Math.min(...sizes), Math.max(...sizes)];
    this.emptyIsNull = options.blank !== "zero";
    this.isPlainText =
      this.column.type === "text" && options.trim !== false && !texts.some((text) => text.includes('"'));
    this.isCsv = layout.rows.kind === "separated" && layout.rows.isCsv === true;
    this.byBlanks = layout.rows.kind !== "fixed" && isByBlanks(layout.rows.separator);
    this.readText = textReader(options.encoding);
    this.readsUtf8 = this.readText === decodeText;
  }

  decode(block: Block, problems: BlockProblems): Vector {
    const vector = emptyVector(this.column, block.numRows);
    if (vector.type === "text") return this.decodeTexts(block, vector);
    for (let row = 0; row < block.numRows; row++) this.decodeCell(block, row, vector, problems);
    return vector;
  }

  decodeCell(block: Block, row: number, vector: Exclude<Vector, TextVector>, problems: BlockProblems): void {
    const isThere = this.locate(block, row);
    const { bytes } = block;
    let { start, end } = this;
    if (!this.span && isQuoted(bytes, start, end, this.byBlanks)) [start, end] = [start + 1, end - 1];
    const found = isThere ? this.decodeInto(vector, row, bytes, start, end) : Found.Blank;
    if (found === Found.Value) {
      if (vector.type === "logical") return;
      const value = vector.values[row];
      if (typeof value === "number" && !Number.isFinite(value) && !this.isMissing(value)) this.learn(block, value);
      const isSuspect = this.suspects.length > 0 && this.suspects.includes(value as number);
      if (this.isMissing(value) || (isSuspect && this.missingTexts.has(bytes, start, end)))
        setNull(vector, row, block.numRows);
      else if (isSuspect && this.cell.clamps?.includes(value as number)) {
        setNull(vector, row, block.numRows);
        problems.warn(problems.clamps, {
          row,
          line: this.span?.line,
          start,
          end,
          explain: (text) => explainClamp(this.column, text),
        });
      }
      return;
    }
    // The kernel's output holds whatever an earlier block left.
    if (vector.values instanceof Float64Array || vector.values instanceof Int32Array) vector.values[row] = 0;
    if (found === Found.Blank && isThere && this.options.blank === "zero" && vector.type !== "logical") return;
    setNull(vector, row, block.numRows);
    if (found === Found.Blank || this.missingTexts.has(bytes, start, end)) {
      this.learn(block, null);
      return;
    }
    const bad: BadBytes = { row, line: this.span?.line, start, end, explain: (text) => explainCell(this, found, text) };
    if (found === Found.Stars) problems.warn(problems.overflows, bad);
    else problems.add(bad);
  }

  /** Notes what the cell that was last located reads as. */
  private learn({ bytes, kernel }: Block, value: number | null): void {
    const isWhole = !this.span || this.end - this.start === this.span.end - this.span.start;
    if (
      !kernel ||
      !isWhole ||
      this.index >= MOST_COLUMNS_WITH_WORDS ||
      (value !== null && this.suspects.includes(value))
    )
      return;
    this.words ??= new KnownWords();
    this.words.add(bytes, this.start, this.end, value);
  }

  isMissing(value: number | bigint): boolean {
    for (const [least, most] of this.missingRanges) if (value >= least && value <= most) return true;
    return false;
  }

  /** What a missing value's text reads as, if that is a number and not itself missing. */
  private misread(text: string): number[] {
    const { value } = decodeValue(utf8Bytes(text), 0, text.length, this.cell.kind, this.cell.syntax);
    return typeof value === "number" && !this.isMissing(value) ? [value] : [];
  }

  /** Sets `start` and `end`, and says whether the row reaches the cell. */
  private locate({ starts, ends, cells, linesPerRow }: Block, row: number): boolean {
    if (this.span) {
      const slot = row * linesPerRow + this.span.line;
      this.start = starts[slot] + this.span.start;
      this.end = Math.max(Math.min(starts[slot] + this.span.end, ends[slot]), this.start);
      return this.end > this.start;
    }
    const at = 2 * (row * this.layout.columns.length + this.index);
    this.start = cells ? cells[at] : -1;
    this.end = cells ? cells[at + 1] : -1;
    return this.start >= 0;
  }

  private decodeInto(
    vector: Exclude<Vector, TextVector>,
    row: number,
    bytes: Uint8Array,
    start: number,
    end: number,
  ): Found {
    const { kind, syntax, guessed } = this.cell;
    if (vector.type === "real") {
      let found = decodeReal(bytes, start, end, syntax, vector.values, row);
      const plain =
        found !== Found.Value && syntax.dialect === "token" ? plainNumber(bytes, start, end, this.cell) : undefined;
      if (plain) found = decodeReal(plain, 0, plain.length, syntax, vector.values, row);
      if (this.isCsv && guessed && isCode(bytes, start, end)) return Found.Junk;
      const mayLoseDigits =
        guessed && found === Found.Value && end - start > 15 && Math.abs(vector.values[row]) >= 2 ** 53;
      const digits = mayLoseDigits ? /^ *([+-]?\d+) *$/.exec(byteString(bytes, start, end))?.[1] : undefined;
      return digits && !survivesAsReal(BigInt(digits)) ? Found.TooLarge : found;
    }
    if (vector.type === "logical") {
      if (guessed && !/^ *(true|false)? *$/i.test(byteString(bytes, start, end))) return Found.Junk;
      const found = decodeLogical(bytes, start, end, logical);
      if (found === Found.Value && logical.value) setBit(vector.values, row);
      return found;
    }
    const found = decodeInteger(bytes, start, end, syntax, RADIXES[kind as IntegerKind], integer);
    if (found !== Found.Value) return found;
    const { value } = integer;
    if (typeof value === "bigint" && BigInt.asIntN(64, value) !== value) return Found.TooLarge;
    vector.values[row] = vector.values instanceof Int32Array ? value : BigInt(value);
    return found;
  }

  private decodeTexts(block: Block, vector: TextVector): TextVector {
    const { bytes, numRows } = block;
    const words = viewOf(bytes);
    const text = new ByteBuffer(Math.min(24, this.span ? this.span.end - this.span.start : 24) * numRows);
    const isFreeTail = this.layout.header.freeTail === true && this.index === this.layout.columns.length - 1;
    const mayBeQuoted = !this.span && !this.layout.header.unquoted;
    const unescapes = this.isCsv && this.options.escapeFormulas !== false;
    const mayBeAbsent = isFreeTail || this.index >= this.layout.named || !this.span;
    for (let row = 0; row < numRows; row++) {
      const isThere = this.locate(block, row);
      let { start, end } = this;
      const mark =
        mayBeQuoted && isQuoted(bytes, start, end, this.byBlanks) && (!isFreeTail || isOneValue(bytes, start, end))
          ? bytes[start]
          : undefined;
      if (mark) {
        start++;
        end--;
      }
      if ((this.options.trim !== false && !(mark && this.isCsv)) || isFreeTail) {
        // Most of a wide field is padding.
        while (end - start >= 4 && words.getInt32(end - 4, true) === FOUR_BLANKS) end -= 4;
        start = skipBlanks(bytes, start, end);
        end = trimmedEnd(bytes, start, end);
      }
      const isAbsent = mayBeAbsent && (!isThere || (this.span !== undefined && start === end));
      if (unescapes && bytes[start] === APOSTROPHE && FORMULA.test(byteString(bytes, start, end))) start++;
      const characters = this.span && block.characters?.get(row * block.linesPerRow + this.span.line);
      if (isAbsent || this.missingTexts.has(bytes, start, end)) setNull(vector, row, numRows);
      else if (characters) this.appendCharacters(text, characters);
      else this.appendText(text, bytes, start, end, mark);
      vector.offsets[row + 1] = text.length;
    }
    vector.values = text.view();
    return vector;
  }

  private appendCharacters(text: ByteBuffer, line: readonly string[]): void {
    const cell = line.slice(this.span?.start, this.span?.end).join("");
    text.append(utf8Bytes(this.options.trim === false ? cell : cell.replace(/^[ \t]+|[ \t]+$/g, "")));
  }

  /** Appends a cell as UTF-8, with the doubled quotes inside a quoted one made single. */
  private appendText(text: ByteBuffer, bytes: Uint8Array, start: number, end: number, mark: number | undefined): void {
    const out = text.reserve(end - start);
    let length = text.length;
    let allBits = 0;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      allBits |= byte;
      out[length++] = byte;
      if (byte === mark && bytes[at + 1] === mark) at++;
    }
    if (allBits < 0x80 || (this.readsUtf8 && isShortUtf8(out, text.length, length))) text.length = length;
    else text.append(utf8Bytes(this.readText(out.subarray(text.length, length))));
  }
}

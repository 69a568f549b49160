/** Sorts a text's lines into rows, comments and what is passed over. */

import { BLANK, byteString, isBlank, QUOTE } from "../../../core/bytes/ascii.js";
import { decodeText } from "../../../core/bytes/text.js";
import { FortableError, plural } from "../../../core/errors.js";
import { LIMITS, limitError } from "../../../core/limits.js";
import type { Kernel } from "../../../kernel/kernel.js";
import type { BlockReader } from "../dialects/dialect.js";
import { isCommentMark, type Layout } from "../layout/layout.js";
import { commentStart } from "../layout/lines/rules.js";
import type { Line } from "../layout/lines/sample.js";
import { lineWith, narrowed, textEnd, withPlainBlanks } from "../layout/lines/sample.js";
import { endsInQuotes } from "../layout/lines/split.js";
import { type Block, findLineFeeds, holdsByte, intsFor, MOST_CELLS, MOST_LINES, type Text } from "./block.js";
import type { Outline } from "./outline.js";
import type { LineSorter } from "./sort-lines.js";

export interface Scanned {
  block: Block;
  /** How many bytes of the text were used. */
  used: number;
  /** Whether the block ran out of room before the text ran out of lines. */
  isFull: boolean;
  /** What stopped the scan, to be thrown once the rows before it are out. */
  error?: unknown;
}

export class RowScanner {
  /** How many lines have gone by. */
  line: number;
  liveRows = 0;
  commentedRows = 0;
  private readonly linesPerRow: number;
  private readonly mostLines: number;
  private readonly isCsv: boolean;
  /** Whether rows are changed before they are decoded, so that their own text is lost. */
  readonly tidies: boolean;

  constructor(
    private readonly layout: Layout,
    private readonly commentsAreRows: boolean,
    private readonly sorter: LineSorter,
    private readonly blockHeaders: BlockReader | undefined,
    private readonly outline: Outline | undefined,
  ) {
    const { rows, lines, inCharacters } = layout;
    this.isCsv = rows.kind === "separated" && rows.isCsv === true;
    this.tidies =
      rows.kind === "fixed" ? inCharacters === true : lines.comment !== undefined || lines.hasNoBreakSpaces === true;
    this.line = layout.linesBefore;
    this.linesPerRow = layout.rows.kind === "fixed" ? layout.rows.linesPerRow : 1;
    this.mostLines = Math.min(MOST_LINES - 1, Math.floor(MOST_CELLS / layout.columns.length - 1) * this.linesPerRow);
  }

  /** With `keepsOthers`, lines that are neither rows nor commented rows are among the block's comments too. */
  scan(text: Text, isLast: boolean, keepsOthers: boolean): Scanned {
    const { linesPerRow } = this;
    const { bytes } = text;
    const lineFeeds = findLineFeeds(text, this.mostLines);
    const isFull = lineFeeds.length === this.mostLines;
    const reachesEnd = isLast && !isFull;
    const hasOpenLine = reachesEnd && (lineFeeds.at(-1) ?? text.start - 1) + 1 < text.end;
    const lineCount = lineFeeds.length + Number(hasOpenLine);
    const room = Math.ceil(lineCount / linesPerRow) * linesPerRow + linesPerRow;
    const [starts, ends] = [intsFor(text, room), intsFor(text, room)];
    const block: Block = {
      bytes,
      start: text.start,
      end: text.end,
      kernel: text.kernel,
      numRows: 0,
      linesPerRow,
      starts,
      ends,
      lines: new Float64Array(lineCount),
      endsOpen: false,
      // Every block has one shape, so that the loops over them are compiled once.
      cells: undefined,
      markers: undefined,
      comments: undefined,
    };
    const breakOf = (index: number): number => (index < lineFeeds.length ? lineFeeds[index] : text.end);

    const hasQuotes = this.isCsv && holdsByte(text, QUOTE);

    const isSimple = linesPerRow === 1 && !(this.tidies || this.blockHeaders || this.outline);
    const suspects = isSimple ? text.kernel?.store(this.sorter.suspects) : undefined;

    let start = text.start;
    try {
      for (let index = 0; index < lineCount; ) {
        const plain =
          suspects === undefined ? 0 : this.addPlainRows(block, start, lineFeeds.subarray(index), suspects, hasQuotes);
        if (plain > 0) {
          index += plain;
          start = lineFeeds[index - 1] + 1;
          if (index === lineCount) break;
        }
        if (breakOf(index) - start > LIMITS.lineLength.most) throw limitError("lineLength", { line: this.line + 1 });
        let end = textEnd(bytes, start, breakOf(index));
        let taken = 1;
        const isBlockHeader = this.blockHeaders?.takes(bytes, start, end, this.line + 1);
        const kind = isBlockHeader ? "other" : this.sorter.kindOf(bytes, start, end, this.line + 1);
        if (kind !== "other") {
          const isComment = kind === "comment";
          const wanted = isComment
            ? 1
            : hasQuotes
              ? this.quotedLines(bytes, start, index, lineCount, breakOf)
              : linesPerRow;
          if (wanted === Infinity && isFull && index === 0) throw tooManyLines(this.line + 1, lineCount);
          if (index + wanted > lineCount && !reachesEnd) break;
          if (wanted === Infinity) throw unclosedQuote(this.line + 1);
          if (isComment) this.addComment(block, start, end);
          taken = Math.min(wanted, lineCount - index);
          if (hasQuotes) end = textEnd(bytes, start, breakOf(index + taken - 1));
          if (hasQuotes && taken > 1) this.sorter.checkJoined(bytes.subarray(start, end), this.line + 1);
          if (!isComment || (this.commentsAreRows && linesPerRow === 1)) {
            const slot = block.numRows * linesPerRow;
            starts[slot] = isComment ? this.uncommented(bytes, start, end) : start;
            ends[slot] = end;
            for (let line = 1; line < linesPerRow; line++) {
              starts[slot + line] = line < taken ? breakOf(index + line - 1) + 1 : end;
              ends[slot + line] = line < taken ? textEnd(bytes, starts[slot + line], breakOf(index + line)) : end;
            }
            for (let at = slot; this.tidies && at < slot + linesPerRow; at++)
              ends[at] = this.tidied(block, at, starts[at], ends[at]);
            this.addRow(block, start, end, isComment);
            this.outline?.row(this.line + 1, this.line + taken);
            block.endsOpen = hasOpenLine && index + taken === lineCount && end === text.end;
          }
        }
        if (kind === "other" && keepsOthers) {
          block.comments ??= [];
          block.comments.push({ row: block.numRows, isRow: false, isOther: true, bytes: bytes.slice(start, end) });
        }
        index += taken;
        this.line += taken;
        start = Math.min(breakOf(index - 1) + 1, text.end);
      }
    } catch (error) {
      return { block, used: start - text.start, isFull, error };
    }
    return { block, used: start - text.start, isFull };
  }

  /** Has the kernel take the first of these lines, as far as they need no closer look, and gives their number. */
  private addPlainRows(
    block: Block,
    start: number,
    lineFeeds: Int32Array,
    suspects: number,
    hasQuotes: boolean,
  ): number {
    const { kernel, starts, ends, lines, numRows } = block;
    const { rows, markerAt = -1 } = this.layout;
    const count = (kernel as Kernel).calls.takePlainLines(
      start,
      lineFeeds.byteOffset,
      lineFeeds.length,
      suspects,
      markerAt,
      hasQuotes && rows.kind === "separated" ? rows.separator.charCodeAt(0) : 0,
      LIMITS.lineLength.most,
      starts.byteOffset + 4 * numRows,
      ends.byteOffset + 4 * numRows,
    );
    countUp(lines, numRows, count, this.line + 1);
    block.numRows += count;
    this.line += count;
    this.liveRows += count;
    return count;
  }

  /** How many lines a row of CSV takes from `index` on; Infinity if the text ends inside its quotes. */
  private quotedLines(
    bytes: Uint8Array,
    start: number,
    index: number,
    lineCount: number,
    breakOf: (index: number) => number,
  ): number {
    const { rows } = this.layout;
    if (rows.kind !== "separated") return 1;
    for (let last = index; last < lineCount; start = breakOf(last++) + 1) {
      if (!endsInQuotes(bytes, rows.separator, last > index, start, breakOf(last))) return last - index + 1;
    }
    return Infinity;
  }

  /** Takes the caller's comment off a row, and brings its characters to one byte each where the layout counts them. */
  private tidied(block: Block, slot: number, start: number, end: number): number {
    const { lines, rows, inCharacters } = this.layout;
    let line: Line = { index: 0, bytes: block.bytes.subarray(start, end), text: byteString(block.bytes, start, end) };
    const comment =
      lines.comment === undefined || rows.kind === "fixed" ? -1 : commentStart(line.text, lines.comment, true);
    if (comment > 0) line = lineWith(line, line.text.slice(0, comment));
    if (lines.hasNoBreakSpaces) line = withPlainBlanks(line);
    const narrow = inCharacters && rows.kind === "fixed" ? narrowed(line) : line;
    if (narrow !== line) {
      block.characters ??= new Map();
      block.characters.set(slot, [...decodeText(line.bytes)]);
    }
    block.bytes.set(narrow.bytes, start);
    block.bytes.fill(BLANK, start + narrow.bytes.length, end);
    return start + narrow.bytes.length;
  }

  private addComment(block: Block, start: number, end: number): void {
    this.commentedRows++;
    this.outline?.comment(this.line + 1);
    block.comments ??= [];
    const isRow = this.commentsAreRows && this.linesPerRow === 1;
    block.comments.push({ row: block.numRows, isRow, bytes: block.bytes.slice(start, end) });
  }

  /** Where a commented row's own text starts: its mark was typed either before the row or over its first byte. */
  private uncommented(bytes: Uint8Array, start: number, end: number): number {
    const { markerAt, rows } = this.layout;
    if (markerAt === 0 || !isCommentMark(bytes[start])) return start;
    bytes[start] = BLANK;
    const wasInserted = rows.kind === "fixed" && !isBlank(bytes, start + (rows.spans.at(-1)?.end ?? 0), end);
    return wasInserted ? start + 1 : start;
  }

  private addRow(block: Block, start: number, end: number, isComment: boolean): void {
    const { markerAt = -1 } = this.layout;
    let marker = markerAt >= 0 && start + markerAt < end ? block.bytes[start + markerAt] : BLANK;
    if (isComment && !isCommentMark(marker)) marker = block.comments?.at(-1)?.bytes[0] ?? marker;
    if (marker !== BLANK) {
      block.markers ??= new Uint8Array(block.lines.length).fill(BLANK);
      block.markers[block.numRows] = marker;
    }
    if (!isComment) this.liveRows++;
    if (this.blockHeaders) {
      block.labels ??= [];
      block.labels.push(this.blockHeaders.labelRow());
    }
    block.lines[block.numRows++] = this.line + 1;
  }
}

function unclosedQuote(line: number): FortableError {
  return new FortableError("BAD_INPUT", "a quote that opens in this row is never closed", { line, column: 1 });
}

/** The row fills a whole block, so a further block would get no further. */
function tooManyLines(line: number, count: number): FortableError {
  const reason = `a quote that opens in this row is not closed within ${plural(count, "line")}`;
  return new FortableError("BAD_INPUT", reason, { line, column: 1 });
}

/** Apart, since V8 would compile all of a function that held this loop. */
function countUp(numbers: Float64Array, from: number, count: number, first: number): void {
  for (let at = 0; at < count; at++) numbers[from + at] = first + at;
}

/** Sorts a text's lines into rows, comments and what is passed over. */
import { asciiBytes, BLANK, byteString, isBlank, skipBlanks } from "../field/ascii.js";
import { isCommentMark, type Layout } from "../layout/layout.js";
import { isRule, textEnd } from "../layout/lines/sample.js";
import { LIMITS, limitError } from "../limits.js";
import { type Block, findLineFeeds, intsFor, MOST_CELLS, MOST_LINES, type Text } from "./block.js";
import type { BlockHeaders } from "./block-headers.js";

const RULE_BYTES = asciiBytes("-=_");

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

  constructor(
    private readonly layout: Layout,
    private readonly commentsAreRows: boolean,
    private readonly blockHeaders: BlockHeaders | undefined,
  ) {
    this.line = layout.linesBefore;
    this.linesPerRow = layout.rows.kind === "fixed" ? layout.rows.linesPerRow : 1;
    this.mostLines = Math.min(MOST_LINES - 1, Math.floor(MOST_CELLS / layout.columns.length - 1) * this.linesPerRow);
  }

  scan(text: Text, isLast: boolean): Scanned {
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
      ...text,
      numRows: 0,
      linesPerRow,
      starts,
      ends,
      lines: new Float64Array(lineCount),
      endsOpen: false,
    };
    const breakOf = (index: number): number => (index < lineFeeds.length ? lineFeeds[index] : text.end);

    let start = text.start;
    try {
      for (let index = 0; index < lineCount; ) {
        if (breakOf(index) - start > LIMITS.lineLength.most) throw limitError("lineLength", { line: this.line + 1 });
        const end = textEnd(bytes, start, breakOf(index));
        let taken = 1;
        if (!this.isPassedOver(bytes, start, end)) {
          const isComment = this.isComment(bytes, start, end);
          if (!isComment && index + linesPerRow > lineCount && !reachesEnd) break;
          if (isComment) this.addComment(block, start, end);
          else taken = Math.min(linesPerRow, lineCount - index);
          if (!isComment || (this.commentsAreRows && linesPerRow === 1)) {
            const slot = block.numRows * linesPerRow;
            starts[slot] = isComment ? this.uncommented(bytes, start, end) : start;
            ends[slot] = end;
            for (let line = 1; line < linesPerRow; line++) {
              starts[slot + line] = line < taken ? breakOf(index + line - 1) + 1 : end;
              ends[slot + line] = line < taken ? textEnd(bytes, starts[slot + line], breakOf(index + line)) : end;
            }
            this.addRow(block, start, end, isComment);
            block.endsOpen = hasOpenLine && index + taken === lineCount && end === text.end;
          }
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

  private isPassedOver(bytes: Uint8Array, start: number, end: number): boolean {
    if (this.blockHeaders?.takes(bytes, start, end, this.line + 1)) return true;
    const first = skipBlanks(bytes, start, end);
    if (first === end) return true;
    const byte = bytes[first];
    const isDrawn = byte === bytes[first + 1] && RULE_BYTES.includes(byte);
    if (isDrawn) return isRule(byteString(bytes, start, end));
    const { rows } = this.layout;
    // A spreadsheet saves an empty row as its separators alone.
    return (
      rows.kind === "separated" &&
      byte === rows.separator.charCodeAt(0) &&
      /^[,;\t ]*$/.test(byteString(bytes, first, end))
    );
  }

  private isComment(bytes: Uint8Array, start: number, end: number): boolean {
    const { markerAt, rows } = this.layout;
    if (isCommentMark(bytes[start])) return rows.kind === "fixed" || rows.separator.charCodeAt(0) !== bytes[start];
    return markerAt !== undefined && start + markerAt < end && isCommentMark(bytes[start + markerAt]);
  }

  private addComment(block: Block, start: number, end: number): void {
    this.commentedRows++;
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

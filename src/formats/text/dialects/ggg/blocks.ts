/** Follows the headers between the blocks of a `.mav`. */

import { byteString, skipBlanks } from "../../../../core/bytes/ascii.js";
import { decodeText, wordsOf } from "../../../../core/bytes/text.js";
import { FortableError, plural, quote } from "../../../../core/errors.js";
import type { Header } from "../../../../core/header.js";
import { enforce } from "../../../../core/limits.js";
import type { Warnings } from "../../../../core/warnings.js";
import type { Outline } from "../../decode/outline.js";
import type { BlockReader } from "../dialect.js";
import { blockLabelIn, parseCounts, rowCountIn } from "./counts.js";

export class BlockHeaders implements BlockReader {
  private label: string;
  private readonly names: string;
  /** Header lines still to come; -1 before a block's counts line. */
  private linesLeft = 0;
  private statedRows: number | undefined;
  private rows = 0;
  private countsLine: number;

  constructor(
    { lines, counts, lineOf }: Header,
    linesBefore: number,
    private readonly warnings: Warnings,
    private readonly outline: Outline | undefined,
  ) {
    this.label = lines.map(blockLabelIn).find((label) => label !== undefined) ?? "";
    this.names = wordsOf(lines[lines.length - 1]);
    this.statedRows = counts?.rows;
    this.countsLine = linesBefore - lines.length + (lineOf.counts ?? 0) + 1;
    outline?.block(linesBefore - lines.length + lines.findIndex((text) => blockLabelIn(text) !== undefined) + 1);
  }

  /** Whether this line belongs to a block's header. */
  takes(bytes: Uint8Array, start: number, end: number, line: number): boolean {
    if (this.linesLeft === 0) {
      const startsWithN = (bytes[skipBlanks(bytes, start, end)] | 0x20) === 0x6e;
      const label = startsWithN ? blockLabelIn(decodeText(bytes.subarray(start, end))) : undefined;
      if (label === undefined) return false;
      this.closeBlock();
      this.outline?.block(line);
      this.label = label;
      this.linesLeft = -1;
    } else if (this.linesLeft === -1) {
      const counts = parseCounts(byteString(bytes, start, end));
      if (!counts) throw this.badBlock("has no counts line", line);
      enforce("headerLines", counts.headerLines, { line });
      const count = rowCountIn(byteString(bytes, start, end), line);
      if (count) this.outline?.count(count);
      [this.linesLeft, this.statedRows, this.countsLine] = [counts.headerLines - 1, counts.rows, line];
    } else if (--this.linesLeft === 0 && wordsOf(decodeText(bytes.subarray(start, end))) !== this.names) {
      throw this.badBlock("has other names than the first block", line);
    }
    return true;
  }

  labelRow(): string {
    this.rows++;
    return this.label;
  }

  end(line: number): void {
    if (this.linesLeft !== 0) throw this.badBlock("has a header that ends early", line);
    this.closeBlock();
  }

  private closeBlock(): void {
    if (this.statedRows !== undefined && this.statedRows !== this.rows) {
      const reason = `the counts line gives ${plural(this.statedRows, "row")}, but the block has ${this.rows}`;
      this.warnings.add("ROW_COUNT", [{ reason, line: this.countsLine }]);
    }
    this.rows = 0;
  }

  private badBlock(problem: string, line: number): FortableError {
    return new FortableError("BAD_HEADER", `the block of ${quote(this.label)} ${problem}`, { line, column: 1 });
  }
}

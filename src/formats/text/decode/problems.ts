/** What is wrong in one block. Columns are decoded one after another, so faults are put in file order here. */

import { decodeText } from "../../../core/bytes/text.js";
import { type Details, type ErrorCode, excerptOf, FortableError } from "../../../core/errors.js";
import { isCommentMark } from "../layout/layout.js";
import type { Block } from "./block.js";

export interface Fault {
  row: number;
  /** The line within the row. */
  line?: number;
  /** The offending bytes of the block. */
  start: number;
  end: number;
  /** Called only for the few faults that are shown. */
  explain: (text: string) => { code: ErrorCode; reason: string; field?: string; hint?: string };
}

export const ON_ERROR_HINT = "--on-error skip drops such rows; --on-error null keeps them without this value";
export const SKIP_HINT = "--on-error skip drops such rows";
export const SHORT_ROW_HINT = "--short-rows null fills such rows with nulls; --on-error skip drops them";

/** Counts faults and keeps the first few. */
export class Tally {
  count = 0;
  readonly first: Fault[] = [];

  constructor(
    private readonly kept: number,
    private readonly oneEachRow: boolean,
  ) {}

  add(fault: Fault): void {
    this.count++;
    const { first } = this;
    let at = first.length;
    while (at > 0 && first[at - 1].start > fault.start) at--;
    if (at >= this.kept || (this.oneEachRow && first[at - 1]?.row === fault.row)) return;
    first.splice(at, this.oneEachRow && first[at]?.row === fault.row ? 1 : 0, fault);
    first.length = Math.min(first.length, this.kept);
  }
}

export const RowState = { Sound: 0, Faulty: 1, Broken: 2, FreeText: 3 } as const;

export class Faults {
  readonly errors: Tally;
  readonly overflows: Tally;
  readonly clamps: Tally;
  readonly unread: Tally;
  /** None of the numbers of a row that is `Broken` or `FreeText` can be trusted. */
  readonly states: Uint8Array;
  any = false;

  constructor(
    private readonly block: Block,
    kept: number,
    oneEachRow: boolean,
  ) {
    this.errors = new Tally(kept, oneEachRow);
    this.overflows = new Tally(kept, false);
    this.clamps = new Tally(kept, false);
    this.unread = new Tally(kept, false);
    this.states = new Uint8Array(block.numRows);
  }

  /** A bad cell, or a row whose other cells are still good. */
  add(fault: Fault): void {
    this.record(fault, RowState.Faulty);
  }

  addBroken(fault: Fault): void {
    this.record(fault, RowState.Broken);
  }

  /** For what is only a warning. */
  note(tally: Tally, fault: Fault): void {
    if (this.states[fault.row] < RowState.Broken && !this.isCommented(fault.row)) tally.add(fault);
  }

  errorOf({ row, line = 0, start, end, explain }: Fault): FortableError {
    const { bytes, starts, lines, linesPerRow } = this.block;
    const lineStart = starts[row * linesPerRow + line];
    let lineEnd = Math.max(start, lineStart);
    while (lineEnd < this.block.end && lineEnd < end + 64 && bytes[lineEnd] !== 0x0a && bytes[lineEnd] !== 0x0d)
      lineEnd++;
    const piece = (from: number, to: number): string => decodeText(bytes.subarray(from, Math.min(to, lineEnd)));
    const text = piece(start, end).trim();
    const { code, reason, ...rest } = explain(text);
    const excerpt = excerptOf(piece(lineStart, start), piece(start, end), piece(end, lineEnd));
    const details: Details = { line: lines[row] + line, column: start - lineStart + 1, text, excerpt, ...rest };
    return new FortableError(code, reason, details);
  }

  private record(fault: Fault, state: number): void {
    if (this.states[fault.row] >= RowState.Broken) return;
    this.any = true;
    this.states[fault.row] = this.isCommented(fault.row) ? RowState.FreeText : state;
    if (this.states[fault.row] !== RowState.FreeText) this.errors.add(fault);
  }

  private isCommented(row: number): boolean {
    return this.block.markers !== undefined && isCommentMark(this.block.markers[row]);
  }
}

/** What is wrong in one block. Columns are decoded one after another, so problems are put in file order here. */

import { decodeText } from "../../../core/bytes/text.js";
import { type Diagnostic, type ErrorCode, type ErrorDetails, excerptOf, FortableError } from "../../../core/errors.js";
import { advice, option } from "../../../core/hint.js";
import { isCommentMark } from "../layout/layout.js";
import type { Block } from "./block.js";

export interface BadBytes {
  row: number;
  /** The line within the row. */
  line?: number;
  /** The offending bytes of the block. */
  start: number;
  end: number;
  /** Called only for the few problems that are shown. */
  explain: (text: string) => Diagnostic<ErrorCode>;
}

export const ON_ERROR_HINT = advice`${option("onError", "skip")} drops such rows; ${option("onError", "null")} keeps them without this value`;
export const SKIP_HINT = advice`${option("onError", "skip")} drops such rows`;
export const SHORT_ROW_HINT = advice`${option("shortRows", "null")} fills such rows with nulls; ${option("onError", "skip")} drops them`;

/** Counts problems and keeps the first few. */
export class ProblemList {
  count = 0;
  readonly first: BadBytes[] = [];

  constructor(
    private readonly kept: number,
    private readonly oneEachRow: boolean,
  ) {}

  add(bad: BadBytes): void {
    this.count++;
    const { first } = this;
    let at = first.length;
    while (at > 0 && first[at - 1].start > bad.start) at--;
    if (at >= this.kept || (this.oneEachRow && first[at - 1]?.row === bad.row)) return;
    first.splice(at, this.oneEachRow && first[at]?.row === bad.row ? 1 : 0, bad);
    first.length = Math.min(first.length, this.kept);
  }
}

export const RowState = { Sound: 0, Faulty: 1, Broken: 2, FreeText: 3 } as const;

export class BlockProblems {
  readonly errors: ProblemList;
  readonly overflows: ProblemList;
  readonly clamps: ProblemList;
  readonly unread: ProblemList;
  /** None of the numbers of a row that is `Broken` or `FreeText` can be trusted. */
  readonly states: Uint8Array;
  any = false;
  /** Each bad row's first fault, where a caller wants them all. */
  byRow: Map<number, BadBytes> | undefined;

  constructor(
    private readonly block: Block,
    kept: number,
    oneEachRow: boolean,
  ) {
    this.errors = new ProblemList(kept, oneEachRow);
    this.overflows = new ProblemList(kept, false);
    this.clamps = new ProblemList(kept, false);
    this.unread = new ProblemList(kept, false);
    this.states = new Uint8Array(block.numRows);
  }

  /** A bad cell, or a row whose other cells are still good. */
  add(bad: BadBytes): void {
    this.record(bad, RowState.Faulty);
  }

  addBroken(bad: BadBytes): void {
    this.record(bad, RowState.Broken);
  }

  /** For what is only a warning. */
  warn(list: ProblemList, bad: BadBytes): void {
    if (this.states[bad.row] < RowState.Broken && !this.isCommented(bad.row)) list.add(bad);
  }

  errorOf({ row, line = 0, start, end, explain }: BadBytes): FortableError {
    const { bytes, starts, lines, linesPerRow } = this.block;
    const lineStart = starts[row * linesPerRow + line];
    let lineEnd = Math.max(start, lineStart);
    while (lineEnd < this.block.end && lineEnd < end + 64 && bytes[lineEnd] !== 0x0a && bytes[lineEnd] !== 0x0d)
      lineEnd++;
    const piece = (from: number, to: number): string => decodeText(bytes.subarray(from, Math.min(to, lineEnd)));
    const text = piece(start, end).trim();
    const { code, reason, ...rest } = explain(text);
    const excerpt = excerptOf(piece(lineStart, start), piece(start, end), piece(end, lineEnd));
    const details: ErrorDetails = { line: lines[row] + line, column: start - lineStart + 1, text, excerpt, ...rest };
    return new FortableError(code, reason, details);
  }

  private record(bad: BadBytes, state: number): void {
    if (this.states[bad.row] >= RowState.Broken) return;
    this.any = true;
    this.states[bad.row] = this.isCommented(bad.row) ? RowState.FreeText : state;
    if (this.states[bad.row] === RowState.FreeText) return;
    this.errors.add(bad);
    if (bad.start < (this.byRow?.get(bad.row)?.start ?? Infinity)) this.byRow?.set(bad.row, bad);
  }

  private isCommented(row: number): boolean {
    return this.block.markers !== undefined && isCommentMark(this.block.markers[row]);
  }
}

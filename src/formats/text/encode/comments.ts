/** Decides what becomes of each line among the rows that is no live row. */

import type { Batch, CommentLine } from "../../../core/batch.js";
import { BLANK, byteString, joinBytes } from "../../../core/bytes/ascii.js";
import type { Schema } from "../../../core/schema.js";
import { majority } from "../../../core/tally.js";
import { valueAt } from "../../../core/vector.js";
import { isCommentMark } from "../layout/layout.js";
import { leadingMark } from "../layout/lines/rules.js";
import { CommentedRowReader, type CommentedValues } from "./commented-rows.js";
import type { Losses } from "./losses.js";
import type { OutputLayout } from "./output-layout.js";

/** Few enough that they are decoded as one block. */
const LINES_AT_ONCE = 32;

export class CommentWriter {
  private readonly reader: CommentedRowReader;

  constructor(input: Schema) {
    this.reader = new CommentedRowReader(input);
  }

  /** The values of the batch's commented rows, for which a derived format must have room too. */
  *values(batch: Batch, comments = commentedRows(batch)): Generator<CommentedValues | undefined, void> {
    for (let first = 0; first < comments.length; first += LINES_AT_ONCE)
      yield this.reader.read(batch, comments.slice(first, first + LINES_AT_ONCE));
  }

  /** The lines to write. A commented row that is left out here is written as the row that was read from it. */
  linesFor(batch: Batch, markers: Uint8Array | undefined, output: CommentOutput): CommentLine[] {
    const { keeps, hasInputsFields } = output.layout;
    const replaced = new Map<CommentLine, CommentLine | undefined>();
    const mayChange = commentedRows(batch).filter(({ isRow }) => isRow || !hasInputsFields);
    for (const values of this.values(batch, mayChange)) {
      if (!values && !hasInputsFields && mayChange.some(looksLikeRow)) output.losses.addStaleRows();
      const lines = values && !hasInputsFields ? output.layOut(values.rows) : undefined;
      for (const [at, { comment, remark }] of values?.sources.entries() ?? []) {
        if (!comment.isRow && lines?.[at]) replaced.set(comment, { ...comment, bytes: joinBytes([lines[at], remark]) });
        else if (!comment.isRow) output.losses.addStaleRows();
        else if (!hasInputsFields || isChanged(batch, comment.row, values?.rows as Batch, at, output.layout))
          replaced.set(comment, undefined);
      }
    }
    return (batch.comments ?? []).flatMap((comment) => {
      const { isOther, isRow, row, bytes } = comment;
      if (isRow && !isCommentMark(markers?.[row] ?? BLANK)) return [];
      if (!isOther || keeps === "rows") return (replaced.has(comment) ? replaced.get(comment) : comment) ?? [];
      // Blank lines, rules and repeated titles belong to the old columns.
      if (leadingMark(byteString(bytes)) === undefined) return [];
      if (keeps === undefined) output.losses.addComment();
      return keeps === undefined ? [] : comment;
    });
  }
}

export interface CommentOutput {
  layout: OutputLayout;
  losses: Losses;
  /** A line for each of these rows, without its line feed. Undefined where they cannot be written. */
  layOut(rows: Batch): Uint8Array[] | undefined;
}

function commentedRows({ comments = [] }: Batch): CommentLine[] {
  return comments.filter(({ isOther }) => !isOther);
}

function looksLikeRow({ bytes }: CommentLine): boolean {
  return majority(
    byteString(bytes, 1)
      .trim()
      .split(/[\s,]+/),
    (word) => /\d/.test(word),
  );
}

function isChanged(now: Batch, row: number, before: Batch, rowBefore: number, { columns }: OutputLayout): boolean {
  return columns.some(
    ({ index }) => !Object.is(valueAt(now.vectors[index], row), valueAt(before.vectors[index], rowBefore)),
  );
}

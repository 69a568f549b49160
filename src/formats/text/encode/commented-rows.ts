/** Reads the values of commented rows, so that they can follow the columns as live rows do. */

import type { Batch, CommentLine } from "../../../core/batch.js";
import { BLANK, joinBytes, LF } from "../../../core/bytes/ascii.js";
import { type Column, isNumeric } from "../../../core/column.js";
import { filterRows } from "../../../core/filter.js";
import type { Schema } from "../../../core/schema.js";
import { emptyVector, isNull, nullVector, storageOf, type Vector } from "../../../core/vector.js";
import { Warnings } from "../../../core/warnings.js";
import { maskOf } from "../../../steps/where/terms.js";
import { RowDecoder } from "../decode/row-decoder.js";
import { isCommentMark, type Layout } from "../layout/layout.js";
import { firstLinesOf, layoutUnder } from "./kept-text.js";

/** Those of a batch's comments that hold values. The rest are free text. */
export interface CommentedValues {
  /** With the input's columns, and null in those that the file did not have. */
  rows: Batch;
  /** For each of the rows: its line, and any remark that follows its last field. */
  sources: { comment: CommentLine; remark: Uint8Array }[];
}

const LINE_FEED = Uint8Array.of(LF);

export class CommentedRowReader {
  private layout: Layout | undefined;
  /** The first comments may be free text, in which no layout can be found. */
  private triesLeft = 8;

  constructor(private readonly input: Schema) {}

  /** Undefined where the input's header does not say how to read them. */
  read(batch: Batch, comments: readonly CommentLine[]): CommentedValues | undefined {
    const { header, columns } = this.input;
    if (!header || header.layout === "blocks") return undefined;
    if (!this.layout && this.triesLeft-- > 0) this.layout = layoutUnder(header, sampleOfRows(batch, comments));
    const { layout } = this;
    if (!layout || layout.rows.kind === "listed" || (layout.rows.kind === "fixed" && layout.rows.linesPerRow > 1))
      return undefined;
    const read = decoded(layout, comments);
    const vectorOf = (column: Column, index: number): Vector => {
      const storage = storageOf(batch.vectors[index]);
      const own = read.vectors[header.names.indexOf(column.formerName ?? column.name)];
      return own && isNumeric(own) === isNumeric(storage) ? own : nullVector(storage, read.numRows);
    };
    const rowEnd = layout.rows.kind === "fixed" && !header.tailColumns ? layout.rows.lineEnds[0] + 1 : Infinity;
    const sourceOf = (line: number): CommentedValues["sources"][number] => {
      const comment = comments[line - layout.linesBefore - 1];
      return { comment, remark: comment.bytes.subarray(comment.bytes.length > rowEnd ? rowEnd - 1 : Infinity) };
    };
    return {
      rows: { numRows: read.numRows, vectors: columns.map(vectorOf), markers: read.markers },
      sources: Array.from(read.lines ?? [], sourceOf),
    };
  }
}

/** The live rows' text, or else the commented ones without their marks. */
function sampleOfRows({ text, numRows }: Batch, comments: readonly CommentLine[]): Uint8Array {
  if (text && numRows > 0) return firstLinesOf(text, numRows);
  const unmarked = ({ bytes }: CommentLine): Uint8Array => (isCommentMark(bytes[0]) ? bytes.with(0, BLANK) : bytes);
  return joinBytes(comments.flatMap((comment) => [unmarked(comment), LINE_FEED]));
}

/** Free text gives no numbers, and is left out. */
function decoded(layout: Layout, comments: readonly CommentLine[]): Batch {
  const settings = { markers: true, onError: "null", keepText: false } as const;
  const indexes = layout.columns.map((_, index) => index + 1);
  const decoder = new RowDecoder(layout, settings, { indexes }, new Warnings(undefined));
  const [batch] = decoder.push(joinBytes(comments.flatMap(({ bytes }) => [bytes, LINE_FEED])), true);
  if (!batch) return { numRows: 0, vectors: layout.columns.map((column) => emptyVector(column, 0)) };
  const hasNumber = (row: number): boolean => batch.vectors.some((vector) => isNumeric(vector) && !isNull(vector, row));
  return filterRows(batch, maskOf(batch.numRows, hasNumber));
}

/** What a table's rows have beside their values, where only the values go on. */

import type { TableStream } from "../api/stream.js";
import type { Batch, CommentLine } from "../core/batch.js";
import { byteString } from "../core/bytes/ascii.js";
import { plural } from "../core/errors.js";
import type { Header } from "../core/header.js";
import type { BatchOptions, BatchStream } from "../core/source.js";
import { countNulls } from "../core/vector.js";
import { dialectOf } from "../formats/text/dialects/dialects.js";
import { leadingMark } from "../formats/text/layout/lines/rules.js";

export class LeftBehind {
  private comments = 0;
  private inText: string | undefined;

  constructor(private readonly table: TableStream) {}

  add({ text, numRows, vectors, comments = [] }: Batch): void {
    const { header } = this.table;
    const isComment = ({ isOther, bytes }: CommentLine): boolean =>
      !isOther || leadingMark(byteString(bytes)) !== undefined;
    this.comments += comments.filter((comment) => !comment.isRow && isComment(comment)).length;
    // A value that stands for more than its number is read as null.
    if (header && text && vectors.some((vector) => countNulls(vector, numRows) > 0))
      this.inText ??= dialectOf(header)?.onlyInText?.(header, byteString(text.values, 0, text.offsets[numRows]));
  }

  /** The result's header, with a note of these losses. Only a writer of text tables, which would have kept them, warns of it. */
  notedIn(header: Header | undefined, countsComments: boolean): Header | undefined {
    const { source } = this.table.log;
    const reasons = [];
    if (this.inText && header?.dialect === this.table.header?.dialect) reasons.push(`the result lacks ${this.inText}`);
    if (countsComments && this.comments > 0)
      reasons.push(
        `the result lacks the input's comments and commented rows (${plural(this.comments, "line")}); filter and sort keep them`,
      );
    if (!header || reasons.length === 0) return header;
    return { ...header, mismatches: [...(header.mismatches ?? []), ...reasons.map((reason) => ({ source, reason }))] };
  }
}

/** The table, with each batch shown to `watch` first. */
export function watched(table: BatchStream, watch: (batch: Batch) => void): BatchStream {
  async function* batches(options?: BatchOptions): AsyncGenerator<Batch, void> {
    for await (const batch of table.batches(options)) {
      watch(batch);
      yield batch;
    }
  }
  return { header: table.header, columns: table.columns, batches };
}

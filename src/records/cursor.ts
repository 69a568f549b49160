/** A text as a Fortran unit. */

import type { Value } from "../core/column.js";
import { attempt, describe, FortableError, placed } from "../core/errors.js";
import { type Item, isEndless } from "../fortran/format/descriptors.js";
import { checkCount, compileFormat, type ValueFormat } from "../fortran/format/format.js";
import { scanList } from "../fortran/format/list-directed.js";
import type { RecordOptions } from "../fortran/format/read-field.js";
import { endOfFile, readFromUnit } from "../fortran/format/read-record.js";
import { type Format, type ShapedRecordOptions, shaped } from "./format.js";
import type { Shape, Shaped } from "./shape.js";

/** A place among a text's lines. Each read starts on a new line and goes on where the last one ended, as a READ does. */
export interface Cursor {
  /** The number of the line that the next read starts on, from 1. */
  readonly line: number;
  /** Whether no line is left, so that a read would fail with `END_OF_FILE`. */
  readonly atEnd: boolean;
  /** Reads by a format, and passes the values through a shape. */
  read<const S extends Shape>(format: string | Format, options: RecordOptions & ShapedRecordOptions<S>): Shaped<S>;
  /** Reads `count` values by a format. By default that is one for each of its fields, or with `*` those of one line. */
  read(format: string | Format, options?: RecordOptions): Value[];
  /** Gives the next line as it stands, without its line end. */
  readLine(): string;
  /** Passes over lines, as a READ with no list does. */
  skip(count?: number): void;
  /** Goes back by one line, as BACKSPACE does. */
  backspace(): void;
  /** Goes back to the first line, as REWIND does. */
  rewind(): void;
}

/**
 * Gives a cursor over a text's lines, for porting a Fortran program one READ at a time. Its errors have the line's number.
 *
 * @param text The whole text.
 * @param options `source` is the name that errors give it.
 * @example
 * import { createCursor } from "fortable";
 * const unit = createCursor("  2\n  1.5\n  2.5\n");
 * const [count] = unit.read("(i3)");
 * unit.read("(f5.1)", { count }); // → [1.5, 2.5]
 */
export function createCursor(text: string, { source }: { source?: string } = {}): Cursor {
  if (typeof text !== "string") throw new FortableError("BAD_TYPE", `a cursor takes text, not ${describe(text)}`);
  return new LineCursor(text.replace(/^\ufeff/, "").replaceAll("\r\n", "\n"), source) as Cursor;
}

class LineCursor {
  private readonly lines: string[];
  /** Where each line starts in the text. */
  private readonly starts = [0];
  private readonly formats = new Map<string, ValueFormat>();
  private next = 0;

  constructor(
    private readonly text: string,
    private readonly source: string | undefined,
  ) {
    this.lines = text.split("\n");
    if (this.lines.at(-1) === "") this.lines.pop();
    for (const [index, { length }] of this.lines.entries()) this.starts.push(this.starts[index] + length + 1);
  }

  get line(): number {
    return this.next + 1;
  }

  get atEnd(): boolean {
    return this.next >= this.lines.length;
  }

  /** A read that fails leaves the cursor where it was. */
  read(given: string | Format, options: RecordOptions & Partial<ShapedRecordOptions<Shape>> = {}): unknown {
    try {
      checkCount(options.count);
      const format = this.compiled(String(given));
      const { values, next } = format.items
        ? this.readFields(format, format.items, options)
        : this.readList(options.count);
      const record = shaped(format, values, options);
      this.next = next;
      return record;
    } catch (error) {
      throw placed(error, { source: this.source, line: this.line });
    }
  }

  readLine(): string {
    this.skip();
    return this.lines[this.next - 1];
  }

  skip(count = 1): void {
    if (!Number.isInteger(count) || count < 0) checkCount(count);
    if (this.next + count > this.lines.length) throw placed(endOfFile(this.lines.length), { source: this.source });
    this.next += count;
  }

  backspace(): void {
    this.next = Math.max(this.next - 1, 0);
  }

  rewind(): void {
    this.next = 0;
  }

  private compiled(text: string): ValueFormat {
    if (!this.formats.has(text)) this.formats.set(text, compileFormat(text));
    return this.formats.get(text) as ValueFormat;
  }

  private readFields(format: ValueFormat, items: Item[], options: RecordOptions): { values: Value[]; next: number } {
    if (options.count !== undefined || !isEndless(items))
      return readFromUnit(items, this.lines, this.next, options.count ?? format.fields.length, options);
    if (this.atEnd) throw endOfFile(this.lines.length);
    // A format with *(…) and no count reads as far as the line goes.
    const count = attempt(() => format.read(this.lines[this.next]).length) ?? this.lines[this.next].length;
    return readFromUnit(items, this.lines, this.next, count, options);
  }

  /** Blank lines are passed over, and the rest of the last line is left unread. */
  private readList(count: number | undefined): { values: Value[]; next: number } {
    const { text, lines, starts } = this;
    let next = this.next;
    while (count !== 0 && lines[next]?.trim() === "") next++;
    if (next >= lines.length) throw endOfFile(lines.length);
    const { values, end } = scanList(
      count === undefined ? text.slice(0, starts[next + 1] - 1) : text,
      starts[next],
      count ?? Infinity,
    );
    if (values.length < (count ?? 0)) throw endOfFile(lines.length);
    do next++;
    while (starts[next] <= end);
    return { values, next };
  }
}

/** What a dialect is, and the steps that most of them share. */

import type { Batch } from "../../../core/batch.js";
import type { Column, ColumnType } from "../../../core/column.js";
import type { Diagnostic } from "../../../core/errors.js";
import { FortableError, plural, quote } from "../../../core/errors.js";
import { type Header, isByBlanks } from "../../../core/header.js";
import { advice, option } from "../../../core/hint.js";
import { enforce } from "../../../core/limits.js";
import type { Missing } from "../../../core/missing.js";
import { commonest, greatest } from "../../../core/tally.js";
import type { Warnings } from "../../../core/warnings.js";
import { isNumber, numberOf } from "../../../fortran/numbers/words.js";
import { missingOption } from "../../../steps/missing.js";
import type { Outline } from "../decode/outline.js";
import type { Draft, FileHead } from "../layout/draft.js";
import { doubt } from "../layout/draft.js";
import type { Layout } from "../layout/layout.js";
import type { Line, Resumable } from "../layout/lines/sample.js";
import { enforceHeaderSize, isLive, isWorded, narrowed, type Sample } from "../layout/lines/sample.js";
import type { Stretch } from "../layout/lines/split.js";
import { givesFields } from "../layout/options.js";
import { freeCodec, guessType } from "../layout/rows/column-type.js";
import { cutFor } from "../layout/rows/cut.js";
import { planRows } from "../layout/rows/plan.js";
import { planGrowing, sampleRows } from "../layout/rows/sample-rows.js";

/** A convention by which a header declares its table. */
export interface Dialect {
  /** The values of `header.dialect` that it gives. */
  names: string[];
  /** Gives a draft if the file's first lines are of this dialect, and undefined if they are not. */
  read(head: FileHead): Resumable<Draft | undefined>;
  /** Set where the caller's options can stand in for the header: it is asked even with `header: false`, and `info` gives flags. */
  needsNoHeader?: boolean;
  /** Whether a header line's numbers can be others without changing the layout, which then serves many files. */
  isRemark?(line: string): boolean;
  /** For files that have further headers among their rows. */
  blocks?(layout: Layout, warnings: Warnings, outline: Outline | undefined): BlockReader | undefined;
  /** For a dialect whose cells can say more than their values: what these rows lose without their own text. */
  onlyInText?(header: Header, text: string): string | undefined;
  /** What the programs that read such a file would get wrong. */
  check?(header: Header): FileCheck;
}

export interface FileCheck {
  /** Their lines count from the header's first. */
  header: Diagnostic[];
  /** `names` are those of the batch's columns. */
  rows(batch: Batch, names: readonly string[]): Diagnostic[];
  /** The same for the rules on the rows' order, which are shown every batch of a file in turn. */
  order(batch: Batch, names: readonly string[]): Diagnostic[];
  /** What is wrong with the rows that `order` was shown, if they are what is left of a longer file. */
  rest(): Diagnostic[];
}

export interface BlockReader {
  /** Whether this line belongs to a block's header. */
  takes(bytes: Uint8Array, start: number, end: number, line: number): boolean;
  /** Counts a row, and gives the label of its block. */
  labelRow(): string;
  end(line: number): void;
}

/** The `count` lines from `first` on, whose length `first` has stated. */
export function* readStatedHeader(
  sample: Sample,
  first: Line,
  count: number,
  stater = "the first line",
): Resumable<Line[]> {
  enforce("headerLines", count, { line: first.index + 1, column: 1 });
  const lines: Line[] = [];
  while (lines.length < count) {
    const line = yield* sample.line(first.index + lines.length);
    if (!line) {
      const reason = `the header ends early: ${stater} gives ${plural(count, "header line")}, but the file has ${lines.length}`;
      const hint = advice`the file may be cut short; if header lines were deleted, pass over ${stater} with ${option("skipLines", first.index + 1)}`;
      throw new FortableError("BAD_HEADER", reason, { line: first.index + lines.length, column: 1, hint });
    }
    enforceHeaderSize(sample, line.index);
    lines.push(line);
  }
  return lines;
}

export function headerLengthWarning(
  line: Line,
  stated: number,
  found: number,
  stater = "the first line",
): Diagnostic[] {
  const reason = `${stater} gives ${plural(stated, "header line")}, but there are ${found}`;
  return stated === found ? [] : [{ code: "HEADER_LENGTH", reason, line: line.index + 1 }];
}

/** Plans separated rows that have one value for each name, and doubts names that are more or fewer. */
export function* planNamedRows(
  { sample, options }: FileHead,
  firstRow: number,
  names: readonly string[],
  namesLine: Line | undefined,
  isCsv = false,
): Resumable<Pick<Draft, "plan" | "seen" | "firstRow"> & { diagnostics: Diagnostic[] }> {
  let diagnostics: Diagnostic[] = [];
  const planned = yield* planGrowing(
    (size) => sampleRows(sample, firstRow, size, options),
    ({ lines, complete }) => {
      const rows = lines.filter((line) => isLive(line) && line.text[0] !== "#");
      const { separator, cellsOf } = cutFor(rows, options);
      const count =
        rows.length === 0 || givesFields(options)
          ? names.length
          : commonest(rows.map((row) => cellsOf(row).findLastIndex(Boolean) + 1));
      const suits = count === names.length || (count < names.length && !isByBlanks(separator)) || options.names;
      const what = `there are ${plural(names.length, "name")} for ${plural(count, "value")} a row, so the columns are numbered`;
      diagnostics = suits ? [] : [doubt(namesLine, what, advice`give their names with ${option("names")}`)];
      const used = options.names ?? (suits ? names : []);
      return planRows({
        lines: rows,
        rows,
        complete,
        separator,
        names: used,
        nameTokens: undefined,
        statedColumns: count,
        isCsv,
        isListing: false,
        options,
      });
    },
  );
  return { ...planned, firstRow, diagnostics };
}

/** A field whose place a header gives. */
export interface PlacedColumn extends Stretch {
  name: string;
  /** Guessed, if the header gives none. */
  type?: ColumnType;
  descriptor?: string;
  /** Texts that say nothing of the type. */
  nulls?: string[];
}

/** Plans rows whose fields a header has placed. Any cell may be blank, and so a row may end early. */
export function* planPlacedRows(
  { sample, options }: FileHead,
  firstRow: number,
  fields: readonly PlacedColumn[],
): Resumable<Pick<Draft, "plan" | "seen" | "firstRow">> {
  enforce("columns", fields.length);
  const backwards = fields.find(({ start, end }) => !(start >= 0 && end > start));
  if (backwards)
    throw new FortableError(
      "BAD_HEADER",
      `the bytes that the header gives column ${quote(backwards.name)} end before they start`,
      { field: backwards.name },
    );
  const names = fields.map(({ name }, index) => options.names?.[index] ?? name);
  const planned = yield* planGrowing(
    (size) => sampleRows(sample, firstRow, size, options),
    ({ lines, complete }) => {
      const rows = lines.filter(isWorded).map((line) => (options.charWidths ? narrowed(line) : line));
      if (givesFields(options))
        return planRows({
          lines,
          rows,
          complete,
          names,
          separator: " ",
          nameTokens: undefined,
          isListing: false,
          options,
        });
      const columns = fields.map(({ type, descriptor, start, end, nulls = [] }, index): Column => {
        const missing = [...nulls, ...missingOption(options, names[index]).texts];
        const texts = (): string[] => rows.map(({ text }) => text.slice(start, end).trim());
        const bits = type === "integer" && { bits: end - start > 9 ? (64 as const) : (32 as const) };
        const storage = type ? { type, ...bits } : guessType(texts(), { missing, zerosMakeText: false });
        return { name: names[index], ...storage, ...(descriptor && { descriptor }) };
      });
      const spans = fields.map(({ start, end }) => ({ line: 0, start, end }));
      const lineEnd = greatest(spans.map(({ end }) => end));
      const isGap = (at: number): boolean =>
        !spans.some(({ start, end }) => at >= start && at < end) && rows.every(({ text }) => (text[at] ?? " ") === " ");
      const gaps = spans.flatMap(({ start }) => (start > 0 && isGap(start - 1) ? [{ line: 0, at: start - 1 }] : []));
      return {
        columns,
        cells: columns.map(({ type }, index) => freeCodec(type, options.decimalComma, !fields[index].type)),
        rows: { kind: "fixed", spans, linesPerRow: 1, lineEnds: [lineEnd], gaps, flush: false, longerThanFormat: true },
        required: 0,
        named: columns.length,
        freeTail: false,
      };
    },
  );
  return { ...planned, firstRow };
}

/** The first row that has part of a number just outside a field, where no field reads it. */
export function findSpill(
  rows: readonly Line[],
  fields: readonly PlacedColumn[],
): { row: Line; name: string } | undefined {
  const isFree = (at: number): boolean => !fields.some(({ start, end }) => at >= start && at < end);
  const edges = fields
    .filter(({ type }) => type !== "text")
    .flatMap(({ name, start, end }) => [
      ...(start > 0 && isFree(start - 1) ? [{ name, at: start - 1 }] : []),
      ...(isFree(end) ? [{ name, at: end - 1 }] : []),
    ]);
  for (const row of rows) {
    const edge = edges.find(({ at }) => /^[-\d.][\d.]$/.test(row.text.slice(at, at + 2)));
    if (edge) return { row, name: edge.name };
  }
  return undefined;
}

/** A header's word for null, as a number where it is one. */
export function missingOf(words: readonly string[]): Missing {
  return { numbers: words.filter(isNumber).map(numberOf), texts: words.filter((word) => !isNumber(word)) };
}

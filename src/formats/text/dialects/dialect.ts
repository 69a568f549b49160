/** What a dialect is, and the steps that most of them share. */

import type { Column, ColumnType } from "../../../core/column.js";
import { FortableError, plural } from "../../../core/errors.js";
import { isByBlanks } from "../../../core/header.js";
import { enforce } from "../../../core/limits.js";
import { isNumber, numberOf } from "../../../fortran/numbers/words.js";
import type { Draft, Opening } from "../layout/draft.js";
import { doubt } from "../layout/draft.js";
import type { Missing, Note } from "../layout/layout.js";
import type { Line, Waiting } from "../layout/lines/sample.js";
import { enforceHeaderSize, isLive, isWorded, narrowed, type Sample } from "../layout/lines/sample.js";
import type { Stretch } from "../layout/lines/split.js";
import { commonest, greatest } from "../layout/lines/tally.js";
import { givesFields, missingOption } from "../layout/options.js";
import { freeCell, guessType } from "../layout/rows/column-type.js";
import { cutFor } from "../layout/rows/cut.js";
import { lookAt, planGrowing } from "../layout/rows/look.js";
import { planRows } from "../layout/rows/plan.js";

/** Gives a draft if the file's first lines are of this dialect, and undefined if they are not. */
export type Dialect = (opening: Opening) => Waiting<Draft | undefined>;

/** The `count` lines from `first` on, whose length `first` has stated. */
export function* readStatedHeader(
  sample: Sample,
  first: Line,
  count: number,
  stater = "the first line",
): Waiting<Line[]> {
  enforce("headerLines", count, { line: first.index + 1, column: 1 });
  const lines: Line[] = [];
  while (lines.length < count) {
    const line = yield* sample.line(first.index + lines.length);
    if (!line) {
      const reason = `the header ends early: ${stater} gives ${plural(count, "header line")}, but the file has ${lines.length}`;
      const hint = `the file may be cut short; if header lines were deleted, pass over ${stater} with --skip-lines ${first.index + 1}`;
      throw new FortableError("BAD_HEADER", reason, { line: first.index + lines.length, column: 1, hint });
    }
    enforceHeaderSize(sample, line.index);
    lines.push(line);
  }
  return lines;
}

export function headerLengthNote(line: Line, stated: number, found: number, stater = "the first line"): Note[] {
  const reason = `${stater} gives ${plural(stated, "header line")}, but there are ${found}`;
  return stated === found ? [] : [{ code: "HEADER_LENGTH", reason, line: line.index + 1 }];
}

/** Plans separated rows that have one value for each name, and doubts names that are more or fewer. */
export function* planNamedRows(
  { sample, options }: Opening,
  firstRow: number,
  names: readonly string[],
  namesLine: Line | undefined,
): Waiting<Pick<Draft, "plan" | "seen" | "firstRow"> & { notes: Note[] }> {
  let notes: Note[] = [];
  const planned = yield* planGrowing(
    (size) => lookAt(sample, firstRow, size, options),
    ({ lines, complete }) => {
      const rows = lines.filter((line) => isLive(line) && line.text[0] !== "#");
      const { separator, cellsOf } = cutFor(rows, options);
      const count =
        rows.length === 0 || givesFields(options)
          ? names.length
          : commonest(rows.map((row) => cellsOf(row).findLastIndex(Boolean) + 1));
      const suits = count === names.length || (count < names.length && !isByBlanks(separator)) || options.names;
      const what = `there are ${plural(names.length, "name")} for ${plural(count, "value")} a row, so the columns are numbered`;
      notes = suits ? [] : [doubt(namesLine, what, "give their names with --names")];
      const used = options.names ?? (suits ? names : []);
      return planRows({
        lines: rows,
        rows,
        complete,
        separator,
        names: used,
        nameTokens: undefined,
        statedColumns: count,
        isListing: false,
        options,
      });
    },
  );
  return { ...planned, firstRow, notes };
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
  { sample, options }: Opening,
  firstRow: number,
  fields: readonly PlacedColumn[],
): Waiting<Pick<Draft, "plan" | "seen" | "firstRow">> {
  enforce("columns", fields.length);
  const names = fields.map(({ name }, index) => options.names?.[index] ?? name);
  const planned = yield* planGrowing(
    (size) => lookAt(sample, firstRow, size, options),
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
        cells: columns.map(({ type }, index) => freeCell(type, options.decimalComma, !fields[index].type)),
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

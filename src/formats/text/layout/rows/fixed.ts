/** The layout of rows that a format describes. */

import { type Column, positionalName } from "../../../../core/column.js";
import { FortableError } from "../../../../core/errors.js";
import { enforce, LIMITS } from "../../../../core/limits.js";
import { commonest, greatest, majority, secondLeast } from "../../../../core/tally.js";
import { countFields, type Item, isEndless } from "../../../../fortran/format/descriptors.js";
import { lineLengths, type PlacedEdit, placeFields } from "../../../../fortran/format/fields.js";
import { parseItems } from "../../../../fortran/format/parse.js";
import { isCommentMark, type RowPlan } from "../layout.js";
import { isBlankLine, type Line } from "../lines/sample.js";
import { isTailName } from "../names/titles.js";
import type { LayoutOptions } from "../options.js";
import { blankGaps, endOf, fieldsReached, isCutWell, isFlush, type RowLines, tableSyntax, textOf } from "./fit.js";
import type { MarkerRule } from "./marker.js";
import { isMarker, markerCandidate } from "./marker.js";
import { type Tail, tailOf } from "./tail.js";

export interface FixedClues {
  format: string;
  origin: "header" | "option";
  /** The lines after the header, blank and commented ones too. */
  lines: readonly Line[];
  /** Whether those are all the lines there are. */
  complete: boolean;
  /** Empty where the file has none. */
  names: readonly string[];
  /** Whether an `a1` in a marker's place is one, where the header settles that. */
  hasMarker?: MarkerRule;
  /** Moves fields to where the rows have them. */
  adjust?: (fields: readonly PlacedEdit[], lines: readonly Line[]) => PlacedEdit[];
  options: LayoutOptions;
}

export type FixedPlan = RowPlan & {
  /** Whether the format describes the rows. */
  fits: boolean;
  /** Whether rows have just the fields that the names call for. */
  exact: boolean;
};

export function planFixed(clues: FixedClues): FixedPlan {
  const items = parseItems(clues.format);
  const fieldCount = countFields(items);
  if (fieldCount === 0) throw new FortableError("BAD_FORMAT", "the format has no fields");
  const onePass = planFields(clues, items, Math.min(isEndless(items) ? Infinity : fieldCount, LIMITS.columns.most + 1));
  if (onePass.columns.length >= clues.names.length) return onePass;
  const reverted = planFields(clues, items, clues.names.length + (onePass.markerField === undefined ? 0 : 1));
  // A name too many must not pair the rows off: a line of a real continuation ends with its last field.
  const endsWithLines = reverted.rows.kind === "fixed" && !reverted.rows.longerThanFormat && !reverted.tailColumns;
  return reverted.fits && reverted.exact && endsWithLines ? reverted : onePass;
}

function planFields(clues: FixedClues, items: Item[], fieldCount: number): FixedPlan {
  const { names, options, origin } = clues;
  let all = placeFields(items, fieldCount);
  const candidate = markerCandidate(all);
  const lastNamed = Math.min(names.length || all.length, all.length);
  const linesPerRow = lineLengths(items, lastNamed).length;
  enforce("columns", linesPerRow);
  const rowsWith = (markerAt: number | undefined): RowLines[] => groupRows(clues.lines, linesPerRow, markerAt);

  const markerField =
    candidate !== undefined && isMarker(candidate, all, clues, rowsWith(all[candidate].start)) ? candidate : undefined;
  const markerAt = markerField === undefined ? undefined : all[markerField].start;
  const rows = rowsWith(markerAt);
  all = clues.adjust?.(all, rows.flat()) ?? all;
  const unmarked = all.filter((field, index) => index !== markerField && field.line < linesPerRow);

  const { count, required, mayGrow } = extentOf(clues, rows, unmarked, isEndless(items));
  const fields = unmarked.slice(0, count);
  refuseWidthless(fields);
  const placed = markerField === undefined ? fields : fields.toSpliced(markerField, 0, all[markerField]);
  const lineEnds = lineLengths(items, placed.length).slice(0, linesPerRow);
  const tail = tailOf(rows, fields, lineEnds, names.slice(count), origin === "option", options);
  enforce("columns", count + tail.columns.length);
  const named = Math.min(names.length || Infinity, count + tail.columns.length);

  const allRequired = required + (required === count ? tail.required : 0);
  const checked = placed.slice(0, Math.max(required, 1) + placed.length - fields.length);
  const fitting = rows.filter((row) => isCutWell(row, checked) && !endsEarlyElsewhere(row, rows, checked));
  return {
    format: clues.format,
    columns: [...fields.map((field, index) => columnOf(field, names[index] || positionalName(index))), ...tail.columns],
    cells: [
      ...fields.map((field) => ({
        kind: field.data.kind,
        syntax: tableSyntax(field, options.decimalComma),
        guessed: false,
      })),
      ...tail.cells,
    ],
    rows: {
      kind: "fixed",
      spans: [...fields.map((field) => ({ line: field.line, start: field.start, end: endOf(field) })), ...tail.spans],
      linesPerRow,
      lineEnds,
      gaps: origin === "option" ? [] : blankGaps(rows, placed),
      flush: isFlush(rows, fields),
      longerThanFormat: tail.unread,
    },
    required: allRequired,
    named,
    markerAt,
    markerField,
    tailColumns: tail.columns.length,
    freeTail: tail.isFreeText,
    unsettled: mayGrow || allRequired < count + tail.columns.length,
    fits: 2 * fitting.length >= rows.length && (rows.length > 0 || count + 1 >= names.length),
    exact: isExact(names, count, tail),
  };
}

function isExact(names: readonly string[], count: number, tail: Tail): boolean {
  const values = count + tail.columns.length;
  return names.length === 0 || (tail.isFreeText ? [values, values - 1] : [values]).includes(names.length);
}

/** Rows that all stop short, and inside a field, follow some other format; among whole rows, one is damaged. */
function endsEarlyElsewhere(row: RowLines, rows: readonly RowLines[], fields: readonly PlacedEdit[]): boolean {
  const lastNumber = fields.findLastIndex(({ type }) => type !== "text");
  const reaches = (other: RowLines): boolean =>
    lastNumber < 0 || other[fields[lastNumber].line].text.length > fields[lastNumber].start;
  if (reaches(row) || rows.some(reaches)) return false;
  const last = fields[fieldsReached(row, fields) - 1];
  return !last || textOf(row, last).trimEnd().length < last.width;
}

function columnOf({ type, descriptor, data }: PlacedEdit, name: string): Column {
  if (type !== "integer") return { name, type, descriptor };
  const widestInt32 = { i: 9, b: 31, o: 10, z: 7 }[data.kind as string] ?? 0;
  return { name, type, bits: data.width > 0 && data.width <= widestInt32 ? 32 : 64, descriptor };
}

function refuseWidthless(fields: readonly PlacedEdit[]): void {
  const widthless = fields.find((field, index) => field.width === 0 && fields[index + 1]?.line === field.line);
  if (!widthless) return;
  throw new FortableError("BAD_FORMAT", `${widthless.descriptor} has no width, so the fields after it have no place`);
}

/** Groups the live lines into rows. A blank line counts only inside a row. */
export function groupRows(lines: readonly Line[], linesPerRow: number, markerAt: number | undefined): RowLines[] {
  const rows: RowLines[] = [];
  for (let index = 0; index + linesPerRow <= lines.length; ) {
    const { bytes } = lines[index];
    if (isBlankLine(lines[index]) || isCommentMark(bytes[0]) || isCommentMark(bytes[markerAt ?? 0])) {
      index++;
    } else {
      rows.push(lines.slice(index, index + linesPerRow));
      index += linesPerRow;
    }
  }
  return rows;
}

/** How many of the fields are columns, and how many of those every row must reach. */
function extentOf(
  { names, complete, origin }: FixedClues,
  rows: readonly RowLines[],
  fields: readonly PlacedEdit[],
  endless: boolean,
): { count: number; required: number; mayGrow?: boolean } {
  const withoutComment = (row: RowLines): RowLines =>
    row.map((line) => ({ ...line, text: line.text.replace(/ !.*/s, "") }));
  const reached = rows.map((row) => fieldsReached(withoutComment(row), fields));
  const usual = commonest(reached);
  if (names.length === 0) {
    const count =
      !endless && fields.length <= greatest(reached) + 1
        ? fields.length
        : greatest(reached) || (endless ? 1 : fields.length);
    // Fields that only later rows reach are null in the others.
    const hasLateFields = !endless && origin === "option" && usual < count - 1;
    return {
      count,
      required: hasLateFields ? usual : count,
      mayGrow: !endless && origin === "option" && count < fields.length,
    };
  }
  const lastField: PlacedEdit | undefined = fields[names.length - 1];
  const isFilled = (row: RowLines): boolean => !!lastField && /^[^!]*[^ !]$/.test(textOf(row, lastField).trimEnd());
  const hasField = lastField?.type === "text" || majority(rows, isFilled);
  const namesTail = names.length > 1 && isTailName(names[names.length - 1]) && !hasField;
  const named = Math.min(names.length - Number(namesTail), fields.length);
  const longer = rows.filter((row, index) => reached[index] > named && isCutWell(row, fields.slice(0, reached[index])));
  if (longer.length === 0 || longer.length < Math.min(2, rows.length)) return { count: named, required: named };
  if (reached.filter((count) => count !== usual).length <= 1) return { count: usual, required: usual };
  // A later row may be the longest, so it needs all the room that the format has.
  const count = complete || endless || fields.length > LIMITS.columns.most ? greatest(reached) : fields.length;
  return { count, required: Math.min(secondLeast(reached), named) };
}

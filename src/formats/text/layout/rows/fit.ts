/** How well fields that are placed by a format describe some rows. */
import { COMMA } from "../../../../core/bytes/ascii.js";
import { isNumeric } from "../../../../core/column.js";
import type { PlacedEdit } from "../../../../fortran/format/fields.js";
import { syntaxOf } from "../../../../fortran/format/modes.js";
import { decodeValue } from "../../../../fortran/format/value.js";
import { Found, type Syntax } from "../../../../fortran/numbers/syntax.js";
import type { Line } from "../lines/sample.js";

/** A row's lines: one, unless the format has a `/` or reverts. */
export type RowLines = readonly Line[];

export function endOf({ start, width }: PlacedEdit): number {
  return width === 0 ? Infinity : start + width;
}

export function textOf(row: RowLines, field: PlacedEdit): string {
  return row[field.line]?.text.slice(field.start, endOf(field)) ?? "";
}

export function tableSyntax(field: PlacedEdit, decimalComma: boolean | undefined): Syntax {
  const syntax = syntaxOf(field, "table");
  if (decimalComma) syntax.point = COMMA;
  return syntax;
}

/** How many fields the row has text in or after. */
export function fieldsReached(row: RowLines, fields: readonly PlacedEdit[]): number {
  const lengths = row.map(({ text }) => text.trimEnd().length);
  return fields.findLastIndex(({ line, start }) => start < lengths[line]) + 1;
}

/** Whether the reader finds a value or asterisks. Decimal commas count, so that they are reported as such. */
export function holdsValue(bytes: Uint8Array, field: PlacedEdit): boolean {
  const end = Math.min(endOf(field), bytes.length);
  const { found } = decodeValue(bytes, field.start, end, field.data.kind, tableSyntax(field, true));
  return found === Found.Value || found === Found.Stars;
}

/** The share of the number fields that hold a number. */
export function shareRead(row: RowLines, fields: readonly PlacedEdit[]): number {
  const numbers = fields.filter(isNumeric);
  const holdsNumber = (field: PlacedEdit): boolean => holdsValue(row[field.line]?.bytes ?? new Uint8Array(0), field);
  const filled = numbers.filter((field) => textOf(row, field).trim() !== "");
  return filled.length === 0 ? 1 : filled.filter(holdsNumber).length / filled.length;
}

/**
 * Whether the row is cut in the right places: no number field holds the ends of two values, and no skipped byte
 * holds part of one. A wrong letter or a short row is left for the reader to report.
 */
export function isCutWell(row: RowLines, fields: readonly PlacedEdit[]): boolean {
  if (shareRead(row, fields) < 0.5) return false;
  return fields.every((field, index) => {
    if (!isNumeric(field)) return true;
    const text = textOf(row, field).trim();
    if (field.modes.blanks === undefined && /[^ eEdD] +[^ ]|\t|[.,].*[.,]|^[,;]|[,;]$|;/.test(text)) return false;
    const line = row[field.line]?.text ?? "";
    const [before, after] = [fields[index - 1], fields[index + 1]];
    const skipsBefore = field.start > (before?.line === field.line ? endOf(before) : 0);
    const skipsAfter = after?.line === field.line && after.start > endOf(field);
    const losesHead =
      skipsBefore && /(\d| -)[\d.]$/.test(` ${line.slice(Math.max(field.start - 2, 0), field.start + 1)}`);
    const losesTail = skipsAfter && /^[\d.]\d/.test(line.slice(endOf(field) - 1, endOf(field) + 1));
    return !losesHead && !losesTail;
  });
}

/** The skipped bytes that nearly every row leaves blank. */
export function blankGaps(rows: readonly RowLines[], fields: readonly PlacedEdit[]): { line: number; at: number }[] {
  const gaps: { line: number; at: number }[] = [];
  let [line, covered] = [0, 0];
  for (const field of fields.toSorted((a, b) => a.line - b.line || a.start - b.start)) {
    if (field.line > line) [line, covered] = [field.line, 0];
    const longest = rows.reduce((length, row) => Math.max(length, row[line]?.text.length ?? 0), 0);
    for (let at = covered; at < Math.min(field.start, longest); at++) {
      if (nearlyAll(rows, (row) => (row[line]?.text[at] ?? " ") === " ")) gaps.push({ line, at });
    }
    covered = Math.max(covered, endOf(field));
  }
  return gaps;
}

/** Whether nearly every row has its last number against the right edge of its field. */
export function isFlush(rows: readonly RowLines[], fields: readonly PlacedEdit[]): boolean {
  const numbers = fields.filter((field) => isNumeric(field) && field.width > 0 && field.data.kind !== "g");
  return nearlyAll(rows, (row) => {
    const last = numbers.findLast((field) => textOf(row, field).trim() !== "");
    return !last || textOf(row, last).trimEnd().length === last.width;
  });
}

/** All but one row, or all but a quarter; and at least one. */
function nearlyAll(rows: readonly RowLines[], test: (row: RowLines) => boolean): boolean {
  const passed = rows.filter(test).length;
  return passed > 0 && rows.length - passed <= Math.max(1, rows.length / 4);
}

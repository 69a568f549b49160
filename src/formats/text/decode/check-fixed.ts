/** Finds fixed rows that are too long, too short or out of place, which their cells alone might not show. */

import { BANG, BLANK, byteString, isBlank, skipBlanks, trimmedEnd } from "../../../core/bytes/ascii.js";
import { isNumeric } from "../../../core/column.js";
import { quote } from "../../../core/errors.js";
import { advice, option } from "../../../core/hint.js";
import type { ColumnCodec, FixedRows, Layout } from "../layout/layout.js";
import type { Block } from "./block.js";
import { type BadBytes, type BlockProblems, SHORT_ROW_HINT, SKIP_HINT } from "./problems.js";

interface NumberField {
  name: string;
  start: number;
  end: number;
  cell: ColumnCodec;
  required: boolean;
}

/** What one line of a row must look like. */
interface LineShape {
  line: number;
  numbers: NumberField[];
  gaps: number[];
  /** Where the last field ends, and where the last number field does. */
  end: number;
  numbersEnd: number;
}

/** The line under test: `end` leaves out trailing blanks. */
interface Subject {
  block: Block;
  shape: LineShape;
  row: number;
  start: number;
  end: number;
}

/** `G` leaves up to this many blanks where the exponent would go. */
const GENERAL_PADDING = 6;

export class FixedRowChecker {
  private readonly shapes: LineShape[];
  rowsSeen = 0;
  unusualRows = 0;

  constructor(
    { columns, cells, required }: Layout,
    private readonly rows: FixedRows,
    private readonly acceptsShortRows: boolean,
  ) {
    this.shapes = Array.from({ length: rows.linesPerRow }, (_, line) => ({
      line,
      numbers: [],
      gaps: [],
      end: 0,
      numbersEnd: 0,
    }));
    for (const { line, at } of rows.gaps) this.shapes[line].gaps.push(at);
    for (const [index, { line, start, end }] of rows.spans.entries()) {
      const shape = this.shapes[line];
      shape.end = Math.max(shape.end, end, rows.lineEnds[line]);
      if (!isNumeric(columns[index])) continue;
      shape.numbers.push({ name: columns[index].name, start, end, cell: cells[index], required: index < required });
      shape.numbersEnd = Math.max(shape.numbersEnd, end);
    }
    for (const shape of this.shapes) shape.numbers.sort((a, b) => a.start - b.start);
    // A line with no field is one that the format passes over.
    this.shapes = this.shapes.filter(({ end }) => end > 0);
  }

  check(block: Block, problems: BlockProblems): void {
    const { bytes, starts, ends, linesPerRow } = block;
    for (const shape of this.shapes) {
      const { gaps, numbersEnd } = shape;
      for (let row = 0; row < block.numRows; row++) {
        const start = starts[row * linesPerRow + shape.line];
        const end = trimmedEnd(bytes, start, ends[row * linesPerRow + shape.line]);
        let isUsual = end - start <= shape.end && end - start >= numbersEnd && bytes[start + numbersEnd - 1] !== BLANK;
        for (let gap = 0; gap < gaps.length; gap++) isUsual &&= bytes[start + gaps[gap]] === BLANK;
        if (!isUsual) this.examine({ block, shape, row, start, end }, problems);
      }
    }
    this.rowsSeen += block.numRows;
  }

  private examine(subject: Subject, problems: BlockProblems): void {
    const { block, shape, start, end } = subject;
    const { bytes } = block;
    this.unusualRows++;
    const gap = shape.gaps.find((at) => start + at < end && bytes[start + at] !== BLANK);
    const limit = start + shape.end;
    const excess = end > limit ? skipBlanks(bytes, limit, end) : undefined;
    if (excess !== undefined && (this.rows.longerThanFormat || bytes[excess] === BANG)) {
      const reason = (text: string): string => `${quote(text)} stands after the last field`;
      problems.warn(
        problems.unread,
        faultAt(subject, excess, end, (text) => ({ code: "LONG_ROW", reason: reason(text) })),
      );
    } else if (excess !== undefined && excess > limit && gap === undefined && !this.firstShifted(subject)) {
      const reason = (text: string): string => `the row runs past its last field, with ${quote(text)}`;
      const hint = advice`to read more columns, give ${option("names")} and ${option("format")}; ${SKIP_HINT}`;
      problems.add(faultAt(subject, excess, end, (text) => ({ code: "LONG_ROW", reason: reason(text), hint })));
    } else if (excess !== undefined || gap !== undefined) {
      this.reportSlip(subject, gap === undefined ? limit : start + gap, problems);
    } else {
      this.examineEnd(subject, problems);
    }
  }

  private examineEnd(subject: Subject, problems: BlockProblems): void {
    const { block, shape, row, start, end } = subject;
    const slot = row * block.linesPerRow + shape.line;
    const length = block.ends[slot] - start;
    const lastAt = shape.numbers.findLastIndex((field) => start + field.start < end);
    const [before, last] = [shape.numbers[lastAt - 1], shape.numbers[lastAt]];
    const absent = shape.numbers.find((field) => field.required && start + field.start >= end && field.end > length);

    if (last && before && this.rows.flush && isInset(subject, last) && isInset(subject, before)) {
      this.reportSlip(subject, end, problems);
      return;
    }
    const isCut =
      last && last.end > length && isInset(subject, last) && this.looksCut(subject, last, absent !== undefined);
    const lost = isCut ? last : absent;
    if (!lost) return;
    if (!this.acceptsShortRows) {
      const reason = isCut
        ? `the row is cut off inside column ${quote(lost.name)}`
        : `the row ends before column ${quote(lost.name)}`;
      const from = Math.min(start + lost.start, start + length);
      problems.add(
        faultAt(subject, from, start + length, () => ({
          code: "SHORT_ROW",
          reason,
          field: lost.name,
          hint: SHORT_ROW_HINT,
        })),
      );
    }
    block.ends[slot] = Math.min(start + lost.start, block.ends[slot]);
  }

  /** A number that stops short of its field's edge is either the start of a longer one, or typed in by hand. */
  private looksCut({ block, row, start, end }: Subject, field: NumberField, isShort: boolean): boolean {
    if (block.endsOpen && row === block.numRows - 1 && (this.rows.flush || this.rowsSeen + row === 0)) return true;
    if (!this.rows.flush) return false;
    const pointAt = byteString(block.bytes, start + field.start, end).indexOf(".");
    const afterPoint = field.end - field.start - pointAt - 1;
    const { syntax, kind, guessed } = field.cell;
    return (
      isShort ||
      guessed ||
      pointAt < 0 ||
      syntax.decimals === 0 ||
      afterPoint === syntax.decimals + (kind === "f" ? 0 : 4)
    );
  }

  /** The first number that has a blank inside, or stops short of its edge where others do not. */
  private firstShifted(subject: Subject): NumberField | undefined {
    const { block, shape, start, end } = subject;
    return shape.numbers.find((field) => {
      const text = byteString(block.bytes, start + field.start, Math.min(start + field.end, end)).trim();
      return (
        (field.cell.syntax.blanks === "refuse" && text.includes(" ")) || (this.rows.flush && isInset(subject, field))
      );
    });
  }

  private reportSlip(subject: Subject, noticedAt: number, problems: BlockProblems): void {
    const { start, end } = subject;
    const isWide = subject.block.bytes.subarray(start, end).some((byte) => byte >= 0xc2);
    const shifted = this.firstShifted(subject);
    const field = shifted && start + shifted.start < noticedAt ? shifted : undefined;
    const [from, to] = field ? [start + field.start, Math.min(start + field.end, end)] : [noticedAt, noticedAt + 1];
    const reason = (text: string): string =>
      field
        ? `the row has slipped sideways: column ${quote(field.name)} holds ${quote(text)}`
        : `the row has slipped sideways, or a value is too wide: ${quote(text)} stands outside every field`;
    problems.addBroken(
      faultAt(subject, from, to, (text) => ({
        code: "SLIPPED_ROW",
        reason: reason(text),
        field: field?.name,
        hint: isWide
          ? advice`if the widths count characters, use ${option("charWidths", true)}; ${SKIP_HINT}`
          : SKIP_HINT,
      })),
    );
  }
}

/** Whether the field has text that stops short of its right edge. */
function isInset({ block: { bytes }, start, end }: Subject, field: NumberField): boolean {
  if (field.end === Infinity) return false;
  const fieldEnd = Math.min(start + field.end, end);
  const edge = start + field.end - 1 - (field.cell.kind === "g" ? GENERAL_PADDING : 0);
  return isBlank(bytes, edge, fieldEnd) && !isBlank(bytes, start + field.start, fieldEnd);
}

function faultAt({ row, shape }: Subject, start: number, end: number, explain: BadBytes["explain"]): BadBytes {
  return { row, line: shape.line, start, end, explain };
}

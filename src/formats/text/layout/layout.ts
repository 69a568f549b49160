import { COLON, SEMICOLON } from "../../../core/bytes/ascii.js";
import type { Column } from "../../../core/column.js";
import type { Diagnostic } from "../../../core/errors.js";
import type { Header, Separator } from "../../../core/header.js";
import type { Missing } from "../../../core/missing.js";
import type { DataKind } from "../../../fortran/format/descriptors.js";
import type { Syntax } from "../../../fortran/numbers/syntax.js";
import type { StatedCount } from "../decode/outline.js";
import type { ThousandsMark } from "./rows/thousands.js";

/** How a column's cells are decoded. */
export interface ColumnCodec {
  kind: DataKind;
  syntax: Syntax;
  /** Whether the type was guessed from the first rows, so that a later row may prove it wrong. */
  guessed: boolean;
  thousands?: ThousandsMark;
  /** Set where the first rows have only whole numbers, and a leading zero among them would have made the column text. */
  mayBeCodes?: boolean;
  missing?: Missing;
  /** Values that a program has clamped to its field: null too, but with a warning. */
  clamps?: number[];
  /** A decimal by which values are multiplied, except those that are `unscaled`. */
  factor?: string;
  unscaled?: number[];
}

/** Bytes `start` to `end` of a record's line. `end` is Infinity for the rest of the line. */
export interface Span {
  line: number;
  start: number;
  end: number;
}

export interface FixedRows {
  kind: "fixed";
  /** One for each column. */
  spans: Span[];
  linesPerRow: number;
  /** Where the format's text ends on each line of a row: after its last field, or a literal that follows. */
  lineEnds: number[];
  /** Skipped bytes that the first rows leave blank, so that anything there means a slip. */
  gaps: { line: number; at: number }[];
  /** Whether numbers reach the right edge of their fields, as they do when Fortran wrote them. */
  flush: boolean;
  /** Whether rows go on past a caller's own format, which then picks what to read. */
  longerThanFormat: boolean;
}

export interface SeparatedRows {
  kind: "separated";
  separator: Separator;
  /** Where values stand under their names: the bytes that each column takes in the first rows. */
  spans?: Span[];
  /** Whether the first whole rows have more than one blank between some values. */
  isPadded?: boolean;
  /** CSV's rules: only double quotes quote, and they keep blanks and line breaks. */
  isCsv?: boolean;
  /** For each column that a program wrote. They show whether the file's last line was cut. */
  numberStyles: (NumberStyle | undefined)[];
}

/** Values that are counted off, wherever lines end: rows that wrap, perhaps in blocks that have values of their own. */
export interface ListedRows {
  kind: "listed";
  separator: Separator;
  /** How many values a row has itself. The block's follow as further columns. */
  own: number;
  /** What opens a block, in turn: so many values, or one line of text. */
  opening: (number | "line")[];
  /** Which of the block's values is its row count. */
  countAt: number;
}

/** Which lines after the header are not rows. */
export interface LineRules {
  /** A line that starts with one of these is a comment. */
  marks: string[];
  /** The same, unless the line has a value for each column. */
  weakMarks?: string[];
  /** The caller's own mark, which may also be indented, or follow separated values. */
  comment?: string;
  /** Header lines that may come again: as they are, and the keys of titles that may have other numbers. */
  repeats?: string[];
  titles?: string[];
  /** A row matches this. */
  match?: { source: string; flags: string };
  /** Set where no-break spaces stand for blanks. */
  hasNoBreakSpaces?: boolean;
  footer?: Footer;
  /** Numbers that a sentence of the header seems to call missing, and that the first rows do not have. */
  calledMissing?: { word: string; line: number }[];
  /** Set where rows start with a date or the like, so that one that starts with "Total" is none. */
  startsWithFigure?: boolean;
  /** Set where semicolons part the cells, and no number so far shows which the decimal mark is. */
  mayPartThousands?: boolean;
}

/** Where the lines start that look like a footer, and how many they are. */
export interface Footer {
  line: number;
  count: number;
}

export interface NumberStyle {
  /** How many characters follow the point; -1 with no point. */
  decimals: number;
  /** Where in the line the values end; 0 if they do not line up. */
  end: number;
}

/** Where each column is and what it holds. Plain data, decided once from the header and the first rows. */
export interface Layout {
  header: Header;
  /** The columns that stand in a row. In a table of blocks, `header.names` has one more before these. */
  columns: Column[];
  cells: ColumnCodec[];
  rows: FixedRows | SeparatedRows | ListedRows;
  lines: LineRules;
  /** Set where spans count characters, and not bytes. */
  inCharacters?: boolean;
  /** How many leading columns every row must reach. */
  required: number;
  /** How many leading columns the file names. */
  named: number;
  /** Where in a row's first line the marker is. */
  markerAt?: number;
  /** How many lines come before the rows. */
  linesBefore: number;
  /** Where the header says how many rows there are. */
  statedRows?: StatedCount;
  diagnostics: Diagnostic[];
}

/** The part of a layout that depends on the kind of rows. */
export interface RowPlan extends Pick<Layout, "columns" | "cells" | "rows" | "required" | "named" | "markerAt"> {
  format?: string;
  markerField?: number;
  tailColumns?: number;
  valueEnds?: number[];
  freeTail: boolean;
  /** Words that these rows use for a missing number. */
  missingTexts?: string[];
  /** Asks for more rows: they differ in length, or a column is still blank. */
  unsettled?: boolean;
}

/** Whether this byte, as a marker or in column 1, comments its row out. */
export function isCommentMark(byte: number): boolean {
  return byte === COLON || byte === SEMICOLON;
}

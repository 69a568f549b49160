/** What passes between a dialect's writer and the text encoder. */

import type { Batch } from "../../../core/batch.js";
import type { Header, Separator } from "../../../core/header.js";
import type { Schema } from "../../../core/schema.js";
import type { ColumnStyle } from "../../../core/style.js";
import type { TextVector } from "../../../core/vector.js";
import type { Writer, WriteTarget } from "../../file-format.js";
import type { OutputOptions, WriteSettings } from "../../write-options.js";
import type { ListedRows } from "../layout/layout.js";
import type { Pairing } from "./pairing.js";
import type { Profile } from "./profile.js";

/** Writes one value of the option `to`, in some dialect. */
export interface DialectWriter extends Pick<Writer, "name" | "extensions" | "takes"> {
  plan(input: Schema, settings: WriteSettings, target: WriteTarget): OutputPlan;
}

export interface OutputPlan {
  /** By their place among the input's columns: those whose values must all be seen before `layout` is asked. */
  profiles?: Map<number, Profile>;
  /** Whether the header says how many rows there are. */
  countsRows?: boolean;
  /** The input's column that holds each row's marker, if one does. */
  markerIndex?: number;
  /** The header under which the batches' own text is read, where a cell that has not changed is to keep it. */
  textHeader?: Header;
  /** `isCopy` is set where the rows were seen first, and none has changed. */
  layout(isCopy: boolean): OutputLayout;
  /** `readBack` gives what a reader makes of some lines above the first rows. */
  header(counts: RowCounts, readBack: (lines: string[]) => Header | undefined): string[];
  /** Where the output needs a column that the input lacks: the input with it, and what adds it to each batch. */
  extended?: { schema: Schema; apply(batch: Batch): Batch };
  /** Is shown each of the input's batches. */
  watch?(batch: Batch): void;
  /** Is shown the rows as they are written, with the output's columns. `isKept` marks those that are as they were. */
  review?(rows: Batch, rowsBefore: number, isKept: Uint8Array | undefined): void;
  /** Is told when the last row has been reviewed. */
  end?(counts: RowCounts): void;
  /** Is shown the first rows as they read back, by a plan that learns only then what kind of file it has written. */
  reviewSample?(rows: Batch, header: Header): void;
}

/** Where each column is written, and by which rules. */
export interface OutputLayout {
  rows: FixedOutput | SeparatedOutput;
  columns: OutputColumn[];
  /** `rows` where the columns and their places are those of the text at hand, and `cells` where only cells can keep it. */
  keeps?: "rows" | "cells";
  /** Set where the columns stand as in the input, so that a commented row can stay as it is. */
  hasInputsFields?: boolean;
  /** Set where other programs split these rows on blanks, although a format lays them out. */
  isSplitOnBlanks?: boolean;
  /** How many leading columns every row has. Nulls after them are left off a row's end. */
  required?: number;
  /** What a row's marker is written as, where that is another character. */
  respelledMarkers?: Record<string, string>;
  encoding?: string;
}

export interface FixedOutput extends Pairing {
  kind: "fixed";
}

export interface SeparatedOutput extends Pick<Header, "freeTail" | "tailSplit" | "unquoted"> {
  kind: "separated";
  separator: Separator;
  /** Set where quotes can hold anything, a line break too. */
  isCsv?: boolean;
  decimalComma?: boolean;
  /** Whether text that a spreadsheet would take for a formula gets an apostrophe. */
  escapesFormulas?: boolean;
  /** Where the later columns open blocks of rows, as in a layout that is read. */
  blocks?: Omit<ListedRows, "kind" | "separator">;
}

export interface OutputColumn extends Pick<OutputOptions, "fill" | "overflow" | "align"> {
  name: string;
  /** Its place among the input's columns. */
  index: number;
  style?: ColumnStyle;
  /** What null is written as. */
  missing?: number | string;
  /** Further numbers that read as null. */
  flags?: number[];
  /** A decimal by which a reader multiplies what is written. */
  factor?: string;
  /** Numbers are rounded to this many digits. */
  mostDigits?: number;
  /** In a field: print all of a value's digits where the width has room, even past the descriptor's decimals. */
  keepsDigits?: boolean;
  /** Set where the values are no longer those of a file, so that no digit of theirs is worth touching a neighbour for. */
  isComputed?: boolean;
  /** Where an `F` field cannot show the missing value, or a value's size, write it with an exponent, as READ allows. */
  spellsNull?: boolean;
  spellsSize?: boolean;
  /** Whether asterisks for a null are an error, since the file is for a program that stops at them. */
  refusesNull?: boolean;
  /** Set where the file has only numbers in this place. */
  refusesText?: boolean;
}

export interface RowCounts {
  live: number;
  commented: number;
}

/** Some rows, each with its line feed. The bytes are borrowed. */
export interface Lines {
  bytes: Uint8Array;
  count: number;
  endOf(line: number): number;
}

/** Lays out rows of one kind. Its batches have the output's columns. */
export interface RowEncoder {
  /** Where in a row the marker stands, if rows have a field for it. */
  markerAt: number | undefined;
  encode(batch: Batch, rowsBefore: number, kept: KeptText | undefined): Iterable<Lines>;
  /** What has been held back. */
  end?(): Uint8Array;
}

export interface KeptText {
  text: TextVector;
  /** For each written column, a byte a row that is set where the cell must be written anew. Undefined where none is. */
  changed: (Uint8Array | undefined)[];
  /** A byte a row: 1 where no cell has changed. */
  isKept: Uint8Array;
  /** A byte a row: 1 where the text is no sound row, so that nothing of it can be kept. */
  isLost: Uint8Array;
  /** For each written column: whether the text has no cell for it. */
  isAdded: boolean[];
  /** Where in its row a written column's cell starts and ends; -1 where the row has none. */
  startOf(row: number, column: number): number;
  endOf(row: number, column: number): number;
}

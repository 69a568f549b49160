import type { TextVector, Vector } from "./vector.js";

/** For fortable's writer: a commented-out line, kept so that a fixed-width copy can put it back. */
export interface CommentLine {
  /** The row that it comes before or, with `isRow`, the row that was read from it. */
  row: number;
  /** Whether the line was read as a row too, as with the option `markers`. */
  isRow: boolean;
  /** Set for any other line that is no row, such as a blank one. Only a batch that has its `text` has these. */
  isOther?: true;
  /** The line, without its line end. */
  bytes: Uint8Array;
}

/** A run of rows held as columns: the only thing that passes between a reader and a writer. */
export interface Batch {
  /** How many rows it has. */
  numRows: number;
  /** A vector for each column. A vector may be longer than `numRows`. */
  vectors: Vector[];
  /** Each row's line, where the rows came from text. */
  lines?: Float64Array;
  /** For fortable's writer: each row's marker byte, where some row has one. */
  markers?: Uint8Array;
  /** For fortable's writer: the lines among these rows that are no live rows. */
  comments?: CommentLine[];
  /** For fortable's writer: each row as its file has it, with a line feed. A writer keeps the bytes of a cell that still reads as its value. */
  text?: TextVector;
  /** @internal Of concatenated files: the one that these rows come from. */
  origin?: { source: string; entries: Record<string, string>; isTold?: boolean };
  /** For fortable's writer: set where a sort has put these rows in another order than their file's. */
  isMoved?: true;
}

export function countRows(batches: readonly Batch[]): number {
  return batches.reduce((count, { numRows }) => count + numRows, 0);
}

export function firstRows(batch: Batch, numRows: number): Batch {
  if (numRows >= batch.numRows) return batch;
  return { ...batch, numRows, comments: batch.comments?.filter(({ row }) => row < numRows) };
}

export function withVectors(batch: Batch, indexes: readonly number[]): Batch {
  return { ...batch, vectors: indexes.map((index) => batch.vectors[index]) };
}

/** Roughly how many bytes a batch takes. */
export function sizeOfBatch({ vectors, text }: Batch): number {
  return vectors.reduce((sum, { values }) => sum + values.byteLength + 256, text?.values.length ?? 0);
}

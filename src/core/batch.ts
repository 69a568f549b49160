import type { Vector } from "./vector.js";

/** A commented-out line, kept so that a fixed-width copy can put it back. */
export interface CommentLine {
  /** The row that it comes before or, with `isRow`, the row that was read from it. */
  row: number;
  isRow: boolean;
  bytes: Uint8Array;
}

/** A run of rows held as columns: the only thing that passes between a reader and a writer. */
export interface Batch {
  numRows: number;
  /** One for each column. A vector may be longer than `numRows`. */
  vectors: Vector[];
  /** Each row's line, where the rows came from text. */
  lines?: Float64Array;
  /** Each row's marker byte, where some row has one. */
  markers?: Uint8Array;
  comments?: CommentLine[];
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

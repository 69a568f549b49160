import type { Warning } from "../errors.js";
import { vectorFromValues } from "./build.js";
import type { Column } from "./column.js";
import type { Header } from "./header.js";
import { storageOf, type Vector, valuesOf } from "./vector.js";

/** A commented-out line, kept so that a fixed-width copy can put it back. */
export interface Comment {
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
  comments?: Comment[];
}

/** What is known of a table before its rows. */
export interface Heading {
  header: Header | undefined;
  columns: Column[];
}

/** A table that is read once, a batch at a time. */
export interface BatchStream extends Heading {
  readonly warnings: Warning[];
  batches(): AsyncGenerator<Batch, void>;
  /** Lets go of the source. Reading to the end, or leaving the loop, does the same. */
  close(): Promise<void>;
}

export function countRows(batches: readonly Batch[]): number {
  return batches.reduce((count, { numRows }) => count + numRows, 0);
}

export function firstRows(batch: Batch, numRows: number): Batch {
  if (numRows >= batch.numRows) return batch;
  return { ...batch, numRows, comments: batch.comments?.filter(({ row }) => row < numRows) };
}

export function filterRows(batch: Batch, keep: (row: number) => boolean): Batch {
  const keptBefore = new Int32Array(batch.numRows + 1);
  for (let row = 0; row < batch.numRows; row++) keptBefore[row + 1] = keptBefore[row] + Number(keep(row));
  const kept = (_: unknown, row: number): boolean => keptBefore[row + 1] > keptBefore[row];
  return {
    numRows: keptBefore[batch.numRows],
    vectors: batch.vectors.map((vector) =>
      vectorFromValues({ name: "", ...storageOf(vector) }, valuesOf(vector, batch.numRows).filter(kept)),
    ),
    lines: batch.lines?.filter(kept),
    markers: batch.markers?.filter(kept),
    comments: batch.comments?.map((comment) => ({ ...comment, row: keptBefore[comment.row] })),
  };
}

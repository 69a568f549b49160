/** Which lines hold what, for a caller that edits the file itself. Lines count from 1. */

/** Where in its line a number of rows is stated. */
export interface StatedCount {
  line: number;
  start: number;
  end: number;
  rows: number;
}

export interface Outline {
  /** A block starts, and lasts until the next. */
  block(line: number): void;
  /** The count of the block that has started, or else of the file. */
  count(count: StatedCount): void;
  row(first: number, last: number): void;
  /** A commented-out row. If such rows are read, `row` follows. */
  comment(line: number): void;
}

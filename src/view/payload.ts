/** What the command puts in a page. */

import type { ReadOptions } from "../browser.js";

/** Past this many values, a page would be too large to mail and too slow to open. */
export const MOST_VALUES = 10_000_000;
export const TOO_LARGE = "a page holds at most 10,000,000 values, and this table has more";
export const TOO_LARGE_HINT = "pick fewer with --columns and --where";

export const MOST_SERIES = 6;

/** Bytes are gzipped, and in base 64. */
export interface Payload {
  name: string;
  /** As plain data, with a `layout` as its text. */
  options: ReadOptions;
  layoutPath?: string;
  /** The columns that the chart opens on. */
  chart?: { x?: string; y?: string[] };
  /** The file itself; beside a `table`, only the first lines of a text file. */
  file?: string;
  /** Parquet, where the table is a join, or part of a file, or from a very large one. */
  table?: string;
  /** The table's own columns, where it has a time that was added for the chart. */
  names?: string[];
  /** What the command was warned of as it read that table. */
  warnings?: string[];
}

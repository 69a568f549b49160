/** What the command puts in a page. */

import type { JoinOptions, Warning } from "../browser.js";
import type { ChartOptions } from "../chart/request.js";

/** Past this many values, a page would be too large to mail and too slow to open. */
export const MOST_VALUES = 10_000_000;
export const TOO_LARGE = "a page holds at most 10,000,000 values, and this table has more";
export const TOO_LARGE_HINT = "pick fewer with --columns and --where";

/** What the chart opens on, and what Save PNG gives it. */
export interface PageChart extends ChartOptions {
  title?: string;
  size?: string;
}

/** Bytes are gzipped, and in base 64. */
export interface Payload {
  name: string;
  /** The files as the command was given them, so that the page's own command finds them. */
  inputs: string[];
  /** As plain data, with a `layout` as its text. */
  options: JoinOptions;
  layoutPath?: string;
  chart: PageChart;
  /** The file itself; beside a `table`, only the first lines of a text file. */
  file?: string;
  /** Parquet, where the table is a join, or part of a file, or from a very large one. */
  table?: string;
  /** The table's own columns, where it has a time that was added for the chart. */
  names?: string[];
  /** As doubles, each row's number in its file, where some rows were left out. */
  rowNumbers?: string;
  /** What the command was warned of as it read that table. */
  warnings?: Warning[];
}

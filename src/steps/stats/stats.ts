/** A table's statistics, column by column. */

import type { ColumnType } from "../../core/column.js";
import type { BatchStream } from "../../core/source.js";
import type { TimeSpan } from "../time/span.js";
import { Summary } from "./summary.js";

/** `count` leaves out nulls, and the figures leave out NaN. A figure that a column cannot have is null. */
export interface ColumnSummary {
  /** The column's name. */
  name: string;
  /** What the column holds. */
  type: ColumnType;
  /** How many values are not null. */
  count: number;
  /** How many values are null. */
  nulls: number;
  /** The least value. */
  min: number | bigint | null;
  /** The greatest value. */
  max: number | bigint | null;
  /** The mean of the values. */
  mean: number | null;
  /** The standard deviation of the sample, dividing by n − 1. */
  std: number | null;
  /** A minimum or maximum that looks like a fill value that no one has declared. */
  suspectedFill?: number;
}

/** A table's statistics, as `summarize` gives them. */
export interface TableSummary {
  /** How many rows the table has. */
  numRows: number;
  /** The figures of each column, in order. */
  columns: ColumnSummary[];
  /** The first and the last time, where a time was asked for. */
  time?: TimeSpan;
}

/** `trendOf` gives the means of up to `length` equal stretches of a column. */
export async function summarizeStream(
  stream: BatchStream,
): Promise<TableSummary & { trendOf(index: number, length: number): number[] }> {
  const summaries = stream.columns.map(() => new Summary());
  let numRows = 0;
  for await (const batch of stream.batches({ borrow: true })) {
    for (const [index, vector] of batch.vectors.entries()) summaries[index].add(vector, batch.numRows);
    numRows += batch.numRows;
  }
  const columns = stream.columns.map(({ name, type }, index): ColumnSummary => {
    const {
      count,
      nulls,
      min = null,
      max = null,
      mean = null,
      deviation: std = null,
      suspectedFill,
    } = summaries[index];
    const [least, most] = [min, max].map((value) =>
      typeof value === "bigint" && Number.isSafeInteger(Number(value)) ? Number(value) : value,
    );
    return {
      name,
      type,
      count,
      nulls,
      min: least,
      max: most,
      mean,
      std,
      ...(suspectedFill !== undefined && { suspectedFill }),
    };
  });
  return { numRows, columns, trendOf: (index, length) => summaries[index].trend(length) };
}

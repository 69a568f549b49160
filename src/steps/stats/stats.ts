import type { Batch } from "../../core/batch.js";
import { type Column, type ColumnType, indexesOf, namesOf, type Value } from "../../core/column.js";
import type { OptionSpecs } from "../../core/options.js";
import type { BatchStream } from "../../core/source.js";
import { matchesPattern, type SelectOptions } from "../select.js";
import type { TimeSpan } from "../time/span.js";
import { Groups } from "./groups.js";
import { Summary } from "./summary.js";

/** A table's statistics, column by column. */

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

/** The statistics of the rows that agree in the columns of `by`. */
export interface GroupSummary {
  /** The group's value in each of those columns. */
  key: Value[];
  /** How many rows it has. */
  numRows: number;
  /** The figures of each other column, in order. */
  columns: ColumnSummary[];
}

/** A table's statistics, as `summarize` gives them. */
export interface TableSummary {
  /** How many rows the table has. */
  numRows: number;
  /** The figures of each column, in order. */
  columns: ColumnSummary[];
  /** With `by`: the same for each group, in the order of their keys. */
  groups?: GroupSummary[];
  /** The first and the last time, where a time was asked for. */
  time?: TimeSpan;
}

/** The option of `summarize` beside those for reading. */
export interface SummaryOptions {
  /** Also gives figures for each group of rows that agree in these columns. */
  by?: string | readonly string[];
}

export const SUMMARY_OPTIONS: OptionSpecs<SummaryOptions> = {
  by: { kind: "names", value: "a,b", help: "give figures for each group of rows that agree in these" },
};

/** The columns of `by` are read whichever others are picked. */
export function withGroupColumns<Options extends SummaryOptions & SelectOptions>(options: Options): Options {
  const { columns, by = [] } = options;
  const isPicked = (name: string): boolean => columns?.some((pattern) => matchesPattern(pattern, name)) === true;
  return columns ? { ...options, columns: [...[by].flat().filter((name) => !isPicked(name)), ...columns] } : options;
}

class Tally {
  numRows = 0;
  readonly summaries: Summary[];

  constructor(private readonly columns: readonly Column[]) {
    this.summaries = columns.map(() => new Summary());
  }

  add({ vectors, numRows }: Batch): void {
    for (const [index, vector] of vectors.entries()) this.summaries[index].add(vector, numRows);
    this.numRows += numRows;
  }

  get figures(): ColumnSummary[] {
    return this.columns.map(({ name, type }, index): ColumnSummary => {
      const {
        count,
        nulls,
        min = null,
        max = null,
        mean = null,
        deviation: std = null,
        suspectedFill,
      } = this.summaries[index];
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
  }
}

/** `trendOf` gives the means of up to `length` equal stretches of a column. */
export async function summarizeStream(
  stream: BatchStream,
  { by = [] }: SummaryOptions = {},
): Promise<TableSummary & { trendOf(index: number, length: number): number[] }> {
  const places = indexesOf([by].flat(), namesOf(stream.columns));
  const all = new Tally(stream.columns);
  const parts = places.length > 0 ? new Groups(places, () => new Tally(stream.columns)) : undefined;
  for await (const batch of stream.batches({ borrow: true })) {
    all.add(batch);
    for (const [tally, rows] of parts?.split(batch) ?? []) tally.add(rows);
  }
  const groups = parts?.list.map(({ key, state: { numRows, figures } }) => ({
    key,
    numRows,
    columns: figures.filter((_, index) => !places.includes(index)),
  }));
  return {
    numRows: all.numRows,
    columns: all.figures,
    ...(groups && { groups }),
    trendOf: (index, length) => all.summaries[index].trend(length),
  };
}

/** The options of the functions that take whole tables. The command's flags come from these too. */

import type { AnyTable } from "../api/open.js";
import { CONCAT_OPTIONS } from "../api/options.js";
import type { OptionSpec, OptionSpecs } from "../core/options.js";
import type { InputOptions } from "../formats/read-options.js";

/** The options of `sortTable`. */
export interface SortOptions extends InputOptions {
  /** The columns to sort by. `time` need not be one of the table's. Rows that tie keep their order, and nulls come last. */
  by?: string | readonly string[];
  /** Puts the largest first. */
  descending?: boolean;
  /** Of the rows that agree in these columns, keeps the one that comes first. Rows with a null there all stay. */
  unique?: string | readonly string[];
  /** Adds a column of this name, with each row's file. */
  sourceColumn?: string;
}

export const SORT_OPTIONS: OptionSpecs<Omit<SortOptions, keyof InputOptions>> = {
  by: { kind: "names", value: "a,b", help: "the columns to sort by, or time" },
  descending: { kind: "on", help: "the largest first" },
  unique: { kind: "names", value: "a,b", help: "keep the first of the rows that agree in these" },
  ...CONCAT_OPTIONS,
};

/** The options of `mergeTables`. */
export interface MergeOptions extends InputOptions {
  /** The columns in which rows must agree. `a=b` pairs the first table's `a` with the second's `b`. */
  on?: string | readonly string[];
  /** Takes the row of the second table that is nearest in time, if it is within this much, such as `10min`. In a tie, the earlier. With `along`, a number. */
  nearest?: string | number;
  /** Gives the second table's values at the first one's rows, linear between the two neighbours. It never extrapolates. */
  interpolate?: boolean;
  /** The column that `nearest` or `interpolate` goes along, in place of the time. `z=Height` where the second table has another name. */
  along?: string;
  /** With `interpolate`: gives null between neighbours that are further apart than this, such as `30min`. */
  maxGap?: string | number;
  /** With `interpolate`: the columns whose logarithm is interpolated. */
  log?: string | readonly string[];
  /** With `interpolate`: columns that are directions in degrees, where their file does not say so. */
  direction?: string | readonly string[];
  /** Drops the first table's rows that have no match. */
  inner?: boolean;
  /** Keeps the rows of the result for which this condition holds. */
  having?: string;
  /** Read options for the first table alone. */
  aOptions?: InputOptions;
  /** Read options for the second table alone. */
  bOptions?: InputOptions;
}

const DIRECTION: OptionSpec = { kind: "names", value: "a,b", help: "columns that are directions in degrees" };

export const MERGE_OPTIONS: OptionSpecs<Omit<MergeOptions, keyof InputOptions>> = {
  on: { kind: "names", value: "a,b", help: "the columns in which rows must agree; x=y where b has another name" },
  nearest: { kind: "other", value: "time", help: "take b's row that is nearest in time, within this much" },
  interpolate: { kind: "on", help: "give b's values at a's rows, linear between the neighbours" },
  along: {
    kind: "text",
    value: "name",
    help: "go along this number, and not the time; z=Height where b has another name",
  },
  maxGap: { kind: "other", value: "time", help: "interpolate across no longer gap than this" },
  log: { kind: "names", value: "a,b", help: "interpolate the logarithm of these" },
  direction: DIRECTION,
  inner: { kind: "on", help: "drop a's rows that have no match" },
  having: { kind: "text", value: "condition", help: "keep the rows of the result for which it holds" },
  aOptions: { kind: "options", value: "flags", help: "read flags for a alone" },
  bOptions: { kind: "options", value: "flags", help: "read flags for b alone: '--time-zone -06:00 --missing 999'" },
};

/** The options of `resampleTable`. */
export interface ResampleOptions extends InputOptions {
  /** The period: `10min`, `1h`, `1d`, `1w`, `1mo` or `1y`. */
  every: string;
  /** Figures in place of the mean: `mean`, `median`, `std`, `sem`, `min`, `max`, `sum`, `count`, or a percentile such as `p25`. Each column is then `NAME_median` and so on. */
  stat?: string | readonly string[];
  /** Weighs the mean of `NAME` by 1 / `NAME_error`², where the table has such a column. */
  weighted?: boolean;
  /** Keeps rows apart that differ in these columns. */
  by?: string | readonly string[];
  /** Moves the start of each period, as `6h` moves a day's from midnight UTC. */
  offset?: string;
  /** Gives null for a figure that comes from fewer values than this. */
  minCount?: number;
  /** Cuts the periods by this zone's clocks, such as `Europe/Berlin`. The times that are given stay UTC. */
  periodZone?: string;
  /** `right` puts a row that lies on a boundary into the period before, as suits totals that are stamped at their end. */
  closed?: "left" | "right";
  /** Columns that are directions in degrees, where their file does not say so. */
  direction?: string | readonly string[];
  /** Adds a column of this name with each row's file, for `by`. */
  sourceColumn?: string;
}

export const RESAMPLE_OPTIONS: OptionSpecs<Omit<ResampleOptions, keyof InputOptions>> = {
  every: { kind: "text", isRequired: true, value: "period", help: "10min, 1h, 1d, 1w, 1mo, 1y…" },
  stat: {
    kind: "names",
    value: "a,b",
    help: "in place of the mean: mean, median, std, sem, min, max, sum, count, p25…",
  },
  weighted: { kind: "on", help: "weigh the mean of NAME by 1 / NAME_error squared" },
  by: { kind: "names", value: "a,b", help: "keep rows apart that differ in these columns" },
  offset: { kind: "text", value: "time", help: "start each period this much later, such as 6h" },
  minCount: { kind: "count", value: "n", help: "give null for a figure from fewer values" },
  periodZone: { kind: "text", value: "zone", help: "cut the periods by this zone's clocks: Europe/Berlin" },
  closed: {
    kind: "text",
    value: "side",
    choices: ["left", "right"],
    help: "right for totals that are stamped at their end",
  },
  direction: DIRECTION,
  ...CONCAT_OPTIONS,
};

/** The read options apply to each table that the query reads. */
export interface SqlOptions extends InputOptions {
  /** Tables that the query names, beside files: sources, tables or readers. */
  tables?: Readonly<Record<string, AnyTable | readonly AnyTable[]>>;
}

export const SQL_OPTIONS: OptionSpecs<Omit<SqlOptions, keyof InputOptions>> = { tables: { kind: "other" } };

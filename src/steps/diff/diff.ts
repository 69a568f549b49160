/** Compares two tables by value. */

import type { Value } from "../../core/column.js";
import { indexesOf, namesOf, roleOf } from "../../core/column.js";
import { nextUnlike } from "../../core/compare.js";
import { placed } from "../../core/errors.js";
import { entriesThatDiffer } from "../../core/header-difference.js";
import type { BatchStream, TableSource } from "../../core/source.js";
import { sameForEachTime } from "../../core/time.js";
import { valueAt } from "../../core/vector.js";
import { type WarningOptions, Warnings } from "../../core/warnings.js";
import { clashingUnits, type PlacedIn, unitClash, unitOf } from "../units.js";
import type { Side } from "./pair-rows.js";
import { pairRows } from "./pair-rows.js";

/** The options of `diffTables`. */
export interface DiffOptions {
  /** Numbers agree if they differ by at most `atol` plus `rtol` times b's value. */
  rtol?: number;
  /** The difference that is allowed whatever the size of the values. */
  atol?: number;
  /** Pair rows by this column, not in turn. */
  key?: string;
  /** Tables whose headers differ in an entry are not equal. */
  headers?: boolean;
}

/** How one column differs between two tables. */
export interface ColumnDifference {
  /** The column's name. */
  name: string;
  /** In how many rows it differs. */
  count: number;
  /** The largest difference; NaN where the values are not both numbers. */
  largest: number;
  /** That row's key, or its number from 1, and its two values. */
  at: Value;
  /** The first table's value in that row. */
  a: Value;
  /** The second table's value in that row. */
  b: Value;
}

/** What one table has and the other lacks. Of the rows, the first ten keys or numbers are given. */
export interface Surplus {
  /** The names of such columns. */
  columns: string[];
  /** How many such rows there are. */
  numRows: number;
  /** The keys or numbers of the first ten such rows. */
  rows: Value[];
}

/** How two tables differ. */
export interface TableDiff {
  /** Whether nothing differs. */
  equal: boolean;
  /** How many rows and columns were compared. */
  numRows: number;
  /** How many columns were compared. */
  numColumns: number;
  /** What only the first table has. */
  onlyInA: Surplus;
  /** What only the second table has. */
  onlyInB: Surplus;
  /** The columns that both tables have, and in which they differ. */
  differences: ColumnDifference[];
  /** The columns whose units differ, if any do. Such tables are not equal, whatever their values. */
  units?: { name: string; a: string; b: string }[];
  /** The entries in which the headers differ, where both have entries. Null is for one that a header lacks. */
  entries?: { key: string; a: string | null; b: string | null }[];
}

const LISTED = 10;

export async function diffStreams(
  streams: (BatchStream & Pick<TableSource, "log">)[],
  options: DiffOptions & WarningOptions,
): Promise<TableDiff> {
  const { key } = options;
  const names = streams.map(({ columns }) => namesOf(columns));
  // A time that netCDF output added makes no difference to the original.
  const owned = streams.map(({ columns }) => namesOf(columns.filter(({ isAdded }) => !isAdded)));
  const keys = key === undefined ? undefined : streams.map(({ log }, side) => keyIndex(key, names[side], log.source));
  const shared = names[0].flatMap((name, index) =>
    names[1].includes(name) ? [{ name, places: [index, names[1].indexOf(name)] }] : [],
  );
  const placedIn = (side: number, places: number[]): PlacedIn => ({
    column: streams[side].columns[places[side]],
    header: streams[side].header,
  });
  const clashes = shared
    .map(({ places }) => clashingUnits(placedIn(0, places), placedIn(1, places)))
    .filter((pair) => pair !== undefined);
  const [aSource = "a", bSource = "b"] = streams.map(({ log }) => log.source);
  const log = new Warnings(undefined, options);
  log.report(clashes.map(([a, b]) => unitClash(a, aSource, b, bSource)));
  log.failIfStrict();
  log.tell();
  const units = clashes.map(([a, b]) => ({ name: a.name, a: unitOf(a), b: unitOf(b) }));
  const times = new Set(
    namesOf(streams.flatMap(({ columns }) => columns.filter((column) => roleOf(column) === "time"))),
  );
  const found = new Map<string, ColumnDifference>();
  const surplus = owned.map(
    (own, side): Surplus => ({ columns: own.filter((name) => !names[1 - side].includes(name)), numRows: 0, rows: [] }),
  );
  const labelOf = (side: number, { vectors, row, number }: Side, ahead: number): Value =>
    keys ? valueAt(vectors[keys[side]], row + ahead) : number + ahead;
  let numRows = 0;

  await pairRows(streams, keys, {
    onRun(a, b, count): void {
      numRows += count;
      for (const { name, places } of shared) {
        const [left, right] = [a.vectors[places[0]], b.vectors[places[1]]];
        for (
          let at = nextUnlike(left, a.row, right, b.row, 0, count);
          at < count;
          at = nextUnlike(left, a.row, right, b.row, at + 1, count)
        ) {
          const values = { a: valueAt(left, a.row + at), b: valueAt(right, b.row + at) };
          const isSameTime = times.has(name) && sameForEachTime(String(values.a)) === sameForEachTime(String(values.b));
          const largest = isSameTime ? undefined : differenceOf(values.a, values.b, options);
          if (largest === undefined) continue;
          const worst = found.get(name);
          const isWorse = !worst || largest > worst.largest || (Number.isNaN(worst.largest) && largest >= 0);
          if (isWorse)
            found.set(name, { name, count: (worst?.count ?? 0) + 1, largest, at: labelOf(0, a, at), ...values });
          else worst.count++;
        }
      }
    },
    onSingle(side, row): void {
      if (++surplus[side].numRows <= LISTED) surplus[side].rows.push(labelOf(side, row, 0));
    },
  });
  const differences = shared.flatMap(({ name }) => found.get(name) ?? []);
  const [own, other] = streams.map(({ header }) => header);
  const areComparable =
    options.headers || [own, other].every((header) => Object.keys(header?.entries ?? {}).length > 0);
  const entries = (areComparable ? entriesThatDiffer(own, other) : []).map((key) => ({
    key,
    a: own?.entries[key] ?? null,
    b: other?.entries[key] ?? null,
  }));
  const equal =
    differences.length + units.length + (options.headers ? entries.length : 0) === 0 &&
    surplus.every(({ columns, numRows }) => columns.length + numRows === 0);
  return {
    equal,
    numRows,
    numColumns: shared.length,
    onlyInA: surplus[0],
    onlyInB: surplus[1],
    differences,
    ...(units.length > 0 && { units }),
    ...(entries.length > 0 && { entries }),
  };
}

function keyIndex(key: string, names: string[], source: string | undefined): number {
  try {
    return indexesOf([key], names)[0];
  } catch (error) {
    throw placed(error, { source });
  }
}

/** Undefined where the two agree: numbers do within `atol + rtol × |b|`. */
function differenceOf(a: Value, b: Value, { rtol = 0, atol = 0 }: DiffOptions): number | undefined {
  // Neither fixed-width text nor CSV can tell null text from empty text.
  if (a === b || Object.is(a, b) || (a ?? "") === (b ?? "")) return undefined;
  const isNumber = (value: Value): value is number | bigint => typeof value === "number" || typeof value === "bigint";
  if (!isNumber(a) || !isNumber(b)) return Number.NaN;
  const areWhole = [a, b].every((value) => typeof value === "bigint" || Number.isInteger(value));
  const size = Math.abs(areWhole ? Number(BigInt(a) - BigInt(b)) : Number(a) - Number(b));
  return size < Infinity && size <= atol + rtol * Math.abs(Number(b)) ? undefined : size;
}

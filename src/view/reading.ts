/** A table that has been read, and the rows of it that a query gives. */

import type { JoinOptions, Table, Warning } from "../browser.js";
import { concatTables, openTable, readTable, writeTable } from "../browser.js";
import { Rows } from "../chart/rows.js";
import type { TimeNeed } from "../chart/time.js";
import { readWhole } from "../chart/whole.js";
import { type Edits, nameSetBy, type PageQuery } from "./command.js";
import { MOST_VALUES, TOO_LARGE, TOO_LARGE_HINT } from "./payload.js";

/** A smaller file cannot hold too many values, unless it is packed far better than tables are. */
const SURELY_SMALL = 2 ** 20;

/** The table as the command would give it, perhaps with a time for the chart. */
export interface Held {
  table: Table;
  /** Its columns without that time. */
  names: readonly string[];
  /** Each row's number in its file, where some were left out. */
  rowNumbers: Float64Array | undefined;
  /** What the command was warned of as it read the table. */
  told: readonly Warning[];
}

/** What the chart and the grid show. */
export interface Shown {
  rows: Rows;

  edits: Edits;
  warnings: Warning[];
}

export class Reading {
  private constructor(
    readonly held: Held,
    readonly all: Shown,
    private readonly time: TimeNeed,
  ) {}

  static async of(held: Held, time: TimeNeed): Promise<Reading> {
    return new Reading(held, await shownOf(held, { set: [], where: undefined }, time), time);
  }

  /** All that reading has met with. The page looks for a time once more, and may meet the same again. */
  get warnings(): Warning[] {
    const known = [...this.held.told, ...this.held.table.warnings];
    return [...known, ...notAmong(known, this.all.warnings)];
  }

  /** The warnings are those that the query adds. */
  async query(typed: PageQuery): Promise<Shown> {
    if (typed.where === undefined && typed.set.length === 0) return { ...this.all, warnings: [] };
    // The chart keeps a row whose date is impossible, and so must a query that names the time.
    const { warnings } = this;
    const hasBadTimes = warnings.some(({ code, field }) => code === "CELLS_NULLED" && field === "time");
    const query: PageQuery = hasBadTimes && namesTime(typed) ? { ...typed, onError: "null" } : typed;
    const shown = await shownOf(this.held, query, this.time);
    return { ...shown, warnings: notAmong(warnings, shown.warnings) };
  }

  async csv({ set, where, onError, added }: Edits, { escapeFormulas }: JoinOptions): Promise<Blob> {
    const { table, names } = this.held;
    const parts: Uint8Array<ArrayBuffer>[] = [];
    const hasOthers = names.length < table.columns.length;
    const columns = hasOthers ? [...names, ...added] : undefined;
    const rows = await concatTables([table], { set, where, onError, columns });
    const destination = new WritableStream({ write: (chunk) => void parts.push(chunk as Uint8Array<ArrayBuffer>) });
    await writeTable(destination, rows, { to: "csv", escapeFormulas });
    return new Blob(parts, { type: "text/csv" });
  }
}

function notAmong(known: readonly Warning[], warnings: readonly Warning[]): Warning[] {
  const reasons = known.map(({ places }) => places[0].message);
  return warnings.filter(({ places }) => !reasons.includes(places[0].message));
}

function namesTime({ set, where = "" }: PageQuery): boolean {
  return [...set, where].some((text) => /\btime\b/.test(text));
}

async function shownOf(held: Held, query: PageQuery, time: TimeNeed): Promise<Shown> {
  const { table, names, rowNumbers } = await readWhole([held.table], { ...query, hintsAs: "flags" }, { time });
  const inFile = rowNumbers?.map((amongHeld) => held.rowNumbers?.[amongHeld - 1] ?? amongHeld) ?? held.rowNumbers;
  const assigned = query.set.map(nameSetBy);
  const added = names.filter((name) => assigned.includes(name) && !held.names.includes(name));
  const needsTime = namesTime(query) && ![...held.names, ...added].includes("time");
  const rows = new Rows(table.columns, table.batches, inFile);
  return { rows, edits: { ...query, added, needsTime }, warnings: table.warnings };
}

/** Several files are concatenated. */
export async function heldOf(files: readonly File[], options: JoinOptions, time: TimeNeed): Promise<Held> {
  if (files.reduce((bytes, { size }) => bytes + size, 0) > SURELY_SMALL) await refuseLarge(files, options);
  const isPlain = files.length === 1 && options.sourceColumn === undefined && options.where === undefined;
  if (!isPlain) return { ...(await readWhole(files, options, { time, keepsColumns: true })), told: [] };
  const table = await readTable(files[0], options);
  return { table, names: table.columns.map(({ name }) => name), rowNumbers: undefined, told: [] };
}

async function refuseLarge(files: readonly File[], { sourceColumn: _, ...options }: JoinOptions): Promise<void> {
  const reader = await (files.length === 1 ? openTable(files[0], options) : concatTables(files, options));
  let values = 0;
  for await (const { numRows } of reader.batches()) {
    values += numRows * reader.columns.length;
    if (values > MOST_VALUES) throw new Error(`${TOO_LARGE}; open it with fortable view, and ${TOO_LARGE_HINT}`);
  }
}

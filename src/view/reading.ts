/** A file that has been read, and the rows of it that a condition keeps. */

import type { ReadOptions, Table } from "../browser.js";
import { joinTables, openTable, readTable, writeTable } from "../browser.js";
import { Rows } from "../chart/rows.js";
import { MOST_VALUES, TOO_LARGE, TOO_LARGE_HINT } from "./payload.js";

/** A smaller file cannot hold too many values, unless it is packed far better than tables are. */
const SURELY_SMALL = 2 ** 20;

export interface PageQuery {
  set: string[];
  where: string | undefined;
}

export class Reading {
  private constructor(
    readonly table: Table,
    readonly all: Rows,
    /** What adds a time for the chart, if anything can. */
    private readonly timing: ReadOptions,
    private readonly names: string[] | undefined,
  ) {}

  /** `names` are the columns that a saved CSV has. */
  static async of(file: Blob, options: ReadOptions, names?: string[]): Promise<Reading> {
    if (file.size > SURELY_SMALL && !names) await refuseLarge(file, options);
    const table = await readTable(file, options);
    // Text that is only called `time` must not be made null.
    const timing: ReadOptions = {
      time: true,
      onError: table.columns.some(({ name }) => name === "time") ? "fail" : "null",
    };
    try {
      const timed = await joinTables([table], timing);
      const rows = await Rows.of(timed);
      if (!timed.warnings.some(({ code }) => code === "TIME_DOUBT")) return new Reading(table, rows, timing, names);
    } catch {
      // A table without a time is drawn by its row numbers.
    }
    return new Reading(table, new Rows(table.columns, table.batches), {}, names);
  }

  get width(): number {
    return (this.names ?? this.table.columns).length;
  }

  async rows(query: PageQuery): Promise<Rows> {
    return query.where === undefined && query.set.length === 0
      ? this.all
      : Rows.of(await joinTables([this.table], { ...this.timing, ...query }));
  }

  /** `added` are the columns that the query makes. */
  async csv(query: PageQuery, added: readonly string[], { escapeFormulas }: ReadOptions): Promise<Blob> {
    const parts: Uint8Array<ArrayBuffer>[] = [];
    const rows = await joinTables([this.table], {
      ...query,
      onError: this.timing.onError,
      columns: this.names && [...this.names, ...added],
    });
    await writeTable(
      new WritableStream({ write: (chunk) => void parts.push(chunk as Uint8Array<ArrayBuffer>) }),
      rows,
      { to: "csv", escapeFormulas },
    );
    return new Blob(parts, { type: "text/csv" });
  }
}

async function refuseLarge(file: Blob, options: ReadOptions): Promise<void> {
  const reader = await openTable(file, options);
  let values = 0;
  for await (const { numRows } of reader.batches()) {
    values += numRows * reader.columns.length;
    if (values > MOST_VALUES) throw new Error(`${TOO_LARGE}; open it with fortable view, and ${TOO_LARGE_HINT}`);
  }
}

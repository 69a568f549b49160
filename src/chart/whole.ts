/** A table with all its columns, as the page shows it. */

import type { AnyTable } from "../api/open.js";
import type { TableStream } from "../api/stream.js";
import { tableOf } from "../api/table.js";
import type { Batch } from "../core/batch.js";
import { namesOf } from "../core/column.js";
import type { Table } from "../core/table.js";
import type { StepMaker } from "../steps/steps.js";
import { type ChartSettings, type Opening, openForChart } from "./open.js";

/** Follows a query, to tell afterwards what it has kept. */
export class Kept {
  /** The columns that `convert` would give, which leaves out a time that is only the chart's. */
  names: string[] = [];
  private readonly numbers: number[] = [];
  private seen = 0;

  readonly step: StepMaker = (schema) => {
    this.names = namesOf(schema.columns);
    return [{ schema, inputs: [], apply: (batch, kept) => this.note(batch, kept) }];
  };

  /** Each kept row's number among all the rows, from 1. Undefined where none was dropped. */
  get rowNumbers(): Float64Array | undefined {
    return this.numbers.length < this.seen ? Float64Array.from(this.numbers) : undefined;
  }

  private note({ numRows }: Batch, kept: Uint8Array): undefined {
    for (let row = 0; row < numRows; row++) if (kept[row]) this.numbers.push(this.seen + row + 1);
    this.seen += numRows;
  }
}

export interface WholeTable extends Pick<Kept, "names" | "rowNumbers"> {
  table: Table;
}

/** `limited` gives the stream's batches, and may refuse too many. */
export async function readWhole(
  tables: readonly AnyTable[],
  settings: ChartSettings,
  opening: Opening,
  limited = (stream: TableStream): AsyncIterable<Batch> => stream.batches(),
): Promise<WholeTable> {
  const kept = new Kept();
  const stream = await openForChart(tables, settings, { ...opening, before: [kept.step] });
  const batches: Batch[] = [];
  for await (const batch of limited(stream)) batches.push(batch);
  return { table: tableOf(stream, batches, stream.log), names: kept.names, rowNumbers: kept.rowNumbers };
}

/** Results that have the same rows and other columns, as one table. */

import type { Batch } from "../core/batch.js";
import { takeRows } from "../core/filter.js";
import type { Projection, TableSource } from "../core/source.js";
import type { Vector } from "../core/vector.js";
import type { PlanResult } from "./run.js";

/** The first `keyCount` columns are the same in all, and are given once. */
export function zipped(tables: readonly TableSource[], keyCount: number): PlanResult {
  if (tables.length === 1) return tables[0];
  const places = tables.flatMap(({ columns }, table) =>
    columns.map((_, index) => ({ table, index })).slice(table > 0 ? keyCount : 0),
  );
  async function* batches({ indexes }: Projection): AsyncGenerator<Batch, void> {
    const cursors = tables.map((table) => ({
      rest: table.batches({ indexes: [...table.columns.keys()] })[Symbol.asyncIterator](),
      batch: { numRows: 0, vectors: [] } as Batch,
      row: 0,
    }));
    for (;;) {
      for (const cursor of cursors.filter(({ batch, row }) => row === batch.numRows)) {
        const { done, value } = await cursor.rest.next();
        if (done) return;
        Object.assign(cursor, { batch: value, row: 0 });
      }
      const numRows = Math.min(...cursors.map(({ batch, row }) => batch.numRows - row));
      const rows = cursors.map(({ row }) => new Int32Array(numRows).map((_, at) => row + at));
      const vectorAt = ({ table, index }: (typeof places)[number]): Vector =>
        takeRows(cursors[table].batch.vectors[index], rows[table]);
      yield { numRows, vectors: indexes.map((index) => vectorAt(places[index])) };
      for (const cursor of cursors) cursor.row += numRows;
    }
  }
  return { header: undefined, columns: places.map(({ table, index }) => tables[table].columns[index]), batches };
}

import { type Batch, countRows } from "../core/batch.js";
import { namesOf, type Value } from "../core/column.js";
import type { Schema } from "../core/schema.js";
import { blankHeader, type Table } from "../core/table.js";
import { valuesOf } from "../core/vector.js";
import { Warnings } from "../core/warnings.js";
import { mapMaker, type RowMaker, recordMaker } from "../records/plain.js";
import { type RecordTyper, runSync } from "../records/typed.js";

export function tableOf<Item>(
  { header, columns }: Schema,
  batches: Batch[],
  log = new Warnings(undefined),
  typer?: RecordTyper,
): Table<Item> {
  const collect = <Made>(add: RowMaker<Made>): Made[] => {
    const items: Made[] = [];
    for (const batch of batches) add(batch, items);
    return items;
  };
  let recordsLog = log;

  const table: Table<Item> = {
    ...(log.source !== undefined && { source: log.source }),
    header: header ?? blankHeader(namesOf(columns)),
    columns,
    numRows: countRows(batches),
    get warnings() {
      return recordsLog.list;
    },
    batches,
    toRecords(): Item[] {
      if (!typer) return collect(recordMaker(columns)) as Item[];
      // Each call starts from the reading's own warnings, so that no bad row is counted twice.
      recordsLog = log.fork();
      const records = collect<unknown>((batch, out) => runSync(typer.addRecords(batch, out, recordsLog)));
      recordsLog.tell();
      return records as Item[];
    },
    toMaps: () => collect(mapMaker(columns)),
    toColumns(): Record<string, Value[]> {
      const valuesAt = (index: number): Value[] =>
        batches.flatMap(({ vectors, numRows }) => valuesOf(vectors[index], numRows));
      return Object.fromEntries(columns.map(({ name }, index) => [name, valuesAt(index)]));
    },
  };
  // Printing a table should show what it is, not every buffer.
  return Object.defineProperty(table, "batches", { enumerable: false });
}

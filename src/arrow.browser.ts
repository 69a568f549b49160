/** `fortable/arrow` for bundlers. */
import { Table as ArrowTable } from "apache-arrow";
import type { Source } from "./api/open.js";
import { type ReadOptions, readTable } from "./api/read.js";
import { tableOf } from "./api/table.js";
import { readerOf, recordBatchOf, schemaOf } from "./kinds/arrow/convert.js";
import type { Table } from "./table/table.js";

/** Reads a whole table into Arrow. */
export async function readArrow(source: Source, options?: ReadOptions): Promise<ArrowTable> {
  return toArrow(await readTable(source, options));
}

/** Shares the table's memory. The header, and each column's descriptor and unit, go along as metadata. */
export function toArrow(table: Table<unknown>): ArrowTable {
  const schema = schemaOf(table);
  const recordBatches = table.batches.filter(({ numRows }) => numRows > 0).map((batch) => recordBatchOf(schema, batch));
  return new ArrowTable(schema, recordBatches);
}

/** A table for `writeTable`, with its header again if the metadata is there. */
export function fromArrow(arrowTable: ArrowTable): Table {
  const { batchOf, ...heading } = readerOf(arrowTable.schema);
  return tableOf(heading, arrowTable.batches.filter(({ numRows }) => numRows > 0).map(batchOf));
}

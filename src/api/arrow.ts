/** `fortable/arrow`, on whichever copy of `apache-arrow` the caller has. */

import type * as Arrow from "apache-arrow";
import { unsupportedColumn } from "../core/column.js";
import { describe, FortableError } from "../core/errors.js";
import type { Table } from "../core/table.js";
import { Warnings } from "../core/warnings.js";
import { readingOf } from "../formats/arrow/from-arrow.js";
import type { ArrowClasses } from "../formats/arrow/to-arrow.js";
import { recordBatchOf, schemaOf } from "../formats/arrow/to-arrow.js";
import type { Host } from "../formats/file-format.js";
import { readTable } from "./read.js";
import type { ReadOptions } from "./reader.js";
import type { Source } from "./source.js";
import { tableOf } from "./table.js";

export type ArrowModule = ArrowClasses & Pick<typeof Arrow, "Table">;

export interface ArrowOptions {
  /** Your own `apache-arrow`, where that is another copy than the one that fortable finds. */
  arrow?: ArrowModule;
}

export interface ArrowApi {
  /** Reads a whole table into Arrow. */
  readArrow(source: Source, options?: ReadOptions & ArrowOptions): Promise<Arrow.Table>;
  /** Shares the table's memory. The header, and each column's descriptor and unit, go along as metadata. */
  toArrow(table: Table<unknown>, options?: ArrowOptions): Arrow.Table;
  /** A table for `writeTable`, with its header again if the metadata is there. */
  fromArrow(arrowTable: Arrow.Table): Table;
}

export function arrowOn(host: Host, found: ArrowModule): ArrowApi {
  const toArrow: ArrowApi["toArrow"] = (table, options) => {
    const arrow = options?.arrow ?? found;
    const schema = schemaOf(arrow, table);
    const batches = table.batches
      .filter(({ numRows }) => numRows > 0)
      .map((batch) => recordBatchOf(arrow, schema, table.columns, batch));
    return refusingOtherWriters(new arrow.Table(schema, batches));
  };
  return {
    toArrow,
    fromArrow,
    readArrow: async (source, options) => toArrow(await readTable(host, source, options), options),
  };
}

function fromArrow(arrowTable: Arrow.Table): Table {
  if (!Array.isArray(arrowTable?.batches) || !arrowTable.schema)
    throw new FortableError("BAD_OPTION", `fromArrow takes an Arrow table, not ${describe(arrowTable)}`);
  const log = new Warnings(undefined);
  const { batchOf, refused, ...heading } = readingOf(arrowTable.schema, log);
  for (const [name, type] of refused) throw unsupportedColumn(name, type);
  const indexes = [...heading.columns.keys()];
  return tableOf(
    heading,
    arrowTable.batches.filter(({ numRows }) => numRows > 0).map((batch) => batchOf(batch, indexes)),
    log,
  );
}

/**
 * Before 21.1, the writer of another copy does not know this for a table. It goes through the rows instead, which a
 * writer otherwise never does, and gives no bytes and no error.
 */
function refusingOtherWriters(table: Arrow.Table): Arrow.Table {
  const rows = table[Symbol.iterator].bind(table);
  const value = (): ReturnType<typeof rows> => {
    if (!/\bwriteAll\b.*(arrow|ipc.writer)/i.test(new Error().stack?.split("\n")[2] ?? "")) return rows();
    const reason = "this table was made with another copy of apache-arrow than the one that is writing it";
    throw new FortableError("BAD_OPTION", `${reason}; pass yours to readArrow or toArrow as the option \`arrow\``);
  };
  return Object.defineProperty(table, Symbol.iterator, { value });
}

/** Tables to and from whichever copy of `apache-arrow` the caller has. */

import type * as Arrow from "apache-arrow";
import { withVectors } from "../core/batch.js";
import { unsupportedColumn } from "../core/column.js";
import { describe, FortableError } from "../core/errors.js";
import type { Table } from "../core/table.js";
import { Warnings } from "../core/warnings.js";
import { readingOf } from "../formats/arrow/from-arrow.js";
import { type ArrowClasses, arrowSchemaOf, recordBatchOf } from "../formats/arrow/to-arrow.js";
import type { Source } from "../formats/bytes.js";
import { undecidedTexts, withRoles, withTimeRoles } from "../steps/roles.js";
import { readTable } from "./read.js";
import type { ReadOptions } from "./reader.js";
import { heard } from "./slips.js";
import { tableOf } from "./table.js";

/** The exports of some copy of `apache-arrow`. */
export type ArrowModule = ArrowClasses & Pick<typeof Arrow, "Table">;

/** The option that names a copy of `apache-arrow`. */
export interface ArrowOptions {
  /** Your own `apache-arrow`, where that is another copy than the one that fortable finds. */
  arrow?: ArrowModule;
}

export async function readArrowTable(
  source: Source,
  { arrow, ...options }: ReadOptions & ArrowOptions = {},
  found: ArrowModule,
): Promise<Arrow.Table> {
  return arrowTableOf(await readTable(source, heard(options)), arrow ?? found);
}

export function arrowTableOf(table: Table<unknown>, arrow: ArrowModule): Arrow.Table {
  const schema = arrowSchemaOf(arrow, table);
  const batches = table.batches
    .filter(({ numRows }) => numRows > 0)
    .map((batch) => recordBatchOf(arrow, schema, table.columns, batch));
  return refusingOtherWriters(new arrow.Table(schema, batches));
}

/**
 * Gives a table for `writeTable`, with its header again if the Arrow table has fortable's metadata.
 *
 * @param arrowTable A table of any copy of `apache-arrow`, 17 or later.
 * @example
 * import { fromArrow, readArrow } from "fortable/arrow";
 * fromArrow(await readArrow("sample-data/site.vav")).header.dialect; // → "ggg"
 */
export function fromArrow(arrowTable: Arrow.Table): Table {
  if (!Array.isArray(arrowTable?.batches) || !arrowTable.schema)
    throw new FortableError("BAD_OPTION", `fromArrow takes an Arrow table, not ${describe(arrowTable)}`);
  const log = new Warnings(undefined);
  const { batchesOf, refused, ...schema } = readingOf(arrowTable.schema, log, Infinity);
  for (const [name, type] of refused) throw unsupportedColumn(name, type);
  const indexes = [...schema.columns.keys()];
  const filled = arrowTable.batches.filter(({ numRows }) => numRows > 0);
  const batches = filled.flatMap((batch) => [...batchesOf(batch, indexes)]);
  const texts = undecidedTexts(schema);
  const columns = withRoles(withTimeRoles(schema.columns, texts, batches[0] && withVectors(batches[0], texts)));
  return tableOf({ ...schema, columns }, batches, log);
}

/**
 * Before 21.1, the writer of another copy takes this table for a list of things to write, and gives no bytes and no
 * error. It gives itself away by asking whether a row is a stream, which nothing else has reason to ask.
 */
function refusingOtherWriters(table: Arrow.Table): Arrow.Table {
  const rows = table[Symbol.iterator].bind(table);
  const refuse = (): never => {
    const reason = "this table was made with another copy of apache-arrow than the one that is writing it";
    throw new FortableError("BAD_OPTION", `${reason}; pass yours to readArrow or toArrow as the option \`arrow\``);
  };
  function* value(): ReturnType<typeof rows> {
    const iterator = rows();
    const first = iterator.next();
    if (!first.done)
      yield Object.defineProperty(first.value, Symbol.asyncIterator, { get: refuse, configurable: true });
    yield* iterator;
  }
  return Object.defineProperty(table, Symbol.iterator, { value });
}

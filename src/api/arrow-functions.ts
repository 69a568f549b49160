/** `fortable/arrow`, on the `apache-arrow` that an import finds. */

import * as Arrow from "apache-arrow";
import type { Table } from "../core/table.js";
import type { Source } from "../formats/bytes.js";
import { type ArrowOptions, arrowTableOf, readArrowTable } from "./arrow.js";
import type { ReadOptions } from "./reader.js";

export { type ArrowModule, type ArrowOptions, fromArrow } from "./arrow.js";

/**
 * Reads a whole table into Arrow.
 *
 * @param source A path, a file URL, bytes, a Blob, a fetch response or a stream, in any format that is read.
 * @param options The read options, and `arrow`.
 * @example
 * import { readArrow } from "fortable/arrow";
 * (await readArrow("sample-data/site.vav")).getChild("xco2").nullCount; // → 1
 */
export function readArrow(source: Source, options?: ReadOptions & ArrowOptions): Promise<Arrow.Table> {
  return readArrowTable(source, options, Arrow);
}

/**
 * Wraps a table without copying it. The header, and each column's descriptor and unit, go along as metadata.
 *
 * @param table A table from `readTable` or `parseTable`.
 * @param options `arrow`, where you have several copies of the library.
 * @example
 * import { toArrow } from "fortable/arrow";
 * import { parseTable } from "fortable";
 * toArrow(parseTable("a,b\n1,2\n")).numCols; // → 2
 */
export function toArrow(table: Table<unknown>, options?: ArrowOptions): Arrow.Table {
  return arrowTableOf(table, options?.arrow ?? Arrow);
}

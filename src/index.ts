import { bindTo } from "./api/bind.js";
import { nodeHost } from "./hosts/node/host.js";

export * from "./common.js";
export { createTableParser, createTableWriter } from "./streams.js";

export const {
  /** Reads a table's header, and then its rows as they are asked for. */
  openTable,
  /** Reads every row as an object. */
  readRecords,
  /** Reads a whole table into memory, as columns. */
  readTable,
  /** Reads a table from its text or its bytes, synchronously. */
  parseTable,
  /** Writes a table. A file is replaced only once all of the new one is on disk. */
  writeTable,
  /** Reads many tables as one, joined by column name. */
  joinTables,
  /** Each column's count, nulls, minimum, maximum, mean and deviation. */
  summarize,
  /** Compares two tables by value. */
  diffTables,
  /** Lists every problem of a file. */
  checkTable,
  /** Copies a text file with only the rows for which a condition holds. */
  filterTable,
  /** A text file's first lines, with where they are cut and what is wrong with them. */
  previewTable,
} = bindTo(nodeHost);

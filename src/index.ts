/** The entry for Node. */
export * from "./common.js";
export { createTableParser, createTableWriter, type TableParser } from "./streams.js";

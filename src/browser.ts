/** The entry for bundlers: everything but Node's paths and streams. */
export type { Source } from "./api/open.js";
export { openTable, parseTable, type ReadOptions, readRecords, readTable, type TableReader } from "./api/read.js";
export { stringifyTable, type WriteOptions, writeTable } from "./api/write.js";
export { FortableError, type Warning } from "./errors.js";
export { type Format, parseFormat } from "./records/format.js";
export { bigint, convert, list, logical, number, oneOf, optional, required, rest, text } from "./records/helpers.js";
export type { Part, Shape, Shaped } from "./records/shape.js";
export { type Template, template } from "./records/template.js";
export type { Batch } from "./table/batch.js";
export type { Column, Value } from "./table/column.js";
export type { Header } from "./table/header.js";
export type { Row, Table } from "./table/table.js";

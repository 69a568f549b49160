/** What every entry exports alike. */
export type { CheckOptions, CheckResult } from "./api/check.js";
export type { FilterOptions } from "./api/filter.js";
export type { Preview } from "./api/preview.js";
export type { ReadOptions, TableReader } from "./api/reader.js";
export type { Source } from "./api/source.js";
export type { JoinOptions } from "./api/steps.js";
export { stringifyTable, type WriteOptions } from "./api/write.js";
export type { Batch } from "./core/batch.js";
export type { Column, Value } from "./core/column.js";
export { FortableError, type Warning } from "./core/errors.js";
export type { Header } from "./core/header.js";
export type { Row, Table } from "./core/table.js";
export { type Format, parseFormat } from "./records/format.js";
export { bigint, convert, list, logical, number, oneOf, optional, required, rest, text } from "./records/helpers.js";
export type { Part, Shape, Shaped } from "./records/shape.js";
export { type Template, template } from "./records/template.js";
export type { DiffOptions, TableDiff } from "./steps/diff/diff.js";
export type { TableSummary } from "./steps/stats/stats.js";

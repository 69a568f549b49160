/** What every entry exports alike. */
export { type CheckOptions, type CheckResult, checkTable, type Problem } from "./api/check.js";
export { diffTables } from "./api/diff.js";
export { type FilterOptions, filterTable } from "./api/filter.js";
export { concatTables, type JoinOptions, joinTables } from "./api/join.js";
export type { AnyTable } from "./api/open.js";
export { type Preview, type PreviewLine, previewTable } from "./api/preview.js";
export { openTable, parseTable, readRecords, readTable } from "./api/read.js";
export type { AnySchema, AnyShape, PlainReadOptions, ReadOptions, TableReader } from "./api/reader.js";
export { summarize } from "./api/summarize.js";
export { TableParserStream, TableWriterStream } from "./api/web-streams.js";
export { type RowToWrite, stringifyTable, type WriteOptions, writeTable } from "./api/write.js";
export type { Batch, CommentLine } from "./core/batch.js";
export type { Column, ColumnRole, ColumnType, Value } from "./core/column.js";
export type { ErrorCode, ErrorDetails, Excerpt, Place, Warning, WarningCode } from "./core/errors.js";
export type { Counts, Header, Separator, TimeRecipe } from "./core/header.js";
export type { Hint, OptionValue, Spelling, Suggestion } from "./core/hint.js";
export type { BatchOptions } from "./core/source.js";
export type { ColumnStyle, NumberNotation } from "./core/style.js";
export type { Row, Table } from "./core/table.js";
export type { IntegerVector, LogicalVector, Nullable, RealVector, TextVector, Vector } from "./core/vector.js";
export type { BadRow } from "./core/warnings.js";
export type {
  Bytes,
  Chunks,
  Destination,
  FileHandleLike,
  NodeWritable,
  ReadableFileHandle,
  Source,
} from "./formats/bytes.js";
export type { Contents } from "./formats/file-format.js";
export type { InputOptions } from "./formats/read-options.js";
export type { LineField } from "./formats/text/decode/cut-line.js";
export type { Explanation, LineRole } from "./formats/text/layout/explain.js";
export type { Stretch } from "./formats/text/layout/lines/split.js";
export type { LayoutOptions, TypeName } from "./formats/text/layout/options.js";
export type { ColumnToWrite, OutputName, OutputOptions } from "./formats/write-options.js";
export type { FieldType } from "./fortran/format/descriptors.js";
export type { Field } from "./fortran/format/fields.js";
export type { RecordOptions } from "./fortran/format/read-field.js";
export * from "./light.js";
export type { Cursor } from "./records/cursor.js";
export type { Format, ShapedRecordOptions } from "./records/format.js";
export type { Conversion, ListOptions } from "./records/helpers.js";

export type { Issue, OutputOf, StandardSchema, Validation } from "./records/schema.js";
export type { Leaf, Part, Shape, Shaped } from "./records/shape.js";
export type { Holes, HoleValue, Template, TemplateValues } from "./records/template.js";
export type { RecordOf, TypingOptions } from "./records/typed.js";
export type { ColumnDifference, DiffOptions, Surplus, TableDiff } from "./steps/diff/diff.js";
export type { MissingByColumn, MissingOptions, MissingValues } from "./steps/missing.js";
export type { RenameOptions } from "./steps/rename.js";
export type { SelectOptions } from "./steps/select.js";
export type { SetOptions } from "./steps/set.js";
export type { ColumnSummary, GroupSummary, SummaryOptions, TableSummary } from "./steps/stats/stats.js";
export type { BadRowOptions } from "./steps/step.js";
export type { QueryOptions } from "./steps/steps.js";
export type { TimeOptions } from "./steps/time/recipe.js";
export type { TimeSpan } from "./steps/time/span.js";
export type { WhereOptions } from "./steps/where/where.js";

/** Batch → records that have passed through a shape, a schema or both. */

import type { Batch } from "../core/batch.js";
import { type Column, namesOf, type Value } from "../core/column.js";
import { describe, FortableError, placed, quote } from "../core/errors.js";
import type { Row } from "../core/table.js";
import { valuesOf } from "../core/vector.js";
import type { Warnings } from "../core/warnings.js";
import { rest } from "./helpers.js";
import { type OutputOf, pathOf, type StandardSchema, type Validation } from "./schema.js";
import { type Bound, bindShape, Scope, type Shape, type Shaped } from "./shape.js";

/** The options that make typed records of rows. */
export interface TypingOptions<S = Shape | undefined, Validator = StandardSchema | undefined> {
  /** Maps columns to a structure. Only the columns that it uses are decoded. */
  shape?: S;
  /** Any Standard Validator. It runs after the shape, and may transform. */
  schema?: Validator;
}

/** The type of a record under this shape and this schema. */
export type RecordOf<S, Validator> = Validator extends StandardSchema
  ? OutputOf<Validator>
  : S extends undefined
    ? Row
    : Shaped<S>;

/** Work that may have to wait for an asynchronous schema: it yields the promise and is sent its result. */
export type Validating<Result> = Generator<Promise<Validation>, Result, Validation>;

export class RecordTyper {
  /** The columns that the shape uses, in the order in which batches must hold them. */
  readonly wanted: string[];
  private readonly scope: Scope;
  private readonly bound: Bound;
  private readonly indexes: number[];

  constructor(
    columns: readonly Column[],
    private readonly options: TypingOptions & { onError?: "fail" | "skip" | "null" },
  ) {
    if (options.schema !== undefined && typeof options.schema?.["~standard"]?.validate !== "function") {
      throw new FortableError("BAD_OPTION", `schema must be a Standard Validator, not ${describe(options.schema)}`);
    }
    this.scope = new Scope(namesOf(columns), (index) => columns[index].type);
    this.bound = bindShape(options.shape ?? rest(), this.scope);
    this.indexes = [...this.scope.used].sort((a, b) => a - b);
    this.wanted = this.indexes.map((index) => columns[index].name);
  }

  /** On an error, `out` has the records before it. */
  *addRecords(batch: Batch, out: unknown[], warnings: Warnings): Validating<void> {
    const { vectors, numRows, lines } = batch;
    const { onError = "fail" } = this.options;
    const values = vectors.map((vector) => valuesOf(vector, numRows));
    const row: Value[] = new Array(this.scope.names.length).fill(null);
    for (let at = 0; at < numRows; at++) {
      for (let column = 0; column < values.length; column++) row[this.indexes[column]] = values[column][at];
      const nulled: FortableError[] = [];
      for (;;) {
        try {
          const record = this.bound.read(row);
          out.push(this.options.schema ? yield* this.validate(this.options.schema, record) : record);
          warnings.add("CELLS_NULLED", nulled);
          if (nulled.length > 0) warnings.badRow(nulled[0], batch, at);
          break;
        } catch (thrown) {
          const error = placed(thrown, { source: warnings.source, line: lines?.[at] });
          if (!(error instanceof FortableError) || error.code !== "INVALID_RECORD" || onError === "fail") throw error;
          const index = this.scope.names.indexOf(error.field ?? "");
          // A row that is still refused with that cell null has no record of the promised type.
          if (onError === "skip" || (row[index] ?? null) === null) {
            warnings.add("ROWS_SKIPPED", [nulled[0] ?? error]);
            warnings.badRow(nulled[0] ?? error, batch, at);
            break;
          }
          row[index] = null;
          nulled.push(error);
        }
      }
      warnings.failIfStrict();
    }
  }

  private *validate(schema: StandardSchema, record: unknown): Validating<unknown> {
    const outcome = schema["~standard"].validate(record);
    const result = outcome instanceof Promise ? yield outcome : outcome;
    if (!result.issues) return result.value;
    const [issue = { message: "refused by the schema" }] = result.issues;
    const path = pathOf(issue);
    const field = path.length > 0 ? this.scope.names[this.bound.columnAt(path) ?? -1] : undefined;
    const subject = field === undefined ? path.map(String).join(".") || "the record" : `column ${quote(field)}`;
    throw new FortableError("INVALID_RECORD", `${subject}: ${issue.message}`, { field, cause: result.issues });
  }
}

export function runSync<Result>(work: Validating<Result>): Result {
  const step = work.next();
  if (step.done) return step.value;
  step.value.catch(() => {});
  throw new FortableError("BAD_OPTION", "this schema is asynchronous, so it needs readRecords, openTable or a stream");
}

export async function runAwaiting<Result>(work: Validating<Result>): Promise<Result> {
  let step = work.next();
  while (!step.done) step = work.next(await step.value);
  return step.value;
}

import type { Batch } from "../core/batch.js";
import type { OptionSpecs } from "../core/options.js";
import type { Schema } from "../core/schema.js";
import type { Vector } from "../core/vector.js";
import type { Warnings } from "../core/warnings.js";

/** A step works row by row, and knows nothing of files. It may make or change one column, and it may drop rows. */
export interface Step {
  /** The table after this step. */
  schema: Schema;
  /** The columns that `apply` is given, in this order. */
  inputs?: readonly string[];
  /** The column that `apply` gives. If nothing later uses that column, the step is left out. */
  output?: string;
  /** `kept` has a byte for each row, which is cleared to drop the row. */
  apply?(batch: Batch, kept: Uint8Array): Vector | undefined;
}

/**
 * When a step runs, where a command takes whole tables. `input` steps run on each input, before it meets the others.
 * `rows` steps run before sorting and resampling, and after a merge. `result` steps run last.
 */
export type Stage = "input" | "rows" | "result";

/** What a step may know of the query that it is in. */
export interface StepContext {
  log: Warnings;
  /** The names and patterns that any of the steps read. */
  used: readonly string[];
  /** The columns to which any of the steps gives new values. */
  changed: readonly string[];
}

/** All that is known of one kind of step. `Others` are options of other steps that it looks at too. */
export interface StepKind<Own, Others = unknown> {
  options: OptionSpecs<Own>;
  stage: Stage;
  /** Whether it gives other columns than the input's, or other values in them. `filter` refuses such a step. */
  changesColumns: boolean;
  /** The names and patterns that it reads. They are there for it even if the result leaves them out. */
  uses(options: Own): readonly string[];
  /** The columns to which it gives new values. */
  changes?(options: Own): readonly string[];
  /** The steps that the options ask for, or none. */
  make(schema: Schema, options: Own & Others, context: StepContext): Step[];
}

/** What becomes of a row that cannot be read. */
export interface BadRowOptions {
  /** Stop at a bad row, drop it, or null its bad cells. The last two are reported as warnings. */
  onError?: "fail" | "skip" | "null";
}

export interface SharingOptions {
  /** @internal Set where the options are for several inputs, so that this one may lack a column that they name. */
  isOneOfSeveral?: boolean;
}

import type { Batch } from "../core/batch.js";
import type { Schema } from "../core/schema.js";
import type { Vector } from "../core/vector.js";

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

export interface BadRowOptions {
  /** Stop at a bad row, drop it, or null its bad cells. The last two are reported as warnings. */
  onError?: "fail" | "skip" | "null";
}

import type { Schema } from "../../core/schema.js";
import type { Warnings } from "../../core/warnings.js";
import type { Step } from "../step.js";
import { compileCondition } from "./compile.js";
import { parseCondition } from "./parse.js";
import { combine } from "./terms.js";

export interface WhereOptions {
  /** Keeps the rows for which this condition holds. */
  where?: string;
}

export function where(schema: Schema, options: WhereOptions, log: Warnings): Step[] {
  if (options.where === undefined) return [];
  const { names, test } = compileCondition(parseCondition(options.where), schema.columns, log);
  return [{ schema, inputs: names, apply: (batch, kept) => void combine(kept, test(batch), "and") }];
}

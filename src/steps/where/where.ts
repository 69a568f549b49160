import type { StepKind } from "../step.js";
import { doubtsOnZone } from "../time/recipe.js";
import { compileCondition } from "./compile.js";
import { parseCondition } from "./parse.js";
import { combine } from "./terms.js";

/** The option that keeps some rows. */
export interface WhereOptions {
  /** Keeps the rows for which this condition holds. */
  where?: string;
}

export const whereStep: StepKind<WhereOptions> = {
  options: {
    where: { kind: "text", value: "condition", help: "keep the rows for which it holds: 'flag == 0 and solzen < 70'" },
  },
  stage: "rows",
  changesColumns: false,
  uses: ({ where }) => (where === undefined ? [] : parseCondition(where).names),
  make(schema, { where }, { log }) {
    if (where === undefined) return [];
    const { names, test } = compileCondition(parseCondition(where), schema, log);
    log.report(doubtsOnZone(schema, names));
    return [{ schema, inputs: names, apply: (batch, kept) => void combine(kept, test(batch), "and") }];
  },
};

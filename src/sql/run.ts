/** Runs the work on whole tables, of whatever kind. */

import { queried, type TableStream } from "../api/stream.js";
import type { Warning } from "../core/errors.js";
import type { Schema } from "../core/schema.js";
import type { TableSource } from "../core/source.js";
import { Warnings } from "../core/warnings.js";
import type { ReadSettings } from "../formats/read-options.js";
import type { QueryOptions, StepMaker } from "../steps/steps.js";
import { Engine } from "./engine.js";

/** A table that stays readable until its engine is closed. */
export interface PlanResult extends Schema, Pick<TableSource, "batches"> {}

export interface Plan {
  /** A query with the same result, as `--show-sql` gives it. */
  sql: string;
  inputs: readonly TableStream[];
  /** Set where planning has needed DuckDB already. */
  engine?: Engine;
  /** Set where the work may turn out to need no query. */
  mayNeedNoQuery?: boolean;
  /** Reads the inputs to their ends. */
  run(engine: Engine, log: Warnings): Promise<PlanResult>;
  /** For the result. */
  after: { options: QueryOptions; steps: readonly StepMaker[] };
}

export async function closeInputs({ inputs }: Pick<Plan, "inputs">): Promise<void> {
  for (const table of inputs) await table.close();
}

export async function runPlan(plan: Plan, settings: ReadSettings): Promise<TableStream> {
  const log = new Warnings(undefined, settings);
  let { engine } = plan;
  try {
    engine ??= plan.mayNeedNoQuery ? new Engine(settings) : await Engine.start(settings);
    const result = await plan.run(engine, log);
    engine.stop();
    log.absorb(warningsOf(plan.inputs));
    const close = engine.close.bind(engine);
    return await queried(
      { ...result, log, close },
      { ...plan.after.options, signal: settings.signal },
      plan.after.steps,
    );
  } catch (error) {
    await engine?.close();
    await closeInputs(plan);
    throw error;
  }
}

/** A zone that one table had no use for was meant for another. */
function warningsOf(inputs: readonly TableStream[]): Warning[] {
  const isUnused = ({ code }: Warning): boolean => code === "ZONE_UNUSED";
  const isZoneUsed = inputs.some(({ log }) => !log.list.some(isUnused));
  return inputs.flatMap(({ log }) => log.list).filter((warning) => !(isZoneUsed && isUnused(warning)));
}

/** The list of steps, and all that follows from their declarations. */

import { type AnyOptionSpecs, publicNames } from "../core/options.js";
import type { Schema } from "../core/schema.js";
import { missingStep } from "./missing.js";
import { renameStep } from "./rename.js";
import { selectStep } from "./select.js";
import { setStep } from "./set.js";
import type { BadRowOptions, Stage, Step, StepContext, StepKind } from "./step.js";
import { timeStep } from "./time/time.js";
import { unitStep } from "./unit.js";
import { whereStep } from "./where/where.js";

/** In the order in which they run. */
export const STEPS = [
  missingStep,
  timeStep,
  setStep,
  whereStep,
  // A new step that works on rows goes here.
  unitStep,
  selectStep,
  renameStep,
] as const;

type OptionsOf<Kinds> = Kinds extends readonly [{ uses(options: infer Own): unknown }, ...infer Rest]
  ? Own & OptionsOf<Rest>
  : unknown;

/** The options of all the steps: missing values, the time, `set`, `where`, units, and picking and renaming columns. */
export interface QueryOptions extends OptionsOf<typeof STEPS>, BadRowOptions {}

/** Gives the steps that the options ask for, or none. */
export type StepMaker = (schema: Schema, options: QueryOptions, context: StepContext) => Step[];

interface AnyStepKind extends Omit<StepKind<QueryOptions>, "options"> {
  options: AnyOptionSpecs;
}

const KINDS: readonly AnyStepKind[] = STEPS;

export const ALL_STEPS: readonly StepMaker[] = KINDS.map(({ make }) => make);

export function stepsOf(...stages: Stage[]): StepMaker[] {
  return KINDS.filter(({ stage }) => stages.includes(stage)).map(({ make }) => make);
}

/** The options of those steps that pass the test. */
export function stepOptions(test: (kind: AnyStepKind) => boolean = () => true): AnyOptionSpecs {
  return Object.assign({}, ...KINDS.filter(test).map(({ options }) => options));
}

/** The options, less those of the steps that pass the test. */
export function withoutSteps<Options extends QueryOptions>(
  options: Options,
  test: (kind: AnyStepKind) => boolean,
): Options {
  return { ...options, ...Object.fromEntries(publicNames(stepOptions(test)).map((name) => [name, undefined])) };
}

/** The names and patterns that the options use, which need not all be given. */
export function namesUsed(options: QueryOptions): string[] {
  return KINDS.flatMap((kind) => kind.uses(options));
}

export function namesChanged(options: QueryOptions): string[] {
  return KINDS.flatMap((kind) => kind.changes?.(options) ?? []);
}

/** Whether any option of the steps that pass the test is given. */
export function asksFor(options: QueryOptions, test: (kind: AnyStepKind) => boolean): boolean {
  return publicNames(stepOptions(test)).some((name) => options[name as keyof QueryOptions] !== undefined);
}

/** Whether the options give other columns than the input's own, or other values in them. */
export function reshapes(options: QueryOptions): boolean {
  return asksFor(options, ({ changesColumns }) => changesColumns);
}

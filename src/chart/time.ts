/** A time for a chart to run along. The caller's steps never see it, so that they give what they give in `convert`. */

import { type Column, distinctNames, namesOf } from "../core/column.js";
import { attempt, FortableError } from "../core/errors.js";
import { advice, option } from "../core/hint.js";
import type { Schema } from "../core/schema.js";
import { Warnings } from "../core/warnings.js";
import { matchesPattern } from "../steps/select.js";
import type { Step, StepContext } from "../steps/step.js";
import type { StepMaker } from "../steps/steps.js";
import { asksForTime, findTime, TIME } from "../steps/time/recipe.js";
import { timeStep } from "../steps/time/time.js";

/**
 * `asked`: the time is named, so it is made whatever the doubts on it.
 * `wanted`: a time beyond doubt is the axis, and any doubt is told.
 * `spare`: another axis is named, so nothing is told.
 */
export type TimeNeed = "asked" | "wanted" | "spare";

/** No file has such a name. */
const HIDDEN = "\0time";

/** Runs on each input, after the steps for inputs, and adds the hidden column. */
export function hiddenTime(need: TimeNeed): StepMaker {
  return (schema, options, context): Step[] => {
    const isDropped = options.drop?.some((pattern) => matchesPattern(pattern, TIME));
    if (asksForTime(options) || isDropped) return [];
    const step = attempt(() => timeStepFor(schema, need, context));
    const made = step?.schema.columns.find(({ name }) => name === step.output);
    if (!step || !made) return [];
    // A column `time` that is a part of the time, or the time as text, gives way to it.
    const givesWay = step.inputs?.includes(made.name);
    const column: Column = { name: HIDDEN, type: "text", isTime: true, ...(givesWay && { formerName: made.name }) };
    return [{ ...step, schema: { ...schema, columns: [...schema.columns, column] }, output: HIDDEN }];
  };
}

function timeStepFor(schema: Schema, need: TimeNeed, context: StepContext): Step | undefined {
  const found = findTime(schema, {});
  if (found instanceof FortableError) return undefined;
  // What there is to say of a time that the table has already has been said.
  const isOwn = schema.columns.some(({ isTime }) => isTime);
  const log = isOwn || need === "spare" ? new Warnings(undefined) : context.log;
  if (!isOwn && need !== "asked" && found.doubts.length > 0) {
    for (const { hint, ...doubt } of found.doubts) {
      const remedy = advice`the chart does without this time unless you give ${option("time", true)}`;
      log.report([{ ...doubt, hint: hint ? advice`${remedy}; ${hint}` : remedy }]);
    }
    return undefined;
  }
  // Another column `time` may be gone by the end, so that no word is due yet on the new one's name.
  const hasOtherTime = namesOf(schema.columns).includes(TIME) && !found.recipe.from.includes(TIME);
  const others = hasOtherTime ? schema.columns.filter(({ name }) => name !== TIME) : schema.columns;
  return timeStep.make(
    { ...schema, columns: others },
    { time: true, onError: "null" },
    { ...context, log, used: [] },
  )[0];
}

/**
 * The steps, with the hidden time kept from them and shown at their end. `replaces` is off where the table's own
 * columns must stay as they are.
 */
export function aroundHiddenTime(steps: readonly StepMaker[], replaces: boolean): StepMaker[] {
  let hidden: Column | undefined;
  const hide: StepMaker = (schema) => {
    hidden = schema.columns.find(({ name }) => name === HIDDEN);
    return [{ schema: { ...schema, columns: schema.columns.filter(({ name }) => name !== HIDDEN) } }];
  };
  const show: StepMaker = (schema, _options, { changed }) => {
    const names = namesOf(schema.columns);
    if (!hidden || schema.columns.some(({ isTime }) => isTime)) return [];
    const replaced = changed.includes(TIME) ? -1 : names.indexOf(hidden.formerName ?? HIDDEN);
    if (replaced >= 0 && !replaces) return [];
    const name = names[replaced] ?? distinctNames([...names, TIME])[names.length];
    const column: Column = { name, type: "text", isTime: true };
    const columns = replaced >= 0 ? schema.columns.with(replaced, column) : [column, ...schema.columns];
    return [{ schema: { ...schema, columns }, inputs: [HIDDEN], output: name, apply: ({ vectors }) => vectors[0] }];
  };
  return [hide, ...steps, show];
}

/** The earliest and the latest time of a table, and how its time is made. */

import type { Batch } from "../../core/batch.js";
import { FortableError } from "../../core/errors.js";
import type { TimeRecipe } from "../../core/header.js";
import type { Schema } from "../../core/schema.js";
import { isoText } from "../../core/time.js";
import { selectStep } from "../select.js";
import type { Step } from "../step.js";
import { ALL_STEPS, type StepMaker } from "../steps.js";
import { clockOf } from "./clock.js";
import { type FoundTime, optionsFor } from "./guess/guess.js";
import { asksForTime, findTime, TIME, type TimeOptions } from "./recipe.js";
import { timeStep } from "./time.js";

/** A table's first and last time, and how its time is made. */
export interface TimeSpan extends TimeRecipe {
  /** The command's flags that give this time with no guess. */
  flags: string;
  /** The earliest time, in ISO form. Null if no row has one. */
  first: string | null;
  /** The latest time, in ISO form. Null if no row has one. */
  last: string | null;
  /** Why the time may be wrong. */
  doubts: string[];
}

export class SpanWatcher {
  private found: FoundTime | undefined;
  private least = Infinity;
  private most = -Infinity;

  /** The usual steps, with one that looks at the rows that are kept. It adds no column, and no row is an error to it. */
  readonly steps: StepMaker[] = ALL_STEPS.flatMap((make): StepMaker[] => {
    if (make === timeStep.make) return [(schema, options) => this.find(schema, options), make];
    return make === selectStep.make ? [(schema, options) => this.watch(schema, options), make] : [make];
  });

  get span(): TimeSpan | undefined {
    if (!this.found) return undefined;
    const { recipe, doubts } = this.found;
    const [first, last] = [this.least, this.most].map((instant) =>
      Number.isFinite(instant) ? isoText(instant, TIME) : null,
    );
    return { ...recipe, flags: optionsFor(recipe).flags, first, last, doubts: doubts.map(({ reason }) => reason) };
  }

  private find(schema: Schema, options: TimeOptions): Step[] {
    const found = findTime(schema, options);
    this.found = found instanceof FortableError ? undefined : found;
    return [];
  }

  private watch(schema: Schema, options: TimeOptions): Step[] {
    const made = asksForTime(options) && schema.leading?.[0];
    const recipe = made ? { from: [made], format: "iso" } : this.found?.recipe;
    if (!recipe) return [];
    const clock = clockOf(recipe, schema.columns);
    const apply = ({ vectors, numRows }: Batch, kept: Uint8Array): undefined => {
      const instants = clock.instants(vectors, numRows);
      for (let row = 0; row < numRows; row++) {
        if (kept[row] && instants[row] < this.least) this.least = instants[row];
        if (kept[row] && instants[row] > this.most && instants[row] < Infinity) this.most = instants[row];
      }
    };
    return [{ schema, inputs: recipe.from, apply }];
  }
}

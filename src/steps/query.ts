/** A query is a list of steps. It reads only the columns that they need, and drops rows once, at the end. */

import type { Batch } from "../core/batch.js";
import { indexesOf, namesOf, unsupportedColumn } from "../core/column.js";
import { filterRows } from "../core/filter.js";
import type { Schema } from "../core/schema.js";
import type { Projection, TableSource } from "../core/source.js";
import type { Vector } from "../core/vector.js";
import { Warnings } from "../core/warnings.js";
import { withRoles } from "./roles.js";
import { withOnly } from "./select.js";
import type { Step, StepContext } from "./step.js";
import { ALL_STEPS, namesChanged, namesUsed, type QueryOptions, type StepMaker } from "./steps.js";

type Input = Omit<TableSource, "batches" | "close">;

export class Query {
  readonly schema: Schema;
  /** The input's columns that `apply` needs, in this order. */
  readonly indexes: number[];
  private readonly read: string[];
  private readonly steps: Step[] = [];

  constructor(
    private readonly input: Input,
    options: QueryOptions,
    makers = ALL_STEPS,
  ) {
    const own = input.appliesMissing ? { ...options, missing: undefined } : options;
    // A column keeps its role when the steps rename it, or drop the one that it belongs to.
    const steps: Step[] = [{ schema: { ...input, columns: withRoles(input.columns) } }];
    const context: StepContext = { log: input.log, used: namesUsed(own), changed: namesChanged(own) };
    for (const make of makers) steps.push(...make(steps[steps.length - 1].schema, own, context));
    const { header, columns, leading, unlisted, madeTime } = steps[steps.length - 1].schema;
    this.schema = { header, columns: withRoles(columns), leading, unlisted, madeTime };
    const needed = new Set(namesOf(columns));
    for (const step of steps.reverse()) {
      if (!step.apply || (step.output !== undefined && !needed.has(step.output))) continue;
      if (step.output !== undefined && !step.inputs?.includes(step.output)) needed.delete(step.output);
      for (const name of step.inputs ?? []) needed.add(name);
      this.steps.unshift(step);
    }
    this.read = [...needed];
    this.indexes = indexesOf(this.read, namesOf(input.columns));
    const refused = this.read.find((name) => input.refused?.has(name));
    if (refused !== undefined) throw unsupportedColumn(refused, input.refused?.get(refused) ?? "");
  }

  /** The columns that the steps make or change. */
  get outputs(): Set<string | undefined> {
    return new Set(this.steps.map(({ output }) => output));
  }

  get dropsRows(): boolean {
    return this.steps.some(({ output }) => output === undefined);
  }

  apply(batch: Batch, ownership = this.input.ownership): Batch {
    if (this.steps.length === 0) return batch;
    const vectors = new Map(this.read.map((name, index) => [name, batch.vectors[index]]));
    const batchOf = (names: readonly string[]): Batch => ({
      ...batch,
      vectors: names.map((name) => vectors.get(name) as Vector),
    });
    const kept = new Uint8Array(batch.numRows).fill(1);
    for (const { inputs = [], output, apply } of this.steps) {
      const made = apply?.(batchOf(inputs), kept);
      if (made && output !== undefined) vectors.set(output, made);
    }
    return filterRows(batchOf(namesOf(this.schema.columns)), kept, ownership);
  }
}

/** These steps, and then only those of their columns that `pick` names. */
export function stepsThen(pick: (schema: Schema) => readonly string[], makers = ALL_STEPS): StepMaker[] {
  return [...makers, (schema) => [{ schema: withOnly(schema, pick(schema)) }]];
}

/** The source with these steps applied, and all of the resulting columns on offer. */
export function withSteps(source: TableSource, options: QueryOptions, makers: readonly StepMaker[]): TableSource {
  const { schema, outputs } = new Query(
    { ...source, refused: undefined, log: new Warnings(undefined) },
    options,
    makers,
  );
  async function* batches({ indexes, allocate }: Projection): AsyncGenerator<Batch, void> {
    const columns = indexes.map((index) => schema.columns[index].name);
    const query = new Query(
      source,
      options,
      stepsThen(() => columns, makers),
    );
    for await (const batch of source.batches({ indexes: query.indexes, allocate })) yield query.apply(batch);
  }
  const { log, refused, ownership, appliesMissing, heldBytes, close } = source;
  const names = namesOf(source.columns);
  const placeOf = (index: number): number => {
    const place = names.indexOf(schema.columns[index].name);
    return place >= 0 && !outputs.has(names[place]) ? place : -1;
  };
  // Only columns that no step has touched can be looked at.
  const peek: TableSource["peek"] = (indexes) =>
    indexes.every((index) => placeOf(index) >= 0) ? source.peek?.(indexes.map(placeOf)) : undefined;
  return { ...schema, log, refused, ownership, appliesMissing, heldBytes, peek, close, batches };
}

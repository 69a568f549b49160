/** A query is a list of steps. It reads only the columns that they need, and drops rows once, at the end. */

import type { Batch } from "../core/batch.js";
import { type Column, indexesOf, namesOf, unsupportedColumn } from "../core/column.js";
import { filterRows } from "../core/filter.js";
import type { Schema } from "../core/schema.js";
import type { Projection, TableSource } from "../core/source.js";
import type { Vector } from "../core/vector.js";
import { Warnings } from "../core/warnings.js";
import { type MissingOptions, missing } from "./missing.js";
import type { RenameOptions } from "./rename.js";
import { rename, unit } from "./rename.js";
import { type SelectOptions, select } from "./select.js";
import type { SetOptions } from "./set.js";
import { set } from "./set.js";
import type { BadRowOptions, Step } from "./step.js";
import type { TimeOptions } from "./time/recipe.js";
import { time } from "./time/time.js";
import { type WhereOptions, where } from "./where/where.js";

export interface QueryOptions
  extends MissingOptions,
    TimeOptions,
    SetOptions,
    WhereOptions,
    SelectOptions,
    RenameOptions,
    BadRowOptions {}

/** Gives the steps that the options ask for, or none. */
export type StepMaker = (schema: Schema, options: QueryOptions, log: Warnings) => Step[];

/** In the order in which they run. */
export const STEPS: StepMaker[] = [missing, time, set, where, unit, select, rename];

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
    makers = STEPS,
  ) {
    const own = input.appliesMissing ? { ...options, missing: undefined } : options;
    const steps: Step[] = [];
    for (const make of makers) steps.push(...make(steps.at(-1)?.schema ?? input, own, input.log));
    const { header, columns, leading, unlisted } = steps.at(-1)?.schema ?? input;
    this.schema = { header, columns, leading, unlisted };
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

/** The usual steps, and then only those of their columns that `pick` names. */
export function stepsThen(pick: (columns: Column[]) => readonly string[]): StepMaker[] {
  return [...STEPS, ({ header, columns }) => select({ header, columns }, { columns: pick(columns) })];
}

/** The source with these steps applied, and all of the resulting columns on offer. */
export function withSteps(source: TableSource, options: QueryOptions, makers: StepMaker[]): TableSource {
  const { schema } = new Query({ ...source, refused: undefined, log: new Warnings(undefined) }, options, makers);
  async function* batches({ indexes, allocate }: Projection): AsyncGenerator<Batch, void> {
    const columns = indexes.map((index) => schema.columns[index].name);
    const pick: StepMaker = ({ header, columns: all }) => select({ header, columns: all }, { columns });
    const query = new Query(source, options, [...makers, pick]);
    for await (const batch of source.batches({ indexes: query.indexes, allocate })) yield query.apply(batch);
  }
  const { log, refused, ownership, appliesMissing, heldBytes, close } = source;
  const placeOf = (index: number): number => source.columns.indexOf(schema.columns[index]);
  // Only columns that no step has touched can be looked at.
  const peek: TableSource["peek"] = (indexes) =>
    indexes.every((index) => placeOf(index) >= 0) ? source.peek?.(indexes.map(placeOf)) : undefined;
  return { ...schema, log, refused, ownership, appliesMissing, heldBytes, peek, close, batches };
}

/** Whether the options give other columns than the input's own, or other values in them. */
export function reshapes({ columns, drop, set: assignments, rename: names, unit: units }: QueryOptions): boolean {
  return [columns, drop, assignments, names, units].some((option) => option !== undefined);
}

/** The options without those of the steps that work on a table once it is read and has its time. */
export function withoutQuery<Options extends QueryOptions>(options: Options): Options {
  return {
    ...options,
    set: undefined,
    where: undefined,
    columns: undefined,
    drop: undefined,
    rename: undefined,
    unit: undefined,
  };
}

/** What becomes of an input's batches on their way out: which columns are read, and which rows and columns are given. */

import type { Batch } from "../core/batch.js";
import { withVectors } from "../core/batch.js";
import type { Column } from "../core/column.js";
import { indexesOf, namesOf, unsupportedColumn } from "../core/column.js";
import { filterRows } from "../core/filter.js";
import { Warnings } from "../core/warnings.js";
import type { Known, Opened } from "../formats/file-format.js";
import type { DecodeOptions, Picking } from "../formats/text/decode/options.js";
import type { Missing } from "../formats/text/layout/layout.js";
import { columnsWithMissing, missingOption } from "../formats/text/layout/options.js";
import { withMissing } from "./missing.js";
import type { TimeColumn, TimeNeed } from "./time/time.js";
import { TIME, timeColumnOf } from "./time/time.js";
import type { RowTest } from "./where/compile.js";
import { compileCondition } from "./where/compile.js";
import { parseCondition } from "./where/parse.js";
import { combine } from "./where/terms.js";

export interface QueryOptions {
  /** Adds a leading `time` column, in UTC. */
  time?: boolean;
  /** Keeps the rows for which this condition holds. */
  where?: string;
}

export interface QuerySettings extends QueryOptions, Pick<DecodeOptions, "columns" | "missing" | "onError"> {
  /** Adds a time if one can be made. */
  welcomesTime?: boolean;
}

export class Query {
  readonly columns: Column[];
  /** The input's columns that `apply` needs, in its order. */
  readonly indexes: number[];
  private readonly missing: Missing[] | undefined;
  private readonly time: TimeColumn | undefined;
  private readonly where: RowTest | undefined;
  /** Where each step finds its vectors, among those that are read and then the time. */
  private readonly places: Record<"time" | "where" | "output", number[]>;

  /** `narrow` picks from the columns that the settings give, as a shape does. */
  constructor(
    private readonly known: Known,
    settings: QuerySettings,
    narrow = (asked: Column[]): Column[] => asked,
  ) {
    const time = timeFor(known, settings);
    const offered = withColumn(known.columns, time?.column);
    const names = namesAsked(known, settings, settings.time || settings.welcomesTime ? time?.column.name : undefined);
    this.columns = narrow(indexesOf(names, namesOf(offered)).map((index) => offered[index]));
    this.where = settings.where === undefined ? undefined : compileCondition(parseCondition(settings.where), offered);

    const used = new Set([...namesOf(this.columns), ...(this.where?.names ?? [])]);
    this.time = time && used.delete(time.column.name) ? time : undefined;
    const read = [...new Set([...used, ...(this.time?.inputs ?? [])])];
    this.indexes = indexesOf(read, namesOf(known.columns));
    const held = this.time ? [...read, this.time.column.name] : read;
    this.places = {
      time: indexesOf(this.time?.inputs ?? [], read),
      where: indexesOf(this.where?.names ?? [], held),
      output: indexesOf(namesOf(this.columns), held),
    };

    const refused = read.find((name) => known.refused?.has(name));
    if (refused !== undefined) throw unsupportedColumn(refused, known.refused?.get(refused) ?? "");
    const isDone = known.layout !== undefined || settings.missing === undefined;
    if (!isDone) indexesOf(columnsWithMissing(settings), namesOf(known.columns));
    this.missing = isDone ? undefined : read.map((name) => missingOption(settings, name));
  }

  get filters(): boolean {
    return this.where !== undefined;
  }

  /** A batch can be `lent` only to a query that `filters`. */
  apply(read: Batch, isLent = false): Batch {
    const { time, where, places } = this;
    let batch = this.missing ? withMissing(read, this.missing) : read;
    if (!time && !where) return batch;
    const kept = new Uint8Array(batch.numRows).fill(1);
    if (time) batch = { ...batch, vectors: [...batch.vectors, time.vectorOf(withVectors(batch, places.time), kept)] };
    if (where) combine(kept, where.test(withVectors(batch, places.where)), "and");
    // What was decoded from text is no one else's memory.
    return filterRows(
      withVectors(batch, places.output),
      kept,
      isLent ? "lent" : this.known.layout ? "owned" : "shared",
    );
  }
}

/** The names that a query may need of an input, where it picks columns. */
export function namesUsed({ columns, where }: QuerySettings): string[] {
  return [...(columns ?? []), ...(where === undefined ? [] : parseCondition(where).names)];
}

function timeFor(known: Known, settings: QuerySettings): TimeColumn | undefined {
  const isNamed = namesUsed(settings).includes(TIME) && !namesOf(known.columns).includes(TIME);
  const need: TimeNeed | false | undefined = isNamed
    ? "named"
    : settings.time
      ? "asked"
      : settings.welcomesTime && "welcome";
  return need ? timeColumnOf(known, need, settings.onError) : undefined;
}

function withColumn(columns: Column[], added: Column | undefined): Column[] {
  if (!added) return columns;
  const index = namesOf(columns).indexOf(added.name);
  return index < 0 ? [added, ...columns] : columns.with(index, added);
}

function namesAsked({ columns, marker, unlisted }: Known, settings: QuerySettings, time: string | undefined): string[] {
  const wanted = settings.columns ?? namesOf(columns).filter((name) => name !== unlisted);
  // Without their markers, commented rows would pass for live ones.
  return [...[time, marker].filter((name): name is string => name !== undefined && !wanted.includes(name)), ...wanted];
}

/** An input that offers any time that the settings need. Each file of a join has its own way to make one. */
export function offeringTime(opened: Opened, settings: QuerySettings): Opened {
  const time = timeFor({ ...opened, log: new Warnings(undefined) }, settings);
  if (!time) return opened;
  const columns = withColumn(opened.columns, time.column);
  async function* batches({ indexes, allocate }: Picking): AsyncGenerator<Batch, void> {
    const own = {
      ...settings,
      where: undefined,
      missing: undefined,
      columns: namesUsed(settings).includes(TIME) ? [TIME] : [],
    };
    const query = new Query(opened, own, () => indexes.map((index) => columns[index]));
    for await (const batch of opened.batches({ indexes: query.indexes, allocate })) yield query.apply(batch);
  }
  return {
    ...opened,
    columns,
    batches,
    printed: undefined,
    unlisted: columns.length > opened.columns.length ? time.column.name : undefined,
  };
}

/** What becomes of an input's batches on their way out: which columns are read, and which are given. */

import type { Known } from "../kinds/kind.js";
import type { Missing } from "../layout/layout.js";
import { columnsWithMissing, missingOption } from "../layout/options.js";
import type { DecodeOptions } from "../read/options.js";
import type { Batch } from "../table/batch.js";
import type { Column } from "../table/column.js";
import { indexesOf, namesOf, unsupportedColumn } from "../table/column.js";
import { withMissing } from "./missing.js";

export type QueryOptions = Pick<DecodeOptions, "columns" | "missing">;

/** The columns that these options give, before any shape narrows them. */
export function columnsAsked(known: Known, options: QueryOptions): Column[] {
  const { columns: all, marker } = known;
  const wanted = options.columns ?? namesOf(all);
  // Without their markers, commented rows would pass for live ones.
  const names = marker === undefined || wanted.includes(marker) ? wanted : [marker, ...wanted];
  return indexesOf(names, namesOf(all)).map((index) => all[index]);
}

export class Query {
  /** The input's columns that `apply` needs, in its order. */
  readonly indexes: number[];
  private readonly missing: Missing[] | undefined;

  constructor(
    known: Known,
    options: QueryOptions,
    readonly columns: Column[],
  ) {
    const names = namesOf(known.columns);
    this.indexes = indexesOf(namesOf(columns), names);
    const read = this.indexes.map((index) => names[index]);
    const refused = read.find((name) => known.refused?.has(name));
    if (refused !== undefined) throw unsupportedColumn(refused, known.refused?.get(refused) ?? "");
    const isDone = known.layout !== undefined || options.missing === undefined;
    if (!isDone) indexesOf(columnsWithMissing(options), names);
    this.missing = isDone ? undefined : read.map((name) => missingOption(options, name));
  }

  apply(batch: Batch): Batch {
    return this.missing ? withMissing(batch, this.missing) : batch;
  }
}

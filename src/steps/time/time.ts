/** A table's time as one more column. */

import type { Batch } from "../../core/batch.js";
import { type Column, distinctNames, namesOf } from "../../core/column.js";
import { FortableError, quote } from "../../core/errors.js";
import { advice, option } from "../../core/hint.js";
import type { Schema } from "../../core/schema.js";
import { timeVector } from "../../core/time.js";
import { type Vector, valueAt } from "../../core/vector.js";
import type { Warnings } from "../../core/warnings.js";
import type { SelectOptions } from "../select.js";
import type { Step } from "../step.js";
import { namesUsed, type WhereOptions } from "../where/where.js";
import { clockOf, LOOKED_FOR } from "./clock.js";

export const TIME = "time";

export interface TimeOptions {
  /** Adds a leading `time` column, in UTC. */
  time?: boolean;
  /** Stop at a bad row, drop it, or null its bad cells. The last two are reported as warnings. */
  onError?: "fail" | "skip" | "null";
  /** @internal Adds a time if the table has one, as for netCDF output. */
  timeIfAny?: boolean;
}

/** A time is also made where the columns or a condition name one that the table lacks. */
export function time(schema: Schema, options: TimeOptions & SelectOptions & WhereOptions, log: Warnings): Step[] {
  const names = namesOf(schema.columns);
  const isNamed = namesUsed(options).includes(TIME) && !names.includes(TIME);
  const isAsked = isNamed || options.time;
  if (!isAsked && !options.timeIfAny) return [];
  const clock = clockOf(schema);
  const own = clock?.isOwn && !isNamed ? clock.inputs[0] : undefined;
  // Text that is only called `time` may be anything, and must not be lost to a time that no one asked for.
  if (!isAsked && (!clock || (own && !own.isTime))) return [];
  if (!clock) {
    const reason = `no column "${TIME}", and nothing to make one from; looked for ${LOOKED_FOR}`;
    throw new FortableError("UNKNOWN_COLUMN", reason, { field: TIME });
  }
  const { isAdded, ...made }: Column = own ?? { name: distinctNames([...names, TIME])[names.length], type: "text" };
  const [{ name }, column] = [made, { ...made, isTime: true as const }];
  if (!own && name !== TIME && isAsked) {
    const reason = `the table has a column "${TIME}" of numbers, so the new one is ${quote(name)}`;
    log.add("REPEATED_NAME", [{ reason, field: name }]);
  }
  const columns = own ? schema.columns.with(names.indexOf(name), column) : [column, ...schema.columns];
  const isLeading = options.time || options.timeIfAny;
  const onError = isAsked || own ? (options.onError ?? "fail") : "null";
  const apply = (batch: Batch, kept: Uint8Array): Vector => {
    const instants = clock.instants(batch.vectors, batch.numRows);
    for (let row = instants.indexOf(Infinity); row >= 0; row = instants.indexOf(Infinity, row)) {
      const error = badTime(clock.inputs, batch, row, name);
      if (onError === "fail") throw error;
      log.add(onError === "skip" ? "ROWS_SKIPPED" : "CELLS_NULLED", [error]);
      instants[row] = Number.NaN;
      if (onError === "skip") kept[row] = 0;
    }
    return timeVector(instants, name);
  };
  const listing = isLeading ? { leading: [name, ...(schema.leading ?? [])] } : { unlisted: name };
  return [{ schema: { ...schema, columns, ...listing }, inputs: namesOf(clock.inputs), output: name, apply }];
}

function badTime(inputs: readonly Column[], { vectors, lines }: Batch, row: number, field: string): FortableError {
  const parts = vectors.map((vector, index) => {
    const value = valueAt(vector, row);
    return `${inputs[index].name} ${typeof value === "string" ? quote(value) : value}`;
  });
  const hint = advice`${option("onError", "skip")} drops such rows; ${option("onError", "null")} keeps them without a time`;
  return new FortableError("BAD_VALUE", `cannot make a time of ${parts.join(", ")}`, {
    line: lines?.[row],
    field,
    hint,
  });
}

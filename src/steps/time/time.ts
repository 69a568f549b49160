/** A table's time as one more column. */

import type { Batch } from "../../core/batch.js";
import type { Column } from "../../core/column.js";
import { distinctNames, namesOf } from "../../core/column.js";
import { FortableError, quote } from "../../core/errors.js";
import { timeVector } from "../../core/time.js";
import type { Vector } from "../../core/vector.js";
import { valueAt } from "../../core/vector.js";
import type { Warnings } from "../../core/warnings.js";
import type { Known } from "../../formats/file-format.js";
import type { DecodeOptions } from "../../formats/text/decode/options.js";
import type { Clock } from "./clock.js";
import { clockOf, LOOKED_FOR } from "./clock.js";

export const TIME = "time";

/** The caller asked for it, named it in a condition or among the columns, or is writing a kind that likes one. */
export type TimeNeed = "asked" | "named" | "welcome";

export class TimeColumn {
  readonly column: Column;
  readonly inputs: string[];

  constructor(
    private readonly clock: Clock,
    column: Column,
    private readonly log: Warnings,
    private readonly onError: DecodeOptions["onError"],
  ) {
    const { isAdded, ...kept } = column;
    this.column = { ...kept, isTime: true };
    this.inputs = namesOf(clock.inputs);
  }

  /** `batch` has the inputs. Rows that are to be skipped are cleared in `kept`. */
  vectorOf(batch: Batch, kept: Uint8Array): Vector {
    const { name } = this.column;
    const instants = this.clock.instants(batch.vectors, batch.numRows);
    for (let row = instants.indexOf(Infinity); row >= 0; row = instants.indexOf(Infinity, row)) {
      const parts = batch.vectors.map((vector, index) => {
        const value = valueAt(vector, row);
        return `${this.inputs[index]} ${typeof value === "string" ? quote(value) : value}`;
      });
      const fault = { reason: `cannot make a time of ${parts.join(", ")}`, line: batch.lines?.[row], field: name };
      const hint = "--on-error skip drops such rows; --on-error null keeps them without a time";
      if (!this.onError || this.onError === "fail")
        throw new FortableError("BAD_VALUE", fault.reason, { line: fault.line, field: name, hint });
      this.log.add(this.onError === "skip" ? "ROWS_SKIPPED" : "CELLS_NULLED", [fault]);
      instants[row] = Number.NaN;
      if (this.onError === "skip") kept[row] = 0;
    }
    return timeVector(instants, name);
  }
}

export function timeColumnOf(known: Known, need: TimeNeed, onError: DecodeOptions["onError"]): TimeColumn | undefined {
  const clock = clockOf(known);
  const own = clock?.isOwn ? clock.inputs[0] : undefined;
  // Text that is only called `time` may be anything, and must not be lost to a time that no one asked for.
  if (need === "welcome" && (!clock || (own && !own.isTime))) return undefined;
  if (!clock) {
    const reason = `no column "${TIME}", and nothing to make one from; looked for ${LOOKED_FOR}`;
    throw new FortableError("UNKNOWN_COLUMN", reason, { field: TIME });
  }
  if (own && need !== "named") return new TimeColumn(clock, own, known.log, onError);
  const name = distinctNames([...namesOf(known.columns), TIME]).at(-1) as string;
  if (name !== TIME && need === "asked") {
    const reason = `the table has a column "${TIME}" of numbers, so the new one is ${quote(name)}`;
    known.log.add("REPEATED_NAME", [{ reason, field: name }]);
  }
  return new TimeColumn(clock, { name, type: "text" }, known.log, need === "welcome" ? "null" : onError);
}

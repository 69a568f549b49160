/** A recipe → what makes the times of a batch. */

import { type Column, indexesOf, namesOf } from "../../core/column.js";
import { FortableError, plural, quote } from "../../core/errors.js";
import type { TimeRecipe } from "../../core/header.js";
import { instantOf, instantsIn, statesZone } from "../../core/time.js";
import { type Vector, valueAt } from "../../core/vector.js";
import { gggTimes } from "./ggg-time.js";
import { numbersIn } from "./parts.js";
import { joinedTexts, TimePattern } from "./pattern.js";
import { instantsSince, isSince, timeScale } from "./since.js";
import { checkedZone } from "./zone.js";

export interface Clock {
  /** Milliseconds since 1970: NaN where a part is null, and Infinity where the parts make no time. */
  instants(inputs: readonly Vector[], numRows: number, onTwice?: (row: number) => void): Float64Array;
}

export function clockOf({ from, format, zone: zoneName = "UTC" }: TimeRecipe, columns: readonly Column[]): Clock {
  const inputs = indexesOf(from, namesOf(columns)).map((index) => columns[index]);
  const zone = checkedZone(zoneName);
  const needs = (count: number): void => {
    if (from.length !== count)
      throw new FortableError(
        "BAD_OPTION",
        `the time format ${quote(format)} takes ${plural(count, "column")}, not ${from.length}`,
      );
  };
  const local = (
    times: Float64Array,
    onTwice?: (row: number) => void,
    hasZone?: (row: number) => boolean,
  ): Float64Array => {
    for (let row = 0; zoneName !== "UTC" && row < times.length; row++) {
      if (!Number.isFinite(times[row]) || hasZone?.(row)) continue;
      times[row] = zone.instantOf(times[row]);
      if (zone.isTwice) onTwice?.(row);
    }
    return times;
  };
  const units = format === "%s" ? "seconds since 1970-01-01Z" : format;
  if (isSince(units)) {
    needs(1);
    const scale = timeScale(units);
    if ("whyNot" in scale)
      throw new FortableError("BAD_OPTION", `the time format ${quote(format)} cannot be used: ${scale.whyNot}`);
    // What is counted is time that has passed, so only the origin is local.
    const origin = scale.hasZone ? scale.origin : zone.instantOf(scale.origin);
    return { instants: ([counts], numRows) => instantsSince({ ...scale, origin }, numbersIn(counts, numRows)) };
  }
  if (format === "ggg") {
    needs(3);
    return {
      instants: (vectors, numRows, onTwice) =>
        local(
          gggTimes(
            vectors.map((vector) => numbersIn(vector, numRows)),
            inputs[0],
          ),
          onTwice,
        ),
    };
  }
  if (format === "iso") {
    return {
      instants(vectors, numRows, onTwice) {
        const text = vectors.length === 1 && vectors[0].type === "text" ? vectors[0] : joinedTexts(vectors, numRows);
        return local(instantsIn(text, numRows, inputs[0].isTime ? instantOf : withFullYear), onTwice, (row) =>
          statesZone(extended(String(valueAt(text, row)))),
        );
      },
    };
  }
  const pattern = new TimePattern(format, from.length);
  return {
    instants: (vectors, numRows, onTwice) =>
      pattern.statesZone ? pattern.read(vectors, numRows) : local(pattern.read(vectors, numRows), onTwice),
  };
}

/** `21-02-14` is no ISO date. */
export function withFullYear(text: string): number {
  return /^\s*([+-]\d\d)?\d{4}-/.test(extended(text)) ? instantOf(extended(text)) : Number.NaN;
}

/** ISO's basic form, `20210314T065150Z`, with its hyphens and colons. */
function extended(text: string): string {
  return text.replace(
    /^\s*(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)?/,
    (_, year, month, day, hour, minute, second = "00") => `${year}-${month}-${day}T${hour}:${minute}:${second}`,
  );
}

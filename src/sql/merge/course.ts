import { type Column, columnNamed, isNumeric, namesOf, roleOf } from "../../core/column.js";
import { describe, FortableError, quote } from "../../core/errors.js";
import { advice, type Hint, option } from "../../core/hint.js";
import type { Schema } from "../../core/schema.js";
import { isNumber, numberOf } from "../../fortran/numbers/words.js";
import { durationOf } from "../duration.js";
import { listOf, timeAmong } from "../inputs.js";
import type { MergeOptions } from "../options.js";

/** What a merge goes along, where rows need not agree exactly: the time, or a number. */

/** A length along the course, for a query that has times as milliseconds and for one that has them as times. */
export interface Length {
  number: number;
  sql: string;
}

export interface Course {
  /** The first table's column, and the second's. */
  columns: [Column, Column];
  isTime: boolean;
  /** For `nearest`, or for `maxGap`. */
  reach: Length | undefined;
}

export function checkMergeOptions(options: MergeOptions): void {
  const { on, nearest, interpolate, along } = options;
  const refuse = (reason: string, hint?: Hint): never => {
    throw new FortableError("BAD_OPTION", reason, { hint });
  };
  const isExact = nearest === undefined && !interpolate;
  if (nearest !== undefined && interpolate)
    refuse(
      "a merge takes the nearest row or interpolates, not both",
      advice`to limit interpolation, use ${option("maxGap")}`,
    );
  if (isExact && (listOf(on).length === 0 || along !== undefined))
    refuse(
      "there is nothing to merge by",
      advice`give ${along === undefined ? advice`${option("on")}, ` : ""}${option("nearest")} or ${option("interpolate", true)}`,
    );
  const unused = (["maxGap", "log", "direction"] as const).find((name) => !interpolate && options[name] !== undefined);
  if (unused)
    refuse("this option is only for interpolation", advice`${option(unused)} needs ${option("interpolate", true)}`);
  if (along === undefined) lengthOf(options, true);
}

/** Undefined for a merge by keys alone. */
export function courseOf(a: Schema, b: Schema, options: MergeOptions): Course | undefined {
  const { nearest, interpolate, along } = options;
  if (nearest === undefined && !interpolate) return undefined;
  const names = along === undefined || namesOf(a.columns).includes(along) ? [along, along] : along.split(/=(.*)/s, 2);
  const [own, theirs] = [a, b].map(({ columns }, at) =>
    columnNamed(columns, names[at] ?? names[0] ?? timeAmong(columns)),
  );
  const isTime = roleOf(own) === "time";
  const odd = [own, theirs].find((column) => (isTime ? roleOf(column) !== "time" : !isNumeric(column)));
  if (odd)
    throw new FortableError(
      "BAD_TYPE",
      `column ${quote(odd.name)} holds no ${isTime ? "times" : "numbers"} to go along`,
      { field: odd.name },
    );
  return { columns: [own, theirs], isTime, reach: lengthOf(options, isTime) };
}

function lengthOf({ nearest, maxGap }: MergeOptions, isTime: boolean): Length | undefined {
  const [name, given] = nearest === undefined ? ["maxGap", maxGap] : ["nearest", nearest];
  if (given === undefined) return undefined;
  const duration = isTime ? durationOf(given, name) : undefined;
  const number = duration?.milliseconds ?? (isNumber(String(given)) ? numberOf(String(given)) : Number.NaN);
  if (number >= 0 && number < Infinity) return { number, sql: duration?.sql ?? String(number) };
  throw new FortableError(
    "BAD_OPTION",
    isTime
      ? `${name} is a fixed length of time, such as 10min`
      : `along a number, ${name} is a number of 0 or more, not ${describe(given)}`,
  );
}

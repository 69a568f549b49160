/** A table's time as one more column. */

import { byteString, isDigit } from "../../core/bytes/ascii.js";
import { type Column, distinctNames, indexesOf, namesOf } from "../../core/column.js";
import { FortableError, quote } from "../../core/errors.js";
import { advice, type Hint, option } from "../../core/hint.js";
import { demandsNames } from "../../core/options.js";
import type { Schema } from "../../core/schema.js";
import { MILLISECOND_LENGTH, timeVector } from "../../core/time.js";
import { type Vector, valueAt } from "../../core/vector.js";
import type { Warnings } from "../../core/warnings.js";
import type { BadRowOptions, SharingOptions, Step, StepContext, StepKind } from "../step.js";
import { clockOf } from "./clock.js";
import { isOnlyGggs } from "./ggg-time.js";
import { type FoundTime, optionsFor, sampledTimes } from "./guess/guess.js";
import { numbersIn } from "./parts.js";
import { asksForTime, findTime, TIME, type TimeOptions } from "./recipe.js";

export const timeStep: StepKind<TimeOptions, BadRowOptions & SharingOptions> = {
  options: {
    time: { kind: "on", help: "add a leading UTC time column" },
    timeFrom: {
      kind: "names",
      value: "a,b",
      help: "the columns that the time is made from",
      demands: (value) => ([value].flat().length > 0 ? demandsNames(value) : "one or more names"),
    },
    timeFormat: {
      kind: "text",
      value: "format",
      help: "how they are written: '%d/%m/%Y %H:%M', or 'hours since 2020-01-01'",
    },
    timeZone: { kind: "text", value: "zone", help: "for times that state none: Europe/Berlin, or -07:00" },
    timeIfAny: { kind: "other", isInternal: true },
  },
  stage: "input",
  changesColumns: false,
  uses: () => [],
  make: time,
};

/** A time is also made where another step names one that the table lacks. */
function time(
  schema: Schema,
  given: TimeOptions & BadRowOptions & SharingOptions,
  { log, used, changed }: StepContext,
): Step[] {
  const names = namesOf(schema.columns);
  const isForAnother = given.isOneOfSeveral && [given.timeFrom ?? []].flat().some((name) => !names.includes(name));
  const options = isForAnother ? { ...given, timeFrom: undefined, timeFormat: undefined } : given;
  const isNamed = used.includes(TIME) && !names.includes(TIME);
  const isAsked = asksForTime(options) || isNamed;
  if (!isAsked && !options.timeIfAny) return [];
  const found = findTime(schema, options);
  if (found instanceof FortableError && isAsked) throw found;
  if (found instanceof FortableError) return [];
  const { recipe, doubts } = found;
  const inputs = indexesOf(recipe.from, names).map((index) => schema.columns[index]);
  const replaced = replacedColumn(inputs, !!(schema.header?.time ?? schema.header?.clock), isNamed, options);
  const isAxis = options.timeIfAny === "asAxis";
  // netCDF's writer then makes the time itself, from the new values.
  if (!isAsked && isAxis && recipe.from.some((name) => changed.includes(name))) return [];
  const isAlreadyTime =
    replaced?.isTime || (isAxis && replaced?.role === "time" && inputs.length === 1 && !hasFinerSample(schema, TIME));
  const isSure = (): boolean =>
    doubts.length === 0 && !sampledTimes(recipe, schema.columns, schema.sample ?? new Map()).includes(Infinity);
  // A time that no one asked for must be beyond doubt, and must not change a column.
  if (!isAsked && ((replaced && !isAlreadyTime) || !isSure())) return [];
  log.report(doubts);

  const name = replaced?.name ?? distinctNames([...names, TIME])[names.length];
  if (!replaced && name !== TIME && isAsked)
    log.add("REPEATED_NAME", [
      { reason: `the table has another column "${TIME}", so the new one is ${quote(name)}`, field: name },
    ]);
  const { isAdded, role, ...kept }: Column = replaced && recipe.format === "iso" ? replaced : { name, type: "text" };
  const column: Column = { ...kept, isTime: true };
  const columns = replaced ? schema.columns.with(names.indexOf(name), column) : [column, ...schema.columns];
  const listing =
    asksForTime(options) || options.timeIfAny ? { leading: [name, ...(schema.leading ?? [])] } : { unlisted: name };
  const apply = timeMaker(
    found,
    schema.columns,
    name,
    isAsked || replaced?.isTime ? (options.onError ?? "fail") : "null",
    log,
  );
  const madeTime = inputs[0].isTime
    ? schema.madeTime
    : { from: recipe.from.filter((part) => part !== name), zone: recipe.zone };
  return [{ schema: { ...schema, columns, madeTime, ...listing }, inputs: recipe.from, output: name, apply }];
}

/** The column that the time takes the place of: a time itself, or a part of it that is called `time`. */
function replacedColumn(
  inputs: readonly Column[],
  isDeclared: boolean,
  isNamed: boolean,
  options: TimeOptions,
): Column | undefined {
  if (inputs[0].isTime && !isNamed) return inputs[0];
  return inputs.find(
    ({ name, type }) => name === TIME && (type === "text" || !isDeclared || options.timeFrom !== undefined),
  );
}

const FINER = /:\d\d[.,]\d{3}0*[1-9]/;

function hasFinerSample({ sample }: Schema, name: string): boolean {
  return sample?.get(name)?.some((value) => FINER.test(String(value))) === true;
}

/** The first row with a time finer than a millisecond, or -1. */
function firstFinerRow(vector: Vector, numRows: number): number {
  if (vector.type !== "text" || vector.instants) return -1;
  const { values, offsets } = vector;
  for (let row = 0; row < numRows; row++) {
    const hasFourthDecimal =
      offsets[row + 1] - offsets[row] > MILLISECOND_LENGTH && isDigit(values[offsets[row] + MILLISECOND_LENGTH]);
    if (hasFourthDecimal && FINER.test(byteString(values, offsets[row], offsets[row + 1]))) return row;
  }
  return -1;
}

function timeMaker(
  { recipe, isPerhapsGggs }: FoundTime,
  columns: readonly Column[],
  field: string,
  onError: BadRowOptions["onError"],
  log: Warnings,
): Step["apply"] {
  const clock = clockOf(recipe, columns);
  let hasToldOfFiner = false;
  return (batch, kept) => {
    const { vectors, numRows, lines } = batch;
    const partsOf = (row: number): string =>
      recipe.from
        .map((name, at) => {
          const value = valueAt(vectors[at], row);
          return `${name} ${typeof value === "string" ? quote(value) : value}`;
        })
        .join(", ");
    const doubt = (row: number, reason: string, hint: Hint | string): void =>
      log.add("TIME_DOUBT", [{ reason: `${partsOf(row)} ${reason}`, hint, line: lines?.[row], field }]);
    const instants = clock.instants(vectors, numRows, (row) =>
      doubt(
        row,
        `comes twice in ${recipe.zone}, and is taken for the first`,
        advice`if the clock was never changed, give its offset with ${option("timeZone")}`,
      ),
    );
    const finer =
      recipe.format === "iso" && !hasToldOfFiner ? vectors.map((vector) => firstFinerRow(vector, numRows)) : [];
    for (const row of finer.filter((at) => at >= 0).slice(0, 1)) {
      hasToldOfFiner = true;
      doubt(row, "loses its digits after the millisecond", "to keep them, copy the column first");
    }
    const [years, days, hours] = isPerhapsGggs ? vectors.map((vector) => numbersIn(vector, numRows)) : [];
    for (let row = 0; years && row < numRows; row++) {
      if (Number.isFinite(instants[row]) && isOnlyGggs(years[row], days[row], hours[row]))
        doubt(
          row,
          "runs over into another day, as only GGG's times do",
          advice`if these are GGG's, give ${optionsFor(recipe)}`,
        );
    }
    for (let row = instants.indexOf(Infinity); row >= 0; row = instants.indexOf(Infinity, row)) {
      const zone = recipe.zone?.includes("/") ? ` in ${recipe.zone}` : "";
      const hint = advice`the time is read as ${optionsFor(recipe)}, which you can change; ${option("onError", "null")} keeps such rows without a time, and ${option("onError", "skip")} drops them`;
      const error = new FortableError("BAD_VALUE", `cannot make a time${zone} of ${partsOf(row)}`, {
        line: lines?.[row],
        field,
        hint,
      });
      if (onError === "fail") throw error;
      log.add(onError === "skip" ? "ROWS_SKIPPED" : "CELLS_NULLED", [error]);
      log.badRow(error, batch, row);
      instants[row] = Number.NaN;
      if (onError === "skip") kept[row] = 0;
    }
    return timeVector(instants, field);
  };
}

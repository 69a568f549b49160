/** Chooses a table's recipe for the time: the caller's, the file's own, or else a guess. */

import { indexesOf, namesOf } from "../../core/column.js";
import { type Diagnostic, FortableError, quote, quoteAll } from "../../core/errors.js";
import type { TimeRecipe } from "../../core/header.js";
import { advice, option } from "../../core/hint.js";
import type { Schema } from "../../core/schema.js";
import { DAY } from "../../core/time.js";
import { cluesOf } from "./guess/clues.js";
import { type FoundTime, guessTime } from "./guess/guess.js";
import { JULIAN_DAYS, timeScale } from "./since.js";
import { sayingsOnZone, whyUtc, zoneInNames } from "./utc.js";
import { checkedZone, zoneIn, zoneNamed } from "./zone.js";

export const TIME = "time";

/** The options that add a time. */
export interface TimeOptions {
  /** Adds a leading `time` column, in UTC. `timeFrom`, `timeFormat` and `timeZone` each imply it. */
  time?: boolean;
  /** The columns that the time is made from. */
  timeFrom?: string | readonly string[];
  /** How the time's columns are written: strftime's codes such as `%d/%m/%Y %H:%M`, or a unit such as `hours since 2020-01-01`. */
  timeFormat?: string;
  /** The zone of times that state none: a name such as `Europe/Berlin`, or an offset such as `-07:00`. */
  timeZone?: string;
  /** @internal Adds a time if the table has one beyond doubt. `asAxis` is for netCDF output, which needs it as its `time`. */
  timeIfAny?: boolean | "asAxis";
}

export function asksForTime({ time, timeFrom, timeFormat, timeZone }: TimeOptions): boolean {
  return time === true || [timeFrom, timeFormat, timeZone].some((value) => value !== undefined);
}

export function ownRecipe({ header, columns, time }: Schema): TimeRecipe | undefined {
  const names = namesOf(columns);
  const times = columns.filter(({ isTime }) => isTime);
  const own = times.find(({ name }) => name === TIME) ?? times[0];
  const stated = [
    time && "from" in time ? time : undefined,
    own && { from: [own.name], format: "iso" },
    header?.time,
    header?.clock && { from: [header.clock.column], format: `seconds since ${header.clock.date}` },
  ];
  return stated.find((recipe) => recipe?.from.every((name) => names.includes(name)));
}

/** An error where there is none. It is the caller's to throw, since a time is not always needed. */
export function findTime(schema: Schema, { timeFrom, timeFormat, timeZone }: TimeOptions): FoundTime | FortableError {
  const from = timeFrom === undefined ? undefined : [timeFrom].flat();
  const own = from || timeFormat !== undefined ? undefined : ownRecipe(schema);
  const found = own
    ? { recipe: own, doubts: [] }
    : from && timeFormat !== undefined
      ? { recipe: { from, format: timeFormat }, doubts: [] }
      : guessed(schema, from, timeFormat);
  if (found instanceof FortableError) return found;
  const utc = whyUtc(schema, found.recipe);
  if (utc) return { ...found, doubts: [...found.doubts, ...unusedZone(timeZone, utc)] };
  const { areUtc, ofUtc, ofLocalTime } = sayingsOnZone(schema.header);
  const inNames = zoneInNames(schema, found.recipe);
  const stated = inNames ?? (areUtc ? undefined : zoneIn(schema.header));
  const zone = timeZone ?? found.recipe.zone ?? (stated && zoneNamed(stated) ? stated : undefined);
  const zoneColumn = [...(schema.sample ?? [])].find(
    ([name, values]) =>
      /^(tz(_cd)?|time.?zone)$/i.test(name) &&
      !found.recipe.from.includes(name) &&
      values.some((value) => value && !/^(UTC?|GMT|Z)$/i.test(String(value))),
  );
  const { localName } = found as FoundTime;
  const why = stated
    ? `the header gives the time zone ${quote(stated)}`
    : localName
      ? `column ${quote(localName)} is in local time`
      : ofLocalTime
        ? `the header says ${quote(ofLocalTime)}`
        : zoneColumn && `column ${quote(zoneColumn[0])} gives a time zone`;
  const hint = advice`give the zone as a name such as Europe/Berlin, or as an offset, with ${option("timeZone")}`;
  const doubts: Diagnostic[] =
    why && zone === undefined ? [{ code: "TIME_DOUBT", reason: `${why}, but the times are taken for UTC`, hint }] : [];
  if (ofUtc && !inNames && timeZone === undefined && zone === stated && zone && zoneNamed(zone)?.instantOf(0) !== 0) {
    const reason = `the header's zone ${zone} is applied, but it also says ${quote(ofUtc)}`;
    doubts.push({
      code: "TIME_DOUBT",
      reason,
      hint: advice`say which holds, with ${option("timeZone", zone)} or ${option("timeZone", "UTC")}`,
    });
  }
  return {
    ...found,
    recipe: { ...found.recipe, ...(zone !== undefined && { zone }) },
    doubts: [...found.doubts, ...doubts],
  };
}

function unusedZone(name: string | undefined, why: string): Diagnostic[] {
  if (name === undefined) return [];
  const zone = checkedZone(name);
  const isUtc = [0, 182 * DAY].every((shown) => zone.instantOf(shown) === shown);
  return isUtc ? [] : [{ code: "ZONE_UNUSED", reason: `${why}, so the zone ${name} is not applied` }];
}

/** A zone goes into the time that is made. The column that it is made from keeps its text, and counts as UTC. */
export function doubtsOnZone({ madeTime, columns }: Schema, names: readonly string[]): Diagnostic[] {
  const { from = [], zone = "UTC" } = madeTime ?? {};
  const local = columns.find(({ name, role }) => role === "time" && from.includes(name) && names.includes(name));
  if (!local || /^(UTC?|GMT|Z)$/i.test(zone)) return [];
  const reason = `column ${quote(local.name)} is compared as it is written, and not in ${zone}`;
  return [{ code: "TIME_DOUBT", reason, field: local.name, hint: `"${TIME}" has the zone applied` }];
}

/** The columns that the table's time was made from, or would be. */
export function timePartsOf(schema: Schema): readonly string[] {
  const { madeTime, header, columns } = schema;
  if (madeTime) return madeTime.from;
  if (!columns.some(({ isTime }) => isTime)) return [];
  if (header?.time) return header.time.from;
  const found = guessTime({ header, columns: columns.filter(({ isTime }) => !isTime) });
  return found instanceof FortableError ? [] : found.recipe.from;
}

/** The caller may have said which columns, or how they are written, and left the rest to the guess. */
function guessed(schema: Schema, from: string[] | undefined, format: string | undefined): FoundTime | FortableError {
  const { columns, time } = schema;
  if (format !== undefined) {
    const dated = columns.filter((column, at) =>
      cluesOf(column, at, schema.sample?.get(column.name) ?? []).some(({ role }) => /date|stamp|clock/.test(role)),
    );
    const only =
      dated.length > 0 ? dated : columns.filter(({ name }) => /^(date|time|datetime|timestamp)$/i.test(name));
    if (only.length === 1) return { recipe: { from: namesOf(only), format }, doubts: [] };
    return new FortableError("BAD_OPTION", "a time format needs the columns that it is for", {
      hint: advice`name them with ${option("timeFrom")}`,
    });
  }
  if (!from) {
    // Under a model's calendar the numbers are no dates, however much their unit looks like one.
    const real = columns.filter(
      ({ attributes: { calendar } = {} }) => !calendar || !("whyNot" in timeScale(JULIAN_DAYS, String(calendar))),
    );
    const found = guessTime({ ...schema, columns: real });
    return found instanceof FortableError && time && "whyNot" in time
      ? new FortableError("UNKNOWN_COLUMN", time.whyNot, { field: TIME })
      : found;
  }
  const picked = indexesOf(from, namesOf(columns)).map((index) => columns[index]);
  if (picked.length === 1 && picked[0].isTime) return { recipe: { from, format: "iso" }, doubts: [] };
  const found = guessTime({
    ...schema,
    columns: picked,
    sample: new Map(from.map((name) => [name, schema.sample?.get(name) ?? []])),
  });
  if (found instanceof FortableError || found.recipe.from.length === from.length) return found;
  return new FortableError("BAD_OPTION", `it is unclear how ${quoteAll(from)} make a time`, {
    hint: advice`say how with ${option("timeFormat")}`,
  });
}

/** Times, which a Batch holds as ISO text, to and from milliseconds since 1970. */
import { FortableError, quote } from "../errors.js";
import type { Batch } from "./batch.js";
import { vectorFromValues } from "./build.js";
import type { Column } from "./column.js";
import type { Vector } from "./vector.js";
import { valuesOf } from "./vector.js";

export const DAY = 86_400_000;
const LAST_INSTANT = 1e8 * DAY;
const ISO =
  /^([+-]\d{6}|\d{1,4})-(\d\d?)(?:-(\d\d?)(?:[T ] *(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:[.,](\d+))?)?)?)?)? *(?:Z|UTC|GMT|([+-])(\d\d?)(?::?(\d\d))?)?$/i;

/** `Date.UTC` would take the years up to 99 for 1900 and on. */
export function startOfDay(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month - 1, day);
}

export function isDate(year: number, month: number, day: number): boolean {
  return (
    [year, month, day].every(Number.isInteger) &&
    month >= 1 &&
    month <= 12 &&
    new Date(startOfDay(year, month, day)).getUTCDate() === day &&
    day <= 31
  );
}

/** An ISO date with any time and zone after it; in UTC where it has no zone. NaN for other text. */
export function instantOf(text: string): number {
  const [
    ,
    year,
    month,
    day = "1",
    hour = "0",
    minute = "0",
    second = "0",
    fraction = "",
    sign,
    zoneHours = "0",
    zoneMinutes = "0",
  ] = ISO.exec(text.trim()) ?? [];
  if (
    !isDate(Number(year), Number(month), Number(day)) ||
    Number(hour) > 24 ||
    Number(minute) > 59 ||
    Number(second) > 60
  )
    return Number.NaN;
  const zone = (sign === "-" ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes));
  const seconds = 60 * (60 * Number(hour) + Number(minute) - zone) + Number(second);
  return (
    startOfDay(Number(year), Number(month), Number(day)) + 1000 * seconds + Number(fraction.padEnd(3, "0").slice(0, 3))
  );
}

export function isoText(instant: number, field: string): string {
  if (Math.abs(instant) <= LAST_INSTANT) return new Date(instant).toISOString();
  throw new FortableError("BAD_VALUE", `column ${quote(field)} has a time outside the years that can be written`, {
    field,
  });
}

/** NaN is null. */
export function timeVector(instants: Float64Array, field: string): Vector {
  return vectorFromValues(
    { name: field, type: "text" },
    Array.from(instants, (instant) => (Number.isNaN(instant) ? null : isoText(instant, field))),
  );
}

/** Null and empty text are NaN. */
export function instantsOf({ vectors, numRows, lines }: Batch, index: number, field: string): Float64Array {
  return Float64Array.from(valuesOf(vectors[index], numRows), (value, row) => {
    const text = String(value ?? "");
    const instant = instantOf(text);
    if (text === "" || !Number.isNaN(instant)) return instant;
    throw new FortableError("BAD_VALUE", `cannot read ${quote(text)} as a time for column ${quote(field)}`, {
      line: lines?.[row],
      field,
      text,
    });
  });
}

/** The batch's vectors, with each time as 64-bit milliseconds. */
export function withTimestamps(batch: Batch, columns: readonly Column[]): Vector[] {
  return columns.map(({ name, isTime }, index) => {
    if (!isTime) return batch.vectors[index];
    const instants = Array.from(instantsOf(batch, index, name), (instant) => (Number.isNaN(instant) ? null : instant));
    return vectorFromValues({ name, type: "integer", bits: 64 }, instants);
  });
}

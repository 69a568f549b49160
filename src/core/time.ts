/** Times, which a Batch holds as ISO text, to and from milliseconds since 1970. */

import type { Batch } from "./batch.js";
import { vectorFromValues } from "./build.js";
import { asciiBytes, byteString, isDigit, ZERO } from "./bytes/ascii.js";
import { putSmallDigits, viewOf } from "./bytes/digits.js";
import type { Column } from "./column.js";
import { FortableError, quote } from "./errors.js";
import type { TextVector, Vector } from "./vector.js";
import { isNull, setNull, valueAt } from "./vector.js";

export const DAY = 86_400_000;
const LAST_INSTANT = 1e8 * DAY;
const ISO =
  /^([+-]\d{6}|\d{1,4})-(\d\d?)(?:-(\d\d?)(?:[T ] *(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:[.,](\d+))?)?)?)?)? *(?:Z|UTC|GMT|([+-])(\d\d?)(?::?(\d\d))?)?$/i;

/** `Date.UTC` would take the years up to 99 for 1900 and on. */
export function startOfDay(year: number, month: number, day: number): number {
  return year > 99 ? Date.UTC(year, month - 1, day) : new Date(0).setUTCFullYear(year, month - 1, day);
}

export function isDate(year: number, month: number, day: number): boolean {
  if (year % 1 !== 0 || month % 1 !== 0 || day % 1 !== 0 || month < 1 || month > 12 || day < 1) return false;
  return day <= 28 || startOfDay(year, month, day) < startOfDay(year, month + 1, 1);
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

/** `2024-06-15T12:00:00.000Z`, which the years 0 to 9999 fit. */
const USUAL = { date: 11, length: 24, pattern: asciiBytes("00:00:00.000Z") };
const LONGEST_ISO = 27;

/** NaN is null. Neighbouring rows mostly share their date, so only the time of day is worked out for each. */
export function timeVector(instants: Float64Array, field: string): Vector {
  const { length } = instants;
  const values = new Uint8Array(LONGEST_ISO * length);
  const vector: TextVector = { type: "text", validity: undefined, values, offsets: new Int32Array(length + 1) };
  const view = viewOf(values);
  let [midnight, text, at] = [Number.NaN, values, 0];
  for (let row = 0; row < length; vector.offsets[++row] = at) {
    if (Number.isNaN(instants[row])) {
      setNull(vector, row, length);
      continue;
    }
    if (!(instants[row] >= midnight && instants[row] < midnight + DAY)) {
      midnight = Math.floor(instants[row] / DAY) * DAY;
      text = asciiBytes(isoText(midnight, field));
    }
    values.set(text, at);
    at += text.length;
    const seconds = putSmallDigits(instants[row] - midnight, 3, view, at - 1);
    putSmallDigits(seconds % 60, 2, view, at - 5);
    putSmallDigits(((seconds / 60) | 0) % 60, 2, view, at - 8);
    putSmallDigits((seconds / 3600) | 0, 2, view, at - 11);
  }
  return { ...vector, values: values.subarray(0, at) };
}

/** Null and empty text are NaN, and text that is no time is Infinity. */
export function instantsIn(vector: TextVector, numRows: number): Float64Array {
  const { values, offsets } = vector;
  const instants = new Float64Array(numRows).fill(Number.NaN);
  let [midnight, dateAt] = [0, -1];
  for (let row = 0; row < numRows; row++) {
    const [start, length] = [offsets[row], offsets[row + 1] - offsets[row]];
    if (length === 0 || isNull(vector, row)) continue;
    const sinceMidnight = length === USUAL.length ? usualTimeOfDay(values, start + USUAL.date) : Number.NaN;
    let isSameDate = dateAt >= 0 && sinceMidnight >= 0;
    for (let at = 0; isSameDate && at < USUAL.date; at++) isSameDate = values[start + at] === values[dateAt + at];
    const instant = isSameDate ? midnight + sinceMidnight : instantOf(byteString(values, start, start + length));
    instants[row] = Number.isNaN(instant) ? Infinity : instant;
    if (sinceMidnight >= 0) [midnight, dateAt] = [instants[row] - sinceMidnight, start];
  }
  return instants;
}

function usualTimeOfDay(bytes: Uint8Array, start: number): number {
  let digits = 0;
  for (let at = 0; at < USUAL.pattern.length; at++) {
    const byte = bytes[start + at];
    if (USUAL.pattern[at] === ZERO && isDigit(byte)) digits = 10 * digits + byte - ZERO;
    else if (byte !== USUAL.pattern[at]) return Number.NaN;
  }
  const [hours, minutes, rest] = [(digits / 1e7) | 0, ((digits / 1e5) | 0) % 100, digits % 1e5];
  return hours < 24 && minutes < 60 && rest < 60_000 ? 60_000 * (60 * hours + minutes) + rest : Number.NaN;
}

/** The same, but text that is no time is an error. */
export function instantsOf({ vectors, numRows, lines }: Batch, index: number, field: string): Float64Array {
  const instants = instantsIn(vectors[index] as TextVector, numRows);
  const row = instants.indexOf(Infinity);
  if (row < 0) return instants;
  const text = String(valueAt(vectors[index], row));
  const reason = `cannot read ${quote(text)} as a time for column ${quote(field)}`;
  throw new FortableError("BAD_VALUE", reason, { line: lines?.[row], field, text });
}

/** The batch's vectors, with each time as 64-bit milliseconds. */
export function withTimestamps(batch: Batch, columns: readonly Column[]): Vector[] {
  return columns.map(({ name, isTime }, index) => {
    if (!isTime) return batch.vectors[index];
    const instants = Array.from(instantsOf(batch, index, name), (instant) => (Number.isNaN(instant) ? null : instant));
    return vectorFromValues({ name, type: "integer", bits: 64 }, instants);
  });
}

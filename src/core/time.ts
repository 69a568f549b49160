/** Times, which a Batch holds as ISO text, to and from milliseconds since 1970. */

import type { Batch } from "./batch.js";
import { BLANK, byteString, COLON, isDigit, POINT, putAscii, ZERO } from "./bytes/ascii.js";
import { viewOf } from "./bytes/digits.js";
import type { Column } from "./column.js";
import { FortableError, quote } from "./errors.js";
import { advice, option } from "./hint.js";
import type { IntegerVector, TextVector, Vector } from "./vector.js";
import { isNull, realsOf, setNull, valueAt } from "./vector.js";

export const DAY = 86_400_000;
export const LAST_INSTANT = 1e8 * DAY;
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
  const sinceMidnight =
    1000 * (60 * (60 * Number(hour) + Number(minute)) + Number(second)) + Number(fraction.padEnd(3, "0").slice(0, 3));
  const isClock =
    sinceMidnight <= DAY + 999 &&
    Number(minute) < 60 &&
    Number(second) <= 60 &&
    Number(zoneHours) < 24 &&
    Number(zoneMinutes) < 60;
  if (!isDate(Number(year), Number(month), Number(day)) || !isClock) return Number.NaN;
  const zone = (sign === "-" ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes));
  return startOfDay(Number(year), Number(month), Number(day)) + sinceMidnight - 60_000 * zone;
}

/** The same for text that starts with a whole ISO date, so that no range such as `5-10` passes for one. */
export function instantOfDate(text: string): number {
  return /^\s*\d{4}-\d\d?-\d/.test(text) ? instantOf(text) : Number.NaN;
}

/** One spelling for each ISO time, with any digits after the millisecond. Other text stays as it is. */
export function sameForEachTime(text: string): string {
  const instant = instantOfDate(text);
  return Number.isNaN(instant) ? text : `${instant} ${/:\d\d[.,]\d{3}(\d*[1-9])/.exec(text)?.[1] ?? ""}`;
}

/** Whether an ISO time says which zone it is in. */
export function statesZone(text: string): boolean {
  return /(Z|UTC|GMT|[T ]\s*[\d:.,]+\s*[+-][\d:]+)\s*$/i.test(text);
}

export function isoText(instant: number, field: string): string {
  if (Math.abs(instant) <= LAST_INSTANT) return new Date(instant).toISOString();
  throw new FortableError("BAD_VALUE", `column ${quote(field)} has a time outside the years that can be written`, {
    field,
  });
}

export const MILLISECOND_LENGTH = "2024-06-15T12:00:00.000".length;
const LONGEST_ISO = 27;
const [ZULU, TEE] = [0x5a, 0x54];
const DATE_LENGTH = "2024-06-15".length;

const CLOCK_LENGTH = "00:00:00.000Z".length;
/** Each number below 100, as two digits in the order of their bytes. */
const PAIRS = Uint16Array.from({ length: 100 }, (_, number) => 0x3030 + Math.floor(number / 10) + ((number % 10) << 8));

/** NaN is null. Neighbouring rows mostly share their date, so only the time of day is worked out for each. */
export function timeVector(instants: Float64Array, field: string): Vector {
  const { length } = instants;
  const [values, offsets] = [new Uint8Array(LONGEST_ISO * length), new Int32Array(length + 1)];
  const vector: TextVector = { type: "text", validity: undefined, values, offsets, isPlain: true };
  const view = viewOf(values);
  // The date and its `T`, as words. They are at most 14 bytes.
  const date = new Int32Array(4);
  const dateBytes = new Uint8Array(date.buffer);
  let midnight = Number.NaN;
  let dateLength = 0;
  let at = 0;
  for (let row = 0; row < length; offsets[++row] = at) {
    const instant = instants[row];
    if (!(instant >= midnight && instant < midnight + DAY)) {
      if (Number.isNaN(instant)) {
        setNull(vector, row, length);
        continue;
      }
      midnight = Math.floor(instant / DAY) * DAY;
      const text = isoText(midnight, field);
      dateLength = putAscii(text.slice(0, -CLOCK_LENGTH), dateBytes, 0);
      // A year beyond 9999 has a sign, which a spreadsheet would take for a formula.
      vector.isPlain &&= isDigit(dateBytes[0]);
    }
    view.setInt32(at, date[0], true);
    view.setInt32(at + 4, date[1], true);
    view.setInt32(at + 8, date[2], true);
    view.setInt32(at + 12, date[3], true);
    at += dateLength;
    const milliseconds = (instant - midnight) | 0;
    const seconds = (milliseconds / 1000) | 0;
    const minutes = (seconds / 60) | 0;
    const minute = PAIRS[minutes % 60];
    const fraction = milliseconds - 1000 * seconds;
    view.setInt32(at, PAIRS[(minutes / 60) | 0] | (COLON << 16) | (minute << 24), true);
    view.setInt32(at + 4, (minute >> 8) | (COLON << 8) | (PAIRS[seconds - 60 * minutes] << 16), true);
    view.setInt32(at + 8, POINT | ((ZERO + ((fraction / 100) | 0)) << 8) | (PAIRS[fraction % 100] << 16), true);
    values[at + 12] = ZULU;
    at += CLOCK_LENGTH;
  }
  return { ...vector, values: values.subarray(0, at), instants };
}

/** Null and empty text are NaN, and text that is no time is Infinity. `parse` reads what is not of the usual form. */
export function instantsIn(vector: TextVector, numRows: number, parse = instantOf): Float64Array {
  if (vector.instants)
    return realsOf({ type: "real", validity: vector.validity, values: vector.instants }, numRows).slice();
  const { values, offsets } = vector;
  const [instants, view] = [new Float64Array(numRows), viewOf(values)];
  let midnight = 0;
  let dateAt = -1;
  for (let row = 0; row < numRows; row++) {
    const start = offsets[row];
    const end = offsets[row + 1];
    if (end === start || isNull(vector, row)) {
      instants[row] = Number.NaN;
      continue;
    }
    const sinceMidnight = usualTimeOfDay(values, start + DATE_LENGTH, end);
    const isSameDate =
      sinceMidnight >= 0 &&
      dateAt >= 0 &&
      view.getInt32(start) === view.getInt32(dateAt) &&
      view.getInt32(start + 4) === view.getInt32(dateAt + 4) &&
      view.getInt16(start + 8) === view.getInt16(dateAt + 8);
    const instant = isSameDate ? midnight + sinceMidnight : parse(byteString(values, start, end));
    instants[row] = Number.isNaN(instant) ? Infinity : instant;
    if (sinceMidnight < 0 || isSameDate) continue;
    midnight = instants[row] - sinceMidnight;
    dateAt = start;
  }
  return instants;
}

/** Of nothing, or of `T12:00:00` with any fraction and `Z`. Otherwise -1. */
function usualTimeOfDay(bytes: Uint8Array, start: number, end: number): number {
  if (start === end) return 0;
  if (
    end - start < 9 ||
    (bytes[start] !== TEE && bytes[start] !== BLANK) ||
    bytes[start + 3] !== COLON ||
    bytes[start + 6] !== COLON
  )
    return -1;
  const hours = pairAt(bytes, start + 1);
  const minutes = pairAt(bytes, start + 4);
  const seconds = pairAt(bytes, start + 7);
  let at = start + 9;
  let fraction = 0;
  if (at + 1 < end && bytes[at] === POINT && isDigit(bytes[at + 1])) {
    for (let weight = 100; ++at < end && isDigit(bytes[at]); weight = (weight / 10) | 0)
      fraction += weight * (bytes[at] - ZERO);
  }
  const isWhole = at === end || (at + 1 === end && bytes[at] === ZULU);
  return isWhole && hours < 24 && minutes < 60 && seconds < 60
    ? 1000 * (60 * (60 * hours + minutes) + seconds) + fraction
    : -1;
}

function pairAt(bytes: Uint8Array, at: number): number {
  return isDigit(bytes[at]) && isDigit(bytes[at + 1]) ? 10 * bytes[at] + bytes[at + 1] - 11 * ZERO : 100;
}

/** The same, but text that is no time is an error. */
export function instantsOf({ vectors, numRows, lines }: Batch, index: number, field: string): Float64Array {
  const instants = instantsIn(vectors[index] as TextVector, numRows);
  const row = instants.indexOf(Infinity);
  if (row < 0) return instants;
  const text = String(valueAt(vectors[index], row));
  const isClock = /^\d\d?:\d\d/.test(text);
  const reason = `cannot read ${quote(text)} as a time for column ${quote(field)}${isClock ? ": it is a time of day, with no date" : ""}`;
  const hint = isClock
    ? advice`${option("time", true)} joins it to the table's date`
    : advice`say how it is written with ${option("timeFormat")}`;
  throw new FortableError("BAD_VALUE", reason, { line: lines?.[row], field, text, hint });
}

/** The batch's vectors, with each time as 64-bit milliseconds. */
export function withTimestamps(batch: Batch, columns: readonly Column[]): Vector[] {
  return columns.map(({ name, isTime }, index) => {
    if (!isTime) return batch.vectors[index];
    const instants = instantsOf(batch, index, name);
    const vector: IntegerVector = { type: "integer", validity: undefined, values: new BigInt64Array(instants.length) };
    // As two words each, since a bigint is an allocation.
    const words = new Int32Array(vector.values.buffer);
    for (let row = 0; row < instants.length; row++) {
      if (Number.isNaN(instants[row])) setNull(vector, row, instants.length);
      words[2 * row] = instants[row];
      words[2 * row + 1] = Math.floor(instants[row] / 2 ** 32);
    }
    return vector;
  });
}

/** The parts of a date and a time of day → what a clock shows, in milliseconds since 1970. */

import { DAY, isDate, startOfDay } from "../../core/time.js";
import { realsOf, type Vector, valuesOf } from "../../core/vector.js";
import { isNumber, numberOf } from "../../fortran/numbers/words.js";

export type Part = "year" | "month" | "day" | "dayOfYear" | "hour" | "minute" | "second";

/** A value for each row: NaN for null, and Infinity for what could not be read. */
export type Parts = Partial<Record<Part, Float64Array>>;

/** A part may hold the finer ones as its fraction, as an hour of 22.5 beside 30 minutes does. It must agree to one decimal. */
const AGREEMENT = 0.051;
const CLOCK = [
  { part: "second", length: 1000, limit: 61_000 },
  { part: "minute", length: 60_000, limit: 3_600_000 },
  { part: "hour", length: 3_600_000, limit: DAY },
] as const;

/** NaN where a part is null, and Infinity where the parts make no time. */
export function clockTimes(parts: Parts, numRows: number): Float64Array {
  const times = new Float64Array(numRows);
  const present = CLOCK.filter(({ part }) => parts[part]);
  for (const [at, { part, length, limit }] of present.entries()) {
    // The coarsest part runs through the whole day, up to 24:00.
    addClockPart(times, parts[part] as Float64Array, length, at === present.length - 1 ? DAY + 1 : limit, at > 0);
  }
  addDates(times, parts, present.length > 0);
  return times;
}

function addClockPart(
  times: Float64Array,
  values: Float64Array,
  length: number,
  limit: number,
  hasFiner: boolean,
): void {
  for (let row = 0; row < times.length; row++) {
    let value = values[row];
    if (hasFiner && value !== Math.floor(value)) value = wholeOf(value, times[row] / length);
    times[row] += value < 0 || value * length >= limit ? Infinity : value * length;
  }
}

/** `value` without the fraction that finer parts give. Infinity where that is not its fraction. */
function wholeOf(value: number, fraction: number): number {
  const whole = Math.round(value - fraction);
  return Math.abs(value - fraction - whole) > AGREEMENT ? Infinity : whole;
}

function addDates(times: Float64Array, parts: Parts, hasClock: boolean): void {
  const years = parts.year as Float64Array;
  const { month: months } = parts;
  const days = months ? parts.day : parts.dayOfYear;
  let [year, month, day, midnight] = [Number.NaN, 0, 0, 0];
  for (let row = 0; row < times.length; row++) {
    let given = days ? days[row] : 1;
    // A leap second may follow 24:00, but nothing else.
    let time = times[row] > DAY + 999 ? Infinity : times[row];
    if (given !== Math.floor(given)) {
      if (hasClock) given = wholeOf(given, time / DAY);
      else [given, time] = [Math.floor(given), (given - Math.floor(given)) * DAY];
    }
    if (years[row] !== year || given !== day || (months && months[row] !== month)) {
      [year, month, day] = [years[row], months ? months[row] : 1, given];
      midnight = Number.isNaN(year + month + day) ? Number.NaN : startOfDate(year, months && month, days && day);
    }
    times[row] = Math.round(midnight + time);
  }
}

/** With no month, the day is that of the year. A year with a fraction is a decimal year. */
function startOfDate(year: number, month: number | undefined, day: number | undefined): number {
  if (!(year >= 100 && year < 10_000)) return Infinity;
  if (year % 1 !== 0) {
    const [start, next] = [startOfDay(Math.floor(year), 1, 1), startOfDay(Math.floor(year) + 1, 1, 1)];
    if (month === undefined && day === undefined) return start + (year % 1) * (next - start);
    return startOfDate(wholeOf(year, ((month ?? 1) - 1) / 12 + ((day ?? 15) - 1) / 365), month, day);
  }
  if (month !== undefined) return isDate(year, month, day ?? 1) ? startOfDay(year, month, day ?? 1) : Infinity;
  const start = startOfDay(year, 1, day ?? 1);
  return (day ?? 1) >= 1 && start < startOfDay(year + 1, 1, 1) ? start : Infinity;
}

/** Any column as numbers. A month that is written `01` may have been read as text. */
export function numbersIn(vector: Vector, numRows: number): Float64Array {
  if (vector.type === "real" || vector.type === "integer") return realsOf(vector, numRows);
  return Float64Array.from(valuesOf(vector, numRows), (value) => {
    const text = String(value ?? "").trim();
    return text === "" ? Number.NaN : isNumber(text) ? numberOf(text) : Infinity;
  });
}

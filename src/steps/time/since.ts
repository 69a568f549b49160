/** Times by the CF conventions: a count of some unit since a date. */

import { quote } from "../../core/errors.js";
import { DAY, instantOf, LAST_INSTANT, startOfDay, statesZone } from "../../core/time.js";

const UNITS: [RegExp, number][] = [
  [/^weeks?$/i, 7 * DAY],
  [/^(days?|d)$/i, DAY],
  [/^(hours?|hrs?|h)$/i, 3_600_000],
  [/^(minutes?|mins?)$/i, 60_000],
  [/^(seconds?|secs?|s)$/i, 1000],
  [/^(milliseconds?|msecs?|ms)$/i, 1],
  [/^(microseconds?|us)$/i, 1e-3],
  [/^(nanoseconds?|ns)$/i, 1e-6],
];
const FIRST_GREGORIAN_DAY = startOfDay(1582, 10, 15);
/** Julian day numbers count from here. */
export const JULIAN_DAYS = "days since -4713-01-01 12:00:00";

export interface TimeScale {
  /** In milliseconds: the unit, and the origin since 1970. */
  length: number;
  origin: number;
  hasZone: boolean;
}

export function isSince(units: string): boolean {
  return /^\s*\w+\s+since\s+\S/i.test(units);
}

/** For units that are no real time, the reason. */
export function timeScale(units: string, calendar = ""): TimeScale | { whyNot: string } {
  const [, unit = "", written = ""] = /^\s*(\w+)\s+since\s+(.*?)\s*$/i.exec(units) ?? [];
  const length = UNITS.find(([name]) => name.test(unit))?.[1];
  if (!length)
    return {
      whyNot: /^(months?|years?)$/i.test(unit) ? `${unit} have no fixed length` : `${quote(unit)} is no unit of time`,
    };
  if (!/^(standard|(proleptic_)?gregorian|julian|)$/i.test(calendar.trim()))
    return { whyNot: `the calendar ${quote(calendar)} has no real dates` };
  const isProleptic = /proleptic/i.test(calendar);
  const date = written
    .replace(
      /^(\d{4})(\d\d)(\d\d)(?=$|[T ])(?:[T ](\d\d)(\d\d)(\d\d))?/,
      (_, year, month, day, hour, minute, second) =>
        `${year}-${month}-${day}${hour ? ` ${hour}:${minute}:${second}` : ""}`,
    )
    .replace(/^\d{4}$/, "$&-01")
    // Only the proleptic calendar has a year 0.
    .replace(/^-(\d{1,6})(?=-)/, (_, year) => `-${String(year - Number(!isProleptic)).padStart(6, "0")}`)
    // Some write a zone east of Greenwich with no sign.
    .replace(/(:[\d.]+) +(\d\d?(:\d\d)?)$/, "$1 +$2");
  const origin = instantOf(date);
  if (Number.isNaN(origin)) return { whyNot: `${quote(written)} is no date` };
  const isJulian = /julian/i.test(calendar) || (origin < FIRST_GREGORIAN_DAY && !isProleptic);
  return { length, origin: isJulian ? fromJulian(origin) : origin, hasZone: statesZone(date) };
}

/** NaN stays so, and a count that gives no date that can be written is Infinity. */
export function instantsSince({ length, origin }: Omit<TimeScale, "hasZone">, counts: Float64Array): Float64Array {
  const instants = new Float64Array(counts.length);
  for (let row = 0; row < counts.length; row++) {
    const instant = origin + Math.round(counts[row] * length);
    instants[row] = Math.abs(instant) > LAST_INSTANT ? Infinity : instant;
  }
  return instants;
}

/** Before October 1582, the standard calendar's dates are Julian. */
function fromJulian(instant: number): number {
  const date = new Date(instant);
  const year = date.getUTCFullYear() - Number(date.getUTCMonth() < 2);
  return instant + (Math.floor(year / 100) - Math.floor(year / 400) - 2) * DAY;
}

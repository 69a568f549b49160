/** Times by the CF conventions: a count of some unit since a date. */

import { DAY, instantOf, startOfDay } from "../../core/time.js";

const UNITS: [RegExp, number][] = [
  [/^(days?|d)$/i, DAY],
  [/^(hours?|hrs?|h)$/i, 3_600_000],
  [/^(minutes?|mins?)$/i, 60_000],
  [/^(seconds?|secs?|s)$/i, 1000],
  [/^(milliseconds?|msecs?|ms)$/i, 1],
  [/^(microseconds?|us)$/i, 1e-3],
  [/^(nanoseconds?|ns)$/i, 1e-6],
];

const FIRST_GREGORIAN_DAY = startOfDay(1582, 10, 15);

/** What turns a count into milliseconds since 1970. Undefined where the units are no time, or the dates are not real. */
export function timeScale(units: string, calendar: string): ((count: number) => number) | undefined {
  const [, unit = "", date = ""] = /^\s*(\w+)\s+since\s+(.*)$/i.exec(units) ?? [];
  const length = UNITS.find(([name]) => name.test(unit))?.[1];
  // Some write a zone east of Greenwich with no sign.
  const origin = instantOf(date.replace(/(:[\d.]+) +(\d\d?(:\d\d)?) *$/, "$1 +$2"));
  if (!length || Number.isNaN(origin) || !/^(standard|(proleptic_)?gregorian|)$/i.test(calendar.trim()))
    return undefined;
  const start = origin < FIRST_GREGORIAN_DAY && !/proleptic/i.test(calendar) ? fromJulian(origin) : origin;
  return (count) => start + Math.round(count * length);
}

/** Before October 1582, the standard calendar's dates are Julian. */
function fromJulian(instant: number): number {
  const date = new Date(instant);
  const year = date.getUTCFullYear() - Number(date.getUTCMonth() < 2);
  return instant + (Math.floor(year / 100) - Math.floor(year / 400) - 2) * DAY;
}

/** GGG's time: a year, a day of the year and an hour. */

import type { Column } from "../../core/column.js";
import { DAY, isDate, startOfDay } from "../../core/time.js";

/** The day is that of local noon, so an hour can run from -12 to 36, and a day can lie just outside its year. */
const RANGES = { year: [100, 9999], day: [0, 367], hour: [-24, 48] };

/**
 * Post-processing adds hour/24 to the day, and day/365 or day/366 to the year, so 31 December can show the next year.
 * A row where both sums happen to be whole is known by its neighbours, or by the decimals of its format.
 */
export function gggTimes([years, days, hours]: Float64Array[], yearColumn: Column): Float64Array {
  const areSums = years.some((value) => value % 1 > 0) || /\.([5-9]|\d\d)$/.test(yearColumn.descriptor ?? "");
  const times = new Float64Array(years.length);
  let [wholeYear, newYear] = [0, 0];
  for (let row = 0; row < times.length; row++) {
    const [year, given, hour] = [years[row], days[row], hours[row]];

    const withoutHour = given - hour / 24;
    const offWhole = Math.abs(withoutHour - Math.round(withoutHour));
    const isSum = year !== Math.floor(year) || (areSums && given >= 365 && offWhole < 0.001);
    const holdsHour = given !== Math.floor(given) || (isSum && offWhole < 0.001);
    const day = holdsHour ? Math.round(withoutHour) : given;
    if (
      !isWithin(year, RANGES.year) ||
      !isWithin(day, RANGES.day) ||
      !isWithin(hour, RANGES.hour) ||
      (holdsHour && offWhole > 0.1)
    ) {
      times[row] = Number.isNaN(year + given + hour) ? Number.NaN : Infinity;
      continue;
    }
    const whole = isSum ? Math.round(year - given / 366) : year;
    if (whole !== wholeYear) [wholeYear, newYear] = [whole, startOfDay(whole, 1, 1)];
    times[row] = Math.round(newYear + (day - 1) * DAY + (hour * DAY) / 24);
  }
  return times;
}

/** Whether only GGG would write this: a whole year and day, with a day or an hour that the calendar does not have. */
export function isOnlyGggs(year: number, day: number, hour: number): boolean {
  return (
    Number.isInteger(year) &&
    Number.isInteger(day) &&
    (hour < 0 || hour > 24 || day < 1 || (day > 365 && !(day === 366 && isDate(year, 2, 29))))
  );
}

function isWithin(value: number, range: readonly number[]): boolean {
  return value >= range[0] && value <= range[1];
}

/** The time of a row that has a year, a day of the year and an hour. */

import type { Column } from "../../core/column.js";
import { DAY, startOfDay } from "../../core/time.js";

/** The day is that of local noon, so an hour can run from -12 to 36, and a day can lie just outside its year. */
const DAYS = { least: 0, most: 367 };

/**
 * Post-processing adds hour/24 to the day, and day/365 or day/366 to the year, so 31 December can show the next year.
 * A row where both sums happen to be whole is known by its neighbours, or by the decimals of its format.
 */
export function dayOfYearClock([years, days, hours]: Float64Array[], year: Column): (row: number) => number {
  const areSums = years.some((value) => value % 1 > 0) || /\.([5-9]|\d\d)$/.test(year.descriptor ?? "");
  return (row) => {
    const isSum = years[row] % 1 !== 0 || (areSums && days[row] >= 365 && hours[row] % 24 === 0);
    const withoutHour = days[row] - hours[row] / 24;
    const offWhole = Math.abs(withoutHour - Math.round(withoutHour));
    const holdsHour = days[row] % 1 !== 0 || (isSum && offWhole < 0.001);
    const day = holdsHour ? Math.round(withoutHour) : days[row];
    if (day < DAYS.least || day > DAYS.most || (holdsHour && offWhole > 0.1)) return Infinity;
    return startOfDay(isSum ? Math.round(years[row] - days[row] / 366) : years[row], 1, day) + (hours[row] * DAY) / 24;
  };
}

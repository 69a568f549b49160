/** Finds what a table's time can be made from. */

import type { Column } from "../../core/column.js";
import type { Schema } from "../../core/schema.js";
import { instantOf, instantsIn, isDate, startOfDay } from "../../core/time.js";
import type { TextVector, Vector } from "../../core/vector.js";
import { realsOf, valuesOf } from "../../core/vector.js";
import { isNumber, numberOf } from "../../fortran/numbers/words.js";
import { dayOfYearClock } from "./day-of-year.js";

export interface Clock {
  inputs: Column[];
  /** Set where the one input is the table's own time. */
  isOwn?: boolean;
  /** Milliseconds since 1970: NaN where a part is null, and Infinity where the parts make no time. */
  instants(inputs: Vector[], numRows: number): Float64Array;
}

export const LOOKED_FOR =
  "a time column, year with day (of the year) and hour, year with month and day, and an ICARTT header's date";

type Part = "year" | "month" | "day" | "dayOfYear" | "hour" | "minute" | "second";

/** A short name, such as `mm` or `min`, counts only straight after the part before it. */
const PARTS: { part: Part; name: RegExp; short?: RegExp; after?: Part }[] = [
  { part: "year", name: /^(year|yr|yyyy|yy)$/i },
  { part: "month", name: /^(month|mon|mo)$/i, short: /^m[mn]?$/i, after: "year" },
  { part: "day", name: /^(day|dd|dy)$/i },
  { part: "dayOfYear", name: /^(doy|day_of_year)$/i },
  { part: "hour", name: /^(hour|uthour|hr|hh)$/i },
  { part: "minute", name: /^minute$/i, short: /^(min|m[mni])$/i, after: "hour" },
  { part: "second", name: /^second$/i, short: /^(sec|ss)$/i, after: "minute" },
];

/** A year of two digits has no century, and an hour of 1230 or 99 is no hour. */
const RANGES = { year: [100, 9999], hour: [-24, 48], minute: [0, 60], second: [0, 61] };
const MILLISECONDS = { hour: 3_600_000, minute: 60_000, second: 1000 };

export function clockOf({ header, columns }: Schema): Clock | undefined {
  const texts = columns.filter(({ type }) => type === "text");
  const own = texts.find(({ name }) => name === "time") ?? texts.find(({ isTime }) => isTime);
  if (own)
    return { inputs: [own], isOwn: true, instants: ([text], numRows) => instantsIn(text as TextVector, numRows) };
  const seconds = columns.find(({ name }) => name === header?.clock?.column);
  if (!seconds || !header?.clock) return clockOfParts(columns);
  const midnight = instantOf(header.clock.date);
  return {
    inputs: [seconds],
    instants: ([vector], numRows) =>
      numbersIn(vector, numRows).map((second) =>
        Math.abs(second) > 1e10 ? Infinity : midnight + Math.round(1000 * second),
      ),
  };
}

function partsOf(columns: readonly Column[]): Partial<Record<Part, Column>> {
  const found: Partial<Record<Part, Column>> = {};
  for (const { part, name, short, after } of PARTS) {
    const next = after && found[after] && columns[columns.indexOf(found[after]) + 1];
    found[part] =
      columns.find((column) => name.test(column.name)) ?? (next && short?.test(next.name) ? next : undefined);
  }
  return found;
}

function clockOfParts(columns: readonly Column[]): Clock | undefined {
  const found = partsOf(columns);
  const { year, month, hour } = found;
  const isCalendar = month && found.day;
  // Beside a month by some other name, a day is not a day of the year.
  const mayHaveMonth = columns.some(
    ({ name }) => /month|^mon(at)?$|^(mois|mes|mm|mth)$/i.test(name) && name !== found.minute?.name,
  );
  const day = isCalendar ? found.day : (found.dayOfYear ?? (mayHaveMonth ? undefined : found.day));
  if (!year || !day || !(isCalendar || hour)) return undefined;
  const finer = (["hour", "minute", "second"] as const).filter((part) => found[part]);
  return {
    inputs: [year, ...(isCalendar ? [month] : []), day, ...finer.map((part) => found[part] as Column)],
    instants(vectors: Vector[], numRows: number): Float64Array {
      const parts = vectors.map((vector) => numbersIn(vector, numRows));
      const times = parts.slice(parts.length - finer.length);
      const start = isCalendar ? calendarClock(parts) : dayOfYearClock(parts, year);
      return new Float64Array(numRows).map((_, row) => {
        if (parts.some((values) => Number.isNaN(values[row]))) return Number.NaN;
        let instant = isWithin(parts[0][row], RANGES.year) ? start(row) : Infinity;
        for (let index = 0; index < finer.length; index++) {
          if (!isWithin(times[index][row], RANGES[finer[index]])) return Infinity;
          if (isCalendar || index > 0) instant += times[index][row] * MILLISECONDS[finer[index]];
        }
        return Math.round(instant);
      });
    },
  };
}

function calendarClock([years, months, days]: Float64Array[]): (row: number) => number {
  return (row) =>
    isDate(years[row], months[row], days[row]) ? startOfDay(years[row], months[row], days[row]) : Infinity;
}

function isWithin(value: number, [least, most]: number[]): boolean {
  return value >= least && value <= most;
}

/** A month written `01` is read as text. */
function numbersIn(vector: Vector, numRows: number): Float64Array {
  if (vector.type === "real" || vector.type === "integer") return realsOf(vector, numRows);
  return Float64Array.from(valuesOf(vector, numRows), (value) => {
    const text = String(value ?? "").trim();
    return text === "" ? Number.NaN : isNumber(text) ? numberOf(text) : Infinity;
  });
}

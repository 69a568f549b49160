/** What the columns' names say of their use in a chart. A figure reads only the columns that are named here. */

import { type Column, isNumeric, namesOf } from "../core/column.js";
import type { Header } from "../core/header.js";
import { hasUnit } from "../steps/units.js";

const HEIGHT = /^(height|hght|alt|altitude|altp|z|level)$|_(height|altitude)$/;
const PRESSURE = /^(p|pres|press|pressure)$|^(ak|prior)_pressure$/;
const CALENDAR = /^(year|yr|yy|month|mm|day|dd|doy|jday|hour|uthour|hh|min|minute|sec|second)$|time|utc/;
const PLACE = /^(lat|long?|latitude|longitude|(ob|gps)(lat|lon|alt))$/;
const ORIGIN = /^(run|flight|station|count)$|flag|version/;
const SPREAD = /_(error|std|sem|count)$/;
const COUNTER = /^(rec(ord)?|row|seq(uence)?|index|idx|id|sample|obs)([_ .]?(no|nr|num|number|id))?$|^(#|no\.?|nr)$/;

/** So many of each kind are looked at, however wide the table is. */
const MOST_CANDIDATES = 16;

/** In lower case, and without a unit in brackets. */
function stemOf(name: string): string {
  return name.toLowerCase().replace(/\s*[([].*/, "");
}

export function isMeasured({ type }: Column): boolean {
  return type !== "text";
}

export function isPressure({ name }: Column): boolean {
  return PRESSURE.test(stemOf(name));
}

export function isVertical(column: Column): boolean {
  return isNumeric(column) && (HEIGHT.test(stemOf(column.name)) || isPressure(column));
}

export function isNamedAsCounter(column: Column): boolean {
  return isNumeric(column) && COUNTER.test(stemOf(column.name));
}

/** Days, levels and channels may well run 1, 2, 3, and are still what the values were measured along. */
export function isNamedAsAxis(column: Column): boolean {
  const stem = stemOf(column.name);
  const hasOwnUnit = hasUnit(column) || stem !== column.name.toLowerCase();
  return hasOwnUnit || isVertical(column) || CALENDAR.test(stem) || /^(x|t|layer|channel|bin|step)$/.test(stem);
}

/** Whether it says when or where a value was measured, or how well. */
export function isBookkeeping(column: Column, header: Header | undefined): boolean {
  const { name, role } = column;
  if (role === "error" || role === "flag" || SPREAD.test(name) || name === header?.clock?.column) return true;
  return isNamedAsCounter(column) || [CALENDAR, PLACE, ORIGIN].some((pattern) => pattern.test(stemOf(name)));
}

/** The columns that a first chart may show, the likeliest first. */
export function valueCandidates(columns: readonly Column[], header: Header | undefined): Column[] {
  const auxiliary = new Set(header?.names.slice(0, header.counts?.auxiliaryColumns ?? 0));
  const rankOf = (column: Column): number => {
    if (isBookkeeping(column, header)) return 3;
    if (stemOf(column.name).replace(/_mean$/, "") === "xco2") return 0;
    return auxiliary.has(column.formerName ?? column.name) ? 2 : 1;
  };
  const ranked: Column[][] = [[], [], [], []];
  for (const column of columns.filter(isMeasured)) ranked[rankOf(column)].push(column);
  return ranked.flatMap((some) => some.slice(0, MOST_CANDIDATES));
}

/** The columns that a first chart may run along. Heights come before pressures. */
export function axisCandidates(columns: readonly Column[]): Record<"times" | "levels" | "leading", Column[]> {
  const levels = columns.filter(isVertical).sort((a, b) => Number(isPressure(a)) - Number(isPressure(b)));
  return {
    times: columns.filter(({ isTime }) => isTime).slice(0, MOST_CANDIDATES),
    levels: levels.slice(0, MOST_CANDIDATES),
    leading: columns.slice(0, MOST_CANDIDATES),
  };
}

/** For a mean, the standard error or the deviation that `resample` writes beside it. Otherwise the column's own error. */
export function errorColumnOf(columns: readonly Column[], name: string): string | undefined {
  const own = columns.find(({ errorOf }) => errorOf === name)?.name;
  const mean = /^(.*)_mean(\s*[([].*)?$/s.exec(name);
  if (!mean) return own;
  const [, stem, unit = ""] = mean;
  const numeric = namesOf(columns.filter(isNumeric));
  return [`${stem}_sem${unit}`, `${stem}_std${unit}`].find((spread) => numeric.includes(spread)) ?? own;
}

/** The column whose bars this one would give, by its name. */
export function valueColumnOf(columns: readonly Column[], error: string): string | undefined {
  const { errorOf } = columns.find(({ name }) => name === error) ?? {};
  const wanted = errorOf ?? error.replace(/_(sem|std)(?=$|\s*[([])/, "_mean");
  return columns.find((column) => column.name === wanted && wanted !== error && isMeasured(column))?.name;
}

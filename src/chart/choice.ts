/** What a chart shows, and what it shows before anyone has chosen. */

import type { Column, Header } from "../browser.js";
import type { Payload } from "../view/payload.js";
import type { Rows } from "./rows.js";

export interface Choice {
  values: string[];
  against: string;
  /** Whether `against` runs up the page, as a height does. */
  isUpright: boolean;
  hasLines: boolean;
  hasErrors: boolean;
  isLog: boolean;
}

const HEIGHT = /^(height|hght|alt|altitude|altp|z|level)$|_(height|altitude)$/;
const PRESSURE = /^(p|pres|press|pressure)$/;
/** What says when or where a value was measured, or how well. */
const BOOKKEEPING =
  /^(year|yr|yy|month|mm|day|dd|doy|jday|hour|uthour|hh|minute|second|run|index|flag|flight|id|lat|long?|latitude|longitude|(ob|gps)(lat|lon|alt))$|time|utc|flag|_error$|version/;
/** More rows than this are a cloud, and bars would hide it. */
const MOST_ROWS_WITH_BARS = 2000;

/** In lower case, and without a unit in brackets. */
function stemOf(name: string): string {
  return name.toLowerCase().replace(/\s*[([].*/, "");
}

export function isMeasured({ type }: Column): boolean {
  return type !== "text";
}

export function isPressure(name: string): boolean {
  return PRESSURE.test(stemOf(name));
}

export function errorColumnOf(rows: Rows, name: string): string | undefined {
  return rows.columns.find(({ errorOf }) => errorOf === name)?.name;
}

/** What the command was asked to draw.  */
export function askedChoice(rows: Rows, header: Header, { x, y }: Payload["chart"] = {}): Choice | undefined {
  const choice = firstChoice(rows, header);
  const values = y?.filter((name) => rows.column(name)) ?? [];
  const against = x !== undefined && rows.column(x) ? x : choice?.against;
  if (!choice || against === undefined) return choice;
  const turned = against !== choice.against && { isUpright: false, hasLines: false };
  return { ...choice, ...turned, against, values: values.length > 0 ? values : choice.values };
}

function firstChoice(rows: Rows, header: Header): Choice | undefined {
  const measured = rows.columns.filter(isMeasured).map(({ name }) => name);
  const varies = (name: string): boolean => {
    const numbers = rows.numbers(name);
    const first = numbers.find(Number.isFinite);
    return numbers.some((value) => Number.isFinite(value) && value !== first);
  };
  const isVertical = (name: string): boolean => HEIGHT.test(stemOf(name)) || isPressure(name);
  const times = rows.columns.filter(({ isTime }) => isTime).map(({ name }) => name);
  const levels = measured
    .filter(isVertical)
    .sort((a, b) => Number(isPressure(a)) - Number(isPressure(b)))
    .find((name) => steadiness(rows.numbers(name)) > 0.8);
  const time = times.find(varies) ?? (levels ? undefined : times[0]);
  const against = time ?? levels ?? rows.columns[0]?.name;
  const isUpright = against === levels;

  const auxiliary = header.names.slice(0, header.counts?.auxiliaryColumns ?? 0);
  const candidates = measured.filter((name) => name !== against);
  const proper = candidates.filter(
    (name) =>
      !BOOKKEEPING.test(stemOf(name)) &&
      !/_error$/.test(name) &&
      name !== header.clock?.column &&
      !(isUpright && isVertical(name)),
  );
  const own = proper.filter((name) => !auxiliary.includes(name));
  const value =
    candidates.find((name) => stemOf(name) === "xco2") ??
    own.find(varies) ??
    proper.find(varies) ??
    proper[0] ??
    candidates[0] ??
    measured[0];
  if (value === undefined) return undefined;
  const hasLines =
    !time && rows.column(against)?.type !== "text" && rows.length > 2 && steadiness(rows.numbers(against)) === 1;
  return { values: [value], against, isUpright, hasLines, hasErrors: rows.length <= MOST_ROWS_WITH_BARS, isLog: false };
}

/** The share of a column's steps that go its usual way. */
function steadiness(numbers: Float64Array): number {
  let [rises, falls] = [0, 0];
  for (let row = 1; row < numbers.length; row++) {
    if (numbers[row] > numbers[row - 1]) rises++;
    else if (numbers[row] < numbers[row - 1]) falls++;
  }
  return Math.max(rises, falls) / (rises + falls) || 0;
}

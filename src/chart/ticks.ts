/** The round values along an axis, and their labels. */

import type { Axis, Extent } from "./axes.js";

export interface Tick {
  /** How far it is from the least value in sight to the most, from 0 to 1. */
  share: number;
  /** A time's has its date on a second line. */
  label: string;
}

type PlacedLabel = [place: number, label: string];

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const MONTH = 30 * DAY;
const TIME_STEPS = [
  ...[1, 5, 10, 50, 100, 500],
  ...[SECOND, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14].map((count) => count * DAY),
  ...[1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000, 24_000].map((count) => count * MONTH),
];
const MOST_STEPS = 11;
/** In pixels: the least distance between ticks, and the least blank between two labels side by side. */
const SPACING = { upright: 30, level: 64, blank: 14 };

/** For an axis that is `length` pixels long. With `widthOf`, its labels stand side by side and must not touch. */
export function ticksFor(axis: Axis, extent: Extent, length: number, widthOf?: (line: string) => number): Tick[] {
  const labelWidth = ({ label }: Tick): number => Math.max(...label.split("\n").map((line) => widthOf?.(line) ?? 0));
  const standApart = (ticks: Tick[]): boolean =>
    ticks.slice(1).every((tick, before) => {
      const needed = (labelWidth(tick) + labelWidth(ticks[before])) / 2 + SPACING.blank;
      return (tick.share - ticks[before].share) * length >= needed;
    });
  const usual = Math.min(Math.max(length / (widthOf ? SPACING.level : SPACING.upright), 2), MOST_STEPS);
  let ticks = ticksWithin(axis, extent, usual);
  for (let room = usual; room > 1 && !standApart(ticks); room *= 0.8) ticks = ticksWithin(axis, extent, room);
  if (ticks.length > 1 && standApart(ticks)) return ticks;
  // One tick does not show a scale, so finer ones are tried, of which the first and the last will do.
  for (const room of [3, 5, 10]) {
    const finer = ticksWithin(axis, extent, room);
    const ends = finer.filter((_, at) => at === 0 || at === finer.length - 1);
    const fitting = [finer, ends].find((some) => some.length > 1 && standApart(some));
    if (fitting) return fitting;
  }
  return ticksWithin(axis, extent, 3).slice(0, 1);
}

function ticksWithin(axis: Axis, [least, most]: Extent, room: number): Tick[] {
  return placedLabels(axis, least, most, room)
    .filter(([place]) => place >= least && place <= most)
    .map(([place, label]) => ({ share: (place - least) / (most - least), label }));
}

function placedLabels({ textAt, isLog, columns }: Axis, least: number, most: number, room: number): PlacedLabel[] {
  if (columns[0].isTime) return timeTicks(least, most, room);
  if (textAt) {
    const named = roundValues(least, most, room, 1).map((number): PlacedLabel => [number, textAt(number - 1)]);
    return named.filter(([, label]) => label !== "");
  }
  if (isLog && most - least >= 1) return decadeTicks(least, most, room);
  // Whole numbers have no values between them, as long as two of them are in sight.
  const isWhole = most - least > 1 && columns.every(({ type }) => type !== "real");
  const values = isLog ? roundValues(10 ** least, 10 ** most, room) : roundValues(least, most, room, Number(isWhole));
  return labelled(values).map((label, at) => [isLog ? Math.log10(values[at]) : values[at], label]);
}

function decadeTicks(least: number, most: number, room: number): PlacedLabel[] {
  const digits = 3 * (most - least) < room ? [1, 2, 5] : [1];
  const isPlain = least > -4 && most < 7;
  return roundValues(Math.floor(least), most, room, 1).flatMap((decade) =>
    digits.map((digit): PlacedLabel => {
      const label = `${digit}e${decade}`;
      return [decade + Math.log10(digit), isPlain ? String(Number(label)) : label];
    }),
  );
}

function roundValues(least: number, most: number, room: number, leastStep = 0): number[] {
  const rough = Math.max((most - least) / room, leastStep);
  const decade = Math.floor(Math.log10(rough));
  const digit = [1, 2, 5, 10].find((one) => one * 10 ** decade >= rough) ?? 10;
  const step = digit * 10 ** decade;
  // One more at each end, since the division may round past a value that is just in sight.
  const first = Math.ceil(least / step) - 1;
  const count = Math.min(Math.floor(most / step) + 2 - first, 100) || 0;
  const values = Array.from({ length: count }, (_, at) => Number(`${(first + at) * digit}e${decade}`));
  return [...new Set(values)].filter((value) => value >= least && value <= most);
}

/** All with the same number of digits, and all with an exponent or none. */
function labelled(values: number[]): string[] {
  const largest = Math.max(...values.map(Math.abs));
  const isPlain = largest === 0 || (largest >= 1e-3 && largest < 1e7);
  const decimalsOf = (value: number): number => {
    const [, fraction = "", exponent] = /(?:\.(\d+))?e(.*)/.exec(value.toExponential()) ?? [];
    return Math.max(fraction.length - (isPlain ? Number(exponent) : 0), 0);
  };
  const decimals = Math.min(Math.max(...values.map(decimalsOf)), 20);
  if (isPlain) return values.map((value) => value.toFixed(decimals));
  return values.map((value) => (value === 0 ? "0" : value.toExponential(decimals).replace("e+", "e")));
}

function timeTicks(least: number, most: number, room: number): PlacedLabel[] {
  const step = TIME_STEPS.find((one) => one >= (most - least) / room);
  if (!step || Math.max(-least, most) > 8e15) return [];
  const months = step / MONTH;
  const firstMonth = Math.floor((new Date(least).getUTCFullYear() * 12) / months) * months - 1970 * 12;
  const instants: number[] = [];
  for (let count = 0, instant = -Infinity; instant <= most; count++) {
    instant = months >= 1 ? Date.UTC(1970, firstMonth + count * months) : (Math.floor(least / step) + count) * step;
    if (instant >= least && instant <= most) instants.push(instant);
  }
  const parts = instants.map((instant) => new Date(instant).toISOString().split("T"));
  return parts.map(([date, clock], at) => {
    if (months >= 1) return [instants[at], date.slice(0, months >= 12 ? -6 : -3)];
    if (step >= DAY) return [instants[at], date];
    const shown = clock.slice(0, clockLength(step));
    return [instants[at], date === parts[at - 1]?.[0] ? shown : `${shown}\n${date}`];
  });
}

function clockLength(step: number): number {
  if (step >= MINUTE) return "hh:mm".length;
  return (step >= SECOND ? "hh:mm:ss" : "hh:mm:ss.sss").length;
}

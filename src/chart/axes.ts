/** An axis: its scale, its ticks and their labels. */

import type uPlot from "uplot";
import type { Column } from "../browser.js";
import { colourOf, visible } from "../view/dom.js";

export type Extent = [least: number, most: number];

export interface Axis {
  columns: Column[];
  isLog: boolean;
  /** Pressure falls with height. */
  isReversed: boolean;
  /** For text, whose place on the axis is its row's number. */
  textAt?(row: number): string;
}

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const MONTH = 30 * DAY;
const TIME_STEPS = [
  ...[1, 5, 10, 50, 100, 500],
  ...[SECOND, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14].map((count) => count * DAY),
  ...[1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000, 24_000].map((count) => count * MONTH),
];
const FONT = "12px system-ui, sans-serif";

export function titleOf({ columns, textAt }: Axis): string {
  const titles = columns.map(({ name, unit, isTime }) => {
    const said = isTime ? "UTC" : unit;
    return said && !name.includes(`(${said})`) ? `${name} (${said})` : name;
  });
  return visible(titles.join(", ")) + (textAt ? ", by row" : "");
}

/** A log axis is a plain one over logarithms, so that zooming is the same on both. */
export function placeOn({ isLog }: Axis, value: number): number {
  return isLog ? Math.log10(value) : value;
}

export function withMargin({ columns, isLog }: Axis, [least, most]: Extent): Extent {
  if (!(least <= most)) return [0, 1];
  const margin = 0.04 * (most - least) || (columns[0].isTime ? HOUR : isLog ? 0.5 : 0.01 * Math.abs(least) || 1);
  return [least - margin, most + margin];
}

/** `extentOf` gives what is in sight. uPlot is told only of shares of that, since it loses its way among tiny and huge numbers. */
export function uplotAxis(
  axis: Axis,
  scale: "x" | "y",
  extentOf: () => Extent,
  { isBare = false, leastSize = 0 } = {},
): uPlot.Axis {
  const [stroke, grid] = [colourOf("quiet"), { stroke: colourOf("grid"), width: 1 }];
  let ticks: [number, string][] = [];
  const widest = (labels: string[] | null): number =>
    Math.max(3, ...(labels ?? []).flatMap((label) => label.split("\n")).map(({ length }) => length));
  return {
    scale,
    stroke,
    grid,
    ticks: { ...grid, size: 4 },
    font: FONT,
    label: isBare ? undefined : titleOf(axis),
    labelFont: "600 13px system-ui, sans-serif",
    labelSize: 22,
    size: isBare
      ? 6
      : scale === "y"
        ? (_, labels) => Math.max(16 + 7.4 * widest(labels), leastSize)
        : axis.columns[0].isTime
          ? 44
          : 30,
    splits(plot): number[] {
      const [least, most] = extentOf();
      const room =
        (scale === "x" ? plot.bbox.width / (axis.textAt ? 170 : 95) : plot.bbox.height / 42) / devicePixelRatio;
      const inSight = (count: number): [number, string][] =>
        ticksOf(axis, least, most, count).filter(([place]) => place >= least && place <= most);
      ticks = inSight(Math.max(room, 2));
      // One tick does not show a scale.
      if (ticks.length < 2 && scale === "y") ticks = inSight(5);
      return ticks.map(([place]) => (place - least) / (most - least));
    },
    values: () => ticks.map(([, label]) => (isBare ? "" : label)),
  };
}

function ticksOf(axis: Axis, least: number, most: number, room: number): [number, string][] {
  const { textAt, isLog, columns } = axis;
  if (columns[0].isTime) return timeTicks(least, most, room);
  if (textAt) return roundValues(least, most, room, 1).map((number) => [number, textAt(number - 1)]);
  if (!isLog || most - least < 1) {
    const values = isLog ? roundValues(10 ** least, 10 ** most, room) : roundValues(least, most, room);
    return labelled(values).map((label, index) => [placeOn(axis, values[index]), label]);
  }
  const digits = 3 * (most - least) < room ? [1, 2, 5] : [1];
  const decades = roundValues(Math.floor(least), most, room, 1);
  const isPlain = least > -4 && most < 7;
  return decades.flatMap((decade) =>
    digits.map((digit): [number, string] => [
      decade + Math.log10(digit),
      isPlain ? String(Number(`${digit}e${decade}`)) : `${digit}e${decade}`,
    ]),
  );
}

function roundValues(least: number, most: number, room: number, leastStep = 0): number[] {
  const rough = Math.max((most - least) / room, leastStep);
  const decade = Math.floor(Math.log10(rough));
  const digit = [1, 2, 5, 10].find((one) => one * 10 ** decade >= rough) ?? 10;
  const [first, last] = [Math.ceil(least / (digit * 10 ** decade)), Math.floor(most / (digit * 10 ** decade))];
  return Array.from({ length: Math.min(last - first + 1, 100) || 0 }, (_, index) =>
    Number(`${(first + index) * digit}e${decade}`),
  );
}

/** All with the same number of digits, and all with an exponent or none. */
function labelled(values: number[]): string[] {
  const largest = Math.max(...values.map(Math.abs));
  const isPlain = largest === 0 || (largest >= 1e-3 && largest < 1e7);
  const decimalsOf = (value: number): number => {
    const [, fraction = "", exponent] = /(?:\.(\d+))?e(.*)/.exec(value.toExponential()) ?? [];
    return Math.max(fraction.length - (isPlain ? Number(exponent) : 0), 0);
  };
  const decimals = Math.min(Math.max(...values.map(decimalsOf)), 16);
  return values.map((value) =>
    isPlain ? value.toFixed(decimals) : value === 0 ? "0" : value.toExponential(decimals).replace("e+", "e"),
  );
}

function timeTicks(least: number, most: number, room: number): [number, string][] {
  const step = TIME_STEPS.find((one) => one >= (most - least) / room);
  if (!step || Math.max(-least, most) > 2e14) return [];
  const instants: number[] = [];
  const months = step / MONTH;
  const firstMonth = Math.floor(((new Date(least).getUTCFullYear() - 1970) * 12) / months) * months;
  for (let count = 0, instant = -Infinity; instant <= most; count++) {
    instant = months >= 1 ? Date.UTC(1970, firstMonth + count * months) : (Math.floor(least / step) + count) * step;
    if (instant >= least && instant <= most) instants.push(instant);
  }
  const texts = instants.map((instant) => new Date(instant).toISOString());
  return texts.map((text, index) => {
    if (step >= DAY) return [instants[index], text.slice(0, months >= 12 ? 4 : months >= 1 ? 7 : 10)];
    const isNewDay = text.slice(0, 10) !== texts[index - 1]?.slice(0, 10);
    return [
      instants[index],
      text.slice(11, step >= MINUTE ? 16 : step >= SECOND ? 19 : 23) + (isNewDay ? `\n${text.slice(0, 10)}` : ""),
    ];
  });
}

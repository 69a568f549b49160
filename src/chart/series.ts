/** A column's rows as runs of marks, each of one colour. */

import type { Ruler } from "./axes.js";
import type { Choice } from "./choice.js";
import { Colouring } from "./colouring.js";
import { allRows, type RowList, sweepsOf } from "./course.js";
import { linesByColour } from "./lines.js";
import type { Palette } from "./palette.js";
import type { Rows } from "./rows.js";

/** Places on the two axes, with NaN for a gap. */
export interface Places {
  against: Float64Array;
  values: Float64Array;
  /** The ends of the error bars. */
  bars?: [lows: Float64Array, highs: Float64Array];
}

export interface Series extends Places {
  colour: string;
  isLine: boolean;
  /** Where marks of several colours merge, the one of the highest rank shows. Without ranks, the later series does. */
  ranks?: RowList;
}

/** Many bars are faint, so that the values show through them. */
export const BAR_OPACITY = { few: 0.8, many: 0.28 };

export const FEW_BARS = 120;

/** Stands between the rows of two lines. */
const BREAK = -1;

export function seriesOf(rows: Rows, choice: Choice, places: Places, own: string, palette: Palette): Series[] {
  const { color, against, hasLines } = choice;
  const lines = (groups: readonly RowList[], colour: string): Series[] =>
    linesThrough(places, rows.numbers(against), groups, colour);
  if (color === undefined)
    return hasLines ? lines([allRows(rows.length)], own) : [{ ...places, colour: own, isLine: false }];

  const colouring = Colouring.of(rows, color);
  const colours = colouring.layers.map(({ shade }) => colouring.colourOf(shade, palette));
  if (hasLines && linesByColour(rows, against, color)) {
    // Where lines coincide, the last of a ramp lies on top, and not one from its middle.
    const order = [...colouring.layers.keys()];
    if (colouring.isRamp) order.sort((a, b) => colouring.layers[a].shade - colouring.layers[b].shade);
    return order.flatMap((layer) => lines(colouring.groups[layer], colours[layer]));
  }
  const points = colouring.layers.map(({ rows: some }, layer) => ({
    ...gathered(places, some),
    colour: colours[layer],
    isLine: false,
    ranks: colouring.isRamp ? some.map(shuffled) : undefined,
  }));
  // The colour changes along the line, so the line itself has none.
  const thread = hasLines ? lines([allRows(rows.length)], palette.none).filter(({ isLine }) => isLine) : [];
  return [...thread.map((line) => ({ ...line, bars: undefined })), ...points];
}

/** In pixels across, where so many points are in sight. */
export function pointSize(count: number): number {
  if (count < 100) return 7;
  return count < 1500 ? 4.4 : 3;
}

export function countInSight(series: readonly Series[], { along, across }: Record<"along" | "across", Ruler>): number {
  let count = 0;
  for (const { against, values } of series) {
    for (let row = 0; row < values.length; row++) {
      const x = (against[row] - along.origin) * along.scale;
      const y = (values[row] - across.origin) * across.scale;
      if (x >= 0 && x <= along.size && y >= 0 && y <= across.size) count++;
    }
  }
  return count;
}

/** Knuth's multiplicative hash. A dense cloud then shows a fair sample of its rows, and not only the last ones. */
function shuffled(row: number): number {
  return Math.imul(row + 1, 0x9e3779b1) >>> 1;
}

/** A row with a gap on each side is on no line, and gets a point. */
function linesThrough(places: Places, numbers: Float64Array, groups: readonly RowList[], colour: string): Series[] {
  const sweeps = groups.flatMap((group) => sweepsOf(numbers, group));
  const order = joined(sweeps);
  const line = gathered(places, order);
  const isDrawn = (at: number): boolean => !Number.isNaN(line.against[at] + line.values[at]);
  const isJoined = (at: number, other: number): boolean =>
    isDrawn(other) && (line.against[at] !== line.against[other] || line.values[at] !== line.values[other]);
  const alone = order.filter((_, at) => isDrawn(at) && !isJoined(at, at - 1) && !isJoined(at, at + 1));
  const points = { ...gathered({ ...places, bars: undefined }, alone), colour, isLine: false };
  return [{ ...line, colour, isLine: true }, ...(alone.length > 0 ? [points] : [])];
}

function joined(sweeps: readonly RowList[]): RowList {
  const order = new Int32Array(sweeps.reduce((count, { length }) => count + length + 1, 0)).fill(BREAK);
  let at = 0;
  for (const sweep of sweeps) {
    order.set(sweep, at);
    at += sweep.length + 1;
  }
  return order;
}

function gathered({ against, values, bars }: Places, rows: RowList): Places {
  const pick = (all: Float64Array): Float64Array => {
    const picked = new Float64Array(rows.length);
    for (let at = 0; at < rows.length; at++) picked[at] = rows[at] === BREAK ? Number.NaN : all[rows[at]];
    return picked;
  };
  return { against: pick(against), values: pick(values), bars: bars && [pick(bars[0]), pick(bars[1])] };
}

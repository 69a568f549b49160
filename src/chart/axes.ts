/** An axis: its title, its extent, and where values lie on it. */

import type { Column } from "../core/column.js";
import { labelOf } from "./text.js";

export type Extent = [least: number, most: number];

export interface Axis {
  columns: Column[];
  isLog: boolean;
  /** Pressure falls with height. */
  isReversed: boolean;
  /** For text, whose place on the axis is its place among the rows. */
  textAt?(row: number): string;
}

/** A place times `scale`, after `origin` is taken off, is its pixel along an axis that is `size` long. */
export interface Ruler {
  origin: number;
  scale: number;
  size: number;
}

/** Beyond this size, the distance between two numbers may be no number. */
export const LARGEST_DRAWN = 1e300;
const HOUR = 3_600_000;

export function titleOf({ columns, textAt }: Axis): string {
  return columns.map(labelOf).join(", ") + (textAt ? ", by row" : "");
}

/** Of the numbers that can be drawn. With none, the least is above the most. */
export function extentOf(numbers: Float64Array): Extent {
  let least = Infinity;
  let most = -Infinity;
  for (let row = 0; row < numbers.length; row++) {
    const number = numbers[row];
    if (number < least && Math.abs(number) <= LARGEST_DRAWN) least = number;
    if (number > most && Math.abs(number) <= LARGEST_DRAWN) most = number;
  }
  return [least, most];
}

/** A log axis is a plain one over logarithms, so that zooming is the same on both. NaN has no place. */
export function placesOn({ isLog }: Pick<Axis, "isLog">, numbers: Float64Array): Float64Array {
  if (isLog) return numbers.map((number) => (number > 0 && number <= LARGEST_DRAWN ? Math.log10(number) : Number.NaN));
  const isTooLarge = (number: number): boolean => Math.abs(number) > LARGEST_DRAWN;
  return numbers.some(isTooLarge) ? numbers.map((number) => (isTooLarge(number) ? Number.NaN : number)) : numbers;
}

export function withMargin({ columns, isLog }: Axis, [least, most]: Extent): Extent {
  if (!(least <= most)) return [0, 1];
  // Closer than this, ticks could not be told apart.
  const finest = Math.max(1e-13 * Math.abs(least), 1 / LARGEST_DRAWN);
  let margin = Math.max(0.04 * (most - least), finest);
  if (least === most && columns[0].isTime) margin = HOUR;
  else if (least === most && isLog) margin = 0.5;
  else if (least === most) margin = Math.max(Number.isInteger(least) ? 1 : 0, 0.01 * Math.abs(least), finest);
  return [least - margin, most + margin];
}

export function rulerOf([least, most]: Extent, size: number, runsBack: boolean): Ruler {
  return { origin: runsBack ? most : least, scale: (runsBack ? -size : size) / (most - least), size };
}

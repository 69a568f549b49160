/** A choice of columns, as series on two axes. */

import type { Column } from "../browser.js";
import type { Ruler, Series } from "../view/chart/marks.js";
import { colourOf } from "../view/dom.js";
import type { Axis, Extent } from "./axes.js";
import { withMargin } from "./axes.js";
import type { Choice } from "./choice.js";
import { errorColumnOf, isPressure } from "./choice.js";
import type { Rows } from "./rows.js";
import { spell } from "./rows.js";

export class Plot {
  readonly along: Axis;
  readonly across: Axis;
  readonly series: Series[];

  /** `values` are those of the choice that this plot has. */
  constructor(rows: Rows, choice: Choice, values: readonly string[]) {
    const { against, isUpright, isLog, hasErrors } = choice;
    const column = rows.column(against) as Column;
    const isReversed = isUpright && isPressure(against);
    const textAt = (row: number): string =>
      row >= 0 && row < rows.length ? spell(rows.value(rows.columns.indexOf(column), row)).slice(0, 22) : "";
    this.along = {
      columns: [column],
      isLog: isReversed,
      isReversed,
      textAt: column.type === "text" && !column.isTime ? textAt : undefined,
    };
    this.across = { columns: values.map((name) => rows.column(name) as Column), isLog, isReversed: false };
    const places = isReversed ? rows.numbers(against).map(Math.log10) : rows.numbers(against);
    this.series = values.map((name) => {
      const [numbers, errorName] = [rows.numbers(name), hasErrors && errorColumnOf(rows, name)];
      const errors = errorName && rows.numbers(errorName);
      const placed = (all: Float64Array): Float64Array =>
        isLog ? all.map((value) => Math.log10(Math.max(value, 0))) : all;
      const ends = (sign: number): Float64Array =>
        placed(numbers.map((value, row) => value + sign * (errors as Float64Array)[row]));
      return {
        against: places,
        values: placed(numbers),
        bars: errors ? [ends(-1), ends(1)] : undefined,
        colour: colourOf(`series-${choice.values.indexOf(name)}`),
      };
    });
  }

  get isEmpty(): boolean {
    return !this.series.some(({ against, values }) =>
      values.some((value, row) => Number.isFinite(value + against[row])),
    );
  }

  wholeAlong(): Extent {
    const { against } = this.series[0];
    return withMargin(this.along, widened([Infinity, -Infinity], against, against, [-Infinity, Infinity]));
  }

  /** What the values reach within a stretch of the other axis. One huge error must not flatten the rest. */
  acrossWithin(stretch: Extent): Extent {
    const own = this.series.reduce((extent, { values, against }) => widened(extent, values, against, stretch), [
      Infinity,
      -Infinity,
    ] as Extent);
    const [least, most] = this.series.reduce(
      (extent, { bars = [], against }) => bars.reduce((all, ends) => widened(all, ends, against, stretch), extent),
      own,
    );
    const reach = 3 * (own[1] - own[0]) || Infinity;
    return withMargin(this.across, [Math.max(least, own[0] - reach), Math.min(most, own[1] + reach)]);
  }

  /** The mark nearest to a pixel, if one is within `reach`. */
  nearest(along: Ruler, across: Ruler, [x, y]: number[], reach: number): { row: number; series: number } | undefined {
    let [best, found] = [reach * reach, undefined as { row: number; series: number } | undefined];
    for (const [series, { against, values }] of this.series.entries()) {
      for (let row = 0; row < values.length; row++) {
        const [dx, dy] = [
          (against[row] - along.origin) * along.scale - x,
          (values[row] - across.origin) * across.scale - y,
        ];
        if (!(dx * dx + dy * dy < best)) continue;
        best = dx * dx + dy * dy;
        found = { row, series };
      }
    }
    return found;
  }
}

function widened(extent: Extent, values: Float64Array, against: Float64Array, [from, to]: Extent): Extent {
  let [least, most] = extent;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if ((value >= least && value <= most) || !(against[row] >= from && against[row] <= to) || !Number.isFinite(value))
      continue;
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  return [least, most];
}

/** On one axis with others, a column must still fill this share of it. */
const LEAST_SHARE = 0.2;

/** Columns share a panel if they have one unit, and none of them would be a flat line in it. */
export function panelsFor(rows: Rows, { values, isLog }: Choice): string[][] {
  if (values.length === 1) return [values];
  const extentOf = (name: string): Extent => {
    const numbers = isLog ? rows.numbers(name).map(Math.log10) : rows.numbers(name);
    return widened([Infinity, -Infinity], numbers, numbers, [-Infinity, Infinity]);
  };
  const extents = new Map(values.map((name) => [name, extentOf(name)]));
  const fit = (names: string[]): boolean => {
    const own = names.map((name) => extents.get(name) as Extent);
    const span = Math.max(...own.map(([, most]) => most)) - Math.min(...own.map(([least]) => least));
    return (
      new Set(names.map((name) => rows.column(name)?.unit)).size === 1 &&
      own.every(([least, most]) => most - least >= LEAST_SHARE * span)
    );
  };
  const panels: string[][] = [];
  for (const name of values) {
    const shared = panels.find((names) => fit([...names, name]));
    if (shared) shared.push(name);
    else panels.push([name]);
  }
  return panels;
}

/** A choice of columns as panels, each with series on two axes. */

import { type Axis, type Extent, extentOf, placesOn, type Ruler, rulerOf, titleOf, withMargin } from "./axes.js";
import { isPressure } from "./candidates.js";
import { barsOf, type Choice } from "./choice.js";
import { Colouring, type Key } from "./colouring.js";
import type { Palette } from "./palette.js";
import { isLabel, type Rows } from "./rows.js";
import { type Places, type Series, seriesOf } from "./series.js";
import { labelOf, shortened, spell, visible } from "./text.js";

/** What is in sight on a panel's two axes. */
export interface Sight {
  along: Extent;
  across: Extent;
}

export interface Rulers {
  along: Ruler;
  across: Ruler;
}

/** On one axis with others, a column must still fill this share of it. */
const LEAST_SHARE = 0.2;
/** Bars widen an axis by at most so many times the range of the values, or the length of a usual bar. */
const REACH_OF_BARS = 3;
const LONGEST_TICK_TEXT = 24;

/** One panel. */
export class Plot {
  readonly along: Axis;
  readonly across: Axis;
  /** For each of the panel's columns, with a place for each row. */
  readonly places: Places[];
  readonly series: Series[];
  private readonly usualBar: number;

  /** `values` are those of the choice that this panel has. */
  constructor(
    rows: Rows,
    private readonly choice: Choice,
    readonly values: readonly string[],
    palette: Palette,
  ) {
    this.along = axisAlong(rows, choice);
    this.across = { columns: values.map((name) => rows.column(name)), isLog: choice.isLog, isReversed: false };
    const against = placesOn(this.along, rows.numbers(choice.against));
    this.places = values.map((name) => ({
      against,
      values: placesOn(this.across, rows.numbers(name)),
      bars: barEnds(rows, choice, name),
    }));
    this.series = values.flatMap((name, at) =>
      seriesOf(rows, choice, this.places[at], palette.distinct[choice.values.indexOf(name)], palette),
    );
    this.usualBar = Math.max(...this.places.map(usualBarOf));
  }

  get isEmpty(): boolean {
    return !this.places.some(({ against, values }) => values.some((value, row) => !Number.isNaN(value + against[row])));
  }

  /** Where the zoom leaves them open: the whole of one axis, and of the other all that is then in sight. */
  sight(zoom: Partial<Sight>): Sight {
    const along = zoom.along ?? this.wholeAlong();
    return { along, across: zoom.across ?? this.acrossWithin(along) };
  }

  wholeAlong(): Extent {
    return withMargin(this.along, extentOf(this.places[0].against));
  }

  /** What the values reach within a stretch of the other axis. One huge error must not flatten the rest. */
  private acrossWithin(stretch: Extent): Extent {
    let own: Extent = [Infinity, -Infinity];
    for (const { values, against } of this.places) own = widened(own, values, against, stretch);
    let withBars = own;
    for (const { bars = [], against } of this.places)
      for (const ends of bars) withBars = widened(withBars, ends, against, stretch);
    const reach = REACH_OF_BARS * Math.max(own[1] - own[0], this.usualBar) || Infinity;
    return withMargin(this.across, [Math.max(withBars[0], own[0] - reach), Math.min(withBars[1], own[1] + reach)]);
  }

  /** For a panel of this size, whose pixels count from its left and its top. */
  rulers(sight: Sight, width: number, height: number): Rulers {
    const { isUpright } = this.choice;
    return {
      along: rulerOf(sight.along, isUpright ? height : width, isUpright && !this.along.isReversed),
      across: rulerOf(sight.across, isUpright ? width : height, !isUpright),
    };
  }

  /** The mark nearest to a pixel, if one is within `reach`. `column` is its place among the panel's values. */
  nearest({ along, across }: Rulers, [x, y]: number[], reach: number): { row: number; column: number } | undefined {
    let best = reach * reach;
    let found: { row: number; column: number } | undefined;
    for (const [column, { against, values }] of this.places.entries()) {
      for (let row = 0; row < values.length; row++) {
        const dx = (against[row] - along.origin) * along.scale - x;
        const dy = (values[row] - across.origin) * across.scale - y;
        if (!(dx * dx + dy * dy < best)) continue;
        best = dx * dx + dy * dy;
        found = { row, column };
      }
    }
    return found;
  }
}

/** A chart, ready to be drawn on the page or as a figure. */
export interface Chart {
  choice: Choice;
  plots: Plot[];
  key: Key | undefined;
  /** What the error bars stand for. */
  caption: string | undefined;
  /** Such as `xco2; xch4 against solzen`. */
  description: string;
}

export function chartOf(rows: Rows, choice: Choice, palette: Palette): Chart {
  const { color, isUpright, values, hasErrors } = choice;
  const plots = panelsFor(rows, choice).map((names) => new Plot(rows, choice, names, palette));
  const entries = values.map((name, at) => ({ label: labelOf(rows.column(name)), colour: palette.distinct[at] }));
  const ofSeries = plots.length < values.length ? { title: "", entries } : undefined;
  const key = color === undefined ? ofSeries : Colouring.of(rows, color).key(palette);
  const bars = hasErrors ? values.flatMap((name) => barsOf(rows, choice, name) ?? []) : [];
  const caption = bars.length > 0 ? visible(`bars: ± ${bars.join(", ± ")}`) : undefined;
  const parts = [`${plots.map(({ across }) => titleOf(across)).join("; ")} against ${titleOf(plots[0].along)}`];
  if (isUpright) parts.push("upright");
  if (color !== undefined) parts.push(`coloured by ${labelOf(rows.column(color))}`);
  return { choice, plots, key, caption, description: parts.join(", ") };
}

function axisAlong(rows: Rows, { against, isUpright }: Choice): Axis {
  const column = rows.column(against);
  const isReversed = isUpright && isPressure(column);
  const textAt = (row: number): string =>
    row >= 0 && row < rows.length ? shortened(spell(rows.value(against, row)), LONGEST_TICK_TEXT) : "";
  return {
    columns: [column],
    // A pressure of 0 at the top has no logarithm, and must still be seen.
    isLog: isReversed && extentOf(rows.numbers(against))[0] > 0,
    isReversed,
    textAt: isLabel(column) ? textAt : undefined,
  };
}

/** On a log axis, a bar that reaches 0 runs to the panel's edge. */
function barEnds(rows: Rows, choice: Choice, name: string): Places["bars"] {
  const errorName = choice.hasErrors ? barsOf(rows, choice, name) : undefined;
  if (errorName === undefined) return undefined;
  const errors = rows.numbers(errorName);
  const ends = (sign: number): Float64Array =>
    rows.numbers(name).map((value, row) => {
      const end = errors[row] >= 0 ? value + sign * errors[row] : Number.NaN;
      return choice.isLog ? Math.log10(Math.max(end, 0)) : end;
    });
  return [ends(-1), ends(1)];
}

/** The median distance from a value to the top of its bar. */
function usualBarOf({ values, bars }: Places): number {
  if (!bars) return 0;
  const lengths = bars[1].map((high, row) => high - values[row]).filter(Number.isFinite);
  return lengths.sort()[(lengths.length - 1) >> 1] ?? 0;
}

function widened(extent: Extent, values: Float64Array, against: Float64Array, [from, to]: Extent): Extent {
  let [least, most] = extent;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    const isInSight = against[row] >= from && against[row] <= to;
    if ((value >= least && value <= most) || !isInSight || !Number.isFinite(value)) continue;
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  return [least, most];
}

/**
 * Columns share a panel if they have one unit, and none of them would be a flat line in it. Where colour tells of
 * another column, it cannot tell them apart, so each has its own.
 */
function panelsFor(rows: Rows, choice: Choice): string[][] {
  const { values, color } = choice;
  if (values.length === 1 || color !== undefined) return values.map((name) => [name]);
  const extents = new Map(values.map((name) => [name, extentOf(placesOn(choice, rows.numbers(name)))]));
  const unitOf = (name: string): string | undefined => rows.column(name).unit ?? /[([](.*)[)\]]/.exec(name)?.[1];
  const fit = (names: string[]): boolean => {
    const own = names.map((name) => extents.get(name) as Extent);
    const span = Math.max(...own.map(([, most]) => most)) - Math.min(...own.map(([least]) => least));
    return new Set(names.map(unitOf)).size === 1 && own.every(([least, most]) => most - least >= LEAST_SHARE * span);
  };
  const panels: string[][] = [];
  for (const name of values) {
    const shared = panels.find((names) => fit([...names, name]));
    if (shared) shared.push(name);
    else panels.push([name]);
  }
  return panels;
}

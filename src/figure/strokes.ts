/** A panel's marks as a few SVG paths. Their size follows the number of pixels, and not the number of rows. */

import type { Ruler } from "../chart/axes.js";
import type { Rulers } from "../chart/plot.js";
import { BAR_OPACITY, countInSight, FEW_BARS, pointSize, type Series } from "../chart/series.js";
import { Cells } from "./cells.js";

/** A path with round ends, so that a point is a stroke of no length. */
export interface Stroke {
  path: string;
  colour: string;
  width: number;
  opacity: number;
  kind: "bars" | "lines" | "points";
}

/** Past these many, marks are gathered by pixel. */
const MOST = { points: 6000, bars: 3000, corners: 25_000, runs: 20_000 };
/** In pixels. */
const FINEST_CELL = { points: 1.5, lines: 0.8 };
const LINE_STEP = 0.5;
const CAP = 3;

export class Pen {
  constructor(
    private readonly rulers: Rulers,
    private readonly isUpright: boolean,
  ) {}

  /** In the order in which they are to be drawn. */
  strokes(series: readonly Series[]): Stroke[] {
    const lines = series.filter(({ isLine }) => isLine);
    const points = series.filter(({ isLine }) => !isLine);
    const all = [...this.bars(series), ...this.lines(lines), ...this.points(points, lines.length > 0)];
    return all.filter(({ path }) => path !== "");
  }

  private at(along: number, across: number): string {
    const [x, y] = this.isUpright ? [across, along] : [along, across];
    return `${rounded(x)} ${rounded(y)}`;
  }

  /** Some programs draw nothing for a stroke that has no length at all. */
  private strokeAcross(along: number, from: number, to: number): string {
    const length = rounded(rounded(to) - rounded(from)) || 0.01;
    return `M${this.at(along, from)}${this.isUpright ? "h" : "v"}${length}`;
  }

  private points(series: readonly Series[], areAmongLines: boolean): Stroke[] {
    const { along, across } = this.rulers;
    const count = countInSight(series, this.rulers);
    if (count > MOST.points) return this.gathered(series, "points");
    const width = areAmongLines ? Math.min(pointSize(count), 5) : pointSize(count);
    return series.map(({ against, values, colour }) => {
      const parts: string[] = [];
      for (let row = 0; row < values.length; row++) {
        const x = pixelOf(along, against[row]);
        const y = pixelOf(across, values[row]);
        if (isWithin(along, x) && isWithin(across, y)) parts.push(this.strokeAcross(x, y, y));
      }
      return { path: parts.join(""), colour, width, opacity: 1, kind: "points" };
    });
  }

  private lines(series: readonly Series[]): Stroke[] {
    const traced: Line[][] = [];
    let room = MOST.corners;
    for (const one of series) {
      const lines = this.traced(one, room);
      if (!lines) return this.gathered(series, "lines");
      traced.push(lines);
      room -= lines.reduce((corners, { length }) => corners + length, 0);
    }
    const width = traced.flat().length > 12 ? 1.1 : 1.8;
    const pathOf = (line: Line): string => `M${line.map(([x, y]) => this.at(x, y)).join("L")}`;
    return series.map(({ colour }, at) => ({
      path: traced[at].map(pathOf).join(""),
      colour,
      width,
      opacity: 1,
      kind: "lines",
    }));
  }

  /**
   * Of the rows within one step along the axis, a line needs only the first, the least, the most and the last.
   * Undefined if it has more corners than there is room for.
   */
  private traced({ against, values }: Series, room: number): Line[] | undefined {
    const { along, across } = this.rulers;
    const lines: Line[] = [[]];
    const cornerOf = (row: number): Corner => [pixelOf(along, against[row]), pixelOf(across, values[row])];
    const stepOf = (row: number): number => {
      const x = pixelOf(along, against[row]) + 0 * values[row];
      return Math.floor(Math.min(Math.max(x, -1), along.size + 1) / LINE_STEP);
    };
    let corners = 0;
    for (let first = 0, last = 0; first < values.length; first = ++last) {
      const step = stepOf(first);
      if (Number.isNaN(step)) {
        if (lines[lines.length - 1].length > 0) lines.push([]);
        continue;
      }
      let least = first;
      let most = first;
      while (stepOf(last + 1) === step) {
        last++;
        if (values[last] < values[least]) least = last;
        if (values[last] > values[most]) most = last;
      }
      const rows = new Set([first, Math.min(least, most), Math.max(least, most), last]);
      lines[lines.length - 1].push(...Array.from(rows, cornerOf));
      corners += rows.size;
      if (corners > room) return undefined;
    }
    return lines.filter(({ length }) => length > 1);
  }

  /** The cells grow until the paths are short enough. */
  private gathered(series: readonly Series[], kind: "points" | "lines"): Stroke[] {
    const { along, across } = this.rulers;
    for (let side = FINEST_CELL[kind]; ; side *= 1.3) {
      const cells = new Cells(side, along.size, across.size);
      for (const [owner, one] of series.entries()) this.fill(cells, one, owner);
      const runs = cells.runs(series.length);
      if (runs.flat().length > MOST.runs) continue;
      return series.map(({ colour }, owner) => ({
        path: runs[owner].map(({ along: x, from, to }) => this.strokeAcross(x, from, to)).join(""),
        colour,
        width: Math.max(1.4 * side, kind === "points" ? 2.6 : 0),
        opacity: 1,
        kind,
      }));
    }
  }

  private fill(cells: Cells, { against, values, ranks, isLine }: Series, owner: number): void {
    const { along, across } = this.rulers;
    let lastX = Number.NaN;
    let lastY = Number.NaN;
    for (let row = 0; row < values.length; row++) {
      const x = pixelOf(along, against[row]);
      const y = pixelOf(across, values[row]);
      const rank = ranks?.[row] ?? owner;
      cells.add(x, y, owner, rank);
      if (!isLine) continue;
      const length = Math.min(Math.max(Math.abs(x - lastX), Math.abs(y - lastY)), along.size + across.size);
      const steps = Math.ceil(length / cells.side);
      for (let step = 1; step < steps; step++)
        cells.add(lastX + ((x - lastX) * step) / steps, lastY + ((y - lastY) * step) / steps, owner, rank);
      lastX = x;
      lastY = y;
    }
  }

  private bars(series: readonly Series[]): Stroke[] {
    const barred = series.filter(({ bars }) => bars);
    const count = countInSight(barred, this.rulers);
    const opacity = count > FEW_BARS ? BAR_OPACITY.many : BAR_OPACITY.few;
    // With many colours, a bar for each pixel and colour would be too many.
    const step = Math.max(1, (barred.length * this.rulers.along.size) / MOST.runs);
    return barred.map((one) => {
      const bars = count > MOST.bars ? merged(this.barsOf(one), step) : [...this.barsOf(one)];
      const parts = bars.map((bar) => this.strokeAcross(...bar) + (count > FEW_BARS ? "" : this.capsOf(bar)));
      const width = count > MOST.bars ? step : 1.1;
      return { path: parts.join(""), colour: one.colour, width, opacity, kind: "bars" };
    });
  }

  private *barsOf({ against, values, bars }: Series): Generator<Bar, void> {
    const { along, across } = this.rulers;
    const clamped = (place: number): number => Math.min(Math.max(pixelOf(across, place), 0), across.size);
    for (let row = 0; bars && row < values.length; row++) {
      const x = pixelOf(along, against[row]);
      const low = clamped(bars[0][row]);
      const high = clamped(bars[1][row]);
      if (isWithin(along, x) && !Number.isNaN(values[row] + low + high) && low !== high)
        yield [x, Math.min(low, high), Math.max(low, high)];
    }
  }

  /** A bar that runs on past the panel's edge has no cap there. */
  private capsOf([x, ...ends]: Bar): string {
    const inside = ends.filter((y) => y > 0 && y < this.rulers.across.size);
    return inside.map((y) => `M${this.at(x - CAP, y)}L${this.at(x + CAP, y)}`).join("");
  }
}

/** Pixels along the axis and across it. */
type Corner = [along: number, across: number];
type Line = Corner[];
type Bar = [along: number, from: number, to: number];

/** One bar for each `step` along the axis, over all that the bars there reach. */
function merged(bars: Iterable<Bar>, step: number): Bar[] {
  const byStep = new Map<number, Bar>();
  for (const [x, from, to] of bars) {
    const at = Math.floor(x / step);
    const bar = byStep.get(at) ?? [(at + 0.5) * step, from, to];
    bar[1] = Math.min(bar[1], from);
    bar[2] = Math.max(bar[2], to);
    byStep.set(at, bar);
  }
  return [...byStep.values()];
}

function pixelOf({ origin, scale }: Ruler, place: number): number {
  return (place - origin) * scale;
}

function isWithin({ size }: Ruler, pixel: number): boolean {
  return pixel >= 0 && pixel <= size;
}

function rounded(pixel: number): number {
  return Math.round(10 * pixel) / 10;
}

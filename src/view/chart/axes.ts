/** An axis for uPlot. Its title is an element of the page, where it can wrap. */

import type uPlot from "uplot";
import type { Axis, Extent } from "../../chart/axes.js";
import { type Tick, ticksFor } from "../../chart/ticks.js";
import { colourOf, element } from "../dom.js";

const FONT = "12px system-ui, sans-serif";
/** In pixels. */
const ROOM = { bare: 6, oneLine: 26, twoLines: 42, besideLabels: 14 };

const ruler = Object.assign(element("canvas").getContext("2d") as CanvasRenderingContext2D, { font: FONT });

export function labelWidth(label: string): number {
  return Math.max(...label.split("\n").map((line) => ruler.measureText(line).width));
}

export interface AxisView {
  /** What is in sight. uPlot is told only of shares of that, since it loses its way among tiny and huge numbers. */
  extentOf(): Extent;
  /** Set where another panel has the labels. */
  isBare?: boolean;
  /** Given the room that the labels of an upright axis need, the room that they get. */
  roomFor?(needed: number): number;
}

export function uplotAxis(axis: Axis, scale: "x" | "y", { extentOf, isBare, roomFor }: AxisView): uPlot.Axis {
  const grid = { stroke: colourOf("grid"), width: 1 };
  let ticks: Tick[] = [];
  const size = (): number => {
    if (isBare) return ROOM.bare;
    if (scale === "x") return axis.columns[0].isTime ? ROOM.twoLines : ROOM.oneLine;
    const needed = Math.ceil(ROOM.besideLabels + Math.max(20, ...ticks.map(({ label }) => labelWidth(label))));
    return roomFor?.(needed) ?? needed;
  };
  return {
    scale,
    stroke: colourOf("quiet"),
    grid,
    ticks: { ...grid, size: 4 },
    font: FONT,
    size,
    splits({ bbox }): number[] {
      ticks =
        scale === "x"
          ? ticksFor(axis, extentOf(), bbox.width / devicePixelRatio, labelWidth)
          : ticksFor(axis, extentOf(), bbox.height / devicePixelRatio);
      return ticks.map(({ share }) => share);
    },
    values: () => ticks.map(({ label }) => (isBare ? "" : label)),
  };
}

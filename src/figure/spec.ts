/** A chart as a specification for Vega, which draws the axes, the legends and the titles. */

import type { GroupMark, Mark, Scale, Spec, Title, Axis as VegaAxis } from "vega";
import { type Axis, titleOf } from "../chart/axes.js";
import type { Chart, Plot, Sight } from "../chart/plot.js";
import { visible } from "../chart/text.js";
import { type Tick, ticksFor } from "../chart/ticks.js";
import { widthOf, wrapped } from "./font.js";
import { labelsFrom, legendsOf, lookUp } from "./legends.js";
import { Pen } from "./strokes.js";
import { CONFIG, FONT_SIZES, FRAME_COLOUR, GAPS, TICK_ROOM } from "./style.js";

export interface Size {
  width: number;
  height: number;
}

/** A chart, and all else that its figure shows. */
export interface Scene {
  chart: Chart;
  /** One for each panel. */
  sights: Sight[];
  /** Set where lines may run on past a panel's edge. */
  isZoomed: boolean;
  title: string | undefined;
  /** Of the whole figure. */
  size: Size;
}

/** The share of the figure's width that a legend's labels may take. */
const LEGEND_SHARE = 0.3;

const labelWidth = (line: string): number => widthOf(line, FONT_SIZES.label);

/** The size of each panel, where together they take `area`. */
export function panelSize({ plots, choice }: Chart, { width, height }: Size): Size {
  const share = (length: number, gap: number): number => (length + gap) / plots.length - gap;
  if (choice.isUpright) return { width: share(width, GAPS.sideBySide), height };
  return { width, height: share(height, GAPS.stacked) };
}

/** The panels together take `area`. Without marks it serves to find how much room the text needs. */
export function specOf(scene: Scene, area: Size, hasMarks: boolean): Spec {
  const { chart, sights, size } = scene;
  const { isUpright, hasLines } = chart.choice;
  const panel = panelSize(chart, area);
  const guides = chart.plots.map((plot, at) => guidesOf(scene, at, plot, panel));
  // Titles beside stacked panels stand in one line, however wide each panel's labels are.
  const widestLabel = Math.max(0, ...guides.flatMap(({ y }) => y.ticks.map(({ label }) => labelWidth(label))));
  const groups = chart.plots.map((plot, at): GroupMark => {
    const { x, y } = guides[at];
    const left = isUpright ? at * (panel.width + GAPS.sideBySide) : 0;
    const top = isUpright ? 0 : at * (panel.height + GAPS.stacked);
    const box = { width: { value: panel.width }, height: { value: panel.height } };
    return {
      type: "group",
      encode: { enter: { x: { value: left }, y: { value: top }, ...box } },
      signals: Object.entries(panel).map(([name, value]) => ({ name, value })),
      scales: [...scalesOf("x", x, [0, panel.width]), ...scalesOf("y", y, rangeOfY(plot, isUpright, panel.height))],
      axes: [axisOf("x", x, panel.width, 0), axisOf("y", y, panel.height, isUpright ? 0 : widestLabel)],
      marks: [
        {
          type: "group",
          encode: { enter: { ...box, clip: { value: scene.isZoomed } } },
          marks: hasMarks ? marksOf(plot, sights[at], panel, isUpright) : [],
        },
        { type: "rect", encode: { enter: { ...box, stroke: { value: FRAME_COLOUR } } } },
      ],
    };
  });
  return {
    ...area,
    autosize: "none",
    background: "white",
    config: CONFIG,
    title: headingOf(scene, area.width),
    ...legendsOf(chart.key, hasLines && !chart.key?.bar, LEGEND_SHARE * size.width, area.height),
    marks: groups,
  };
}

/** What one axis of one panel shows. Of panels that share an axis, one has its labels and its title. */
interface Guide {
  ticks: Tick[];
  title: string | undefined;
}

function guidesOf({ chart, sights }: Scene, at: number, plot: Plot, panel: Size): Record<"x" | "y", Guide> {
  const { isUpright } = chart.choice;
  const guideOf = (axis: Axis, side: keyof Sight, isLevel: boolean, isLabelled: boolean): Guide => {
    const extent = sights[at][side];
    const ticks = isLevel ? ticksFor(axis, extent, panel.width, labelWidth) : ticksFor(axis, extent, panel.height);
    if (isLabelled) return { ticks, title: titleOf(axis) };
    return { ticks: ticks.map(({ share }) => ({ share, label: "" })), title: undefined };
  };
  const along = guideOf(plot.along, "along", !isUpright, at === (isUpright ? 0 : chart.plots.length - 1));
  const across = guideOf(plot.across, "across", isUpright, true);
  return isUpright ? { x: across, y: along } : { x: along, y: across };
}

function rangeOfY({ along }: Plot, isUpright: boolean, height: number): number[] {
  return isUpright && along.isReversed ? [0, height] : [height, 0];
}

/** Vega is told only of shares of what is in sight, so that tiny and huge numbers are no trouble to it. */
function scalesOf(name: string, { ticks }: Guide, range: number[]): Scale[] {
  return [
    { name, type: "linear", domain: [0, 1], range },
    lookUp(
      `${name}Labels`,
      ticks.map(({ share }) => share),
      ticks.map(({ label }) => label),
    ),
  ];
}

function axisOf(scale: "x" | "y", { ticks, title }: Guide, length: number, labelRoom: number): VegaAxis {
  return {
    scale,
    orient: scale === "x" ? "bottom" : "left",
    values: ticks.map(({ share }) => share),
    labels: title !== undefined,
    ...(title !== undefined && { title: wrapped(title, FONT_SIZES.axisTitle, length, 5) }),
    minExtent: labelRoom + TICK_ROOM.length + TICK_ROOM.padding,
    encode: labelsFrom(`${scale}Labels`),
  };
}

function marksOf(plot: Plot, sight: Sight, { width, height }: Size, isUpright: boolean): Mark[] {
  const strokes = new Pen(plot.rulers(sight, width, height), isUpright).strokes(plot.series);
  return (["bars", "lines", "points"] as const).flatMap((kind): Mark[] => {
    const values = strokes.filter((stroke) => stroke.kind === kind);
    if (values.length === 0) return [];
    const enter = {
      path: { field: "path" },
      stroke: { field: "colour" },
      strokeWidth: { field: "width" },
      strokeOpacity: { field: "opacity" },
      strokeCap: { value: "round" as const },
      strokeJoin: { value: "round" as const },
    };
    const marks: Mark[] = [{ type: "path", name: kind, from: { data: "strokes" }, encode: { enter } }];
    return [{ type: "group", data: [{ name: "strokes", values }], marks }];
  });
}

function headingOf({ title, chart: { caption } }: Scene, width: number): Title | undefined {
  const linesOf = (text: string, fontSize: number): string[] => wrapped(visible(text), fontSize, width, 4);
  const note = caption === undefined ? undefined : linesOf(caption, FONT_SIZES.label);
  if (title?.trim())
    return { text: title.split(/\r?\n/).flatMap((line) => linesOf(line, FONT_SIZES.title)), subtitle: note };
  return note && { text: note, fontSize: FONT_SIZES.label, lineHeight: 15, color: CONFIG.title?.subtitleColor };
}

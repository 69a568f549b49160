/** A chart as SVG of an exact size. The command, the library and the page's Save PNG all draw here. */

import type { Spec } from "vega";
import type { Chart, Sight } from "../chart/plot.js";
import { FortableError } from "../core/errors.js";
import { advice, option } from "../core/hint.js";
import { widthOf } from "./font.js";
import { panelSize, type Scene, type Size, specOf } from "./spec.js";
import { GAPS } from "./style.js";

type Vega = typeof import("./vega.js");

export interface Drawing {
  title?: string;
  /** In pixels. */
  size?: Size;
  /** What each panel has in sight. By default, all its marks. */
  sights?: Sight[];
}

/** How far the text reaches beyond each side of the panels. */
type Margins = Record<"left" | "top" | "right" | "bottom", number>;

const SMALLEST_PANEL = 70;
/** As a share of its usual size. */
const SMALLEST_TEXT = 0.5;
/** Labels change with the panels' size, which changes with the labels. */
const MOST_FITTINGS = 8;

/** The size at which a chart's text is as large as on a screen. More panels take more room. */
function usualSize({ plots, choice, key }: Chart): Size {
  if (!choice.isUpright) return { width: 800, height: Math.max(500, 100 + 170 * plots.length) };
  return { width: Math.max(600, 100 + 220 * plots.length) + (key ? 200 : 0), height: 600 };
}

/** Twice the pixels of a screen are enough for print. */
export function usualPngSize(chart: Chart): Size {
  const { width, height } = usualSize(chart);
  return { width: 2 * width, height: 2 * height };
}

export async function svgOf(chart: Chart, { title, size = usualSize(chart), sights }: Drawing): Promise<string> {
  const vega = await import("./vega.js");
  vega.textMetrics.width = ({ fontSize = 11 }, text) => widthOf(String(text ?? "").trim(), fontSize);
  const inSight = sights ?? chart.plots.map((plot) => plot.sight({}));
  const whole = { chart, title, size, sights: inSight, isZoomed: sights !== undefined };
  const { scene, padding } = await fitted(vega, whole);
  const svg = await viewing(vega, { ...specOf(scene, areaWithin(scene.size, padding), true), padding }, (view) => {
    vega.resetSVGDefIds();
    return view.toSVG();
  });
  const { width, height } = scene.size;
  const root = `<svg xmlns="http://www.w3.org/2000/svg" width="${size.width}" height="${size.height}" viewBox="0 0 ${width} ${height}" role="img">`;
  return `${root}<title>${escaped(chart.description)}</title>${svg.slice(svg.indexOf(">") + 1)}\n`;
}

/**
 * The scene in units of its own. A larger figure is a finer one, so that its text can still be read when it is
 * fitted to a page. Text is made smaller only where it would leave no room.
 */
async function fitted(vega: Vega, whole: Scene): Promise<{ scene: Scene; padding: Margins }> {
  const { width, height } = whole.size;
  const usual = usualSize(whole.chart);
  const largest = Math.max(Math.min(width / usual.width, height / usual.height), 1);
  for (let scale = largest; scale >= SMALLEST_TEXT; scale *= 0.8) {
    const scene = { ...whole, size: { width: width / scale, height: height / scale } };
    const padding = await fittingMargins(vega, scene);
    if (padding) return { scene, padding };
  }
  const hint = advice`give a larger ${option("size")}, a shorter title or fewer columns`;
  throw new FortableError("BAD_OPTION", `the chart does not fit in ${width}x${height} pixels`, { hint });
}

/** Margins only grow, so that the search ends. Undefined where they leave no room for the panels. */
async function fittingMargins(vega: Vega, scene: Scene): Promise<Margins | undefined> {
  const { edge } = GAPS;
  let margins: Margins = { left: edge, top: edge, right: edge, bottom: edge };
  for (let fitting = 0; fitting < MOST_FITTINGS; fitting++) {
    const area = areaWithin(scene.size, margins);
    if (Math.min(...Object.values(panelSize(scene.chart, area))) < SMALLEST_PANEL) return undefined;
    const { x1, y1, x2, y2 } = await viewing(vega, specOf(scene, area, false), boundsOf);
    const reach: Margins = { left: -x1, top: -y1, right: x2 - area.width, bottom: y2 - area.height };
    const sides = Object.keys(margins) as (keyof Margins)[];
    const short = sides.filter((side) => reach[side] + edge / 2 > margins[side]);
    if (short.length === 0) return margins;
    margins = { ...margins };
    for (const side of short) margins[side] = Math.ceil(reach[side] + edge);
  }
  return undefined;
}

function areaWithin({ width, height }: Size, { left, top, right, bottom }: Margins): Size {
  return { width: Math.floor(width - left - right), height: Math.floor(height - top - bottom) };
}

type View = InstanceType<Vega["View"]>;
type Bounds = Record<"x1" | "y1" | "x2" | "y2", number>;

function boundsOf(view: View): Bounds {
  return (view.scenegraph() as unknown as { root: { bounds: Bounds } }).root.bounds;
}

async function viewing<Result>(vega: Vega, spec: Spec, use: (view: View) => Result): Promise<Awaited<Result>> {
  const view = new vega.View(vega.parse(spec), { renderer: "none" });
  // Vega would only log an error, and go on to draw part of the figure.
  const failures: unknown[] = [];
  Object.assign(view, { error: (failure: unknown) => failures.push(failure) });
  try {
    await view.runAsync();
    const result = await use(view);
    if (failures.length > 0) throw failures[0];
    return result;
  } finally {
    view.finalize();
  }
}

function escaped(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

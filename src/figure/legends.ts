/** A chart's key, as Vega's legends. */

import type { Legend, Scale } from "vega";
import type { Key } from "../chart/colouring.js";
import { ticksFor } from "../chart/ticks.js";
import { wrapped } from "./font.js";
import { FONT_SIZES } from "./style.js";

export interface Legends {
  scales: Scale[];
  legends: Legend[];
}

const LINE_HEIGHT = 14;
/** In pixels: a title of two lines, and a legend of one entry with its margin. */
const ROOM = { title: 40, entry: 34 };

/** Users' text goes in as a scale's values, and never into an expression. */
export function lookUp(name: string, domain: number[], range: readonly string[]): Scale {
  return { name, type: "ordinal", domain, range: [...range] };
}

export function labelsFrom(scale: string): { labels: { update: { text: { scale: string; field: string } } } } {
  return { labels: { update: { text: { scale, field: "value" } } } };
}

/** They stand to the right of the panels, within `width` and `height`. */
export function legendsOf(key: Key | undefined, hasLines: boolean, width: number, height: number): Legends {
  if (!key) return { scales: [], legends: [] };
  const { title, entries, bar } = key;
  const parts: Legends[] = [];
  if (bar) parts.push(colourBar(title, bar, height - (entries.length > 0 ? ROOM.entry : 0)));
  if (entries.length > 0) parts.push(symbols(bar ? "" : title, entries, hasLines, width, height));
  return { scales: parts.flatMap(({ scales }) => scales), legends: parts.flatMap(({ legends }) => legends) };
}

function colourBar(title: string, { axis, extent, colours }: NonNullable<Key["bar"]>, height: number): Legends {
  const length = Math.max(height, 20);
  const ticks = ticksFor(axis, extent, length);
  const values = ticks.map(({ share }) => share);
  const domain = colours.map((_, shade) => shade / (colours.length - 1));
  return {
    scales: [
      { name: "ramp", type: "linear", domain, range: [...colours], interpolate: "rgb" },
      lookUp(
        "rampLabels",
        values,
        ticks.map(({ label }) => label),
      ),
    ],
    legends: [
      {
        type: "gradient",
        fill: "ramp",
        values,
        gradientLength: length,
        title: wrapped(title, FONT_SIZES.axisTitle, length, 3),
        titleOrient: "right",
        titleAnchor: "middle",
        encode: labelsFrom("rampLabels"),
      },
    ],
  };
}

function symbols(title: string, entries: Key["entries"], isLine: boolean, width: number, height: number): Legends {
  const places = [...entries.keys()];
  const labels = entries.map(({ label }) => wrapped(label, FONT_SIZES.label, width, 3));
  const needed = labels.reduce((sum, lines) => sum + LINE_HEIGHT * lines.length + 4, 0);
  const columns = Math.ceil(needed / Math.max(height - (title ? ROOM.title : 0), 4 * LINE_HEIGHT));
  return {
    scales: [
      lookUp(
        "colours",
        places,
        entries.map(({ colour }) => colour),
      ),
      lookUp(
        "names",
        places,
        labels.map((lines) => lines.join("\n")),
      ),
    ],
    legends: [
      {
        ...(isLine
          ? { stroke: "colours", symbolType: "stroke", symbolSize: 300 }
          : { fill: "colours", symbolSize: 80 }),
        ...(title && { title: wrapped(title, FONT_SIZES.axisTitle, width, 3) }),
        columns,
        encode: labelsFrom("names"),
      },
    ],
  };
}

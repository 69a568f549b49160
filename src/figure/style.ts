/** How a figure looks. Lengths are in pixels of a figure of the usual size. */

import type { Config } from "vega";
import { FONT_FAMILY } from "./font.js";

export const FONT_SIZES = { label: 12, axisTitle: 13, title: 16 };
export const TICK_ROOM = { length: 5, padding: 3 };
export const GAPS = { stacked: 14, sideBySide: 26, edge: 12 };

const INK = "#1d2329";
const QUIET = "#505a64";

export const FRAME_COLOUR = "#555d66";

export const CONFIG: Config = {
  lineBreak: "\n",
  axis: {
    aria: false,
    domain: false,
    grid: true,
    gridColor: "#e6e8eb",
    tickColor: FRAME_COLOUR,
    tickSize: TICK_ROOM.length,
    // A tick stands at its value, and not at the nearest whole pixel.
    tickRound: false,
    translate: 0,
    labelColor: INK,
    labelFont: FONT_FAMILY,
    labelFontSize: FONT_SIZES.label,
    labelLimit: 0,
    labelLineHeight: 15,
    labelPadding: TICK_ROOM.padding,
    titleColor: INK,
    titleFont: FONT_FAMILY,
    titleFontSize: FONT_SIZES.axisTitle,
    titleFontWeight: "normal",
    titleLineHeight: 16,
    titlePadding: 8,
  },
  legend: {
    aria: false,
    offset: 16,
    gradientThickness: 14,
    gradientStrokeColor: FRAME_COLOUR,
    gradientStrokeWidth: 0.5,
    gradientLabelOffset: 5,
    labelColor: INK,
    labelFont: FONT_FAMILY,
    labelFontSize: FONT_SIZES.label,
    labelLimit: 0,
    labelOverlap: false,
    rowPadding: 4,
    columnPadding: 12,
    symbolStrokeWidth: 2.5,
    titleColor: INK,
    titleFont: FONT_FAMILY,
    titleFontSize: FONT_SIZES.axisTitle,
    titleFontWeight: "normal",
    titleLimit: 0,
    titleLineHeight: 16,
    titlePadding: 8,
  },
  title: {
    aria: false,
    anchor: "start",
    frame: "group",
    offset: 8,
    color: INK,
    font: FONT_FAMILY,
    fontSize: FONT_SIZES.title,
    fontWeight: "normal",
    lineHeight: 20,
    subtitleColor: QUIET,
    subtitleFont: FONT_FAMILY,
    subtitleFontSize: FONT_SIZES.label,
    subtitlePadding: 5,
  },
};

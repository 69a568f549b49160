/** The options of a figure, from which its flags come too. */

import type { ChartOptions } from "../chart/request.js";
import { demandsNames, type OptionSpecs } from "../core/options.js";
import type { InputOptions } from "../formats/read-options.js";

/** The options of `writeFigure`, beside the read options. */
export interface FigureOptions extends InputOptions, ChartOptions {
  /** The text above the chart. */
  title?: string;
  /** The width and the height in pixels, as in `1200x800`. */
  size?: string;
  /** What to write. By default, what the destination's name ends in. */
  to?: "svg" | "png";
  /** Adds a column of this name with each row's file, which `color` can name to overlay files. */
  sourceColumn?: string;
  /** `false` leaves a writable open. */
  end?: boolean;
}

export const FIGURE_KINDS = ["svg", "png"] as const;

const SIDES = { least: 200, most: 8000 };

export const FIGURE_OPTIONS: OptionSpecs<Omit<FigureOptions, keyof InputOptions | "sourceColumn">> = {
  x: { kind: "text", value: "column", help: "what the chart runs along" },
  y: { kind: "names", value: "a,b", help: "the columns to draw", demands: demandsNames },
  color: { kind: "text", value: "column", help: "colour the rows by this column" },
  error: { kind: "names", value: "a,b", help: "the error bars, for each of --y in turn", demands: demandsNames },
  title: { kind: "text", value: "text", help: "the text above the figure" },
  size: {
    kind: "text",
    value: "WxH",
    help: "the figure's size in pixels, such as 1200x800",
    demands: (value) =>
      sizeOf(value) ? undefined : `a width and a height from ${SIDES.least} to ${SIDES.most} pixels, such as 1200x800`,
  },
  to: { kind: "text", choices: FIGURE_KINDS },
  end: { kind: "off" },
};

export function sizeOf(text: unknown): { width: number; height: number } | undefined {
  const sides = typeof text === "string" ? /^\s*(\d+)\s*[x×]\s*(\d+)\s*$/i.exec(text)?.slice(1).map(Number) : undefined;
  if (!sides?.every((side) => side >= SIDES.least && side <= SIDES.most)) return undefined;
  return { width: sides[0], height: sides[1] };
}

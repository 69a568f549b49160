/** `fortable/figure`: a table's chart as SVG or PNG, with no browser. */
import "./index.js";
import type { AnyTable } from "./api/open.js";
import { CONCAT_OPTIONS } from "./api/options.js";
import { heard, warnOfUnknown } from "./api/slips.js";
import type { ChartOptions } from "./chart/request.js";
import { FIGURE_OPTIONS, type FigureOptions } from "./figure/options.js";
import { writeFigureOf } from "./figure/write.js";
import type { Destination } from "./formats/bytes.js";

export type { ChartOptions, FigureOptions };

/**
 * Draws the chart that `fortable view` shows, and writes it as SVG or PNG. A file is replaced whole or not at all.
 *
 * @param destination A path that ends in `.svg` or `.png`, or with `to` any path, file URL or writable.
 * @param tables A source, a folder, a table or a reader, or a list of them to concatenate.
 * @param options What to draw, the title and the size, and the read options.
 * @example
 * import { readFileSync } from "node:fs";
 * import { writeFigure } from "fortable/figure";
 * await writeFigure("day.svg", "sample-data/day.vav", { y: "xco2", color: "solzen", title: "15 June" });
 * readFileSync("day.svg", "utf8").includes(">15 June<"); // → true
 */
export async function writeFigure(
  destination: Destination,
  tables: AnyTable | readonly AnyTable[],
  options: FigureOptions = {},
): Promise<void> {
  warnOfUnknown(options, FIGURE_OPTIONS, CONCAT_OPTIONS);
  const list = (Array.isArray(tables) ? tables : [tables]) as AnyTable[];
  await writeFigureOf(destination, list, heard({ ...options }));
}

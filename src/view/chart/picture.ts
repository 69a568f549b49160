/** Save PNG: the figure that the command draws, of what the chart has in sight. */

import type { Choice } from "../../chart/choice.js";
import { ON_LIGHT } from "../../chart/palette.js";
import { chartOf, type Sight } from "../../chart/plot.js";
import type { Rows } from "../../chart/rows.js";
import { sizeOf } from "../../figure/options.js";
import { svgOf, usualPngSize } from "../../figure/svg.js";
import { element } from "../dom.js";
import type { PageChart } from "../payload.js";

export async function pictureOf(
  rows: Rows,
  choice: Choice | undefined,
  sights: Sight[],
  { title, size: asked }: PageChart,
): Promise<Blob> {
  if (!choice || sights.length === 0) throw new Error("there is no chart to save");
  const chart = chartOf(rows, choice, ON_LIGHT);
  const size = sizeOf(asked) ?? usualPngSize(chart);
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(await svgOf(chart, { title, size, sights }))}`;
  await image.decode();
  const canvas = Object.assign(element("canvas"), size);
  const context = Object.assign(canvas.getContext("2d") as CanvasRenderingContext2D, { fillStyle: "white" });
  context.fillRect(0, 0, size.width, size.height);
  context.drawImage(image, 0, 0, size.width, size.height);
  const picture = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!picture) throw new Error(`this browser cannot make a picture of ${size.width}x${size.height} pixels`);
  return picture;
}

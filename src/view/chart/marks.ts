/** Draws a panel's series. The work on the canvas follows the number of pixels, and not the number of rows. */

import type { Rulers } from "../../chart/plot.js";
import { BAR_OPACITY, FEW_BARS, pointSize, type Series } from "../../chart/series.js";

/** The canvas is turned so that its x runs along `against`, and its y along the values. */
export interface Frame extends Rulers {
  canvas: CanvasRenderingContext2D;
}

/** Past these many, marks merge into pixels. */
const MOST = { discs: 8000, bars: 4000, corners: 20_000 };

export function drawSeries(frame: Frame, all: readonly Series[]): void {
  const barred = all.reduce((count, { bars }) => count + (bars?.[0].length ?? 0), 0);
  for (const series of all) drawBars(frame, series, barred);
  const left = all.filter((series) => !series.isLine || !drawLines(frame, series));
  const discs = discsOf(frame, left);
  if (discs) drawDiscs(frame, left, discs);
  else drawPixels(frame, left);
}

/** For each series, the two pixels of each mark in sight. Undefined where there are too many. */
function discsOf({ along, across }: Frame, all: readonly Series[]): number[][] | undefined {
  const discs: number[][] = [];
  let count = 0;
  for (const { against, values } of all) {
    const own: number[] = [];
    for (let row = 0; row < values.length; row++) {
      const x = (against[row] - along.origin) * along.scale;
      const y = (values[row] - across.origin) * across.scale;
      if (!(x >= 0 && x <= along.size && y >= 0 && y <= across.size)) continue;
      if (++count > MOST.discs) return undefined;
      own.push(x, y);
    }
    discs.push(own);
  }
  return discs;
}

function drawDiscs({ canvas }: Frame, all: readonly Series[], discs: readonly number[][]): void {
  const count = discs.reduce((sum, { length }) => sum + length / 2, 0);
  const radius = (devicePixelRatio * pointSize(count)) / 2;
  for (const [index, own] of discs.entries()) {
    canvas.fillStyle = all[index].colour;
    for (let at = 0; at < own.length; at += 2) {
      canvas.beginPath();
      canvas.arc(own[at], own[at + 1], radius, 0, 2 * Math.PI);
      canvas.fill();
    }
  }
}

/** Each mark is a square of four pixels. */
function drawPixels({ canvas, along, across }: Frame, all: readonly Series[]): void {
  const width = Math.ceil(along.size);
  const height = Math.ceil(across.size);
  const image = imageOf(width + 1, height + 1);
  const pixels = new Int32Array(image.data.buffer);
  const topRanks = new Int32Array(all.some(({ ranks }) => ranks) ? pixels.length : 0);
  for (const { against, values, colour, ranks } of all) {
    const ink = inkOf(colour);
    const paint = (at: number, rank: number): void => {
      if (rank < topRanks[at]) return;
      topRanks[at] = rank;
      pixels[at] = ink;
    };
    for (let row = 0; row < values.length; row++) {
      const x = (against[row] - along.origin) * along.scale;
      const y = (values[row] - across.origin) * across.scale;
      if (!(x >= 0 && x < width && y >= 0 && y < height)) continue;
      const at = (y | 0) * (width + 1) + (x | 0);
      const below = at + width + 1;
      if (ranks) {
        paint(at, ranks[row]);
        paint(at + 1, ranks[row]);
        paint(below, ranks[row]);
        paint(below + 1, ranks[row]);
      } else pixels[at] = pixels[at + 1] = pixels[below] = pixels[below + 1] = ink;
    }
  }
  Object.assign(sheet.canvas, { width: image.width, height: image.height });
  sheet.putImageData(image, 0, 0);
  canvas.drawImage(sheet.canvas, -1, -1);
}

/** Says whether it has drawn them: rows in no order would fill the chart with ink, and slowly. */
function drawLines({ canvas, along, across }: Frame, { against, values, colour }: Series): boolean {
  const path = new Path2D();
  const spans = new Path2D();
  let [corners, pixel, least, most, lastX, lastY, isOpen] = [0, Number.NaN, 0, 0, 0, 0, false];
  const merges = values.length > along.size;
  // Rows within one pixel along the axis become one upright stroke, and all that lie to one side of the chart none.
  const closePixel = (): void => {
    if (most > least && pixel >= 0 && pixel <= along.size) spans.rect(pixel, least, 1, most - least);
  };
  for (let row = 0; row < values.length && corners < MOST.corners; row++) {
    const x = (against[row] - along.origin) * along.scale;
    const y = (values[row] - across.origin) * across.scale;
    const isGap = !Number.isFinite(x + y);
    const next = x < 0 ? -1 : x > along.size ? along.size + 1 : Math.floor(x);
    if (!isGap && next === pixel && (merges || x < 0 || x > along.size) && (isOpen || most > least)) {
      least = Math.min(least, y);
      most = Math.max(most, y);
    } else if (!isGap) {
      closePixel();
      const isDense =
        most > least && Math.abs(next - pixel) === 1 && next >= 0 && pixel >= 0 && Math.max(next, pixel) <= along.size;
      if (!isDense) {
        path.moveTo(isOpen ? lastX : x, isOpen ? lastY : y);
        path.lineTo(x, y);
      }
      least = isDense && isOpen ? Math.min(y, lastY) : y;
      most = isDense && isOpen ? Math.max(y, lastY) : y;
      pixel = next;
      corners++;
    }
    lastX = x;
    lastY = y;
    isOpen = !isGap;
  }
  closePixel();
  if (corners >= MOST.corners) return false;
  Object.assign(canvas, {
    strokeStyle: colour,
    fillStyle: colour,
    lineWidth: 1.5 * devicePixelRatio,
    lineCap: "round",
  });
  canvas.stroke(path);
  canvas.fill(spans);
  return true;
}

/** `total` counts the bars of all the series. */
function drawBars({ canvas, along, across }: Frame, { against, values, bars, colour }: Series, total: number): void {
  if (!bars) return;
  const [lows, highs] = bars;
  const width = Math.ceil(along.size);
  const [least, most] = [new Float64Array(width).fill(Infinity), new Float64Array(width).fill(-Infinity)];
  const few: number[] = [];
  const clamp = (place: number): number => Math.min(Math.max((place - across.origin) * across.scale, 0), across.size);
  for (let row = 0; row < values.length; row++) {
    const x = (against[row] - along.origin) * along.scale;
    if (!(x >= 0 && x < width && lows[row] <= highs[row] && Number.isFinite(values[row]))) continue;
    const low = clamp(lows[row]);
    const high = clamp(highs[row]);
    if (few.length <= 3 * MOST.bars) few.push(x, low, high);
    least[x | 0] = Math.min(least[x | 0], low, high);
    most[x | 0] = Math.max(most[x | 0], low, high);
  }
  const areFew = (few.length / 3 / values.length) * total <= FEW_BARS;
  Object.assign(canvas, { fillStyle: colour, globalAlpha: areFew ? BAR_OPACITY.few : BAR_OPACITY.many });
  if (few.length > 3 * MOST.bars) for (let x = 0; x < width; x++) canvas.fillRect(x, least[x], 1, most[x] - least[x]);
  else
    for (let at = 0; at < few.length; at += 3)
      canvas.fillRect(few[at] - devicePixelRatio / 2, few[at + 1], devicePixelRatio, few[at + 2] - few[at + 1]);
  canvas.globalAlpha = 1;
}

const sheet = document
  .createElement("canvas")
  .getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
let blank: ImageData | undefined;

function imageOf(width: number, height: number): ImageData {
  if (blank?.width !== width || blank.height !== height) blank = new ImageData(width, height);
  blank.data.fill(0);
  return blank;
}

/** A colour as the four bytes of a pixel. */
function inkOf(colour: string): number {
  sheet.fillStyle = colour;
  sheet.fillRect(0, 0, 1, 1);
  return new Int32Array(sheet.getImageData(0, 0, 1, 1).data.buffer)[0];
}

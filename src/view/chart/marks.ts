/** Draws a series. The work on the canvas follows the number of pixels, and not the number of rows. */

/** Places on the axes, with NaN or an infinity for a gap. */
export interface Series {
  against: Float64Array;
  values: Float64Array;
  /** The ends of the error bars. */
  bars?: [Float64Array, Float64Array];
  colour: string;
}

/** A place times `scale`, after `origin` is taken off, is its pixel along an axis that is `size` long. */
export interface Ruler {
  origin: number;
  scale: number;
  size: number;
}

/** The canvas is turned so that its x runs along `against`, and its y along the values. */
export interface Frame {
  canvas: CanvasRenderingContext2D;
  along: Ruler;
  across: Ruler;
}

/** Past these many, marks merge into pixels. */
const MOST = { discs: 8000, bars: 4000, corners: 20_000 };

export function drawPoints({ canvas, along, across }: Frame, { against, values, colour }: Series): void {
  const [width, height] = [Math.ceil(along.size), Math.ceil(across.size)];
  const few: number[] = [];
  const image = imageOf(width + 1, height + 1);
  const pixels = new Int32Array(image.data.buffer);
  const ink = inkOf(colour);
  for (let row = 0; row < values.length; row++) {
    const x = (against[row] - along.origin) * along.scale;
    const y = (values[row] - across.origin) * across.scale;
    if (!(x >= 0 && x < width && y >= 0 && y < height)) continue;
    if (few.length <= 2 * MOST.discs) few.push(x, y);
    const at = (y | 0) * (width + 1) + (x | 0);
    pixels[at] = pixels[at + 1] = pixels[at + width + 1] = pixels[at + width + 2] = ink;
  }
  if (few.length > 2 * MOST.discs) {
    Object.assign(sheet.canvas, { width: image.width, height: image.height });
    sheet.putImageData(image, 0, 0);
    canvas.drawImage(sheet.canvas, -1, -1);
    return;
  }
  const radius = devicePixelRatio * (few.length < 200 ? 3.5 : few.length < 3000 ? 2.2 : 1.5);
  canvas.fillStyle = colour;
  for (let at = 0; at < few.length; at += 2) {
    canvas.beginPath();
    canvas.arc(few[at], few[at + 1], radius, 0, 2 * Math.PI);
    canvas.fill();
  }
}

/** Says whether it has drawn them: rows in no order would fill the chart with ink, and slowly. */
export function drawLines({ canvas, along, across }: Frame, { against, values, colour }: Series): boolean {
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

export function drawBars({ canvas, along, across }: Frame, { against, values, bars, colour }: Series): void {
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
  Object.assign(canvas, { fillStyle: colour, globalAlpha: few.length < 300 ? 0.6 : 0.28 });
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

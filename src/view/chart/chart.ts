/** The chart on its page: uPlot's axes and dragging, our marks, and zooming by wheel and keys. */

import uPlot from "uplot";
import { colourOf, element, framed } from "../dom.js";
import type { Rows } from "../rows.js";
import type { Extent } from "./axes.js";
import { titleOf, uplotAxis } from "./axes.js";
import type { Choice } from "./choice.js";
import type { Ruler } from "./marks.js";
import { drawBars, drawLines, drawPoints } from "./marks.js";
import { Plot } from "./plot.js";

const REACH = 40;
/** Closer than this share of their size, doubles can no longer be told apart. */
const NARROWEST = 1e-12;

export interface ChartEvents {
  onPoint(row: number | undefined): void;
  onClick(row: number): void;
  onZoom(isZoomed: boolean): void;
}

export class Chart {
  private shown: { rows: Rows; choice: Choice; plot: Plot; frame: uPlot } | undefined;
  /** Where they are not set, the whole of one axis, and of the other all that is then in sight. */
  private zoom: { along?: Extent; across?: Extent } = {};
  private sight = { along: [0, 1] as Extent, across: [0, 1] as Extent };
  private pointed: number | undefined;
  private readonly ring = Object.assign(element("div", "ring"), { hidden: true });
  private readonly redraw = framed(() => this.shown?.frame.redraw(false, true));

  constructor(
    private readonly target: HTMLElement,
    private readonly events: ChartEvents,
  ) {
    target.tabIndex = 0;
    target.addEventListener("keydown", (event) => this.onKey(event));
    target.addEventListener("dblclick", () => this.zoomTo({}));
    new ResizeObserver(() => target.clientWidth > 0 && this.shown?.frame.setSize(this.size)).observe(target);
    matchMedia("(prefers-color-scheme: dark)").addEventListener(
      "change",
      () => this.shown && this.show(this.shown.rows, this.shown.choice),
    );
  }

  show(rows: Rows, choice: Choice | undefined): void {
    const before = this.shown;
    before?.frame.destroy();
    this.shown = undefined;
    const plot = choice && new Plot(rows, choice);
    if (!choice || !plot || plot.isEmpty) {
      this.target.ariaLabel = choice ? "No values to draw" : "No numbers to draw";
      this.target.replaceChildren(element("p", "quiet", this.target.ariaLabel));
      return;
    }
    const isSameAxis =
      before?.rows === rows && before.choice.against === choice.against && before.choice.isUpright === choice.isUpright;
    const [along, across] = choice.isUpright ? (["y", "x"] as const) : (["x", "y"] as const);
    const axes = {
      [along]: uplotAxis(plot.along, along, () => this.sight.along),
      [across]: uplotAxis(plot.across, across, () => this.sight.across),
    };
    const scale = { time: false, range: [0, 1] as Extent };
    this.target.replaceChildren();
    this.target.ariaLabel = `${titleOf(plot.across)} against ${titleOf(plot.along)}${choice.isUpright ? ", upright" : ""}`;
    const options: uPlot.Options = {
      ...this.size,
      padding: [10, plot.along.textAt ? 64 : 32, 0, 0],
      legend: { show: false },
      scales: { x: scale, y: { ...scale, dir: plot.along.isReversed ? -1 : 1 } },
      axes: [axes.x, axes.y],
      series: [{}, { paths: () => null, points: { show: false } }],
      cursor: {
        x: false,
        y: false,
        points: { show: false },
        drag: { x: true, y: true, uni: 30, dist: 4, setScale: false },
        bind: { dblclick: () => null },
      },
      hooks: { draw: [(frame) => this.draw(frame)], setSelect: [(frame) => this.onSelect(frame)] },
    };
    const frame = new uPlot(
      options,
      [
        [0, 1],
        [0, 1],
      ],
      this.target,
    );
    this.shown = { rows, choice, plot, frame };
    this.listen(frame.over);
    this.zoomTo(isSameAxis ? { along: this.zoom.along } : {});
  }

  zoomTo(zoom: { along?: Extent; across?: Extent }): void {
    const isTooNarrow = (extent: Extent | undefined): boolean =>
      !!extent && !(extent[1] - extent[0] > NARROWEST * Math.abs(extent[0]));
    if (!this.shown || isTooNarrow(zoom.along) || isTooNarrow(zoom.across)) return;
    const along = zoom.along ?? this.shown.plot.wholeAlong();
    this.zoom = zoom;
    this.sight = { along, across: zoom.across ?? this.shown.plot.acrossWithin(along) };
    this.events.onZoom(Boolean(zoom.along ?? zoom.across));
    this.point(undefined);
    this.redraw();
  }

  /** Puts a ring round a row's mark. */
  point(row: number | undefined, series = 0): void {
    this.pointed = row;
    this.events.onPoint(row);
    this.ring.hidden = true;
    if (!this.shown || row === undefined) return;
    const { against, values } = this.shown.plot.series[series];
    const [along, across] = this.rulers(1);
    const pixels = [(against[row] - along.origin) * along.scale, (values[row] - across.origin) * across.scale];
    const [left, top] = this.turned(pixels);
    this.ring.hidden = !(pixels[0] >= 0 && pixels[0] <= along.size && pixels[1] >= 0 && pixels[1] <= across.size);
    Object.assign(this.ring.style, { left: `${left}px`, top: `${top}px` });
  }

  /** On its paper, and with a key where there are several series. */
  async picture(): Promise<Blob | null> {
    if (!this.shown) return null;
    const { frame, plot, choice } = this.shown;
    const { width, height } = frame.ctx.canvas;
    const key = choice.values.length > 1 ? 26 * devicePixelRatio : 0;
    const sheet = Object.assign(element("canvas"), { width, height: height + key });
    const canvas = Object.assign(sheet.getContext("2d") as CanvasRenderingContext2D, {
      fillStyle: colourOf("paper"),
      font: `600 ${13 * devicePixelRatio}px system-ui, sans-serif`,
    });
    canvas.fillRect(0, 0, width, sheet.height);
    canvas.drawImage(frame.ctx.canvas, 0, key);
    for (let [index, left] = [0, frame.bbox.left]; key > 0 && index < choice.values.length; index++) {
      canvas.fillStyle = plot.series[index].colour;
      canvas.fillText(`● ${choice.values[index]}`, left, 0.75 * key);
      left += canvas.measureText(`● ${choice.values[index]}    `).width;
    }
    return new Promise((resolve) => sheet.toBlob(resolve));
  }

  private get size(): { width: number; height: number } {
    return { width: this.target.clientWidth || 800, height: this.target.clientHeight || 400 };
  }

  /** Between the page's left and top, and pixels along and across. */
  private turned([first, second]: number[]): number[] {
    return this.shown?.choice.isUpright ? [second, first] : [first, second];
  }

  private rulers(pixelRatio: number): Ruler[] {
    const { frame, plot, choice } = this.shown as NonNullable<Chart["shown"]>;
    const [along, across] = this.turned(
      [frame.bbox.width, frame.bbox.height].map((size) => (size * pixelRatio) / devicePixelRatio),
    );
    const ruler = ([least, most]: Extent, size: number, runsBack: boolean): Ruler => ({
      origin: runsBack ? most : least,
      scale: (runsBack ? -size : size) / (most - least),
      size,
    });
    return [
      ruler(this.sight.along, along, choice.isUpright && !plot.along.isReversed),
      ruler(this.sight.across, across, !choice.isUpright),
    ];
  }

  private draw({ ctx: canvas, bbox }: uPlot): void {
    if (!this.shown || bbox.width <= 0 || bbox.height <= 0) return;
    const { plot, choice } = this.shown;
    const [along, across] = this.rulers(devicePixelRatio);
    canvas.save();
    if (choice.isUpright) canvas.transform(0, 1, 1, 0, bbox.left, bbox.top);
    else canvas.translate(bbox.left, bbox.top);
    canvas.beginPath();
    canvas.rect(0, 0, along.size, across.size);
    canvas.clip();
    const frame = { canvas, along, across };
    for (const series of plot.series) drawBars(frame, series);
    for (const series of plot.series) if (!choice.hasLines || !drawLines(frame, series)) drawPoints(frame, series);
    canvas.restore();
  }

  private listen(over: HTMLElement): void {
    let pointer = [0, 0];
    const pixelsOf = ({ offsetX, offsetY }: MouseEvent): number[] => this.turned([offsetX, offsetY]);
    const find = framed(() => {
      const [along, across] = this.shown ? this.rulers(1) : [];
      const found = this.shown?.plot.nearest(along, across, pointer, REACH);
      this.point(found?.row, found?.series);
    });
    over.append(this.ring);
    over.addEventListener("mousemove", (event) => {
      pointer = pixelsOf(event);
      if (event.buttons === 0) find();
    });
    over.addEventListener("click", () => this.pointed !== undefined && this.events.onClick(this.pointed));
    over.addEventListener("wheel", (event) => {
      event.preventDefault();
      const [{ origin, scale }] = this.rulers(1);
      this.scaleBy(Math.exp(Math.min(Math.max(event.deltaY, -200), 200) / 400), origin + pixelsOf(event)[0] / scale);
    });
  }

  private onSelect(frame: uPlot): void {
    const { left, top, width, height } = frame.select;
    if (width < 2 || height < 2) return;
    const [starts, lengths] = [this.turned([left, top]), this.turned([width, height])];
    const [along, across] = this.rulers(1).map(({ origin, scale, size }, axis) =>
      lengths[axis] > size - 2
        ? undefined
        : ([starts[axis], starts[axis] + lengths[axis]]
            .map((pixel) => origin + pixel / scale)
            .sort((a, b) => a - b) as Extent),
    );
    frame.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    this.zoomTo({ along: along ?? this.zoom.along, across });
  }

  private scaleBy(factor: number, about: number): void {
    const along = this.sight.along.map((end) => about + factor * (end - about)) as Extent;
    const whole = factor > 1 ? this.shown?.plot.wholeAlong() : undefined;
    this.zoomTo(whole && along[1] - along[0] >= whole[1] - whole[0] ? {} : { ...this.zoom, along });
  }

  private onKey(event: KeyboardEvent): void {
    const [least, most] = this.sight.along;
    const upwards = this.shown?.plot.along.isReversed ? -1 : 1;
    const shift =
      ({ ArrowRight: 1, ArrowLeft: -1, ArrowUp: upwards, ArrowDown: -upwards } as Record<string, number>)[event.key] *
      (most - least) *
      0.2;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (shift) this.zoomTo({ ...this.zoom, along: [least + shift, most + shift] });
    else if (/^[+=-]$/.test(event.key)) this.scaleBy(event.key === "-" ? 1.5 : 1 / 1.5, (least + most) / 2);
    else if (/^(0|Escape)$/.test(event.key)) this.zoomTo({});
    else return;
    event.preventDefault();
  }
}

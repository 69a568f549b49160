/** One panel of the chart: uPlot's axes and dragging, our marks, and zooming by wheel, keys and fingers. */

import uPlot from "uplot";
import type { Extent } from "../../chart/axes.js";
import type { Plot, Rulers, Sight } from "../../chart/plot.js";
import { element, framed } from "../dom.js";
import { uplotAxis } from "./axes.js";
import { drawSeries } from "./marks.js";
import { onTouch, type Point } from "./touch.js";

/** In pixels: how far from the pointer a mark is still found. */
const REACH = 40;
/** Closer than this share of their size, doubles can no longer be told apart. */
const NARROWEST = 1e-12;

export type Zoom = Partial<Sight>;

export interface PanelEvents {
  onPoint(row: number | undefined): void;
  onClick(row: number): void;
  /** The chart is to set this zoom, which the other panels follow. */
  onZoom(zoom: Zoom): void;
  /** Given the room that the values' labels need, the room that they get. */
  roomFor(needed: number): number;
}

export class Panel {
  readonly frame: uPlot;
  sight: Sight = { along: [0, 1], across: [0, 1] };
  readonly redraw = framed(() => this.target.isConnected && this.frame.redraw(false, true));
  private zoom: Zoom = {};
  private readonly ring = Object.assign(element("div", "ring"), { hidden: true });

  /** Among several panels, all but one are bare of the labels of the axis that they share. */
  constructor(
    private readonly target: HTMLElement,
    private readonly plot: Plot,
    private readonly isUpright: boolean,
    isBare: boolean,
    private readonly events: PanelEvents,
  ) {
    const along = uplotAxis(plot.along, isUpright ? "y" : "x", { extentOf: () => this.sight.along, isBare });
    const across = uplotAxis(plot.across, isUpright ? "x" : "y", {
      extentOf: () => this.sight.across,
      roomFor: events.roomFor,
    });
    const scale = { time: false, range: [0, 1] as Extent };
    const options: uPlot.Options = {
      ...this.size,
      padding: [8, plot.along.textAt ? 80 : 28, isBare && !isUpright ? 2 : 0, isBare && isUpright ? 12 : 0],
      legend: { show: false },
      scales: { x: scale, y: { ...scale, dir: plot.along.isReversed ? -1 : 1 } },
      axes: isUpright ? [across, along] : [along, across],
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
    const corners = [0, 1];
    this.frame = new uPlot(options, [corners, corners], target);
    this.listen(this.frame.over);
  }

  resize(): void {
    this.frame.setSize(this.size);
  }

  setZoom(zoom: Zoom): void {
    this.zoom = zoom;
    this.sight = this.plot.sight(zoom);
    this.point(undefined);
    this.redraw();
  }

  /** Puts a ring round a row's mark. `column` is its place among the panel's values. */
  point(row: number | undefined, column = 0): void {
    this.ring.hidden = true;
    if (row === undefined) return;
    const { against, values } = this.plot.places[column];
    const { along, across } = this.rulers(1);
    const x = (against[row] - along.origin) * along.scale;
    const y = (values[row] - across.origin) * across.scale;
    const [left, top] = this.turned([x, y]);
    this.ring.hidden = !(x >= 0 && x <= along.size && y >= 0 && y <= across.size);
    Object.assign(this.ring.style, { left: `${left}px`, top: `${top}px` });
  }

  onKey(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [least, most] = this.sight.along;
    const upwards = this.plot.along.isReversed ? -1 : 1;
    const directions: Record<string, number> = { ArrowRight: 1, ArrowLeft: -1, ArrowUp: upwards, ArrowDown: -upwards };
    const shift = 0.2 * (most - least) * directions[event.key];
    if (shift) this.zoomTo({ ...this.zoom, along: [least + shift, most + shift] });
    else if (/^[+=-]$/.test(event.key)) this.scaleBy(event.key === "-" ? 1.5 : 1 / 1.5, (least + most) / 2);
    else if (/^(0|Escape)$/.test(event.key)) this.zoomTo({});
    else return;
    event.preventDefault();
  }

  private zoomTo(zoom: Zoom): void {
    const isTooNarrow = (extent: Extent | undefined): boolean =>
      !!extent && !(extent[1] - extent[0] > NARROWEST * Math.abs(extent[0]));
    if (!isTooNarrow(zoom.along) && !isTooNarrow(zoom.across)) this.events.onZoom(zoom);
  }

  private get size(): { width: number; height: number } {
    return { width: this.target.clientWidth || 800, height: this.target.clientHeight || 400 };
  }

  /** Between the page's left and top, and pixels along and across. */
  private turned([first, second]: number[]): number[] {
    return this.isUpright ? [second, first] : [first, second];
  }

  private rulers(pixelRatio: number): Rulers {
    const { width, height } = this.frame.bbox;
    const factor = pixelRatio / devicePixelRatio;
    return this.plot.rulers(this.sight, factor * width, factor * height);
  }

  private draw({ ctx: canvas, bbox }: uPlot): void {
    if (bbox.width <= 0 || bbox.height <= 0) return;
    const { along, across } = this.rulers(devicePixelRatio);
    canvas.save();
    if (this.isUpright) canvas.transform(0, 1, 1, 0, bbox.left, bbox.top);
    else canvas.translate(bbox.left, bbox.top);
    canvas.beginPath();
    canvas.rect(0, 0, along.size, across.size);
    canvas.clip();
    drawSeries({ canvas, along, across }, this.plot.series);
    canvas.restore();
  }

  private listen(over: HTMLElement): void {
    let pointer = [0, 0];
    const pixelsOf = ({ offsetX, offsetY }: MouseEvent): number[] => this.turned([offsetX, offsetY]);
    const find = (): number | undefined => {
      const found = this.plot.nearest(this.rulers(1), pointer, REACH);
      this.events.onPoint(found?.row);
      this.point(found?.row, found?.column);
      return found?.row;
    };
    const findSoon = framed(() => this.target.isConnected && find());
    over.append(this.ring);
    over.addEventListener("mousemove", (event) => {
      pointer = pixelsOf(event);
      if (event.buttons === 0) findSoon();
    });
    // A finger has not pointed before it taps.
    over.addEventListener("click", (event) => {
      pointer = pixelsOf(event);
      const row = find();
      if (row !== undefined) this.events.onClick(row);
    });
    over.addEventListener("wheel", (event) => {
      event.preventDefault();
      const factor = Math.exp(Math.min(Math.max(event.deltaY, -200), 200) / 400);
      this.scaleBy(factor, this.placeAt(pixelsOf(event)[0]));
    });
    onTouch(over, {
      onPinch: (from, to) => this.onPinch(from, to),
      onSweep: (from, to, isDone) => {
        const [left, right] = [from, to].map((x) => Math.min(Math.max(x, 0), over.clientWidth)).sort((a, b) => a - b);
        this.frame.setSelect({ left, top: 0, width: right - left, height: over.clientHeight }, isDone);
      },
    });
  }

  private placeAt(pixel: number): number {
    const { origin, scale } = this.rulers(1).along;
    return origin + pixel / scale;
  }

  /** The place between the fingers stays between them. */
  private onPinch(from: Point[], to: Point[]): void {
    const gapOf = ([a, b]: Point[]): number => Math.max(Math.hypot(a[0] - b[0], a[1] - b[1]), 1);
    const middleOf = ([a, b]: Point[]): number => this.placeAt((this.turned(a)[0] + this.turned(b)[0]) / 2);
    this.scaleBy(gapOf(from) / gapOf(to), middleOf(to), middleOf(from) - middleOf(to));
  }

  private onSelect(frame: uPlot): void {
    const { left, top, width, height } = frame.select;
    if (width < 2 || height < 2) return;
    const starts = this.turned([left, top]);
    const lengths = this.turned([width, height]);
    const [along, across] = Object.values(this.rulers(1)).map(({ origin, scale, size }, axis) => {
      if (lengths[axis] > size - 2) return undefined;
      const ends = [starts[axis], starts[axis] + lengths[axis]].map((pixel) => origin + pixel / scale);
      return ends.sort((a, b) => a - b) as Extent;
    });
    frame.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    this.zoomTo({ along: along ?? this.zoom.along, across });
  }

  private scaleBy(factor: number, about: number, shift = 0): void {
    const along = this.sight.along.map((end) => about + shift + factor * (end - about)) as Extent;
    const whole = factor >= 1 ? this.plot.wholeAlong() : undefined;
    this.zoomTo(whole && along[1] - along[0] >= whole[1] - whole[0] ? {} : { ...this.zoom, along });
  }
}

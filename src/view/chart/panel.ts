/** One panel of the chart: uPlot's axes and dragging, our marks, and zooming by wheel and keys. */

import uPlot from "uplot";
import type { Extent } from "../../chart/axes.js";
import { uplotAxis } from "../../chart/axes.js";
import type { Choice } from "../../chart/choice.js";
import type { Plot } from "../../chart/plot.js";
import { element, framed } from "../dom.js";
import type { Ruler } from "./marks.js";
import { drawBars, drawLines, drawPoints } from "./marks.js";

const REACH = 40;
/** Closer than this share of their size, doubles can no longer be told apart. */
const NARROWEST = 1e-12;

/** Where they are not set, the whole of one axis, and of the other all that is then in sight. */
export interface Zoom {
  along?: Extent;
  across?: Extent;
}

export interface PanelEvents {
  onPoint(row: number | undefined): void;
  onClick(row: number): void;
  onZoom(zoom: Zoom): void;
}

/** Room for the labels of a value axis, so that panels above each other line up. */
const SHARED_AXIS = 76;

export class Panel {
  readonly frame: uPlot;
  private zoom: Zoom = {};
  private sight = { along: [0, 1] as Extent, across: [0, 1] as Extent };
  private pointed: number | undefined;
  private readonly ring = Object.assign(element("div", "ring"), { hidden: true });
  private readonly redraw = framed(() => this.target.isConnected && this.frame.redraw(false, true));

  /** Among several panels, only one has the labels of the axis that they share. */
  constructor(
    private readonly target: HTMLElement,
    private readonly plot: Plot,
    private readonly choice: Choice,
    role: "alone" | "labelled" | "bare",
    private readonly events: PanelEvents,
  ) {
    const [along, across] = choice.isUpright ? (["y", "x"] as const) : (["x", "y"] as const);
    const axes = {
      [along]: uplotAxis(plot.along, along, () => this.sight.along, { isBare: role === "bare" }),
      [across]: uplotAxis(plot.across, across, () => this.sight.across, {
        leastSize: role === "alone" ? 0 : SHARED_AXIS,
      }),
    };
    const scale = { time: false, range: [0, 1] as Extent };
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
    this.frame = new uPlot(
      options,
      [
        [0, 1],
        [0, 1],
      ],
      target,
    );
    this.listen(this.frame.over);
  }

  resize(): void {
    this.frame.setSize(this.size);
  }

  /** Follows another panel along the axis that they share. */
  follow(along: Extent | undefined): void {
    this.setZoom({ along });
  }

  private zoomTo(zoom: Zoom): void {
    const isTooNarrow = (extent: Extent | undefined): boolean =>
      !!extent && !(extent[1] - extent[0] > NARROWEST * Math.abs(extent[0]));
    if (isTooNarrow(zoom.along) || isTooNarrow(zoom.across)) return;
    this.setZoom(zoom);
    this.events.onZoom(zoom);
  }

  private setZoom(zoom: Zoom): void {
    const along = zoom.along ?? this.plot.wholeAlong();
    this.zoom = zoom;
    this.sight = { along, across: zoom.across ?? this.plot.acrossWithin(along) };

    this.point(undefined);
    this.redraw();
  }

  /** Puts a ring round a row's mark. */
  point(row: number | undefined, series = 0): void {
    this.pointed = row;

    this.ring.hidden = true;
    if (row === undefined) return;
    const { against, values } = this.plot.series[series];
    const [along, across] = this.rulers(1);
    const pixels = [(against[row] - along.origin) * along.scale, (values[row] - across.origin) * across.scale];
    const [left, top] = this.turned(pixels);
    this.ring.hidden = !(pixels[0] >= 0 && pixels[0] <= along.size && pixels[1] >= 0 && pixels[1] <= across.size);
    Object.assign(this.ring.style, { left: `${left}px`, top: `${top}px` });
  }

  private get size(): { width: number; height: number } {
    return { width: this.target.clientWidth || 800, height: this.target.clientHeight || 400 };
  }

  /** Between the page's left and top, and pixels along and across. */
  private turned([first, second]: number[]): number[] {
    return this.choice.isUpright ? [second, first] : [first, second];
  }

  private rulers(pixelRatio: number): Ruler[] {
    const { frame, plot, choice } = this;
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
    if (bbox.width <= 0 || bbox.height <= 0) return;
    const { plot, choice } = this;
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
      const [along, across] = this.rulers(1);
      const found = this.plot.nearest(along, across, pointer, REACH);
      this.events.onPoint(found?.row);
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
    const whole = factor > 1 ? this.plot.wholeAlong() : undefined;
    this.zoomTo(whole && along[1] - along[0] >= whole[1] - whole[0] ? {} : { ...this.zoom, along });
  }

  onKey(event: KeyboardEvent): void {
    const [least, most] = this.sight.along;
    const upwards = this.plot.along.isReversed ? -1 : 1;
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

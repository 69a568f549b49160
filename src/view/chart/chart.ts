/** The chart: a panel for each group of columns, on one shared axis. */

import { type Extent, titleOf } from "../../chart/axes.js";
import type { Choice } from "../../chart/choice.js";
import { Plot, panelsFor } from "../../chart/plot.js";
import type { Rows } from "../../chart/rows.js";
import { colourOf, element } from "../dom.js";
import { Panel, type Zoom } from "./panel.js";

export interface ChartEvents {
  onPoint(row: number | undefined): void;
  onClick(row: number): void;
  onZoom(isZoomed: boolean): void;
}

export class Chart {
  private shown: { rows: Rows; choice: Choice } | undefined;
  private panels: Panel[] = [];
  private along: Extent | undefined;

  constructor(
    private readonly target: HTMLElement,
    private readonly events: ChartEvents,
  ) {
    target.tabIndex = 0;
    target.addEventListener("keydown", (event) => this.panels[0]?.onKey(event));
    target.addEventListener("dblclick", () => this.zoomTo({}));
    new ResizeObserver(() => {
      for (const panel of target.clientWidth > 0 ? this.panels : []) panel.resize();
    }).observe(target);
    matchMedia("(prefers-color-scheme: dark)").addEventListener(
      "change",
      () => this.shown && this.show(this.shown.rows, this.shown.choice),
    );
  }

  show(rows: Rows, choice: Choice | undefined): void {
    const { shown: before, target } = this;
    for (const { frame } of this.panels.splice(0)) frame.destroy();
    this.shown = choice && { rows, choice };
    const plots = choice ? panelsFor(rows, choice).map((values) => new Plot(rows, choice, values)) : [];
    if (!choice || plots.every(({ isEmpty }) => isEmpty)) {
      target.ariaLabel = choice ? "No values to draw" : "No numbers to draw";
      target.replaceChildren(element("p", "quiet", target.ariaLabel));
      return;
    }
    const labelled = choice.isUpright ? 0 : plots.length - 1;
    const boxes = plots.map((_, at) => element("div", at === labelled ? "panel labelled" : "panel"));
    target.classList.toggle("upright", choice.isUpright);
    target.style.setProperty("--panels", String(choice.isUpright ? 1 : plots.length));
    target.replaceChildren(...boxes);
    target.ariaLabel = `${plots.map(({ across }) => titleOf(across)).join("; ")} against ${titleOf(plots[0].along)}${choice.isUpright ? ", upright" : ""}`;
    this.panels = plots.map(
      (plot, at) =>
        new Panel(boxes[at], plot, choice, plots.length === 1 ? "alone" : at === labelled ? "labelled" : "bare", {
          onPoint: (row) => this.point(row),
          onClick: this.events.onClick,
          onZoom: (zoom) => this.zoomTo(zoom, this.panels[at]),
        }),
    );
    const isSameAxis =
      before?.rows === rows && before.choice.against === choice.against && before.choice.isUpright === choice.isUpright;
    this.zoomTo(isSameAxis ? { along: this.along } : {});
  }

  /** `leader` has zoomed already. */
  zoomTo({ along, across }: Zoom, leader?: Panel): void {
    this.along = along;
    for (const panel of this.panels) if (panel !== leader) panel.follow(along);
    this.events.onZoom(Boolean(along ?? across));
    this.events.onPoint(undefined);
  }

  /** Puts a ring round a row's mark in each panel. */
  point(row: number | undefined): void {
    this.events.onPoint(row);
    for (const panel of this.panels) panel.point(row);
  }

  /** On its paper, and with a key where there are several series. */
  async picture(): Promise<Blob | null> {
    if (!this.shown || this.panels.length === 0) return null;
    const { values } = this.shown.choice;
    const [whole, ratio] = [this.target.getBoundingClientRect(), devicePixelRatio];
    const key = values.length > 1 ? 26 * ratio : 0;
    const sheet = Object.assign(element("canvas"), { width: whole.width * ratio, height: whole.height * ratio + key });
    const canvas = Object.assign(sheet.getContext("2d") as CanvasRenderingContext2D, {
      fillStyle: colourOf("paper"),
      font: `600 ${13 * ratio}px system-ui, sans-serif`,
    });
    canvas.fillRect(0, 0, sheet.width, sheet.height);
    for (const { frame } of this.panels) {
      const { left, top } = frame.ctx.canvas.getBoundingClientRect();
      canvas.drawImage(
        frame.ctx.canvas,
        Math.round((left - whole.left) * ratio),
        key + Math.round((top - whole.top) * ratio),
      );
    }
    for (let [index, left] = [0, this.panels[0].frame.bbox.left]; key > 0 && index < values.length; index++) {
      canvas.fillStyle = colourOf(`series-${index}`);
      canvas.fillText(`● ${values[index]}`, left, 0.75 * key);
      left += canvas.measureText(`● ${values[index]}    `).width;
    }
    return new Promise((resolve) => sheet.toBlob(resolve));
  }
}

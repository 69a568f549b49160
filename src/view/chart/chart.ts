/** The chart on the page: a panel for each group of columns, on one shared axis. */

import { titleOf } from "../../chart/axes.js";
import type { Choice } from "../../chart/choice.js";
import { ON_DARK, ON_LIGHT } from "../../chart/palette.js";
import { type Chart, chartOf, type Sight } from "../../chart/plot.js";
import type { Rows } from "../../chart/rows.js";
import { byId, element } from "../dom.js";
import { keyOf, panelTitleOf } from "./key.js";
import { Panel, type Zoom } from "./panel.js";

export interface ChartEvents {
  onPoint(row: number | undefined): void;
  onClick(row: number): void;
  onZoom(isZoomed: boolean): void;
}

/** A zoom, and the axes that it is for. It outlives the rows, and a chart that is empty for a while. */
interface KeptZoom extends Zoom {
  axes?: Record<keyof Zoom, string>;
  /** The place of the panel whose values are zoomed. */
  panel?: number;
}

const DARK = matchMedia("(prefers-color-scheme: dark)");

export class ChartView {
  private shown: { rows: Rows; choice: Choice | undefined } | undefined;
  private panels: Panel[] = [];
  private plots: Chart["plots"] = [];
  private zoom: KeptZoom = {};
  private readonly resizing = new ResizeObserver(() => {
    for (const panel of this.target.clientWidth > 0 ? this.panels : []) panel.resize();
  });

  constructor(
    private readonly target: HTMLElement,
    private readonly events: ChartEvents,
  ) {
    target.tabIndex = 0;
    target.addEventListener("keydown", (event) => this.panels[0]?.onKey(event));
    target.addEventListener("dblclick", () => this.zoomTo({}));
    DARK.addEventListener("change", () => this.shown && this.show(this.shown.rows, this.shown.choice));
  }

  get sights(): Sight[] {
    return this.panels.map(({ sight }) => sight);
  }

  /** Whether there are marks, but a zoom has none of them in sight. */
  get isZoomedPastAll(): boolean {
    const { along } = this.zoom;
    const isInSight = (place: number): boolean => !along || (place >= along[0] && place <= along[1]);
    return this.plots.length > 0 && !this.plots[0].places[0].against.some(isInSight);
  }

  show(rows: Rows, choice: Choice | undefined): void {
    const { target } = this;
    this.resizing.disconnect();
    for (const { frame } of this.panels.splice(0)) frame.destroy();
    this.shown = { rows, choice };
    this.events.onPoint(undefined);
    const chart = choice && chartOf(rows, choice, DARK.matches ? ON_DARK : ON_LIGHT);
    const isEmpty = !chart || chart.plots.every((plot) => plot.isEmpty);
    this.plots = isEmpty ? [] : chart.plots;
    byId("key").replaceChildren(...(isEmpty ? [] : keyOf(chart)));
    if (isEmpty) {
      target.ariaLabel = choice ? "No values to draw" : "No numbers to draw";
      target.replaceChildren(element("p", "empty", target.ariaLabel));
      return;
    }
    target.ariaLabel = chart.description;
    this.panels = this.panelsOf(chart);
    const axes = axesOf(chart);
    const { along, across, panel = 0, axes: before } = this.zoom;
    const isSame = (side: keyof Zoom): boolean => before?.along === axes.along && before[side] === axes[side];
    this.zoom = { axes };
    const kept = { along: isSame("along") ? along : undefined, across: isSame("across") ? across : undefined };
    this.zoomTo(kept, panel);
  }

  /** The other panels follow along the axis that they share. */
  zoomTo({ along, across }: Zoom, panel = 0): void {
    this.zoom = { along, across, panel, axes: this.zoom.axes };
    for (const [at, one] of this.panels.entries()) one.setZoom(at === panel ? { along, across } : { along });
    this.events.onZoom(Boolean(along ?? across));
    this.events.onPoint(undefined);
  }

  /** Puts a ring round a row's mark in each panel. */
  point(row: number | undefined): void {
    this.events.onPoint(row);
    for (const panel of this.panels) panel.point(row);
  }

  /** Titles lie level, above an upright axis and under a level one, so that they can be as long as they are. */
  private panelsOf(chart: Chart): Panel[] {
    const { plots, choice } = chart;
    const { target } = this;
    const labelled = choice.isUpright ? 0 : plots.length - 1;
    const boxes = plots.map(() => element("div", "panel"));
    const titles = plots.map((plot) => panelTitleOf(plot, chart, DARK.matches ? ON_DARK : ON_LIGHT));
    const shared = element("p", "title shared", titleOf(plots[0].along));
    target.classList.toggle("upright", choice.isUpright);
    target.style.setProperty("--panels", String(choice.isUpright ? 1 : plots.length));
    if (choice.isUpright) target.replaceChildren(shared, ...boxes, ...titles);
    else target.replaceChildren(...boxes.flatMap((box, at) => [titles[at], box]), shared);
    // The panel that has the shared axis' labels is larger by about their size.
    const tracks = plots.map((_, at) => `minmax(0, ${at === labelled && plots.length > 1 ? 1.25 : 1}fr)`);
    const stacked = `${tracks.map((track) => `auto ${track}`).join(" ")} auto`;
    target.style.gridTemplate = choice.isUpright
      ? `auto minmax(0, 1fr) auto / ${tracks.join(" ")}`
      : `${stacked} / 100%`;
    for (const box of boxes) this.resizing.observe(box);

    // Panels above each other line up, so each gives its labels the room that the widest needs.
    const needs = plots.map(() => 0);
    const roomFor = (at: number, needed: number): number => {
      const before = Math.max(...needs);
      needs[at] = needed;
      if (Math.max(...needs) !== before) for (const panel of this.panels) panel.redraw();
      return Math.max(...needs);
    };
    return plots.map(
      (plot, at) =>
        new Panel(boxes[at], plot, choice.isUpright, at !== labelled, {
          onPoint: (row) => this.point(row),
          onClick: this.events.onClick,
          onZoom: (zoom) => this.zoomTo(zoom, at),
          roomFor: (needed) => roomFor(at, needed),
        }),
    );
  }
}

/** Equal where a place on the axis means the same. */
function axesOf({ plots, choice }: Chart): Record<keyof Zoom, string> {
  return {
    along: JSON.stringify([choice.against, plots[0].along.isLog]),
    across: JSON.stringify([plots.map(({ values }) => values), choice.isLog]),
  };
}

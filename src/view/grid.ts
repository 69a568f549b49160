/** The rows. Only the cells in sight exist, so a million rows of a thousand columns cost no more than a screenful. */

import type { Column, Value } from "../browser.js";
import { element, framed, visible } from "./dom.js";
import type { Rows } from "./rows.js";
import { spell } from "./rows.js";

const HEIGHTS = { row: 22, heading: 26 };
/** Browsers cut off taller elements, so past this a pixel of scrolling moves more than a pixel of rows. */
const TALLEST = 8_000_000;
const MOST_CHARACTERS = 48;
const PADDING = 2;

export class Grid {
  private readonly window = element("div", "window");
  private readonly extent = element("div", "", this.window);
  private rows: Rows | undefined;
  private fits: Fit[] = [];
  private chosen: number | undefined;
  private readonly draw = framed(() => this.render());

  constructor(
    private readonly scroller: HTMLElement,
    private readonly onChoose: (row: number) => void,
  ) {
    scroller.tabIndex = 0;
    scroller.append(this.extent);
    scroller.addEventListener("scroll", () => this.render());
    scroller.addEventListener("keydown", (event) => this.onKey(event));
    scroller.addEventListener("click", ({ target }) => {
      const row = Number((target as HTMLElement).closest("tbody tr")?.ariaRowIndex) - 2;
      if (row >= 0) this.move(row);
    });
    new ResizeObserver(this.draw).observe(scroller);
  }

  show(rows: Rows): void {
    this.rows = rows;
    this.chosen = undefined;
    this.fits = rows.columns.map((column, index) => {
      const fit = new Fit(column);
      for (let row = 0; row < Math.min(rows.length, 30); row++) fit.see(rows.value(index, row));
      return fit;
    });
    // A short table leaves its room to the chart.
    this.scroller.style.maxHeight = `${HEIGHTS.heading + (rows.length + 1) * HEIGHTS.row}px`;
    this.scroller.scrollTop = 0;
    this.render();
  }

  /** Marks a row, and brings it into sight. */
  choose(row: number): void {
    this.chosen = row;
    const { first, whole, last, range } = this.sight();
    const wanted = Math.min(Math.max(first, row + 1 - whole), row);
    if (wanted !== first) this.scroller.scrollTop = Math.round((wanted / last) * range);
    this.draw();
  }

  private move(row: number): void {
    this.choose(row);
    this.onChoose(row);
  }

  private onKey(event: KeyboardEvent): void {
    const { whole, first } = this.sight();
    const steps: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: whole,
      PageUp: -whole,
      Home: -Infinity,
      End: Infinity,
    };
    if (!(event.key in steps) || !this.rows?.length) return;
    event.preventDefault();
    this.move(Math.min(Math.max((this.chosen ?? first - 1) + steps[event.key], 0), this.rows.length - 1));
  }

  /** The first row in sight, how many fit, the last row that can be first, and how far the scroll bar goes. */
  private sight(): { first: number; whole: number; last: number; range: number } {
    const whole = Math.max(Math.floor((this.scroller.clientHeight - HEIGHTS.heading) / HEIGHTS.row), 1);
    const last = Math.max((this.rows?.length ?? 0) - whole, 0);
    const range = Math.min(last * HEIGHTS.row, TALLEST);
    return { first: Math.min(Math.round((this.scroller.scrollTop / range) * last) || 0, last), whole, last, range };
  }

  private render(): void {
    const { rows, scroller, fits } = this;
    if (!rows || scroller.clientHeight === 0) return;
    const { clientWidth, clientHeight, scrollLeft } = scroller;
    const { first, whole, range } = this.sight();
    const shown = Array.from({ length: Math.min(whole + 1, rows.length - first) }, (_, index) => first + index);
    const character = characterWidth(scroller);
    const gutter = (String(rows.length).length + PADDING) * character;
    const heading = element("tr", "", sized(element("th", "number"), gutter));
    const lines = shown.map((row) => this.lineOf(row));
    let [left, passed] = [gutter, 0];
    for (const [index, column] of rows.columns.entries()) {
      const [fit, kind] = [fits[index], column.type === "text" ? "text" : ""];
      if (left + fit.width * character < scrollLeft + gutter) passed += fit.width * character;
      else if (left < scrollLeft + clientWidth) {
        const values = shown.map((row) => fit.see(rows.value(index, row)));
        for (const [at, value] of values.entries())
          lines[at].append(element("td", value === null ? `${kind} null` : kind, fit.textOf(value)));
        const title = element("th", kind, visible(column.name), element("span", "", visible(unitOf(column))));
        heading.append(sized(Object.assign(title, { title: column.description ?? "" }), fit.width * character));
      }
      left += fit.width * character;
    }
    heading.append(element("th"));
    const table = sized(
      element("table", "", element("thead", "", heading), element("tbody", "", ...lines)),
      Math.max(left - passed, clientWidth),
    );
    Object.assign(table, { role: "grid", ariaRowCount: String(rows.length + 1) }).style.setProperty(
      "--shift",
      `${scrollLeft - passed}px`,
    );
    sized(this.extent, Math.max(left, clientWidth)).style.height = `${range + clientHeight}px`;
    sized(this.window, clientWidth).style.height = `${clientHeight}px`;
    this.window.replaceChildren(table);
  }

  private lineOf(row: number): HTMLElement {
    const line = element("tr", "", element("th", "number", String(row + 1)));
    return Object.assign(line, { ariaRowIndex: String(row + 2), ariaSelected: String(row === this.chosen) });
  }
}

/** A column's room before and after the point. It grows with what has been seen, so that no number is cut. */
class Fit {
  private head = 0;
  private tail = 0;

  constructor(private readonly column: Column) {}

  /** In characters. */
  get width(): number {
    return (
      Math.min(Math.max(this.head + this.tail, (this.column.name + unitOf(this.column)).length), MOST_CHARACTERS) +
      PADDING
    );
  }

  see(value: Value): Value {
    this.tail = Math.max(this.tail, tailOf(value));
    this.head = Math.max(this.head, spell(value).length - tailOf(value));
    return value;
  }

  textOf(value: Value): string {
    return spell(value) + " ".repeat(value === null ? 0 : this.tail - tailOf(value));
  }
}

function tailOf(value: Value): number {
  return typeof value === "number" && Number.isFinite(value) ? spell(value).replace(/^[^.e]*/, "").length : 0;
}

function sized<Element extends HTMLElement>(target: Element, width: number): Element {
  target.style.width = `${width}px`;
  return target;
}

function unitOf({ name, unit }: Column): string {
  return unit && !name.includes(`(${unit})`) ? ` ${unit}` : "";
}

const ruler = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;

function characterWidth(target: HTMLElement): number {
  ruler.font = getComputedStyle(target).font;
  return ruler.measureText("0").width + 0.1;
}

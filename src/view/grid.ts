/** The rows. Only the cells in sight exist, so a million rows of a thousand columns cost no more than a screenful. */

import type { Column } from "../browser.js";
import type { Rows } from "../chart/rows.js";
import { visible } from "../chart/text.js";
import { Fit, PADDING, unitOf } from "./cells.js";
import { element, framed } from "./dom.js";
import { orderBy } from "./order.js";

const HEIGHTS = { row: 22, heading: 26 };
/** Browsers cut off taller elements, so past this a pixel of scrolling moves more than a pixel of rows. */
const TALLEST = 8_000_000;

export class Grid {
  private readonly window = element("div", "window");
  private readonly extent = element("div", "", this.window);
  private rows: Rows | undefined;

  private fits: Fit[] = [];
  private hidden: ReadonlySet<string> = new Set();
  private sorting: { name: string; isDescending: boolean } | undefined;
  /** The row at each place, where they are sorted. */
  private order: Int32Array | undefined;
  /** A place, and the column that was last brought into sight. */
  private chosen: number | undefined;
  private revealed: string | undefined;
  private readonly draw = framed(() => this.render());

  constructor(
    private readonly scroller: HTMLElement,
    private readonly events: { onChoose(row: number): void; onHeading(name: string): void },
  ) {
    scroller.tabIndex = 0;
    scroller.append(this.extent);
    scroller.addEventListener("scroll", () => this.render());
    scroller.addEventListener("keydown", (event) => this.onKey(event));
    scroller.addEventListener("click", ({ target }) => {
      const row = Number((target as HTMLElement).closest("tbody tr")?.ariaRowIndex) - 2;
      if (row >= 0) this.move(row);
      const name = (target as HTMLElement).closest<HTMLElement>("thead th")?.dataset.name;
      if (name !== undefined) this.sortBy(name);
    });
    scroller.addEventListener("mouseover", ({ target }) => {
      const name = (target as HTMLElement).closest<HTMLElement>("thead th")?.dataset.name;
      if (name !== undefined) events.onHeading(name);
    });
    new ResizeObserver(this.draw).observe(scroller);
  }

  /** For another file. */
  reset(): void {
    this.sorting = undefined;
    this.revealed = undefined;
    this.scroller.scrollLeft = 0;
  }

  show(rows: Rows): void {
    this.rows = rows;
    this.chosen = undefined;
    this.fits = rows.columns.map((column) => {
      const fit = new Fit(column);
      // Spread over the table, so that a column seldom changes its notation as it is scrolled.
      fit.see(
        Array.from({ length: Math.min(rows.length, 30) }, (_, at) =>
          rows.value(column.name, Math.floor((at * rows.length) / Math.min(rows.length, 30))),
        ),
      );
      return fit;
    });
    this.sort();
    // A short table leaves its room to the chart.
    this.scroller.parentElement?.style.setProperty(
      "--rows-height",
      `${HEIGHTS.heading + (rows.length + 1) * HEIGHTS.row}px`,
    );
    this.scroller.scrollTop = 0;
    this.render();
  }

  /** Marks a row, and brings it into sight. */
  choose(row: number): void {
    this.chooseAt(this.order?.indexOf(row) ?? row);
  }

  hide(names: ReadonlySet<string>): void {
    this.hidden = names;
    this.render();
  }

  /** Brings a column into sight, and marks its heading. */
  reveal(name: string): void {
    const [{ scroller }, character] = [this, characterWidth(this.scroller)];
    const shown = this.shownColumns();
    const at = shown.findIndex(({ column }) => column.name === name);
    if (at < 0) return;
    const left = shown.slice(0, at).reduce((sum, { fit }) => sum + fit.width * character, 0);
    const room = scroller.clientWidth - this.gutterWidth(character) - shown[at].fit.width * character;
    this.revealed = name;
    this.render();
    if (left < scroller.scrollLeft || left > scroller.scrollLeft + room)
      scroller.scrollLeft = left - Math.max(room, 0) / 2;
  }

  /** Up, then down, and then in the file's order again. */
  sortBy(name: string): void {
    const { sorting } = this;
    this.sorting =
      sorting?.name !== name
        ? { name, isDescending: false }
        : sorting.isDescending
          ? undefined
          : { name, isDescending: true };
    this.chosen = undefined;
    this.sort();
    this.scroller.scrollTop = 0;
    this.render();
    this.events.onHeading(name);
  }

  private sort(): void {
    const { rows, sorting } = this;
    if (sorting && !rows?.has(sorting.name)) this.sorting = undefined;
    this.order = this.sorting && rows && orderBy(rows, this.sorting.name, this.sorting.isDescending);
  }

  private shownColumns(): { column: Column; fit: Fit }[] {
    return (this.rows?.columns ?? []).flatMap((column, index) =>
      this.hidden.has(column.name) ? [] : [{ column, fit: this.fits[index] }],
    );
  }

  private gutterWidth(character: number): number {
    const lastNumber = this.rows?.numberOf(this.rows.length - 1);
    return (String(lastNumber).length + PADDING) * character;
  }

  private chooseAt(place: number): void {
    this.chosen = place;
    const { first, whole, last, range } = this.sight();
    const wanted = Math.min(Math.max(first, place + 1 - whole), place);
    if (wanted !== first) this.scroller.scrollTop = Math.round((wanted / last) * range);
    this.draw();
  }

  private move(place: number): void {
    this.chooseAt(place);
    this.events.onChoose(this.order?.[place] ?? place);
  }

  private get focusedHeading(): string | undefined {
    const { activeElement } = document;
    return this.window.contains(activeElement) ? (activeElement as HTMLElement).dataset.name : undefined;
  }

  /** The rows take the focus while the heading is out of sight, so that it is never lost. */
  private focusHeading(name: string): void {
    const headings = [...this.window.querySelectorAll<HTMLElement>("th[data-name]")];
    const focused = headings.find(({ dataset }) => dataset.name === name) ?? this.scroller;
    focused.focus({ preventScroll: true });
  }

  /** Says whether the key was one of the headings': left and right go through them, and Enter or a blank sorts. */
  private onHeadingKey({ key }: KeyboardEvent): boolean {
    const name = this.focusedHeading;
    if (name !== undefined && (key === "Enter" || key === " ")) {
      this.sortBy(name);
      return true;
    }
    if (key !== "ArrowLeft" && key !== "ArrowRight") return false;
    const names = this.shownColumns().map(({ column }) => column.name);
    const entry = this.window.querySelector<HTMLElement>("th[tabindex='0']")?.dataset.name;
    const next = name === undefined ? entry : names[names.indexOf(name) + (key === "ArrowLeft" ? -1 : 1)];
    if (next === undefined) return true;
    this.reveal(next);
    this.render();
    this.focusHeading(next);
    this.events.onHeading(next);
    return true;
  }

  private onKey(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (this.onHeadingKey(event) || this.onRowKey(event)) event.preventDefault();
  }

  private onRowKey({ key }: KeyboardEvent): boolean {
    const { whole, first } = this.sight();
    const steps: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: whole,
      PageUp: -whole,
      Home: -Infinity,
      End: Infinity,
    };
    if (!(key in steps) || !this.rows?.length) return false;
    this.move(Math.min(Math.max((this.chosen ?? first - 1) + steps[key], 0), this.rows.length - 1));
    return true;
  }

  /** The first row in sight, how many fit, the last row that can be first, and how far the scroll bar goes. */
  private sight(): { first: number; whole: number; last: number; range: number } {
    const whole = Math.max(Math.floor((this.scroller.clientHeight - HEIGHTS.heading) / HEIGHTS.row), 1);
    const last = Math.max((this.rows?.length ?? 0) - whole, 0);
    const range = Math.min(last * HEIGHTS.row, TALLEST);
    return { first: Math.min(Math.round((this.scroller.scrollTop / range) * last) || 0, last), whole, last, range };
  }

  private render(): void {
    const { rows, scroller, order } = this;
    if (!rows || scroller.clientHeight === 0) return;
    const { clientWidth, clientHeight, scrollLeft } = scroller;
    const { first, whole, range } = this.sight();
    const shown = Array.from({ length: Math.min(whole + 1, rows.length - first) }, (_, index) => first + index);
    const character = characterWidth(scroller);
    const gutter = this.gutterWidth(character);
    const heading = element("tr", "", sized(element("th", "number"), gutter));
    const lines = shown.map((row) => this.lineOf(row));
    let [left, passed] = [gutter, 0];
    for (const { column, fit } of this.shownColumns()) {
      const kind = column.type === "text" ? "text" : "";
      if (left + fit.width * character < scrollLeft + gutter) passed += fit.width * character;
      else if (left < scrollLeft + clientWidth) {
        const values = shown.map((place) => rows.value(column.name, order?.[place] ?? place));
        fit.see(values);
        for (const [at, value] of values.entries())
          lines[at].append(element("td", value === null ? `${kind} null` : kind, fit.textOf(value)));
        heading.append(sized(this.titleOf(column, kind), fit.width * character));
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
    // One heading is a stop for the Tab key, and the arrows reach the others.
    const entry = heading.querySelector<HTMLElement>(".revealed") ?? heading.querySelector<HTMLElement>("[data-name]");
    if (entry) entry.tabIndex = 0;
    const focused = this.focusedHeading;
    this.window.replaceChildren(table);
    if (focused !== undefined) this.focusHeading(focused);
  }

  private titleOf(column: Column, kind: string): HTMLElement {
    const { name, description = "" } = column;
    const title = element(
      "th",
      name === this.revealed ? `${kind} revealed` : kind,
      visible(name),
      element("span", "", visible(unitOf(column))),
    );
    const ariaSort = this.sorting?.name !== name ? null : this.sorting.isDescending ? "descending" : "ascending";
    title.dataset.name = name;
    return Object.assign(title, { title: description, ariaSort, tabIndex: -1 });
  }

  private lineOf(place: number): HTMLElement {
    const line = element("tr", "", element("th", "number", String(this.rows?.numberOf(this.order?.[place] ?? place))));
    return Object.assign(line, { ariaRowIndex: String(place + 2), ariaSelected: String(place === this.chosen) });
  }
}

function sized<Element extends HTMLElement>(target: Element, width: number): Element {
  target.style.width = `${width}px`;
  return target;
}

const ruler = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;

function characterWidth(target: HTMLElement): number {
  ruler.font = getComputedStyle(target).font;
  return ruler.measureText("0").width + 0.1;
}

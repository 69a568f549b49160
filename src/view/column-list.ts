/** The list in which columns are found, hidden and summed up. */

import type { Column } from "../browser.js";
import { isLabel, type Rows } from "../chart/rows.js";
import { spell, visible } from "../chart/text.js";
import { byId, counted, element } from "./dom.js";

export interface ColumnListEvents {
  onHide(names: ReadonlySet<string>): void;
  onFind(name: string): void;
}

/** More than this are found by typing. */
const MOST_LISTED = 300;

export class ColumnList {
  private columns: readonly Column[] = [];
  private readonly hidden = new Set<string>();

  constructor(private readonly events: ColumnListEvents) {
    const [button, list, find] = ["pick-columns", "column-list", "find-column"].map((id) => byId(id));
    const toggle = (isOpen: boolean): void => {
      list.hidden = !isOpen;
      button.ariaExpanded = String(isOpen);
      if (isOpen) find.focus();
    };
    button.addEventListener("click", () => toggle(Boolean(list.hidden)));
    list.addEventListener("keydown", ({ key }) => {
      if (key !== "Escape") return;
      toggle(false);
      button.focus();
    });
    find.addEventListener("input", () => this.fill());
    find.addEventListener("keydown", ({ key }) => key === "Enter" && this.found[0] && this.reveal(this.found[0].name));
    byId("show-found").addEventListener("click", () => this.setHidden(this.found, false));
    byId("hide-found").addEventListener("click", () => this.setHidden(this.found, true));
  }

  offer(columns: readonly Column[]): void {
    this.columns = columns;
    for (const name of this.hidden) if (!columns.some((column) => column.name === name)) this.hidden.delete(name);
    this.setHidden([], false);
  }

  /** For another file. */
  reset(): void {
    this.hidden.clear();
    byId("find-column").value = "";
  }

  /** A column that is looked for is no longer hidden. */
  reveal(name: string): void {
    if (this.hidden.has(name)) this.setHidden([{ name }], false);
    this.events.onFind(name);
  }

  private get found(): Column[] {
    const typed = byId("find-column").value.trim().toLowerCase();
    return this.columns.filter(({ name, description = "" }) => `${name} ${description}`.toLowerCase().includes(typed));
  }

  private setHidden(columns: readonly Pick<Column, "name">[], isHidden: boolean, refills = true): void {
    for (const { name } of columns) this.hidden[isHidden ? "add" : "delete"](name);
    byId("pick-columns").textContent = this.hidden.size > 0 ? `Columns (${this.hidden.size} hidden)` : "Columns";
    this.events.onHide(this.hidden);
    if (refills) this.fill();
  }

  private fill(): void {
    const { found } = this;
    const items = found.slice(0, MOST_LISTED).map(({ name, description = "" }) => {
      const box = Object.assign(element("input"), {
        type: "checkbox",
        checked: !this.hidden.has(name),
        ariaLabel: `Show ${name}`,
      });
      box.addEventListener("change", () => this.setHidden([{ name }], !box.checked, false));
      const link = Object.assign(element("button", "", visible(name)), { title: description });
      link.addEventListener("click", () => this.reveal(name));
      return element("li", "", box, link);
    });
    const rest =
      found.length === 0
        ? "No column matches"
        : found.length > items.length && `and ${found.length - items.length} more`;
    byId("found-columns").replaceChildren(...items, ...(rest ? [element("li", "quiet", rest)] : []));
  }
}

/** A column's count, range and mean, over these rows. */
export function summaryOf(rows: Rows, name: string): string {
  const column = rows.column(name);
  if (isLabel(column)) return `${visible(name)}   ·   text`;
  let [count, least, most, sum] = [0, Infinity, -Infinity, 0];
  for (const number of rows.numbers(name)) {
    if (Number.isNaN(number)) continue;
    count++;
    sum += number;
    least = Math.min(least, number);
    most = Math.max(most, number);
  }
  const shown = (number: number): string => (column.isTime ? new Date(number).toISOString() : spell(number));
  const mean = column.isTime ? [] : [`mean ${spell(Number((sum / count).toPrecision(6)))}`];
  const figures = count > 0 ? [`${shown(least)} to ${shown(most)}`, ...mean] : [];
  const lacking = count < rows.length ? [`${(rows.length - count).toLocaleString("en")} missing`] : [];
  return [visible(name), counted(count, "value"), ...lacking, ...figures].join("   ·   ");
}

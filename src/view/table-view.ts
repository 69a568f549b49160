/** The chart and the rows of one reading, under one condition. */

import type { ReadOptions } from "../browser.js";
import { FortableError } from "../browser.js";
import { askedChoice, errorColumnOf } from "../chart/choice.js";
import type { Rows } from "../chart/rows.js";
import { spell } from "../chart/rows.js";
import { Chart } from "./chart/chart.js";
import { Controls } from "./chart/controls.js";
import { ColumnList, summaryOf } from "./column-list.js";
import { afterTyping, byId, counted, download, element, visible } from "./dom.js";
import { Grid } from "./grid.js";
import type { Payload } from "./payload.js";
import type { PageQuery, Reading } from "./reading.js";

const HELP = "Drag or scroll to zoom, and double-click to go back. By keyboard: + and −, the arrows, and 0.";

const NO_QUERY: PageQuery = { set: [], where: undefined };

/** Semicolons outside quotes part the columns to set. */
function typedQuery(): PageQuery {
  const set =
    byId("set")
      .value.match(/("[^"]*"|'[^']*'|`[^`]*`|[^;])+/g)
      ?.filter((text) => text.trim()) ?? [];
  return { set, where: byId("where").value.trim() ? byId("where").value : undefined };
}

export class TableView {
  private source: { reading: Reading; name: string; options: ReadOptions } | undefined;
  private rows: Rows | undefined;
  /** The last query that held. */
  private query: PageQuery = NO_QUERY;
  private readonly controls = new Controls((picked) => {
    if (this.rows) this.chart.show(this.rows, this.controls.choice);
    if (picked !== undefined) this.columns.reveal(picked);
  });
  private readonly grid: Grid = new Grid(byId("rows"), {
    onChoose: (row) => this.chart.point(row),
    onHeading: (name) => this.sumUp(name),
  });
  private readonly columns: ColumnList = new ColumnList({
    onHide: (names) => this.grid.hide(names),
    onFind: (name) => {
      this.grid.reveal(name);
      this.sumUp(name);
    },
  });
  private summed: string | undefined;
  private readonly chart: Chart = new Chart(byId("chart"), {
    onPoint: (row) => this.describe(row),
    onClick: (row) => this.grid.choose(row),
    onZoom: (isZoomed) => Object.assign(byId("unzoom"), { disabled: !isZoomed }),
  });

  constructor() {
    for (const id of ["set", "where"])
      byId(id).addEventListener(
        "input",
        afterTyping(() => void this.filter()),
      );
    byId("unzoom").addEventListener("click", () => this.chart.zoomTo({}));
    byId("save-csv").addEventListener("click", async () =>
      this.save(await this.source?.reading.csv(this.query, this.added, this.source.options), "csv"),
    );
    byId("save-png").addEventListener("click", async () => this.save(await this.chart.picture(), "png"));
  }

  show(reading: Reading, name: string, options: ReadOptions, chart: Payload["chart"]): void {
    this.source = { reading, name, options };
    const choice = askedChoice(reading.all, reading.table.header, chart);
    this.controls.offer(reading.all, choice);
    const value = choice?.values[0] ?? reading.all.columns[0]?.name ?? "x";
    const word = /^[a-z_]\w*$/i.test(value) ? value : `\`${value}\``;
    Object.assign(byId("where"), { value: "", placeholder: `${word} > 0 and ${word} is not null` });
    Object.assign(byId("set"), { value: "", placeholder: `twice = 2 * ${word}` });
    this.summed = choice?.values[0];
    this.showRows(reading.all, NO_QUERY);
    if (chart?.y) this.columns.reveal(chart.y[0]);
  }

  /** The columns that the query makes. */
  private get added(): string[] {
    return this.rows?.columns.map(({ name }) => name).filter((name) => !this.source?.reading.all.column(name)) ?? [];
  }

  private sumUp(name: string | undefined): void {
    this.summed = name;
    byId("summary").textContent =
      this.rows && name !== undefined && this.rows.column(name) ? summaryOf(this.rows, name) : "";
  }

  private async filter(): Promise<void> {
    const [reading, query] = [this.source?.reading, typedQuery()];
    const isStale = (): boolean =>
      reading !== this.source?.reading || JSON.stringify(query) !== JSON.stringify(typedQuery());
    try {
      const rows = await reading?.rows(query);
      if (rows && !isStale()) this.showRows(rows, query);
    } catch (error) {
      if (!(error instanceof FortableError)) throw error;
      if (!isStale()) this.complain(error);
    }
  }

  /** The rows stay as the last sound condition left them, and are not saved as if they were this one's. */
  private complain(error: FortableError | undefined): void {
    const { before = "", at = "", after = "" } = error?.excerpt ?? {};
    const place = element("code", "", visible(before), element("u", "", visible(at) || " "), visible(after));
    byId("where-fault").replaceChildren(
      ...(error ? [`${visible(error.reason.replace(/^in the (condition|value to set), /, ""))}: `, place] : []),
    );
    const isInSet = /^(in the value|set takes)/.test(error?.reason ?? "");
    byId("where").ariaInvalid = String(!!error && !isInSet);
    byId("set").ariaInvalid = String(isInSet);
    byId("save-csv").disabled = !!error;
  }

  private showRows(rows: Rows, query: PageQuery): void {
    [this.rows, this.query] = [rows, query];
    const { all, width, table } = (this.source as NonNullable<TableView["source"]>).reading;
    this.complain(undefined);
    byId("count").textContent =
      `${query.where ? `${rows.length.toLocaleString("en")} of ` : ""}${counted(all.length, "row")}, ${counted(width + this.added.length, "column")}`;
    // A column that was made may be gone again.
    const { choice } = this.controls;
    const isDrawable =
      choice &&
      rows.column(choice.against) &&
      choice.values.every((name) => rows.column(name)?.type !== "text" && rows.column(name));
    this.controls.offer(rows, isDrawable ? choice : askedChoice(rows, table.header));
    this.chart.show(rows, this.controls.choice);
    this.grid.show(rows);
    this.columns.offer(rows.columns);
    this.describe(undefined);
    this.sumUp(this.summed);
  }

  private describe(row: number | undefined): void {
    const [{ rows }, { choice }] = [this, this.controls];
    byId("pointed").textContent = HELP;
    if (row === undefined || !rows || !choice) return;
    const textOf = (name: string): string =>
      spell(
        rows.value(
          rows.columns.findIndex((column) => column.name === name),
          row,
        ),
      );
    const label = rows.columns.find(({ type, isTime }) => type === "text" && !isTime)?.name;
    const parts = [...new Set([choice.against, ...choice.values, label ?? choice.against])].map((name) => {
      const error = errorColumnOf(rows, name);
      return `${visible(name)} ${textOf(name)}${error ? ` ± ${textOf(error)}` : ""}`;
    });
    byId("pointed").textContent = [`row ${(row + 1).toLocaleString("en")}`, ...parts].join("   ·   ");
  }

  private save(content: Blob | null | undefined, extension: string): void {
    if (content) download(content, `${this.source?.name}.${extension}`);
  }
}

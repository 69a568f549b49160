/** The chart and the rows of one reading, under one condition. */

import type { ReadOptions } from "../browser.js";
import { FortableError } from "../browser.js";
import { Chart } from "./chart/chart.js";
import { errorColumnOf, firstChoice } from "./chart/choice.js";
import { Controls } from "./chart/controls.js";
import { afterTyping, byId, counted, download, element, visible } from "./dom.js";
import { Grid } from "./grid.js";
import type { Reading } from "./reading.js";
import type { Rows } from "./rows.js";
import { spell } from "./rows.js";

const HELP = "Drag or scroll to zoom, and double-click to go back. By keyboard: + and −, the arrows, and 0.";

export class TableView {
  private source: { reading: Reading; name: string; options: ReadOptions } | undefined;
  private rows: Rows | undefined;
  /** The last condition that held. */
  private where: string | undefined;
  private readonly controls = new Controls(() => this.rows && this.chart.show(this.rows, this.controls.choice));
  private readonly grid: Grid = new Grid(byId("rows"), (row) => this.chart.point(row));
  private readonly chart: Chart = new Chart(byId("chart"), {
    onPoint: (row) => this.describe(row),
    onClick: (row) => this.grid.choose(row),
    onZoom: (isZoomed) => Object.assign(byId("unzoom"), { disabled: !isZoomed }),
  });

  constructor() {
    byId("where").addEventListener(
      "input",
      afterTyping(() => void this.filter()),
    );
    byId("unzoom").addEventListener("click", () => this.chart.zoomTo({}));
    byId("save-csv").addEventListener("click", async () =>
      this.save(await this.source?.reading.csv(this.where, this.source.options), "csv"),
    );
    byId("save-png").addEventListener("click", async () => this.save(await this.chart.picture(), "png"));
  }

  show(reading: Reading, name: string, options: ReadOptions): void {
    this.source = { reading, name, options };
    const choice = firstChoice(reading.all, reading.table.header);
    this.controls.offer(reading.all, choice);
    const value = choice?.values[0] ?? reading.all.columns[0]?.name ?? "x";
    const word = /^[a-z_]\w*$/i.test(value) ? value : `\`${value}\``;
    Object.assign(byId("where"), { value: "", placeholder: `${word} > 0 and ${word} is not null` });
    this.showRows(reading.all, undefined);
  }

  private async filter(): Promise<void> {
    const [reading, typed] = [this.source?.reading, byId("where").value];
    const isStale = (): boolean => reading !== this.source?.reading || typed !== byId("where").value;
    const where = typed.trim() === "" ? undefined : typed;
    try {
      const rows = await reading?.where(where);
      if (rows && !isStale()) this.showRows(rows, where);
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
      ...(error ? [`${visible(error.reason.replace(/^in the condition, /, ""))}: `, place] : []),
    );
    byId("where").ariaInvalid = String(!!error);
    byId("save-csv").disabled = !!error;
  }

  private showRows(rows: Rows, where: string | undefined): void {
    [this.rows, this.where] = [rows, where];
    const { all, width } = (this.source as NonNullable<TableView["source"]>).reading;
    this.complain(undefined);
    byId("count").textContent =
      `${where ? `${rows.length.toLocaleString("en")} of ` : ""}${counted(all.length, "row")}, ${counted(width, "column")}`;
    this.chart.show(rows, this.controls.choice);
    this.grid.show(rows);
    this.describe(undefined);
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

/** The chart and the rows of one reading, under one query. */

import { FortableError, type JoinOptions } from "../browser.js";
import { isMeasured } from "../chart/candidates.js";
import { barsOf, type Choice, choiceFor } from "../chart/choice.js";
import { doubtsOnChart, doubtsOnTimes } from "../chart/doubts.js";
import { type ChartOptions, listOf, namesAsked } from "../chart/request.js";
import { isLabel, type Rows } from "../chart/rows.js";
import { spell, visible } from "../chart/text.js";
import { ChartView } from "./chart/chart.js";
import { Controls } from "./chart/controls.js";
import { pictureOf } from "./chart/picture.js";
import { ColumnList, summaryOf } from "./column-list.js";
import type { Edits, PageQuery } from "./command.js";
import { afterTyping, byId, counted, download, element } from "./dom.js";
import { Grid } from "./grid.js";
import { type Note, noteOnDoubt, noteOnError, showNotes } from "./notes.js";
import type { PageChart } from "./payload.js";
import type { Reading, Shown } from "./reading.js";

const HELP = {
  mouse: "Drag or scroll to zoom, and double-click to go back. By keyboard: + and −, the arrows, and 0.",
  touch: "Tap a mark to find its row. Pinch, or drag sideways, to zoom.",
};

const OUT_OF_SIGHT = "No row is within the zoom. Reset zoom shows them all.";

/** Semicolons outside quotes part the columns to set. */
function typedQuery(): PageQuery {
  const assignments = byId("set").value.match(/("[^"]*"|'[^']*'|`[^`]*`|[^;])+/g) ?? [];
  const set = assignments.map((text) => text.trim()).filter(Boolean);
  return { set, where: byId("where").value.trim() ? byId("where").value : undefined };
}

export class TableView {
  private file: { name: string; chart: PageChart } = { name: "", chart: {} };
  private source: { reading: Reading; options: JoinOptions } | undefined;
  /** What the last query that held has given. */
  private shown: Shown | undefined;
  private summed: string | undefined;
  private readonly controls = new Controls({
    onChange: (picked) => {
      this.draw();
      if (picked !== undefined) this.columns.reveal(picked);
    },
    onRefuse: (text) => this.draw([{ text }]),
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
  private readonly chart: ChartView = new ChartView(byId("chart"), {
    onPoint: (row) => this.describe(row),
    onClick: (row) => this.grid.choose(row),
    onZoom: (isZoomed) => {
      byId("unzoom").disabled = !isZoomed;
      showNotes(byId("out-of-sight"), this.chart.isZoomedPastAll ? [{ text: OUT_OF_SIGHT }] : []);
    },
  });

  constructor(private readonly onEdit: () => void) {
    const filter = afterTyping(() => void this.filter());
    for (const id of ["set", "where"]) byId(id).addEventListener("input", filter);
    byId("unzoom").addEventListener("click", () => this.chart.zoomTo({}));
    byId("save-csv").addEventListener("click", () => void this.save("csv"));
    byId("save-png").addEventListener("click", () => void this.save("png"));
  }

  get edits(): Edits | undefined {
    return this.shown?.edits;
  }

  /** For another file: nothing that was typed, picked, hidden or sorted goes with it. */
  start(name: string, chart: PageChart): void {
    this.file = { name, chart };
    this.source = undefined;
    this.shown = undefined;
    for (const id of ["set", "where"]) byId(id).value = "";
    this.controls.choice = undefined;
    this.columns.reset();
    this.grid.reset();
    this.chart.zoomTo({});
  }

  /** The same file may have been read in another way, and then the query and the chart stay. */
  async show(reading: Reading, options: JoinOptions): Promise<void> {
    const before = this.source?.reading.all.rows;
    const { rows } = reading.all;
    this.source = { reading, options };
    // A time that has come with a hint is there to be drawn against.
    const hasTime = (some: Rows | undefined): boolean => !!some?.columns.some(({ isTime }) => isTime);
    if (hasTime(rows) !== hasTime(before)) this.controls.choice = undefined;
    const { choice } = this.controls;
    this.showRows({ ...reading.all, warnings: [] });
    const value = this.controls.choice?.values[0] ?? rows.columns[0]?.name ?? "x";
    const word = /^[a-z_]\w*$/i.test(value) ? value : `\`${value}\``;
    byId("where").placeholder = `${word} > 0 and ${word} is not null`;
    byId("set").placeholder = `twice = 2 * ${word}`;
    const { set, where } = typedQuery();
    if (set.length > 0 || where !== undefined) await this.filter(choice);
    if (before) return;
    this.sumUp(this.controls.choice?.values[0]);
    const [first] = listOf(this.file.chart.y);
    if (first !== undefined && rows.has(first)) this.columns.reveal(first);
  }

  private sumUp(name: string | undefined): void {
    const rows = this.shown?.rows;
    this.summed = name;
    byId("summary").textContent = name !== undefined && rows?.has(name) ? summaryOf(rows, name) : "";
  }

  /** `wanted` is a choice that may need the query's columns. */
  private async filter(wanted?: Choice): Promise<void> {
    const reading = this.source?.reading;
    const query = typedQuery();
    const isStale = (): boolean =>
      reading !== this.source?.reading || JSON.stringify(query) !== JSON.stringify(typedQuery());
    try {
      const shown = await reading?.query(query);
      if (shown && !isStale()) this.showRows(shown, wanted);
    } catch (error) {
      if (!(error instanceof FortableError)) throw error;
      if (!isStale()) this.complain(error);
    }
  }

  /** The rows stay as the last sound condition left them, and are not saved as if they were this one's. */
  private complain(error: FortableError | undefined): void {
    const { before = "", at = "", after = "" } = error?.excerpt ?? {};
    const place = element("code", "", visible(before), element("u", "", visible(at) || " "), visible(after));
    const reason = visible(error?.reason.replace(/^in the (condition|value to set), /, "") ?? "");
    byId("where-fault").replaceChildren(...(error?.excerpt ? [`${reason}: `, place] : [reason].filter(Boolean)));
    const isInSet = /^(in the value|set takes)/.test(error?.reason ?? "");
    byId("where").ariaInvalid = String(!!error && !isInSet);
    byId("set").ariaInvalid = String(isInSet);
    for (const id of ["save-csv", "save-png"]) byId(id).disabled = !!error;
  }

  private showRows(shown: Shown, wanted = this.controls.choice): void {
    if (!this.source) return;
    const { rows, edits } = shown;
    const { all, held } = this.source.reading;
    this.shown = shown;
    this.complain(undefined);
    const kept = edits.where === undefined ? "" : `${rows.length.toLocaleString("en")} of `;
    const width = held.names.length + edits.added.length;
    byId("count").textContent = `${kept}${counted(all.rows.length, "row")}, ${counted(width, "column")}`;
    const choice = wanted && stillDrawn(rows, wanted);
    this.controls.offer(rows, choice ?? choiceFor(rows, held.table.header, within(rows, this.file.chart)));
    this.draw();
    this.grid.show(rows);
    this.columns.offer(rows.columns);
    this.sumUp(this.summed);
    this.onEdit();
  }

  /** `more` are shown with the notes on the query and the chart, until the next change. */
  private draw(more: readonly Note[] = []): void {
    if (!this.shown || !this.source) return;
    const { rows, warnings } = this.shown;
    const { choice } = this.controls;
    this.chart.show(rows, choice);
    const absent = namesAsked(this.file.chart).filter((name) => !rows.has(name));
    const doubts = choice
      ? [...doubtsOnChart(rows, choice), ...doubtsOnTimes(rows, choice, this.source.reading.warnings)]
      : [];
    showNotes(byId("chart-notes"), [
      ...more,
      ...warnings.map(({ message }) => ({ text: message })),
      ...absent.map((name) => ({ text: `the chart was asked for "${name}", which the table does not have` })),
      ...doubts.map(noteOnDoubt),
    ]);
  }

  private describe(row: number | undefined): void {
    const { shown } = this;
    const { choice } = this.controls;
    byId("pointed").textContent = matchMedia("(pointer: coarse)").matches ? HELP.touch : HELP.mouse;
    if (row === undefined || !shown || !choice) return;
    const { rows } = shown;
    const label = rows.columns.find(isLabel)?.name;
    const names = new Set([choice.against, ...choice.values, choice.color, label].flatMap(listOf));
    const parts = Array.from(names, (name) => {
      const error = barsOf(rows, choice, name);
      const bar = error === undefined ? "" : ` ± ${spell(rows.value(error, row))}`;
      return `${visible(name)} ${spell(rows.value(name, row))}${bar}`;
    });
    byId("pointed").textContent = [`row ${rows.numberOf(row).toLocaleString("en")}`, ...parts].join("   ·   ");
  }

  private async save(extension: "csv" | "png"): Promise<void> {
    const { source, shown, file } = this;
    const { choice } = this.controls;
    if (!source || !shown) return;
    try {
      const content = await (extension === "csv"
        ? source.reading.csv(shown.edits, source.options)
        : pictureOf(shown.rows, choice, this.chart.sights, file.chart));
      download(content, `${file.name.replace(/\.gz$/i, "")}.${extension}`);
    } catch (error) {
      this.draw([noteOnError(error as Error)]);
    }
  }
}

/** A column that Set made may be gone again, or be text now. Without its axis or all its values, a choice is void. */
function stillDrawn(rows: Rows, choice: Choice): Choice | undefined {
  const isNumbers = (name: string): boolean => rows.has(name) && isMeasured(rows.column(name));
  const values = choice.values.filter(isNumbers);
  if (!rows.has(choice.against) || values.length === 0) return undefined;
  const color = choice.color !== undefined && rows.has(choice.color) ? choice.color : undefined;
  return { ...choice, values, color, errors: new Map([...choice.errors].filter(([, name]) => isNumbers(name))) };
}

/** The command has not seen a file that was dropped on the page, or one that it had to refuse. */
function within(rows: Rows, { x, y, color, error }: ChartOptions): ChartOptions {
  const isNumbers = (name: string): boolean => rows.has(name) && isMeasured(rows.column(name));
  const ifThere = (name: string | undefined): string | undefined => listOf(name).find((one) => rows.has(one));
  const hasAll = [y, error].flatMap(listOf).every(isNumbers);
  return { x: ifThere(x), y: listOf(y).filter(isNumbers), color: ifThere(color), error: hasAll ? error : undefined };
}

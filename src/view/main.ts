/** The page: which files are open, how they are read, and which view is shown. */

import { FortableError, type JoinOptions, type Preview, previewTable, readTable, type Suggestion } from "../browser.js";
import { timeNeedOf } from "../chart/open.js";
import { visible } from "../chart/text.js";
import type { TimeNeed } from "../chart/time.js";
import { commandFor, type Origin } from "./command.js";
import { byId, counted } from "./dom.js";
import { FollowedHints } from "./hints.js";
import { fillLayout, onLayoutTyped, typedLayout } from "./layout-form.js";
import { type Note, noteOnError, notesOnReading, showNotes } from "./notes.js";
import { unpacked } from "./packed.js";
import type { Payload } from "./payload.js";
import { MOST_PROBLEMS, withRefusal } from "./problems.js";
import { scrollToFault, showRawText } from "./raw-text.js";
import { type Held, heldOf, Reading } from "./reading.js";
import { TableView } from "./table-view.js";

type View = "waiting" | "table" | "raw";

interface Opened extends Pick<Payload, "name" | "inputs" | "options" | "layoutPath" | "chart"> {
  files: File[];
  /** What the command has read already. Beside it, a file has only its first lines. */
  held?: Held;
  hints: FollowedHints;
}

const ONLY_FIRST_LINES =
  "This page has only the file's first lines. To read the rest this way, run the command again with these flags.";
/** The column that tells dropped files apart. */
const SOURCE_COLUMN = "file";

const NO_FLAGS = { options: { hintsAs: "flags" }, layoutPath: undefined } as const;

const tableView = new TableView(showCommand);
let opened: Opened | undefined;
/** Counts the readings, so that a slow one cannot replace a later one. */
let turn = 0;

function show(view: View): void {
  for (const id of ["waiting", "table", "raw"]) byId(id).hidden = id !== view;
  for (const id of ["table", "raw"]) byId(`${id}-tab`).ariaSelected = String(id === view);
  showCommand();
  if (view === "raw") scrollToFault(byId("lines"));
}

/** Over the raw text it has the layout that is typed, which a table that the command has read does not follow. */
function showCommand(): void {
  byId("command").hidden = !opened || !byId("waiting").hidden;
  if (!opened) return;
  const isAsRead = opened.held && byId("raw").hidden;
  const options = { ...opened.options, ...(isAsRead ? {} : typedLayout()), layout: opened.layoutPath };
  const origin: Origin = { inputs: opened.inputs, options };
  byId("flags").textContent = commandFor(origin, byId("table-tab").disabled ? undefined : tableView.edits);
}

function readWith(change: (source: Opened, options: JoinOptions) => JoinOptions): void {
  if (!opened) return;
  opened.options = change(opened, { ...opened.options, ...typedLayout() });
  fillLayout(opened.options);
  void read(opened, "hint");
}

function follow(suggestion: Suggestion): void {
  readWith(({ hints }, options) => hints.follow(options, suggestion));
}

async function readingOf({ files, held, chart }: Opened, options: JoinOptions): Promise<Reading> {
  // Any column can be picked on the page, so a doubt on the time is always told.
  const time: TimeNeed = timeNeedOf(chart) === "asked" ? "asked" : "wanted";
  return Reading.of(held ?? (await heldOf(files, options, time)), time);
}

async function previewOf(source: Opened, options: JoinOptions, outcome: Reading | Error): Promise<Preview | undefined> {
  if (source.files.length !== 1) return undefined;
  const { sourceColumn: _, ...own } = options;
  const preview = await previewTable(source.files[0], { ...own, maxProblems: MOST_PROBLEMS }).catch(() => undefined);
  if (!preview) return undefined;
  // The first lines alone never have the rows that their header counts.
  const isOfExcerpt = (message: string): boolean => !!source.held && /^the (counts line gives|file ends)/.test(message);
  const problems = preview.problems.filter(({ message }) => !isOfExcerpt(message));
  return { ...preview, problems: outcome instanceof FortableError ? withRefusal(problems, outcome) : problems };
}

/** `cause` is a new file, a hint that was followed or taken back, or a layout that was typed. */
async function read(source: Opened, cause: "file" | "hint" | "typing"): Promise<void> {
  const own = ++turn;
  const options: JoinOptions = { ...source.options, ...typedLayout() };
  document.body.ariaBusy = "true";
  const outcome = await readingOf(source, options).catch((error: Error) => error);
  const isRead = outcome instanceof Reading;
  if (own !== turn) return;
  byId("count").textContent = "";
  byId("table-tab").disabled = !isRead;
  if (isRead && cause !== "typing") show("table");
  if (isRead) await tableView.show(outcome, options);

  const preview = await previewOf(source, options, outcome);
  if (own !== turn) return;
  if (preview) showRawText(byId("lines"), preview);
  const notes: Note[] = isRead ? notesOnReading(outcome) : [noteOnError(outcome)];
  if (source.held && cause === "typing") notes.push({ text: ONLY_FIRST_LINES });
  showNotes(byId("notes"), notes, source.held ? undefined : follow);
  const { last } = source.hints;
  Object.assign(byId("undo"), { hidden: last === undefined, textContent: visible(`Undo ${last ?? ""}`) });
  if (cause === "file") byId("tabs").hidden = !preview;
  if (!isRead) show(byId("tabs").hidden && !preview ? "waiting" : "raw");
  showCommand();
  document.body.ariaBusy = "false";
}

function open(source: Omit<Opened, "hints">): Promise<void> {
  opened = { ...source, hints: new FollowedHints() };
  document.title = byId("name").textContent = visible(source.chart.title || source.name);
  byId("count").textContent = "Reading…";
  fillLayout(source.options);
  tableView.start(source.name, source.chart);
  return read(opened, "file");
}

/** Several files are concatenated, with a column that says which each row is from. */
function openChosen(files: File[], payload: Payload): void {
  if (files.length === 0) return;
  // Flags that were given for one file would misread another.
  const isWaiting = !payload.file && !payload.table;
  const { options, layoutPath } = isWaiting ? payload : NO_FLAGS;
  const others = files.length - 1;
  void open({
    name: others > 0 ? `${files[0].name} and ${counted(others, "other file")}` : files[0].name,
    inputs: files.map(({ name }) => name),
    files,
    options: others > 0 ? { sourceColumn: SOURCE_COLUMN, ...options } : options,
    layoutPath,
    chart: isWaiting ? payload.chart : { ...payload.chart, title: undefined },
  });
}

async function heldIn({ table, names = [], rowNumbers, warnings = [] }: Payload): Promise<Held | undefined> {
  if (table === undefined) return undefined;
  const numbers = rowNumbers && new Float64Array(await (await unpacked(rowNumbers)).arrayBuffer());
  return { table: await readTable(await unpacked(table)), names, rowNumbers: numbers || undefined, told: warnings };
}

async function start(): Promise<void> {
  const payload: Payload = JSON.parse(byId("payload").textContent ?? "");
  byId("open").addEventListener("click", () => byId("file").click());
  byId("file").addEventListener("change", () => {
    openChosen([...(byId("file").files ?? [])], payload);
    byId("file").value = "";
  });
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    document.addEventListener(type, (event) => {
      event.preventDefault();
      document.body.classList.toggle("dragging", type === "dragover");
      if (type === "drop") openChosen([...(event.dataTransfer?.files ?? [])], payload);
    });
  }
  for (const view of ["table", "raw"] as const) byId(`${view}-tab`).addEventListener("click", () => show(view));
  byId("undo").addEventListener("click", () => readWith(({ hints }, options) => hints.undo(options)));
  onLayoutTyped(() => void (opened && read(opened, "typing")));
  byId("lines").tabIndex = 0;
  if (!payload.file && !payload.table) return show("waiting");
  const files = payload.file === undefined ? [] : [new File([await unpacked(payload.file)], payload.name)];
  await open({ ...payload, files, held: await heldIn(payload) });
}

void start();

/** The page: which file is open, how it is read, and which view is shown. */

import type { Preview, ReadOptions, Suggestion } from "../browser.js";
import { FortableError, previewTable } from "../browser.js";
import { byId, element, visible } from "./dom.js";
import { commandFor, fillLayout, flagsFor, onLayoutTyped, typedLayout } from "./layout-form.js";
import { unpacked } from "./packed.js";
import type { Payload } from "./payload.js";
import { showRawText } from "./raw-text.js";
import { Reading } from "./reading.js";
import { TableView } from "./table-view.js";

type View = "waiting" | "table" | "raw";

interface Opened extends Pick<Payload, "name" | "options" | "names" | "layoutPath" | "warnings" | "chart"> {
  file?: File;
  table?: Blob;
}

const ONLY_FIRST_LINES =
  "This page has only the file's first lines. To read the rest this way, run the command again with these flags.";

const tableView = new TableView();
let opened: Opened | undefined;
/** Counts the readings, so that a slow one cannot replace a later one. */
let turn = 0;

function show(view: View): void {
  for (const id of ["waiting", "table", "raw"]) byId(id).hidden = id !== view;
  for (const id of ["table", "raw"]) byId(`${id}-tab`).ariaSelected = String(id === view);
}

function notesOn(outcome: Reading | Error, preview: Preview | undefined): HTMLElement[] {
  if (outcome instanceof Reading) {
    return outcome.table.warnings.map(({ message, places }) =>
      element("p", "doubt", visible(message), ...places.flatMap(({ suggestion }) => buttonFor(suggestion))),
    );
  }
  const isPlaced = outcome instanceof FortableError && preview?.problems.some(({ isError }) => isError);
  const text = isPlaced
    ? "This file cannot be read as it stands. Its faults are marked below; say how it is laid out."
    : visible(outcome.message);
  return [element("p", "fault", text, ...buttonFor(outcome instanceof FortableError ? outcome.suggestion : undefined))];
}

function buttonFor(suggestion: Suggestion | undefined): HTMLElement[] {
  if (!suggestion) return [];
  const button = element("button", "", visible(`Use ${flagsFor(suggestion).join(" ")}`));
  button.addEventListener("click", () => {
    if (!opened) return;
    const { missing = [], types } = opened.options;
    // What was given before still holds.
    const added = {
      ...(suggestion.missing !== undefined && { missing: [missing, suggestion.missing].flat() }),
      ...(suggestion.types !== undefined &&
        !Array.isArray(types) && { types: { ...types, ...(suggestion.types as object) } }),
    };
    opened.options = { ...opened.options, ...typedLayout(), ...suggestion, ...added } as ReadOptions;
    fillLayout(opened.options);
    void read(opened, false, true);
  });
  return [button];
}

async function read(source: Opened, isNew: boolean, showsTable = isNew): Promise<void> {
  const own = ++turn;
  const { name, file, table, names } = source;
  const options: ReadOptions = { ...source.options, ...typedLayout() };
  document.body.ariaBusy = "true";
  const outcome = await (table ? Reading.of(table, {}, names) : Reading.of(file as File, options)).catch(
    (error: Error) => error,
  );
  const isRead = outcome instanceof Reading;
  if (own !== turn) return;
  byId("count").textContent = "";
  byId("table-tab").disabled = !isRead;
  if (isRead && showsTable) show("table");
  if (isRead) tableView.show(outcome, name, options, source.chart);

  const preview = file && (await previewTable(file, options).catch(() => undefined));
  if (own !== turn) return;
  // The first lines alone never have the rows that their header counts.
  const problems =
    preview?.problems.filter(({ message }) => !table || !/^the (counts line gives|file ends)/.test(message)) ?? [];
  if (preview) showRawText(byId("lines"), { ...preview, problems });
  const earlier = [...(source.warnings ?? []), ...(table && !isNew ? [ONLY_FIRST_LINES] : [])];
  byId("notes").replaceChildren(
    ...notesOn(outcome, preview),
    ...earlier.map((note) => element("p", "doubt", visible(note))),
  );
  byId("flags").textContent = visible(commandFor(name, { ...options, layout: source.layoutPath }));
  if (isNew) byId("tabs").hidden = !preview;
  if (!isRead) show(preview || !isNew ? "raw" : "waiting");
  document.body.ariaBusy = "false";
}

function open(source: Opened): Promise<void> {
  opened = source;
  document.title = byId("name").textContent = visible(source.name);
  byId("count").textContent = "Reading…";
  fillLayout(source.options);
  return read(source, true);
}

async function start(): Promise<void> {
  const { file, table, ...payload }: Payload = JSON.parse(byId("payload").textContent ?? "");
  const isWaiting = !file && !table;
  // Flags that were given for one file would misread another.
  const take = (chosen: File | undefined): void =>
    void (
      chosen &&
      open({
        name: chosen.name,
        file: chosen,
        options: isWaiting ? payload.options : { hintsAs: "flags" },
        chart: payload.chart,
      })
    );
  byId("open").addEventListener("click", () => byId("file").click());
  byId("file").addEventListener("change", () => {
    take(byId("file").files?.[0]);
    byId("file").value = "";
  });
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    document.addEventListener(type, (event) => {
      event.preventDefault();
      document.body.classList.toggle("dragging", type === "dragover");
      if (type === "drop") take(event.dataTransfer?.files[0]);
    });
  }
  for (const view of ["table", "raw"] as const) byId(`${view}-tab`).addEventListener("click", () => show(view));
  onLayoutTyped(() => void (opened && read(opened, false)));
  byId("lines").tabIndex = 0;
  if (isWaiting) return show("waiting");
  await open({
    ...payload,
    file: file === undefined ? undefined : new File([await unpacked(file)], payload.name),
    table: table === undefined ? undefined : await unpacked(table),
  });
}

void start();

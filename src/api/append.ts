/** Adds rows to a table that exists. The file is written anew beside itself, so it gets all of them or none. */

import type { Batch } from "../core/batch.js";
import { firstRows } from "../core/batch.js";
import { byteString, joinBytes, LF } from "../core/bytes/ascii.js";
import { indexesOf, namesOf, sameNames } from "../core/column.js";
import { FortableError } from "../core/errors.js";
import { isCsvHeader } from "../core/header.js";
import type { Schema } from "../core/schema.js";
import type { BatchOptions, BatchStream } from "../core/source.js";
import { Warnings } from "../core/warnings.js";
import { chunksAt, type Destination, isPath, type RandomAccess } from "../formats/bytes.js";
import { hasDecimalCommas } from "../formats/csv/edit.js";
import type { Writer } from "../formats/file-format.js";
import { randomAccessTo } from "../formats/host.js";
import type { LineEncoding } from "../formats/text/decode/plain-text.js";
import { RowDecoder } from "../formats/text/decode/row-decoder.js";
import { dialectOf } from "../formats/text/dialects/dialects.js";
import { furtherRows } from "../formats/text/encode/further-rows.js";
import { layoutOfText } from "../formats/text/encode/kept-text.js";
import { hasCrLf, lineSpeller } from "../formats/text/encode/line-ends.js";
import { namesOffered, refuseSurplus } from "../formats/text/encode/selection.js";
import { textWriter } from "../formats/text/encode/table-encoder.js";
import { copyLines } from "../formats/text/filter/copy-lines.js";
import { LinePlan } from "../formats/text/filter/line-plan.js";
import type { Layout } from "../formats/text/layout/layout.js";
import { MARKER_COLUMN, type OutputName, type WriteSettings } from "../formats/write-options.js";
import { writerNamed, writerOfPath } from "../formats/writers.js";
import { writeChunksTo } from "./destination.js";
import { encodeRows, encodeTable, type TableOfRows } from "./encode.js";
import { converting, type GatherSettings } from "./gather.js";
import { host } from "./host.js";
import { openInput } from "./open.js";
import { warnNow } from "./slips.js";
import { openBytes, sourceOfFile } from "./source.js";
import { queried, type TableStream } from "./stream.js";

type Model = NonNullable<WriteSettings["like"]> & Schema;

/** Gives the rows, once it is known under which model they are to be written. */
export type RowsFor = (like: WriteSettings["like"]) => Promise<TableOfRows>;

export function refuseAppend({ append }: WriteSettings): void {
  if (append) throw new FortableError("BAD_OPTION", "rows can be appended only to a file that is given by its path");
}

export function appendRows(destination: Destination, rowsFor: RowsFor, settings: GatherSettings): Promise<void> {
  if (!isPath(destination) || !host.inTurn) refuseAppend(settings);
  const path = destination as string | URL;
  const work = (): Promise<void> =>
    writeChunksTo(path, appended(path, rowsFor, settings), { ...settings, stamp: host.stampOf?.(path) });
  return host.inTurn?.(path, work) ?? work();
}

async function* appended(
  path: string | URL,
  rowsFor: RowsFor,
  settings: GatherSettings,
): AsyncGenerator<Uint8Array, void> {
  if (!host.sizeOf(path)) {
    const to = settings.to ?? writerOfPath(String(path))?.name;
    return yield* encodeRows(await rowsFor(settings.like), { ...settings, to }, path);
  }
  const own = (["format", "missing", "as"] as const).find((name) => settings[name] !== undefined);
  if (own) throw new FortableError("BAD_OPTION", `appended rows take the file's own layout, so ${own} cannot be given`);

  const bytes = await openBytes(path, {});
  const file = await randomAccessTo(bytes);
  let old: TableStream | undefined;
  try {
    const opened = await openInput(sourceOfFile(file, bytes.name), { keepText: false, signal: settings.signal });
    old = await queried(opened, { signal: settings.signal });
    const start = await file.read(0, Math.min(file.size, 2 ** 16));
    const to = outputNameOf(old, byteString(start));
    if (settings.to !== undefined && settings.to !== to && !(old.layout && writerNamed(settings.to).isTextTable))
      throw new FortableError("BAD_OPTION", `this file is ${to}, so ${settings.to} cannot be appended to it`, {
        source: bytes.name,
      });
    // netCDF output makes such a time again.
    const columns = old.columns.filter(({ isAdded }) => !(isAdded && to === "netcdf"));
    const like: Model = { header: old.header, columns, source: bytes.name };
    const alike = { ...settings, to, like, names: undefined };
    const rows = await rowsFor(like);
    refuseSurplus(
      namesOffered(rows, settings).filter((name) => name !== MARKER_COLUMN && (settings.names?.includes(name) ?? true)),
      namesOf(old.columns),
    );
    if (opened.saved || to === "ndjson") yield* withFurtherLines(file, old, opened.saved, rows, alike, path);
    else yield* encodeTable(bothTables(old, like, rows), alike, path);
  } finally {
    await old?.close();
    await file.close();
  }
}

function outputNameOf({ kind, layout, contents, log }: TableStream, start: string): OutputName {
  const refuse = (what: string): never => {
    throw new FortableError("BAD_OPTION", `rows cannot be appended to ${what}`, { source: log.source });
  };
  if (kind === "json") {
    if (/^\s*\{[^\n]*\}\s*(\n|$)/.test(start) && !/^\s*\{\s*"[^"]*"\s*:\s*\[/.test(start)) return "ndjson";
    return /^\s*\[/.test(start) ? "json" : refuse("JSON that is neither a list of rows nor a row a line");
  }
  if (kind === "netcdf" && contents?.leftOut.length) refuse("netCDF that has more variables than one table's");
  if (!layout) return kind as OutputName;
  const { header } = layout;
  if (header.layout === "blocks" || header.layout === "aligned")
    refuse("a table of blocks, or one with blank cells under its names");
  if (header.separator === "||") refuse("a table in a box");
  if (layout.diagnostics.some(({ code }) => code === "LAYOUT_DOUBT")) refuse("a table whose layout is in doubt");
  if (isCsvHeader(header)) return header.separator === "\t" ? "tsv" : "csv";
  return header.dialect === "icartt" || header.dialect === "ames" ? header.dialect : "fixed";
}

function bothTables(old: TableStream, { header, columns }: Schema, rows: TableOfRows): TableOfRows {
  const partOf = (table: TableOfRows): BatchStream =>
    converting(
      { header, columns, batches: (options) => table.batches(options) },
      indexesOf(namesOf(columns), namesOf(table.columns)),
    );
  const parts = [old, rows].map(partOf);
  async function* batches(options?: BatchOptions): AsyncGenerator<Batch, void> {
    for (const part of parts) yield* part.batches(options);
  }
  return { ...rows, header, columns: parts[0].columns, batches };
}

/** The old bytes with the new count, and then the new lines. Those wait, since the count comes first. */
async function* withFurtherLines(
  file: RandomAccess,
  old: TableStream,
  saved: LineEncoding = { markBytes: 0, unitBytes: 1, lowByte: 0, endsAtCr: false },
  rows: TableOfRows,
  settings: GatherSettings,
  path: string | URL,
): AsyncGenerator<Uint8Array, void> {
  const { layout } = old;
  if (saved.unitBytes > 1 || saved.endsAtCr)
    throw new FortableError("BAD_OPTION", "rows cannot be appended to UTF-16, or to lines that end in CR", {
      source: old.log.source,
    });
  let oldRows = 0;
  let rules = layout && dialectOf(layout.header)?.check?.(layout.header);
  for await (const batch of old.batches({ borrow: true })) {
    oldRows += batch.numRows;
    rules?.order(batch, namesOf(old.columns));
  }
  const miscount = old.log.list.find(({ code }) => code === "ROW_COUNT");
  if (miscount) {
    const reason = `${miscount.places[0].message}; the count now follows the rows`;
    warnNow(settings, [{ code: "ROW_COUNT", reason, source: old.log.source }]);
  }
  const start = await file.read(0, Math.min(file.size, 2 ** 16));
  const respell = lineSpeller(
    hasCrLf(start),
    settings.to === "csv" || settings.to === "tsv" ? layout?.header.encoding : undefined,
  );
  const reader =
    layout &&
    new RowDecoder(layout, { keepText: false }, { indexes: [...layout.columns.keys()] }, new Warnings(undefined));
  const spool = host.openSpool<Uint8Array>(path);
  try {
    const lines = { ...settings, header: false, isAppended: true, ...csvFormOf(layout) };
    // A small file's layout is guessed from its new rows too.
    let sample = layout && start.length === file.size && start.at(-1) === LF ? start : undefined;
    for await (const chunk of encodeTable(rows, lines, path, layout && writerForLayout(layout))) {
      const spelled = respell(chunk);
      const [first] = readsBack(reader, spelled, false);
      // The writer sees to the order among the new rows.
      if (first && layout)
        warnNow(
          settings,
          rules?.order(firstRows(first, 1), layout.header.names).map((one) => ({ ...one, source: old.log.source })) ??
            [],
        );
      if (first) rules = undefined;
      if (sample && layout && spelled.length > 0) refuseOtherLayout(layout, joinBytes([sample, spelled]));
      if (spelled.length > 0) sample = undefined;
      await spool.add(spelled, spelled.length);
    }
    readsBack(reader, new Uint8Array(0), true);
    const plan = new LinePlan();
    const { liveRows = 0, commentedRows = 0 } = reader?.progress ?? {};
    const count = layout?.statedRows;

    if (count)
      plan.counts.set(count.line, { ...count, rows: (miscount ? oldRows : count.rows) + liveRows + commentedRows });
    yield* count ? copyLines(file, saved, plan) : chunksAt(file);
    if ((await file.read(file.size - 1, 1))[0] !== LF) yield respell(Uint8Array.of(LF));
    yield* spool.replay();
  } finally {
    await spool.close();
  }
}

function csvFormOf(layout: Layout | undefined): Pick<WriteSettings, "separator" | "decimalComma"> {
  if (!layout || !isCsvHeader(layout.header)) return {};
  return {
    separator: layout.header.separator?.[0] as WriteSettings["separator"],
    decimalComma: hasDecimalCommas(layout),
  };
}

function refuseOtherLayout({ header, rows }: Layout, bytes: Uint8Array): void {
  const found = layoutOfText(bytes);
  const placesOf = (own: Layout["rows"]): string => (own.kind === "fixed" ? String(own.spans.length) : own.kind);
  if (found && sameNames(found.header.names, header.names) && placesOf(found.rows) === placesOf(rows)) return;
  throw new FortableError("DOES_NOT_FIT", "with the new rows, this file would no longer be read as it is now");
}

/** Undefined where the file's own kind of writer lays its rows out. */
function writerForLayout(layout: Layout): Writer | undefined {
  const hasOwn = isCsvHeader(layout.header) || /^(ggg|icartt|ames)$/.test(layout.header.dialect ?? "");
  return hasOwn ? undefined : textWriter(furtherRows(layout));
}

function readsBack(reader: RowDecoder | undefined, bytes: Uint8Array, isLast: boolean): Batch[] {
  try {
    return [...(reader?.push(bytes, isLast) ?? [])];
  } catch (error) {
    if (!(error instanceof FortableError)) throw error;
    throw new FortableError("DOES_NOT_FIT", `a new row does not suit this file: ${error.reason}`, {
      field: error.field,
      text: error.text,
    });
  }
}

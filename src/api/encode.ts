/** Rows in any form → the bytes of any format. The chunks are borrowed. */

import type { Batch } from "../core/batch.js";
import type { Column } from "../core/column.js";
import { FortableError, type Warning } from "../core/errors.js";
import type { BatchOptions } from "../core/source.js";
import { isTable, schemaOf, type Table } from "../core/table.js";
import { Warnings } from "../core/warnings.js";
import type { TableToWrite, Writer } from "../formats/file-format.js";
import {
  CSV_OPTIONS,
  checkWriteOptions,
  declaredColumns,
  LAYOUT_OPTIONS,
  likeOf,
  type WriteSettings,
} from "../formats/write-options.js";
import { writerNamed } from "../formats/writers.js";
import { unitClash, unitsDiffer } from "../steps/units.js";
import {
  type Gathered,
  type GatherSettings,
  gatherAll,
  gatherStream,
  withDeclared,
  withOneTypeEach,
} from "./gather.js";
import { host } from "./host.js";
import { isReader, type TableReader, whole } from "./reader.js";

export type AnyRows = Table<unknown> | TableReader<unknown> | Iterable<unknown> | AsyncIterable<unknown>;

export function writerFor(settings: WriteSettings): Writer {
  checkWriteOptions(settings);
  const writer = writerNamed(settings.to);
  const misplaced = LAYOUT_OPTIONS.find((name) => settings[name] !== undefined && !writer.takes.includes(name));
  if (misplaced) throw new FortableError("BAD_OPTION", `${misplaced} is for fixed-width output, not ${writer.name}`);
  const forCsv = /^[ct]sv$/.test(writer.name) ? undefined : CSV_OPTIONS.find((name) => settings[name]);
  if (forCsv) throw new FortableError("BAD_OPTION", `${forCsv} is for CSV, not ${writer.name}`);
  return writer;
}

/** A table on its way to a writer, with what lets go of its source. */
export type TableOfRows = (TableToWrite | Gathered) & {
  source?: string;
  close?(): Promise<unknown>;
  warnings?(): Warning[];
};

export async function tableOfRows(rows: AnyRows, settings: GatherSettings): Promise<TableOfRows> {
  if (!isTable(rows) && !isReader(rows)) return gatherStream(rows, settings);
  const own: TableOfRows = isTable(rows)
    ? { ...schemaOf(rows), batches: () => streamed(rows.batches) }
    : {
        ...schemaOf(rows),
        batches: (options) => wholeBatches(rows, options),
        close: () => rows.close(),
        warnings: () => rows.warnings,
      };
  const declared = declaredColumns(settings);
  return { ...own, ...(declared && withDeclared(own, declared)), source: rows.source };
}

/** Threads may print the rows in place of giving batches. */
function wholeBatches(
  reader: TableReader<unknown>,
  options: BatchOptions | undefined,
): ReturnType<TableToWrite["batches"]> {
  const batches: ReturnType<TableToWrite["batches"]> = reader.batches(options);
  const { printed } = batches;
  return Object.assign(
    whole(batches, reader),
    printed && { printed: (printing: Parameters<typeof printed>[0]) => whole(printed(printing), reader) },
  );
}

/** The same as `encodeTable`, also for a program's rows whose types are still open. */
export async function* encodeRows(
  table: TableOfRows,
  settings: GatherSettings,
  destination?: unknown,
): AsyncGenerator<Uint8Array, void> {
  const needsTypes = "isTyped" in table && !table.isTyped && writerFor(settings).isBinary;
  if (!needsTypes) return yield* encodeTable(table, settings, destination);
  const spool = host.openSpool<Batch>(destination);
  try {
    yield* encodeTable(await withOneTypeEach(table, likeOf(settings)?.columns ?? [], spool), settings, destination);
  } finally {
    await spool.close();
    await table.close?.();
  }
}

export async function* encodeTable(
  table: TableToWrite & Pick<TableOfRows, "source" | "close" | "warnings">,
  settings: WriteSettings,
  destination?: unknown,
  writer?: Writer,
): AsyncGenerator<Uint8Array, void> {
  try {
    const log = logFor(table, settings);
    for await (const chunk of (writer ?? writerFor(settings)).write(table, settings, { log, destination })) {
      log.failIfStrict();
      yield chunk;
    }
    if (settings.strict) log.absorb(table.warnings?.() ?? []);
    log.failIfStrict();
    log.tell();
  } finally {
    await table.close?.();
  }
}

export function* encodeSync(
  rows: Table<unknown> | Iterable<unknown>,
  settings: GatherSettings,
  destination?: unknown,
): Generator<Uint8Array, void> {
  const { name, writeSync } = writerFor(settings);
  if (!writeSync) throw new FortableError("BAD_OPTION", `${name} is not text; writeTable writes it`);
  const log = logFor(isTable(rows) ? rows : { columns: [] }, settings);
  const table = isTable(rows) ? { ...schemaOf(rows), batches: rows.batches } : gatherAll(rows, settings);
  const names = settings.names ?? declaredColumns(settings)?.map((column) => column.name);
  yield* writeSync(table, isTable(rows) ? { ...settings, names } : settings, { log, destination });
  log.failIfStrict();
  log.tell();
}

async function* streamed(batches: readonly Batch[]): AsyncGenerator<Batch, void> {
  yield* batches;
}

/** It starts with any column that is to be written under a model in which it has another unit. */
function logFor(
  { columns, source = "the input" }: { columns: readonly Column[]; source?: string },
  settings: WriteSettings,
): Warnings {
  const { like, names } = settings;
  const log = new Warnings(undefined, settings);
  if (!like || !("columns" in like)) return log;
  const written = new Map(
    columns.filter(({ name }) => !names || names.includes(name)).map((column) => [column.name, column]),
  );
  for (const model of like.columns) {
    const own = written.get(model.name);
    if (own && unitsDiffer(own, model)) log.report([unitClash(own, source, model, like.source ?? "the model")]);
  }
  return log;
}

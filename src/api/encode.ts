/** Rows in any form → the bytes of any format. The chunks are borrowed. */

import type { Batch } from "../core/batch.js";
import type { Column } from "../core/column.js";
import { FortableError } from "../core/errors.js";
import { isTable, schemaOf, type Table } from "../core/table.js";
import { Warnings } from "../core/warnings.js";
import type { TableToWrite, Writer } from "../formats/file-format.js";
import { writerNamed } from "../formats/formats.js";
import { host } from "../formats/host.js";
import { checkWriteOptions, LAYOUT_OPTIONS, likeOf, type WriteSettings } from "../formats/write-options.js";
import { unitClash, unitsDiffer } from "../steps/units.js";
import { type GatherSettings, gatherAll, gatherStream, withOneTypeEach } from "./gather.js";
import { isReader, type TableReader } from "./reader.js";

export type AnyRows = Table<unknown> | TableReader<unknown> | Iterable<unknown> | AsyncIterable<unknown>;

export function writerFor(settings: WriteSettings): Writer {
  checkWriteOptions(settings);
  const writer = writerNamed(settings.to);
  const misplaced = LAYOUT_OPTIONS.find((name) => settings[name] !== undefined && !writer.takes.includes(name));
  if (misplaced) throw new FortableError("BAD_OPTION", `${misplaced} is for fixed-width output, not ${writer.name}`);
  return writer;
}

export async function* encodeRows(
  rows: AnyRows,
  settings: GatherSettings,
  destination?: unknown,
): AsyncGenerator<Uint8Array, void> {
  const { isBinary } = writerFor(settings);
  if (isTable(rows) && !isBinary) return yield* encodeSync(rows, settings, destination);
  if (isTable(rows))
    return yield* encodeTable(
      { ...schemaOf(rows), source: rows.source, batches: () => streamed(rows.batches) },
      settings,
      destination,
    );
  if (isReader(rows))
    return yield* encodeTable(
      {
        ...schemaOf(rows),
        source: rows.source,
        batches: (options) => rows.batches(options),
        close: () => rows.close(),
      },
      settings,
      destination,
    );
  const gathered = await gatherStream(rows, settings);
  const spool = isBinary ? host.openSpool<Batch>(destination) : undefined;
  try {
    yield* encodeTable(
      spool ? await withOneTypeEach(gathered, likeOf(settings)?.columns ?? [], spool) : gathered,
      settings,
      destination,
    );
  } finally {
    await spool?.close();
    await gathered.close();
  }
}

export async function* encodeTable(
  table: TableToWrite & { source?: string; close?(): Promise<unknown> },
  settings: WriteSettings,
  destination?: unknown,
): AsyncGenerator<Uint8Array, void> {
  try {
    const log = logFor(table, settings);
    yield* writerFor(settings).write(table, settings, { log, destination });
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
  yield* writeSync(isTable(rows) ? { ...schemaOf(rows), batches: rows.batches } : gatherAll(rows, settings), settings, {
    log,
    destination,
  });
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

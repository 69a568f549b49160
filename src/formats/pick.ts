/** Which columns a writer takes, where it does not match them to fields itself. */

import { type Batch, withVectors } from "../core/batch.js";
import { indexesOf, namesOf } from "../core/column.js";
import { isCsvHeader } from "../core/header.js";
import type { Schema } from "../core/schema.js";
import type { BatchOptions, BatchStream } from "../core/source.js";
import { abortable } from "./bytes.js";
import { likeOf, MARKER_COLUMN, type WriteSettings } from "./write-options.js";

/** The columns that `names` or `like` picks, with the header that is to be stored. A CSV's own is not worth that. */
export function pickColumns({ header, columns }: Schema, settings: WriteSettings): Schema & { indexes: number[] } {
  const [like, all] = [likeOf(settings), namesOf(columns)];
  // Without their markers, commented rows would pass for live ones.
  const marker = like && all.includes(MARKER_COLUMN) && !like.names.includes(MARKER_COLUMN) ? [MARKER_COLUMN] : [];
  const indexes = indexesOf(settings.names ?? (like ? [...like.names, ...marker] : all), all);
  // The lines above a CSV's names may state its time zone.
  const kept = like?.header ?? (header && (!isCsvHeader(header) || header.lines.length > 1) ? header : undefined);
  return { header: kept, columns: indexes.map((index) => columns[index]), indexes };
}

/** The table with only those columns. */
export function picked(table: BatchStream, settings: WriteSettings): BatchStream {
  const { indexes, ...schema } = pickColumns(table, settings);
  async function* batches(options?: BatchOptions): AsyncGenerator<Batch, void> {
    for await (const batch of abortable(table.batches(options), settings.signal)) yield withVectors(batch, indexes);
  }
  return { ...schema, batches };
}

/**
 * Reads a large text file in ranges, which any thread can take. The ranges are the same however many threads there are.
 * From a range that has a fault, and for the file's end, one decoder goes on alone, so errors have one source.
 */

import fs from "node:fs";
import type { Batch } from "../../../core/batch.js";
import type { Projection } from "../../../core/source.js";
import { reusingAllocator } from "../../../core/source.js";
import type { ByteSource } from "../../../formats/bytes.js";
import type { OpenedTable, Printing } from "../../../formats/file-format.js";
import type { ReadSettings } from "../../../formats/read-options.js";
import { plainSettings } from "../../../formats/read-options.js";
import type { Progress } from "../../../formats/text/decode/row-decoder.js";
import { RowDecoder } from "../../../formats/text/decode/row-decoder.js";
import { MOST_UNREAD } from "../../../formats/text/decode/unread.js";
import type { Layout } from "../../../formats/text/layout/layout.js";
import { randomOfFile } from "../file-source.js";
import type { RangeJob, RangeResult } from "./range.js";
import { printerFor, RangeReader } from "./range.js";
import { mostThreads, WorkerPool } from "./worker-pool.js";

const RANGE_BYTES = 2 ** 20;
/** Below this, the main thread is done before a worker has started. */
const LEAST_BYTES = 2 ** 24;
/** How many ranges each thread may have done ahead. */
const LEAD = 6;
/** Starting a worker, and compiling its code, costs as much as decoding this many bytes. */
const WORKER_COST = 100 * 2 ** 20;

export async function shareText(
  bytes: ByteSource,
  settings: ReadSettings,
  open: () => Promise<OpenedTable>,
): Promise<OpenedTable> {
  const { leastBytes = LEAST_BYTES, rangeBytes = Math.max(settings.minBlockBytes ?? 0, RANGE_BYTES) } =
    settings.sharing ?? {};
  const { name, size = 0 } = bytes;
  if (name === undefined || size < leastBytes || settings.skipFooter || settings.outline || settings.onBadRow)
    return open();
  // Each thread would have a moment of its own.
  if (/\bnow\s*\(/i.test(JSON.stringify([settings.set, settings.where]))) return open();
  const descriptor = fs.openSync(name, "r");
  const file = randomOfFile(descriptor, name);
  const pool = new WorkerPool();
  const release = (): Promise<void> => {
    pool.terminate();
    return file.close();
  };
  const opened = await open().catch((error) => release().then(() => Promise.reject(error)));
  const { layout, saved, log } = opened;
  if (!layout || !saved || saved.unitBytes > 1 || saved.endsAtCr || !hasOneRowALine(layout))
    return release().then(() => opened);
  await opened.close();
  const common = {
    descriptor,
    source: name,
    rowsStart: saved.rowsStart,
    rangeBytes,
    layout,
    settings: { ...plainSettings(settings), minBlockBytes: 0, keepText: settings.keepText === true },
  };

  async function* ranges(job: RangeJob): AsyncGenerator<Pick<RangeResult, "batches" | "printed">, void> {
    const progress: Progress = { line: job.layout.linesBefore, liveRows: 0, commentedRows: 0 };
    let position = job.rowsStart;
    const count = Math.floor((size - position - 1) / rangeBytes);
    pool.grow(Math.min(settings.threads ?? threadsWorthStarting(size, job, settings), count) - 1);
    const reader = new RangeReader(job);
    for await (const result of pool.results(job, count, LEAD, (index, arena) => reader.read(index, arena))) {
      if (!result) break;
      log.absorb(result.warnings, progress.line);
      for (const batch of result.batches) shiftLines(batch, progress.line);
      for (const key of ["line", "liveRows", "commentedRows"] as const) progress[key] += result.progress[key];
      settings.onProgress?.(result.end - position);
      position = result.end;
      yield result;
    }
    pool.terminate();
    const print = job.printing && printerFor(job, job.printing, log);
    const decoder = new RowDecoder(
      job.layout,
      job.settings,
      { indexes: job.indexes, allocate: job.isBorrowed ? reusingAllocator() : undefined },
      log,
    );
    decoder.resume(progress);
    for (let isLast = false; !isLast; position += rangeBytes) {
      const chunk = await file.read(position, Math.min(rangeBytes, Math.max(size - position, 0)));
      isLast = chunk.length < rangeBytes;
      settings.onProgress?.(chunk.length);
      try {
        for (const batch of decoder.push(chunk, isLast)) {
          if (!print) yield { batches: [batch], printed: [] };
          for (const printed of print?.(batch) ?? []) yield { batches: [], printed: [printed] };
        }
      } catch (error) {
        const [{ unread }, left] = [decoder, Math.max(size - position - chunk.length, 0)];
        if (!unread) throw error;
        const chunks = [...unread.chunks, await file.read(position + chunk.length, Math.min(left, MOST_UNREAD))];
        throw opened.explained?.(error, { ...unread, chunks, isWhole: left <= MOST_UNREAD }) ?? error;
      }
    }
  }

  // A reader that is opened and not yet read has nothing else that an abort would close.
  const close = (): Promise<void> => {
    settings.signal?.removeEventListener("abort", close);
    return release();
  };
  settings.signal?.addEventListener("abort", close);
  return {
    ...opened,
    close,
    async *batches({ indexes, allocate }: Projection): AsyncGenerator<Batch, void> {
      for await (const { batches } of ranges({ ...common, indexes, isBorrowed: !!allocate })) yield* batches;
    },
    async *printed(indexes: readonly number[], printing: Printing): AsyncGenerator<Uint8Array, void> {
      for await (const { printed } of ranges({ ...common, indexes, printing, isBorrowed: true })) yield* printed;
    },
  };
}

/** With two cores, the second is half taken by V8's own compiler and collector. */
function threadsWorthStarting(
  size: number,
  { printing, isBorrowed, layout }: RangeJob,
  { minBlockBytes }: ReadSettings,
): number {
  const cores = mostThreads();
  const isKept = !isBorrowed && minBlockBytes;
  // Separated rows have more values for each byte, and must be split first.
  const work = size * ((printing || isKept ? 3 : 1) + (layout.rows.kind === "separated" ? 2.5 : 0));
  return Math.min(cores, Math.ceil(work / WORKER_COST / (cores > 2 ? 1 : 3)));
}

/** Apart, since V8 would compile all of a function that held this loop. */
function shiftLines({ lines }: Batch, linesBefore: number): void {
  for (let row = 0; lines && row < lines.length; row++) lines[row] += linesBefore;
}

function hasOneRowALine({ rows, header }: Layout): boolean {
  return header.layout !== "blocks" && rows.kind !== "listed" && (rows.kind !== "fixed" || rows.linesPerRow === 1);
}

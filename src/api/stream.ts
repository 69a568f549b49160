/** An opened table with its query: what every reader, writer and report gets. */

import type { Batch } from "../core/batch.js";
import { namesOf } from "../core/column.js";
import { FortableError, placed } from "../core/errors.js";
import { pacer } from "../core/pause.js";
import { type BatchOptions, reusingAllocator, type TableSource } from "../core/source.js";
import type { Warnings } from "../core/warnings.js";
import type { OpenedTable, Printing, SourceInfo, TableToWrite } from "../formats/file-format.js";
import type { ReadSettings } from "../formats/read-options.js";
import { asRead } from "../formats/text/decode/as-read.js";
import { Query } from "../steps/query.js";
import type { StepMaker } from "../steps/steps.js";

export interface TableStream extends TableToWrite, SourceInfo {
  log: Warnings;
  /** May be called once. */
  batches(options?: BatchOptions): AsyncGenerator<Batch, void> & ReturnType<TableToWrite["batches"]>;
  /** Lets go of the source and ends the batches. Reading to the end, or leaving the loop, does the same. */
  close(): Promise<void>;
  readonly isClosed: boolean;
  /** Whether it was closed before its last row. */
  readonly isCutShort: boolean;
}

/** Puts the options' query on an opened table, which is closed if that fails. */
export function queried(
  opened: OpenedTable,
  settings: ReadSettings,
  steps?: readonly StepMaker[],
): Promise<TableStream> {
  return orClosed(opened, () => {
    const query = new Query(opened, settings, steps);
    opened.log.failIfStrict();
    return streamOf(opened, query, settings.signal);
  });
}

export async function orClosed<Result>(
  opened: Pick<TableSource, "log" | "close">,
  work: () => Result,
): Promise<Result> {
  try {
    return work();
  } catch (error) {
    await opened.close();
    throw placed(error, { source: opened.log.source });
  }
}

function streamOf(opened: OpenedTable, query: Query, signal: AbortSignal | undefined): TableStream {
  const { kind, log, layout, contents, printed } = opened;
  let isTaken = false;
  let isClosed = false;
  let isWhole = false;
  const close = async (): Promise<void> => {
    [isTaken, isClosed] = [true, true];
    await opened.close();
    log.tell();
  };
  async function* once<Item>(items: AsyncIterable<Item>): AsyncGenerator<Item, void> {
    if (isTaken)
      throw new FortableError("BAD_OPTION", "a reader's rows can be gone through once; open the table again");
    isTaken = true;
    try {
      const pace = pacer();
      for await (const item of items) {
        signal?.throwIfAborted();
        if (isClosed) return;
        log.failIfStrict();
        yield item;
        await pace();
        if (isClosed) return;
      }
      signal?.throwIfAborted();
      log.failIfStrict();
      isWhole = !isClosed;
    } catch (error) {
      // A source that was closed under a read may fail in any way.
      if (!isClosed) throw signal?.aborted ? signal.reason : placed(error, { source: log.source });
    } finally {
      await close();
    }
  }
  async function* batches(borrow: boolean): AsyncGenerator<Batch, void> {
    // If rows are copied out of borrowed memory, only those that are kept ever touch fresh memory.
    const copies = !borrow && query.dropsRows;
    const allocate = borrow || copies ? reusingAllocator() : undefined;
    for await (const read of opened.batches({ indexes: query.indexes, allocate })) {
      const batch = query.apply(read, copies ? "borrowed" : undefined);
      // A batch that is the caller's own may be changed, or outlive the vectors that it was read into.
      if (read.text && !borrow) asRead.delete(read.text);
      if (batch.numRows > 0 || batch.comments) yield batch;
      if (read.text) asRead.delete(read.text);
    }
  }
  const read = namesOf(query.schema.columns);
  const print = printed && {
    printed: (printing: Omit<Printing, "read" | "sample">) =>
      once(printed(query.indexes, { ...printing, read, sample: opened.sample })),
  };
  return {
    ...query.schema,
    kind,
    log,
    layout,
    contents,
    batches: (options) => Object.assign(once(batches(options?.borrow === true)), print),
    close,
    get isClosed() {
      return isClosed;
    },
    get isCutShort() {
      return isClosed && !isWhole;
    },
  };
}

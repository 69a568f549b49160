/** An opened input with its query: what every reader, writer and step gets. */

import type { Batch, Heading } from "../core/batch.js";
import { withVectors } from "../core/batch.js";
import { namesOf } from "../core/column.js";
import { FortableError, placed } from "../core/errors.js";
import { Warnings } from "../core/warnings.js";
import type { Contents, KindName, Opened, Printing } from "../formats/file-format.js";
import type { Picking } from "../formats/text/decode/options.js";
import { reusingAllocator } from "../formats/text/decode/options.js";
import type { Layout } from "../formats/text/layout/layout.js";
import type { Query } from "./query.js";

/** `fleeting` batches are valid only until the next is asked for, which spares fresh memory. `gathered` ones are all kept. */
export type BatchUse = "fleeting" | "lasting" | "gathered";

export interface TableStream extends Heading {
  kind: KindName;
  log: Warnings;
  layout?: Layout;
  contents?: Contents;
  /** May be called once. */
  batches(use?: BatchUse): AsyncGenerator<Batch, void>;
  /** In place of `batches`, where several threads can print the rows. */
  printed?(printing: Omit<Printing, "names">): AsyncGenerator<Uint8Array, void>;
  /** Lets go of the source and ends the batches. Reading to the end, or leaving the loop, does the same. */
  close(): Promise<void>;
  readonly isClosed: boolean;
}

export function streamOf(opened: Opened, query: Query, signal?: AbortSignal): TableStream {
  const { kind, header, log, layout, contents } = opened;
  let [isTaken, isClosed] = [false, false];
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
      for await (const item of items) {
        signal?.throwIfAborted();
        if (isClosed) return;
        yield item;
        if (isClosed) return;
      }
      signal?.throwIfAborted();
    } catch (error) {
      // A source that was closed under a read may fail in any way.
      if (!isClosed) throw signal?.aborted ? signal.reason : placed(error, { source: log.source });
    } finally {
      await close();
    }
  }

  async function* batches(use: BatchUse): AsyncGenerator<Batch, void> {
    // Then only the rows that are kept ever touch fresh memory.
    const isLent = use === "gathered" && query.filters;
    for await (const read of opened.batches({
      indexes: query.indexes,
      allocate: use === "fleeting" || isLent ? reusingAllocator() : undefined,
    })) {
      const batch = query.apply(read, isLent);
      if (batch.numRows > 0 || batch.comments) yield batch;
    }
  }

  const { printed } = opened;
  return {
    kind,
    header,
    columns: query.columns,
    log,
    layout,
    contents,
    batches: (use = "lasting") => once(batches(use)),
    printed: printed && ((printing) => once(printed(query.indexes, { ...printing, names: namesOf(query.columns) }))),
    close,
    get isClosed() {
      return isClosed;
    },
  };
}

/** A table in memory, or a reader's batches, as an input. */
export function openedOf(
  heading: Heading,
  batches: () => AsyncIterable<Batch> | Iterable<Batch>,
  close = async (): Promise<void> => {},
): Opened {
  return {
    kind: "text",
    header: heading.header,
    columns: heading.columns,
    log: new Warnings(undefined),
    close,
    async *batches({ indexes }: Picking): AsyncGenerator<Batch, void> {
      for await (const batch of batches()) yield withVectors(batch, indexes);
    },
  };
}

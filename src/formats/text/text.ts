/** Text tables, CSV among them. `decode/` and `encode/` do the work. */

import type { Batch } from "../../core/batch.js";
import type { Projection } from "../../core/source.js";
import type { ByteSource } from "../bytes.js";
import { LULL, raced } from "../bytes.js";
import type { FileFormat, Input, OpenedTable, OpenedTableSync } from "../file-format.js";
import { host } from "../host.js";
import type { ReadSettings } from "../read-options.js";
import { TEXT_KEPT_BY_DEFAULT } from "../read-options.js";
import { schemaOfLayout, TableDecoder } from "./decode/table-decoder.js";
import type { Unread } from "./decode/unread.js";
import { MOST_UNREAD } from "./decode/unread.js";
import type { Layout } from "./layout/layout.js";
import { mayHaveRemedy } from "./readings/hints.js";

export const text: FileFormat = {
  title: "text",
  detect: () => true,

  read({ bytes }: Input, settings: ReadSettings): Promise<OpenedTable> {
    const open = (): Promise<OpenedTable> => openText(bytes, settings);
    return host.shareText?.(bytes, settings, open) ?? open();
  },

  readSync(bytes: Uint8Array, settings: ReadSettings): OpenedTableSync {
    const decoder = new TableDecoder(undefined, forSize(settings, bytes.length));
    const layout = decoder.find(bytes, true) as Layout;
    return {
      ...schemaOfLayout(layout, decoder.warnings, settings),
      peek: (indexes) => decoder.peek(layout, indexes),
      *batches(projection: Projection): Generator<Batch, void> {
        try {
          yield* decoder.start(layout, projection);
        } catch (error) {
          throw decoder.explained(error, decoder.unread);
        }
      },
    };
  },
};

/** A table keeps all its text or none, so that what is written has one style. A stream's size is known only at its end. */
function forSize(settings: ReadSettings, size = 0): ReadSettings {
  return { ...settings, keepText: settings.keepText ?? size <= TEXT_KEPT_BY_DEFAULT };
}

async function openText(bytes: ByteSource, settings: ReadSettings): Promise<OpenedTable> {
  const decoder = new TableDecoder(bytes.name, forSize(settings, bytes.size));
  let chunk: Uint8Array | undefined;
  let found: Layout | undefined;
  while (!found) {
    chunk = await bytes.next(chunk !== LULL);
    found = decoder.find(chunk);
  }
  const layout = found;

  async function* batches(projection: Projection): AsyncGenerator<Batch, void> {
    try {
      yield* decoder.start(layout, projection);
      while (chunk) {
        chunk = await bytes.next();
        yield* decoder.push(chunk);
      }
    } catch (error) {
      const { unread } = decoder;
      if (unread && mayHaveRemedy(error)) await readToEnd(decoder, unread, bytes).catch(() => {});
      throw decoder.explained(error, unread);
    }
  }
  return {
    ...schemaOfLayout(layout, decoder.warnings, settings),

    saved: { ...decoder.text.saved, rowsStart: decoder.rowsStart(layout) },
    peek: (indexes) => decoder.peek(layout, indexes),
    batches,
    explained: (error, unread) => decoder.explained(error, unread),
    close: bytes.close,
  };
}

/** A stream that is silent for this long, in milliseconds, is not waited for. */
const PATIENCE = 250;

/** A footer is counted from the end of the file, so an error looks for that, if it is near. */
async function readToEnd(decoder: TableDecoder, unread: Unread, bytes: ByteSource): Promise<void> {
  const waiting = new AbortController();
  const timer = setTimeout(() => waiting.abort(), bytes.size === undefined ? PATIENCE : 20 * PATIENCE);
  let size = unread.chunks.reduce((sum, { length }) => sum + length, 0);
  try {
    while (!unread.isWhole && size < MOST_UNREAD) {
      const chunk = await raced(bytes.next(), waiting.signal);
      decoder.readPast(chunk, unread);
      size += (chunk?.length ?? 0) + 1;
    }
  } finally {
    clearTimeout(timer);
  }
}

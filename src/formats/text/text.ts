/** Text tables, CSV among them. `decode/` and `encode/` do the work. */

import type { Batch } from "../../core/batch.js";
import type { Projection } from "../../core/source.js";
import type { ByteSource } from "../bytes.js";
import type { FileFormat, Input, OpenedTable, OpenedTableSync } from "../file-format.js";
import { host } from "../host.js";
import type { ReadSettings } from "../read-options.js";
import { schemaOfLayout, TableDecoder } from "./decode/table-decoder.js";
import { DIALECTS } from "./dialects/dialects.js";
import { textWriter } from "./encode/table-encoder.js";
import type { Layout } from "./layout/layout.js";

export const text: FileFormat = {
  title: "text",
  detect: () => true,
  writers: DIALECTS.flatMap(({ writers = [] }) => writers.map(textWriter)),

  read({ bytes }: Input, settings: ReadSettings): Promise<OpenedTable> {
    const open = (): Promise<OpenedTable> => openText(bytes, settings);
    return host.shareText?.(bytes, settings, open) ?? open();
  },

  readSync(bytes: Uint8Array, settings: ReadSettings): OpenedTableSync {
    const decoder = new TableDecoder(undefined, settings);
    const layout = decoder.find(bytes, true) as Layout;
    return {
      ...schemaOfLayout(layout, decoder.warnings, settings),
      peek: (indexes) => decoder.peek(layout, indexes),
      batches: (projection) => decoder.start(layout, projection),
    };
  },
};

async function openText(bytes: ByteSource, settings: ReadSettings): Promise<OpenedTable> {
  const decoder = new TableDecoder(bytes.name, settings);
  let chunk: Uint8Array | undefined;
  let found: Layout | undefined;
  while (!found) {
    chunk = await bytes.next();
    found = decoder.find(chunk);
  }
  const layout = found;
  async function* batches(projection: Projection): AsyncGenerator<Batch, void> {
    yield* decoder.start(layout, projection);
    while (chunk) {
      chunk = await bytes.next();
      yield* decoder.push(chunk);
    }
  }
  return {
    ...schemaOfLayout(layout, decoder.warnings, settings),
    saved: { ...decoder.text.saved, rowsStart: decoder.rowsStart(layout) },
    peek: (indexes) => decoder.peek(layout, indexes),
    batches,
    close: bytes.close,
  };
}

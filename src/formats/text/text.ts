/** Text tables, CSV among them. `read/` and `write/` do the work. */

import type { Batch } from "../../core/batch.js";
import { isCsvHeader } from "../../core/header.js";
import type { Warnings } from "../../core/warnings.js";
import type { Input, Kind, Known, Opened, OpenedNow, OpenSettings } from "../file-format.js";
import { columnsOffered } from "./decode/decode-block.js";
import type { DecodeOptions, Picking } from "./decode/options.js";
import { TableDecoder } from "./decode/table-decoder.js";
import type { Layout } from "./layout/layout.js";

export const text: Kind = {
  title: "text",
  knows: () => true,
  outputs: [{ name: "fixed", extensions: [], isFixed: true }],

  async open({ bytes }: Input, settings: OpenSettings): Promise<Opened> {
    const decoder = new TableDecoder(bytes.name, settings);
    let chunk: Uint8Array | undefined;
    let found: Layout | undefined;
    while (!found) {
      chunk = await bytes.next();
      found = decoder.find(chunk);
    }
    const layout = found;
    async function* batches(picking: Picking): AsyncGenerator<Batch, void> {
      yield* decoder.start(layout, picking);
      while (chunk) {
        chunk = await bytes.next();
        yield* decoder.push(chunk);
      }
    }
    return {
      ...knownOf(layout, decoder.warnings, settings),
      saved: { ...decoder.text.saved, rowsStart: decoder.rowsStart(layout) },
      batches,
      close: bytes.close,
    };
  },

  openNow(bytes: Uint8Array, settings: OpenSettings): OpenedNow {
    const decoder = new TableDecoder(undefined, settings);
    const layout = decoder.find(bytes, true) as Layout;
    return { ...knownOf(layout, decoder.warnings, settings), batches: (picking) => decoder.start(layout, picking) };
  },
};

export function knownOf(layout: Layout, log: Warnings, settings: DecodeOptions): Known {
  const { header } = layout;
  const columns = columnsOffered(layout, settings);
  return {
    kind: isCsvHeader(header) ? "csv" : "text",
    header,
    columns,
    log,
    layout,
    marker: settings.markers ? columns[0].name : undefined,
  };
}

/** Reads each of many small text files in one step, into plain data, so that any thread can do it. */

import type { Batch } from "../../../core/batch.js";
import { sizeOfBatch, withVectors } from "../../../core/batch.js";
import type { Warning } from "../../../core/errors.js";
import type { Allocator, Projection } from "../../../core/source.js";
import { Warnings } from "../../../core/warnings.js";
import type { OpenedTable } from "../../file-format.js";
import { looksLikeJson } from "../../json/items.js";
import type { ReadSettings } from "../../read-options.js";
import { schemaOfLayout, TableDecoder } from "../decode/table-decoder.js";
import type { FileSchema } from "./recent-layout.js";
import { RecentLayouts } from "./recent-layout.js";

export interface SmallFile {
  file: {
    schema: FileSchema;
    warnings: Warning[];
    /** Set where rows gave warnings, of which a choice of columns might give fewer. */
    rowsWarn: boolean;
    /** Undefined where only the file's start was read. */
    size: number | undefined;
  };
  /** With all the columns. */
  batches: Batch[];
}

export class SmallFileReader {
  private readonly settings: ReadSettings;
  private readonly recent: RecentLayouts;

  constructor(
    settings: ReadSettings,
    private readonly allocate?: Allocator,
  ) {
    this.settings = { ...settings, minBlockBytes: 0, onWarning: undefined };
    this.recent = new RecentLayouts(this.settings, allocate);
  }

  /** Undefined for a file that is to be opened in the usual way. So is one for which this throws, to have its hint. */
  read(name: string, bytes: Uint8Array, isWhole: boolean): SmallFile | undefined {
    if (this.settings.layout !== undefined || this.settings.outline) return undefined;
    const size = isWhole ? bytes.length : undefined;
    const reused = this.recent.read(bytes, isWhole);
    if (reused)
      return { file: { schema: reused.schema, warnings: [], rowsWarn: false, size }, batches: reused.batches };
    return this.readAlone(name, bytes, size);
  }

  private readAlone(name: string, bytes: Uint8Array, size: number | undefined): SmallFile | undefined {
    const { settings, allocate } = this;
    if (looksLikeJson(bytes, settings.encoding)) return undefined;
    const decoder = new TableDecoder(name, settings);
    const layout = decoder.find(bytes, size !== undefined);
    if (!layout) return undefined;
    const { kind, header, columns, leading, log } = schemaOfLayout(layout, decoder.warnings, settings);
    const batches = [...decoder.start(layout, { indexes: [...columns.keys()], allocate })];
    const warnings = log.list;
    const rowsWarn = warnings.reduce((sum, { count }) => sum + count, 0) > layout.diagnostics.length;
    if (!rowsWarn) this.recent.offer(layout, batches);
    return { file: { schema: { kind, header, columns, leading }, warnings, rowsWarn, size }, batches };
  }
}

/** What an opened table keeps beside its rows. */
const HEADER_BYTES = 2 ** 12;

/** `reopen` opens the file in the usual way, for the rows that were not read as they are asked for. */
export function tableOfSmallFile(
  name: string,
  { file: { schema, warnings, rowsWarn, size }, batches }: SmallFile,
  settings: ReadSettings,
  reopen: () => Promise<OpenedTable>,
): OpenedTable {
  const log = new Warnings(name, settings);
  return {
    kind: schema.kind,
    header: schema.header,
    columns: schema.columns,
    leading: schema.leading,
    log,
    ownership: "shared",
    appliesMissing: true,
    heldBytes: size === undefined ? Infinity : batches.reduce((sum, batch) => sum + sizeOfBatch(batch), HEADER_BYTES),
    peek: (indexes) => batches[0] && withVectors(batches[0], indexes),
    batches(projection: Projection): AsyncIterable<Batch> {
      if (size === undefined || (rowsWarn && projection.indexes.length < schema.columns.length))
        return readAgain(reopen, projection, log);
      log.absorb(warnings);
      settings.onProgress?.(size);
      return picked(batches, projection);
    },
    close: async () => {},
  };
}

/** Apart, since V8 is slow to run a generator function that is made anew for each file. */
async function* picked(batches: readonly Batch[], { indexes }: Projection): AsyncGenerator<Batch, void> {
  for (const batch of batches) yield withVectors(batch, indexes);
}

async function* readAgain(
  reopen: () => Promise<OpenedTable>,
  projection: Projection,
  log: Warnings,
): AsyncGenerator<Batch, void> {
  const opened = await reopen();
  try {
    yield* opened.batches(projection);
  } finally {
    log.absorb(opened.log.list);
    await opened.close();
  }
}

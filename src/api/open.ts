/** Any source → an opened table. */

import { ByteBuffer } from "../core/bytes/byte-buffer.js";
import { decodeText } from "../core/bytes/text.js";
import { FortableError, placed } from "../core/errors.js";
import { enforce } from "../core/limits.js";
import { sourceOfBatches } from "../core/source.js";
import { isTable, schemaOf, type Table } from "../core/table.js";
import { Warnings } from "../core/warnings.js";
import type { Source } from "../formats/bytes.js";
import { bytesOf, chunksOf, isPath, peek } from "../formats/bytes.js";
import type { OpenedTable, OpenedTableSync } from "../formats/file-format.js";
import { detectFormat, headLengthFor } from "../formats/formats.js";
import { checkOptions, type ReadSettings } from "../formats/read-options.js";
import { SIGNATURE_LENGTH, signatureOf } from "../formats/signature.js";
import { PlainText } from "../formats/text/decode/plain-text.js";
import type { SmallFile } from "../formats/text/reuse/small-files.js";
import { tableOfSmallFile } from "../formats/text/reuse/small-files.js";
import { undecidedTexts, withSampledRoles, withTimeRoles } from "../steps/roles.js";
import { columnsToSample, sampled, sampleOf } from "../steps/time/sample.js";
import { host } from "./host.js";
import { isReader, type TableReader, whole } from "./reader.js";
import { canReopenSource, discard, openBytes } from "./source.js";

/** Opens one source. The command has its own, which can ask for a format. */
export type Opener = (source: Source, settings: ReadSettings) => Promise<OpenedTable>;

const GLUED = {
  reason: "none of the source's strings has a line end, so they are read as one line",
  hint: 'if each is a line, add "\\n" to it, or pass the readline interface itself',
};

/** Reads as far as the columns: for text, the first rows, which decide the layout. */
export async function openInput(source: Source, asked: ReadSettings): Promise<OpenedTable> {
  try {
    checkOptions(asked);
  } catch (error) {
    await discard(source);
    throw error;
  }
  const opened = await openBytes(source, asked);
  try {
    const text = await descriptionOf(asked.layout);
    const settings = { ...asked, description: text === undefined ? undefined : { text, fileName: opened.name } };
    const start = await peek(opened, SIGNATURE_LENGTH);
    const { head, source: bytes } = await peek(start.source, headLengthFor(start.head));
    const table = await detectFormat(head, settings).read({ head, bytes }, settings);
    if (table.layout && opened.lacksLineEnds?.()) table.log.add("NO_LINE_ENDS", [GLUED]);
    return await withSample(await withSampledRoles(table), settings);
  } catch (error) {
    await opened.close();
    throw asked.signal?.aborted ? asked.signal.reason : placed(error, { source: opened.name });
  }
}

/** A small file that has been read already. `open` opens it again if its rows are not those that are asked for. */
export async function openSmallFile(
  path: string,
  file: SmallFile,
  settings: ReadSettings,
  open: Opener = openInput,
): Promise<OpenedTable> {
  const table = tableOfSmallFile(path, file, settings, () => open(path, settings));
  return withSample(await withSampledRoles(table), settings);
}

export function openInputSync(packed: Uint8Array, asked: ReadSettings): OpenedTableSync {
  asked.signal?.throwIfAborted();
  checkOptions(asked);
  const bytes = signatureOf(packed) === "gzip" ? host.gunzipSync(packed) : packed;
  const { layout } = asked;
  const text =
    layout === undefined || isOwnText(layout)
      ? layout
      : decodeText(isPath(layout) ? host.readSync(layout) : bytesOf(layout));
  const settings = { ...asked, description: text === undefined ? undefined : { text, fileName: undefined } };
  const format = detectFormat(bytes, settings);
  if (format.readSync) {
    const table = format.readSync(bytes, settings);
    const texts = undecidedTexts(table);
    const columns = texts.length > 0 ? withTimeRoles(table.columns, texts, table.peek?.(texts)) : table.columns;
    const opened = { ...table, columns };
    const indexes = columnsToSample(opened, settings);
    return indexes.length > 0 ? { ...opened, sample: sampleOf(opened, indexes, opened.peek?.(indexes)) } : opened;
  }
  throw new FortableError("BINARY", `this is ${format.title}, which parseTable cannot read at once`, {
    hint: "readTable, readRecords and openTable read it",
  });
}

/** A path has no line break. */
function isOwnText(layout: Source): layout is `${string}\n${string}` {
  return typeof layout === "string" && layout.includes("\n");
}

export async function descriptionOf(layout: Source | undefined): Promise<string | undefined> {
  if (layout === undefined || isOwnText(layout)) return layout;
  const source = await openBytes(layout, {});
  const bytes = new ByteBuffer();
  try {
    for await (const chunk of chunksOf(source)) {
      bytes.append(chunk);
      enforce("headerBytes", bytes.length, { source: source.name });
    }
  } finally {
    await source.close();
  }
  return decodeText(new PlainText(undefined).push(bytes.view(), true));
}

/** A table in any form: where it is stored, in memory, or being read. */
export type AnyTable = Source | Table<unknown> | TableReader<unknown>;

export async function openAny(table: AnyTable, settings: ReadSettings, open: Opener = openInput): Promise<OpenedTable> {
  if (!isTable(table) && !isReader(table)) return open(table, settings);
  const source = isTable(table)
    ? sourceOfBatches(schemaOf(table), () => table.batches)
    : sourceOfBatches(
        schemaOf(table),
        (options) => whole(table.batches(options), table),
        () => table.close(),
      );
  return withSample({ ...source, log: new Warnings(table.source, settings) }, settings);
}

/** The table is closed if its first rows cannot be read. */
async function withSample(opened: OpenedTable, settings: ReadSettings): Promise<OpenedTable> {
  try {
    return await sampled(opened, settings.describesTime ? { ...settings, timeIfAny: true } : settings);
  } catch (error) {
    await opened.close();
    throw error;
  }
}

export function canReopenTable(table: AnyTable): boolean {
  return isTable(table) || (!isReader(table) && canReopenSource(table));
}

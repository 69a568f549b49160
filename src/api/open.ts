/** Any source → a stream of Batches. */

import { describe, FortableError } from "../errors.js";
import { ByteBuffer } from "../field/byte-buffer.js";
import { decodeText } from "../field/text.js";
import type { Layout } from "../layout/layout.js";
import type { LayoutHints } from "../layout/options.js";
import { enforce } from "../limits.js";
import { type DecodeSettings, reusingAllocator } from "../read/options.js";
import { PlainText } from "../read/plain-text.js";
import { binaryKindOf, SIGNATURE_LENGTH } from "../read/signature.js";
import { TableDecoder } from "../read/table-decoder.js";
import type { Batch, BatchStream } from "../table/batch.js";
import type { Header } from "../table/header.js";
import type { Warnings } from "../warnings.js";
import {
  type ByteSource,
  type Bytes,
  type Chunks,
  chunksOf,
  isBytes,
  peek,
  sourceOfChunks,
  sourceOfStream,
  withSignal,
} from "../kinds/bytes.js";
import { host } from "../kinds/host.js";

/** A path, a file URL, bytes, a Blob, a web stream, a fetch response, or any iterable of chunks. */
export type Source = string | URL | Bytes | Blob | ReadableStream<Bytes | string> | Response | Chunks;

export interface OpenSettings extends DecodeSettings {
  signal?: AbortSignal;
  layout?: Source;
}

export interface TextStream extends BatchStream {
  header: Header;
  layout: Layout;
  log: Warnings;
  /** The same batches, each valid only until the next is asked for, which spares touching fresh memory. */
  fleetingBatches(): AsyncGenerator<Batch, void>;
}

/** Twice the least block, so that a chunk is decoded where it lies even after the header has been taken from it. */
export function fileChunkFor({ leastBlock = 0 }: DecodeSettings): number {
  return Math.max(2 * leastBlock, 2 ** 20);
}

async function openBytes(source: Source, chunkSize: number): Promise<ByteSource> {
  if (typeof source === "string" && source.includes("\n")) {
    throw new FortableError("BAD_OPTION", "a string source is a path; for a table's own text, use parseTable");
  }
  if (typeof source === "string" || source instanceof URL) return host.openFile(source, chunkSize);
  if (isBytes(source)) return sourceOfChunks([source]);
  if (typeof source === "object" && source !== null) {
    if ("getReader" in source) return sourceOfStream(source);
    if (source instanceof Blob) return sourceOfStream(source.stream(), (source as File).name);
    if ("ok" in source && !source.ok)
      throw new FortableError("IO", `the server answered ${source.status}`, { source: source.url });
    if ("ok" in source) return source.body ? sourceOfStream(source.body, source.url || undefined) : sourceOfChunks([]);
    if (Symbol.asyncIterator in source || Symbol.iterator in source) return sourceOfChunks(source);
  }
  throw new FortableError(
    "BAD_OPTION",
    `a source is a path, a file URL, bytes, a Blob or a stream, not ${describe(source)}`,
  );
}

/** Unpacks gzip, which is known by its content. */
export async function unpacked(packed: ByteSource): Promise<ByteSource> {
  const { head, source } = await peek(packed, SIGNATURE_LENGTH);
  return binaryKindOf(head) === "gzip" ? host.gunzip(source) : source;
}

export async function openSource(source: Source, settings: OpenSettings): Promise<TextStream> {
  const { signal } = settings;
  signal?.throwIfAborted();
  const opened = await openBytes(source, fileChunkFor(settings));
  const bytes = signal ? withSignal(opened, signal) : opened;
  try {
    return await openText(await unpacked(bytes), settings);
  } catch (error) {
    await bytes.close();
    throw error;
  }
}

/** The `layout` option is a description's own text if it has a line break, and otherwise a source. */
async function descriptionOf(
  layout: Source | undefined,
  fileName: string | undefined,
): Promise<LayoutHints["description"]> {
  if (layout === undefined) return undefined;
  if (typeof layout === "string" && layout.includes("\n")) return { text: layout, fileName };
  const source = await unpacked(await openBytes(layout, 2 ** 16));
  const bytes = new ByteBuffer();
  try {
    for await (const chunk of chunksOf(source)) {
      bytes.append(chunk);
      enforce("headerBytes", bytes.length, { source: source.name });
    }
  } finally {
    await source.close();
  }
  return { text: decodeText(new PlainText(undefined).push(bytes.view(), true)), fileName };
}

/** Reads as far as the first rows, which decide the layout. */
export async function openText(source: ByteSource, settings: OpenSettings): Promise<TextStream> {
  const decoding = { ...settings, description: await descriptionOf(settings.layout, source.name) };
  const decoder = new TableDecoder(source.name, decoding);
  let isEnded = false;
  let isTaken = false;
  const pull = async (): Promise<Iterable<Batch>> => {
    const chunk = await source.next();
    isEnded = chunk === undefined;
    return chunk ? decoder.push(chunk) : decoder.end();
  };
  const close = async (): Promise<void> => {
    isTaken = true;
    await source.close();
    decoder.warnings.tell();
  };

  let first: Iterable<Batch> = [];
  try {
    while (!decoder.heading) first = await pull();
  } catch (error) {
    await source.close();
    throw error;
  }

  async function* batches(): AsyncGenerator<Batch, void> {
    if (isTaken)
      throw new FortableError("BAD_OPTION", "a reader's rows can be gone through once; open the table again");
    isTaken = true;
    try {
      for (let ready = first; ; ready = await pull()) {
        for (const batch of ready) {
          settings.signal?.throwIfAborted();
          yield batch;
        }
        if (isEnded) return;
      }
    } finally {
      await close();
    }
  }

  return {
    ...decoder.heading,
    log: decoder.warnings,
    get warnings() {
      return decoder.warnings.list;
    },
    batches,
    fleetingBatches(): AsyncGenerator<Batch, void> {
      decoding.allocate = reusingAllocator();
      return batches();
    },
    close,
  };
}

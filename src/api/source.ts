/** Any source → its bytes. */

import { describe, FortableError } from "../core/errors.js";
import { pacer } from "../core/pause.js";
import type { ByteSource, RandomAccess } from "../formats/bytes.js";
import {
  bytesOf,
  chunksAt,
  inSlices,
  isBytes,
  isPath,
  peek,
  randomOfBlob,
  randomOfBytes,
  type Source,
  sourceOfChunks,
  sourceOfStream,
  withLulls,
  withSignal,
} from "../formats/bytes.js";
import type { ReadSettings } from "../formats/read-options.js";
import { SIGNATURE_LENGTH, signatureOf } from "../formats/signature.js";
import { host } from "./host.js";
import { nodeSource } from "./node-sources.js";

/** Twice the least block, so that a chunk is decoded where it lies even after the header has been taken from it. */
function fileChunkFor({ minBlockBytes = 0 }: ReadSettings): number {
  return Math.max(2 * minBlockBytes, 2 ** 20);
}

export function canReopenSource(source: Source): boolean {
  return isPath(source) ? host.sizeOf(source) !== undefined : isBytes(source) || source instanceof Blob;
}

async function openPacked(source: Source, chunkSize: number): Promise<ByteSource> {
  if (typeof source === "string" && source.includes("\n")) {
    throw new FortableError("BAD_OPTION", "a string source is a path; for a table's own text, use parseTable");
  }
  if (isPath(source)) return host.openFile(source, chunkSize);
  if (isBytes(source)) return { ...sourceOfChunks([source]), random: () => randomOfBytes(bytesOf(source)) };
  if (typeof source === "object" && source !== null) {
    const special = nodeSource(source, chunkSize);
    if (special) return special;
    if ("getReader" in source) return sourceOfStream(source);
    if (source instanceof Blob)
      return { ...sourceOfStream(source.stream(), (source as File).name), random: () => randomOfBlob(source) };
    if ("ok" in source && !source.ok)
      throw new FortableError("IO", `the server answered ${source.status}`, { source: source.url });
    if ("bodyUsed" in source && source.bodyUsed) throw new FortableError("IO", "this body has been read already");
    // A request's address says nothing of the table that was sent to it.
    if ("bodyUsed" in source || "ok" in source) {
      const { body, ok, url } = source as Response;
      return body ? sourceOfStream(body, (ok && url) || undefined) : sourceOfChunks([]);
    }
    if (Symbol.asyncIterator in source || Symbol.iterator in source) return sourceOfChunks(source);
  }
  throw new FortableError(
    "BAD_OPTION",
    `a source is a path, a file URL, bytes, a Blob or a stream, not ${describe(source)}`,
  );
}

/** The source's bytes, unpacked if they are gzip, which is known by its content. */
export async function openBytes(source: Source, settings: ReadSettings): Promise<ByteSource> {
  const { signal, onProgress } = settings;
  if (signal?.aborted) await discard(source);
  signal?.throwIfAborted();
  const packed = await openPacked(source, fileChunkFor(settings));
  const opened = isPath(source) ? packed : inSlices(packed, fileChunkFor(settings));
  const pace = pacer();
  let isClosed = false;
  const watched: ByteSource = {
    ...opened,
    async next(): Promise<Uint8Array | undefined> {
      await pace();
      const chunk = await opened.next();
      // The end of a closed source is not the end of its file, and what is half read is no row.
      if (isClosed) throw new FortableError("IO", "the source was closed while it was read");
      onProgress?.(chunk?.length ?? 0);
      return chunk;
    },
    close(): Promise<void> {
      isClosed = true;
      return opened.close();
    },
  };
  const guarded = signal ? withSignal(watched, signal) : watched;
  const bytes = opened.random ? guarded : withLulls(guarded);
  try {
    const { head, source: whole } = await peek(bytes, SIGNATURE_LENGTH);
    return signatureOf(head) === "gzip" ? host.gunzip(whole) : whole;
  } catch (error) {
    await bytes.close();
    throw error;
  }
}

/** Closes a stream that will not be read after all. */
export async function discard(source: unknown): Promise<void> {
  if (isPath(source) || source instanceof Blob) return;
  await openPacked(source as Source, 0).then(
    ({ close }) => close(),
    () => {},
  );
}

/** One more pass over a file that is open already. */
export function sourceOfFile(file: RandomAccess, path: string | undefined): Source {
  return { path, [Symbol.asyncIterator]: () => chunksAt(file) } as Source;
}

/** What differs between Node and the web. Each entry passes its own to the API. */

import type { Spool } from "../write/table-encoder.js";
import type { ByteChunks, ByteSource, RandomAccess } from "./bytes.js";

export interface Host {
  openFile(path: string | URL, chunkSize: number): Promise<ByteSource>;
  readNow(path: string | URL): Uint8Array;
  /** Whether opening this path again gives the same bytes, as a pipe would not. */
  canReopen(path: string | URL): boolean;
  gunzip(source: ByteSource): ByteSource;
  gunzipNow(bytes: Uint8Array): Uint8Array;
  /** Puts the bytes where they can be read in any order. */
  store(chunks: ByteChunks): Promise<RandomAccess>;
  writeTo(destination: unknown, chunks: ByteChunks, signal?: AbortSignal): Promise<void>;
  openSpool(destination: unknown): Spool;
}

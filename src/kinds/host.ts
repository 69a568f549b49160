/** What differs between Node and the web. Each entry passes its own to the API. */

import type { Spool } from "../write/table-encoder.js";
import type { ByteChunks, ByteSource, RandomAccess } from "./bytes.js";

/** A file that the HDF5 library can open by its path. */
export interface Scratch {
  path: string;
  write(chunks: ByteChunks): Promise<void>;
  /** Takes the name away once the library has the file open, so that nothing is left however the process ends. */
  unlink(): void;
  contents(): RandomAccess;
  close(): Promise<void>;
}

export interface Hdf5 {
  library: typeof import("h5wasm");
  scratch(destination?: unknown): Scratch;
}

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
  loadHdf5(): Promise<Hdf5>;
}

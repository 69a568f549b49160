import type { Batch } from "../core/batch.js";
import { type Diagnostic, FortableError, reasonOf } from "../core/errors.js";
import { type ByteChunks, type ByteSource, chunksOf, type RandomAccess } from "./bytes.js";
import type { OpenedTable } from "./file-format.js";
import type { ReadSettings } from "./read-options.js";
import type { SmallFile } from "./text/reuse/small-files.js";
import type { OutputOptions } from "./write-options.js";

/** What differs between Node and the web. `api/host.ts` installs the one that suits. */
export interface Host {
  openFile(path: string | URL, chunkSize: number): Promise<ByteSource>;
  readSync(path: string | URL): Uint8Array;
  /** Undefined unless the path is a regular file, which gives the same bytes when it is opened again. */
  sizeOf(path: string | URL): number | undefined;
  /** The files in a folder and below it, or those that match a pattern with `*`. Undefined for any other path. */
  filesIn?(path: string): Listing | undefined;
  gunzip(source: ByteSource): ByteSource;
  gunzipSync(bytes: Uint8Array): Uint8Array;
  /** Puts the bytes where they can be read in any order. */
  store(chunks: ByteChunks): Promise<RandomAccess>;
  writeTo(destination: unknown, chunks: ByteChunks, options?: WritingOptions): Promise<void>;
  openSpool<Item>(destination: unknown): Spool<Item>;
  loadHdf5(): Promise<Hdf5>;
  /** Opens text with `open`, and has its rows read on several threads if that pays. */
  shareText?(bytes: ByteSource, settings: ReadSettings, open: () => Promise<OpenedTable>): Promise<OpenedTable>;
  /**
   * Reads many files in their order, on several threads if that pays. It gives undefined for one that is to be opened
   * in the usual way, and may end early. A first look leaves most of a longer file unread.
   */
  readMany?(
    files: readonly SizedFile[],
    settings: ReadSettings,
    isFirstLook: boolean,
  ): AsyncIterable<(SmallFile | undefined)[]>;
  /** Shows a warning that the calling program has no other way to see. */
  warn(message: string, code: string): void;
  /** Tells a file from any other, and from itself once it has changed. */
  stampOf?(path: string | URL): string | undefined;
  /** Runs the work once all earlier work on this path in this process has ended. */
  inTurn?<Result>(path: string | URL, work: () => Promise<Result>): Promise<Result>;
}

export interface WritingOptions extends Pick<OutputOptions, "signal" | "end"> {
  /** For an edit in place: the file's stamp when it was read. It is not replaced if it has another by then. */
  stamp?: string;
}

export interface Listing {
  files: string[];
  /** A warning for each entry that is passed over. */
  leftOut: Diagnostic[];
}

/** The size is Infinity for a source that is no regular file. */
export interface SizedFile {
  path: string;
  size: number;
}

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

/** For a format that is read from its end: the file itself, or else a copy. The input is closed. */
export async function randomAccessTo(bytes: ByteSource, onProgress?: (bytes: number) => void): Promise<RandomAccess> {
  try {
    const file = bytes.random?.();
    if (!file) return await host.store(chunksOf(bytes));
    const read: RandomAccess["read"] = (position, length, room) => {
      onProgress?.(length);
      return file.read(position, length, room);
    };
    return { ...file, read };
  } finally {
    await bytes.close();
  }
}

/** Somewhere to put batches or bytes until they can be written. Bytes may be borrowed, going in and coming out. */
export interface Spool<Item = Batch> {
  add(item: Item, size: number): Promise<void>;
  replay(): AsyncIterable<Item> | Iterable<Item>;
  close(): Promise<void>;
}

export let host: Host;

export function useHost(chosen: Host): Host {
  host = chosen;
  return host;
}

/** A library that cannot be loaded says nothing about the file. */
export function unavailable(what: string, cause: unknown): FortableError {
  const reason = reasonOf(cause).split("\n")[0];
  const causes: [boolean, string][] = [
    [typeof WebAssembly === "undefined", "WebAssembly, which is switched off here"],
    [
      /memory|allocat/i.test(reason),
      "more address space than this process may have; WebAssembly reserves 10 GB, so raise ulimit -v",
    ],
    [
      (cause as { code?: unknown })?.code === "ERR_ACCESS_DENIED" || /restricted|process\.binding/.test(reason),
      "access that Node's permission model does not give",
    ],
  ];
  const need =
    causes.find(([holds]) => holds)?.[1] ??
    `a library that cannot be loaded (${reason}); in a bundle, keep fortable external`;
  return new FortableError("IO", `${what} needs ${need}`, { cause });
}

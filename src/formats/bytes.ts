/** Where bytes come from, and where they go. */

import { joinBytes, LF } from "../core/bytes/ascii.js";
import { utf8Bytes } from "../core/bytes/text.js";
import { describe, FortableError, reasonOf } from "../core/errors.js";

/** A chunk is valid only until the next is asked for. */
export interface ByteSource {
  name?: string;
  /** Undefined at the end. With `takesLull`, a live source that has nothing yet may give `LULL`. */
  next(takesLull?: boolean): Promise<Uint8Array | undefined>;
  /** Whether it has ended, and was many strings with no line end among them. */
  lacksLineEnds?(): boolean;
  /** Ends a pending `next` too, and may be called again. */
  close(): Promise<void>;
  /** The same bytes in any order, where that needs no copy. */
  random?(): RandomAccess;
  /** Set for a regular file. */
  size?: number;
}

/** Reads bytes from anywhere in a file. */
export interface RandomAccess {
  size: number;
  /** Where the file is on disk, if it has a name there. */
  path?: string;
  /** The bytes may be put in `room`. */
  read(position: number, length: number, room?: Uint8Array<ArrayBuffer>): Promise<Uint8Array<ArrayBuffer>>;
  close(): Promise<void>;
}

/** Each chunk is valid only until the next is asked for. */
export type ByteChunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export function randomOfBytes(bytes: Uint8Array): RandomAccess {
  return {
    size: bytes.length,
    read: async (position, length) => bytes.slice(position, position + length),
    close: async () => {},
  };
}

export function randomOfBlob(blob: Blob): RandomAccess {
  const read = async (position: number, length: number): Promise<Uint8Array<ArrayBuffer>> =>
    new Uint8Array(await blob.slice(position, position + length).arrayBuffer());
  return { size: blob.size, read, close: async () => {} };
}

export async function* chunksAt(file: RandomAccess): AsyncGenerator<Uint8Array, void> {
  const CHUNK = 2 ** 20;
  const room = new Uint8Array(Math.min(CHUNK, file.size));
  for (let position = 0; position < file.size; position += CHUNK)
    yield await file.read(position, Math.min(CHUNK, file.size - position), room);
}

/** Bytes in memory, such as a Buffer. */
export type Bytes = ArrayBufferView | ArrayBuffer;
/** Pieces of a file, as bytes or as text with its line ends. */
export type Chunks = AsyncIterable<Bytes | string> | Iterable<Bytes | string>;

export function isBytes(value: unknown): value is Bytes {
  return ArrayBuffer.isView(value) || value instanceof ArrayBuffer;
}

/** A plain view: a Node Buffer's `slice` would not copy. */
export function bytesOf(chunk: unknown): Uint8Array {
  if (typeof chunk === "string") return utf8Bytes(chunk);
  if (ArrayBuffer.isView(chunk)) return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  if (chunk instanceof ArrayBuffer) return new Uint8Array(chunk);
  throw new FortableError("BAD_OPTION", `expected text or bytes, but found ${describe(chunk)}`);
}

/** Gives each chunk's bytes, and undefined at the end. Text may be cut between the two halves of a character. */
function chunkReader(): (done: boolean | undefined, chunk: unknown) => Uint8Array | undefined {
  let half = "";
  return (done, chunk) => {
    if (done ? half === "" : typeof chunk !== "string") return done ? undefined : bytesOf(chunk);
    const text = half + (done ? "" : chunk);
    half = !done && /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
    return utf8Bytes(half ? text.slice(0, -1) : text);
  };
}

export function sourceOfChunks(chunks: Chunks): ByteSource {
  const read = chunkReader();
  const iterator = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  const { path, destroy } = chunks as { path?: unknown; destroy?: () => void };
  let isWaiting = false;
  let unendedStrings = 0;
  return {
    name: typeof path === "string" ? path : undefined,
    async next(): Promise<Uint8Array | undefined> {
      isWaiting = true;
      const { done, value } = await iterator.next();
      isWaiting = false;
      if (!done && unendedStrings >= 0) unendedStrings = isUnended(value) ? unendedStrings + 1 : -1;
      return read(done, value);
    },
    lacksLineEnds: () => unendedStrings > 1,
    async close(): Promise<void> {
      // An iterator's `return` queues behind a read that may never end.
      const returned = Promise.resolve(iterator.return?.()).catch(() => {});
      destroy?.call(chunks);
      if (!isWaiting) await returned;
    },
  };
}

function isUnended(chunk: unknown): boolean {
  return typeof chunk === "string" && !/[\r\n]/.test(chunk);
}

export function sourceOfStream(stream: ReadableStream<Bytes | string>, name?: string): ByteSource {
  const reader = stream.getReader();
  const cancel = (): Promise<void> => reader.cancel().catch(() => {});
  const next = (): Promise<IteratorResult<Bytes | string>> => reader.read() as Promise<IteratorResult<Bytes | string>>;
  return { ...sourceOfChunks({ [Symbol.asyncIterator]: () => ({ next }) }), name, close: cancel };
}

/** No bytes, but a sign that a live source has none for now. A reader that knows its layout need not wait for a sample. */
export const LULL: Uint8Array = new Uint8Array(0);

/** How long after a source's first bytes a sample is waited for in any case, in milliseconds. */
const SAMPLE_PATIENCE = 100;

export function withLulls(source: ByteSource): ByteSource {
  let pending: Promise<Uint8Array | undefined> | undefined;
  let firstAt: number | undefined;
  async function next(takesLull?: boolean): Promise<Uint8Array | undefined> {
    pending ??= source.next();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const lull = new Promise<Uint8Array>((resolve) => {
      if (takesLull && firstAt !== undefined)
        timer = setTimeout(() => resolve(LULL), Math.max(firstAt + SAMPLE_PATIENCE - Date.now(), 2));
    });
    const chunk = await (timer === undefined
      ? pending
      : Promise.race([pending, lull]).finally(() => clearTimeout(timer)));
    if (chunk !== LULL) pending = undefined;
    firstAt ??= Date.now();
    return chunk;
  }
  return { ...source, next };
}

/** The same bytes in chunks of at most this size, so that each is soon decoded. */
export function inSlices(source: ByteSource, size: number): ByteSource {
  let rest: Uint8Array | undefined = new Uint8Array(0);
  async function next(): Promise<Uint8Array | undefined> {
    const chunk: Uint8Array | undefined = rest?.length ? rest : await source.next();
    rest = chunk?.subarray(size);
    return chunk?.subarray(0, size);
  }
  return { ...source, next };
}

/** At least `length` first bytes, if there are that many, and a source that still starts with them. */
export async function peek(source: ByteSource, length: number): Promise<{ head: Uint8Array; source: ByteSource }> {
  const chunks: Uint8Array[] = [];
  let isEnded = false;
  for (let total = 0; total < length && !isEnded; ) {
    const chunk = await source.next(chunks.at(-1)?.at(-1) === LF);
    if (chunk === LULL) break;
    isEnded = chunk === undefined;
    total += chunk?.length ?? 0;
    if (chunk) chunks.push(total < length ? chunk.slice() : chunk);
  }
  const head = chunks.length === 1 ? chunks[0] : joinBytes(chunks);
  const unread = [head];
  return {
    head,
    source: { ...source, next: async (takesLull) => unread.pop() ?? (isEnded ? undefined : source.next(takesLull)) },
  };
}

export async function* chunksOf(source: ByteSource): AsyncGenerator<Uint8Array, void> {
  for (let chunk = await source.next(); chunk; chunk = await source.next()) yield chunk;
}

/** An abort closes the source at once, even between reads, and fails the read that is waiting or comes next. */
export function withSignal(source: ByteSource, signal: AbortSignal): ByteSource {
  let fail: ((reason: unknown) => void) | undefined;
  const close = (): Promise<void> => {
    signal.removeEventListener("abort", onAbort);
    return source.close();
  };
  const onAbort = (): void => {
    fail?.(signal.reason);
    void close();
  };
  signal.addEventListener("abort", onAbort);
  const next = (): Promise<Uint8Array | undefined> =>
    new Promise((resolve, reject) => {
      signal.throwIfAborted();
      fail = reject;
      source.next().then(resolve, reject);
    });
  return { ...source, next, close };
}

export function gzipError(cause: unknown, source: string | undefined): FortableError {
  const problem = /unexpected end|truncated/i.test(reasonOf(cause))
    ? "is cut short"
    : `is damaged or cut short (${reasonOf(cause)})`;
  return new FortableError("BAD_INPUT", `the gzip data ${problem}`, { source, cause });
}

/** Rejects as soon as the signal aborts, whether or not the work ever ends. */
export function raced<Result>(work: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const onAbort = (): void => reject(signal.reason);
    if (signal.aborted) onAbort();
    signal.addEventListener("abort", onAbort);
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", onAbort));
  });
}

/** The same items, but an abort does not wait for the next. */
export function abortable<Item>(items: AsyncIterable<Item>, signal: AbortSignal | undefined): AsyncIterable<Item> {
  if (!signal) return items;
  const iterator = items[Symbol.asyncIterator]();
  const leave = async (): Promise<IteratorResult<Item>> => {
    // An iterator's `return` queues behind a `next` that may never end.
    await raced(Promise.resolve(iterator.return?.()), signal).catch(() => {});
    return { done: true, value: undefined };
  };
  const next = (): Promise<IteratorResult<Item>> =>
    raced(iterator.next(), signal).catch(async (error) => {
      if (signal.aborted) await leave();
      throw error;
    });
  return { [Symbol.asyncIterator]: () => ({ next, return: leave }) };
}

/** Node's FileHandle, which is read from its position and left open. */
export interface ReadableFileHandle {
  /** The file's descriptor. */
  readonly fd: number;
  /** Reads into the buffer, from the file's own position. */
  read(buffer: Uint8Array, offset: number, length: number, position: null): Promise<{ bytesRead: number }>;
}

/** A path, a file URL, bytes, a Blob, a web stream, a Request or Response, a FileHandle, or any iterable of chunks. */
export type Source =
  string | URL | Bytes | Blob | ReadableStream<Bytes | string> | Request | Response | ReadableFileHandle | Chunks;

export function isPath(source: unknown): source is string | URL {
  return typeof source === "string" || source instanceof URL;
}

/** Any Node writable. */
export interface NodeWritable {
  /** Takes a chunk, and calls back once it has been written. */
  write(chunk: Uint8Array, callback?: (error?: Error | null) => void): boolean;
}

/** Node's FileHandle, which is written at its position and left open. */
export interface FileHandleLike {
  /** The file's descriptor. */
  readonly fd: number;
  /** Writes at the file's position. */
  appendFile(data: Uint8Array): Promise<void>;
}

/** A path, a file URL, a FileHandle, or a Node or web writable. */
export type Destination = string | URL | WritableStream<Uint8Array> | NodeWritable | FileHandleLike;

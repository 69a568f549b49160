/** Where bytes come from. */
import { describe, FortableError, reasonOf } from "../errors.js";
import { joinBytes } from "../field/ascii.js";
import { utf8Bytes } from "../field/text.js";

/** A chunk is valid only until the next is asked for. */
export interface ByteSource {
  name?: string;
  /** Undefined at the end. */
  next(): Promise<Uint8Array | undefined>;
  /** Ends a pending `next` too, and may be called again. */
  close(): Promise<void>;
}

export type Bytes = ArrayBufferView | ArrayBuffer;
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

export function sourceOfChunks(chunks: Chunks): ByteSource {
  const iterator = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  const { path, destroy } = chunks as { path?: unknown; destroy?: () => void };
  let isWaiting = false;
  return {
    name: typeof path === "string" ? path : undefined,
    async next(): Promise<Uint8Array | undefined> {
      isWaiting = true;
      const { done, value } = await iterator.next();
      isWaiting = false;
      return done ? undefined : bytesOf(value);
    },
    async close(): Promise<void> {
      // An iterator's `return` queues behind a read that may never end.
      const returned = Promise.resolve(iterator.return?.()).catch(() => {});
      destroy?.call(chunks);
      if (!isWaiting) await returned;
    },
  };
}

export function sourceOfStream(stream: ReadableStream<Bytes | string>, name?: string): ByteSource {
  const reader = stream.getReader();
  return {
    name,
    async next(): Promise<Uint8Array | undefined> {
      const { done, value } = await reader.read();
      return done ? undefined : bytesOf(value);
    },
    close: () => reader.cancel().catch(() => {}),
  };
}

/** At least `length` first bytes, if there are that many, and a source that still starts with them. */
export async function peek(source: ByteSource, length: number): Promise<{ head: Uint8Array; source: ByteSource }> {
  const chunks: Uint8Array[] = [];
  let isEnded = false;
  for (let total = 0; total < length && !isEnded; ) {
    const chunk = await source.next();
    isEnded = chunk === undefined;
    total += chunk?.length ?? 0;
    if (chunk) chunks.push(total < length ? chunk.slice() : chunk);
  }
  const head = chunks.length === 1 ? chunks[0] : joinBytes(chunks);
  const unread = [head];
  return { head, source: { ...source, next: async () => unread.pop() ?? (isEnded ? undefined : source.next()) } };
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

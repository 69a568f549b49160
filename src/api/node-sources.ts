/** Node's objects that are sources, though not plain runs of chunks. They are known by their shape, so a browser needs no shim. */

import { Channel } from "../core/channel.js";
import { FortableError } from "../core/errors.js";
import { type ByteSource, type ReadableFileHandle, sourceOfChunks } from "../formats/bytes.js";

interface Readline {
  closed?: boolean;
  on(event: string, listener: (value: never) => void): unknown;
  pause(): unknown;
  resume(): unknown;
  close(): void;
}

interface ServerRequest {
  iterator(options: { destroyOnReturn: boolean }): AsyncIterable<Uint8Array>;
}

export function nodeSource(source: object, chunkSize: number): ByteSource | undefined {
  if (isReadline(source)) return heeded.get(source) ?? sourceOfLines(source);
  if ("fd" in source && "readFile" in source)
    return sourceOfChunks(chunksOfHandle(source as unknown as ReadableFileHandle, chunkSize));
  // To destroy a server's request would close its socket, and the handler could not answer.
  if ("httpVersion" in source && (source as { method?: unknown }).method && "iterator" in source)
    return sourceOfChunks((source as ServerRequest).iterator({ destroyOnReturn: false }));
  return undefined;
}

function isReadline(source: unknown): source is Readline {
  return typeof source === "object" && source !== null && "prompt" in source && "on" in source && "input" in source;
}

const heeded = new WeakMap<object, ByteSource>();

/** A readline interface gives its lines to nobody while it waits for its turn, unless it is listened to at once. */
export function heedNow(sources: readonly unknown[]): void {
  for (const source of sources)
    if (isReadline(source) && !heeded.has(source)) heeded.set(source, sourceOfLines(source));
}

async function* chunksOfHandle(handle: ReadableFileHandle, chunkSize: number): AsyncGenerator<Uint8Array, void> {
  const room = new Uint8Array(chunkSize);
  for (;;) {
    const { bytesRead } = await handle.read(room, 0, room.length, null);
    if (bytesRead === 0) return;
    yield room.subarray(0, bytesRead);
  }
}

/** The lines of each chunk that readline takes in go on together, which is many times quicker than one by one. */
function sourceOfLines(lines: Readline): ByteSource {
  if (lines.closed) throw new FortableError("IO", "this readline interface is closed, and its lines have gone by");
  const channel = new Channel<string>();
  let held = "";
  let isOpen = true;
  const pass = (): void => {
    if (held === "") return;
    if (isOpen) lines.pause();
    void channel.push(held).then(() => isOpen && lines.resume());
    held = "";
  };
  lines.on("line", (line: string) => {
    if (held === "") queueMicrotask(pass);
    held += `${line}\n`;
  });
  lines.on("error", (error) => channel.fail(error));
  lines.on("close", () => {
    isOpen = false;
    pass();
    channel.end();
  });
  const source = sourceOfChunks(channel);
  const close = (): Promise<void> => {
    if (isOpen) lines.close();
    return source.close();
  };
  return { ...source, close };
}

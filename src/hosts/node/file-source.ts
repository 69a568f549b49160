import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { FortableError } from "../../core/errors.js";
import type { RandomAccess } from "../../formats/bytes.js";
import { type ByteSource, bytesOf, randomOfBytes, sourceOfChunks } from "../../formats/bytes.js";
import { ioError } from "./io-error.js";

const open = promisify(fs.open);
const read = promisify(fs.read);

export function pathOf(location: string | URL): string {
  if (
    /^(https?|s?ftps?|s3|gs):\/\//i.test(String(location)) &&
    !(typeof location === "string" && fs.existsSync(location))
  ) {
    const hint = {
      flags: "download it first, or pipe it in: curl -sL URL | fortable convert -",
      options: "fetch it, and pass the response: readTable(await fetch(url))",
    };
    throw new FortableError(typeof location === "string" ? "IO" : "BAD_OPTION", "this is a URL, and not a file", {
      source: String(location),
      hint,
    });
  }
  if (typeof location === "string" && !location.startsWith("file://")) return location;
  try {
    return fileURLToPath(location);
  } catch (cause) {
    throw new FortableError("BAD_OPTION", `${location} is not a file URL; fetch it, and pass the response`, { cause });
  }
}

/** Closes the file of a reader that was opened and then dropped. */
const abandoned = new FinalizationRegistry<number>((descriptor) => fs.close(descriptor, () => {}));

/** A file this small is read sooner than the thread pool could be started, or a job handed to it. */
const SMALL_FILE = 2 ** 18;

const FIRST_CHUNK = 2 ** 18;

function readIfSmall(name: string): Uint8Array | undefined {
  try {
    const stats = fs.statSync(name);
    return stats.isFile() && stats.size <= SMALL_FILE ? fs.readFileSync(name) : undefined;
  } catch (error) {
    throw ioError(error, name, "read");
  }
}

/** Reads into two buffers in turn, so that the next chunk arrives while this one is decoded. */
export async function openFile(location: string | URL, chunkSize: number): Promise<ByteSource> {
  const name = pathOf(location);
  const fail = (error: unknown): Promise<never> => Promise.reject(ioError(error, name, "read"));
  const small = readIfSmall(name);
  if (small)
    return {
      ...sourceOfChunks([bytesOf(small)]),
      name,
      size: small.length,

      random: () => randomOfBytes(bytesOf(small)),
    };
  const descriptor = await open(name, "r").catch(fail);
  const stats = fs.fstatSync(descriptor);
  const size = stats.isFile() ? stats.size : Infinity;
  const buffers: Uint8Array[] = [];
  const state = { position: 0, turn: 0, isOpen: true };
  let ahead: Promise<Uint8Array | undefined> | undefined;
  abandoned.register(state, descriptor, state);

  const release = (): void => {
    if (state.isOpen) fs.closeSync(descriptor);
    state.isOpen = false;
    abandoned.unregister(state);
  };
  const readChunk = async (): Promise<Uint8Array | undefined> => {
    if (!state.isOpen) return undefined;
    state.turn = 1 - state.turn;
    buffers[state.turn] ??= new Uint8Array(Math.min(chunkSize, size));
    const { bytesRead, buffer } = await read(
      descriptor,
      buffers[state.turn],
      0,
      // The header may be all that is wanted, and memory costs when it is first touched.
      Math.min(buffers[state.turn].length, Math.max(state.position, FIRST_CHUNK)),
      null,
    ).catch(fail);
    state.position += bytesRead;
    // Files of the kernel, such as those under /sys, state a size that they do not have.
    if (bytesRead === 0 && state.position < size && fs.fstatSync(descriptor).size < stats.size && stats.isFile()) {
      release();
      throw hasShrunk(name);
    }
    if (bytesRead === 0 || state.position === size) release();
    return bytesRead === 0 ? undefined : buffer.subarray(0, bytesRead);
  };

  return {
    name,
    size: size < Infinity ? size : undefined,
    random: size < Infinity ? () => randomOfFile(fs.openSync(name, "r"), name) : undefined,
    async next(): Promise<Uint8Array | undefined> {
      ahead ??= readChunk();
      const chunk = await ahead;
      // A pipe's next read could wait for ever, and would hold up `close`.
      ahead = size < Infinity ? readChunk() : undefined;
      ahead?.catch(() => {});
      return chunk;
    },
    async close(): Promise<void> {
      const closed = Promise.resolve(ahead).then(release, release);
      if (size < Infinity) await closed;
    },
  };
}

export function readSync(location: string | URL): Uint8Array {
  try {
    return bytesOf(fs.readFileSync(pathOf(location)));
  } catch (error) {
    throw ioError(error, pathOf(location), "read");
  }
}

export function sizeOf(location: string | URL): number | undefined {
  try {
    const stats = fs.statSync(pathOf(location));
    return stats.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
}

export function stampOf(location: string | URL): string | undefined {
  try {
    const stats = fs.statSync(pathOf(location), { bigint: true });
    return stats.isFile() ? [stats.dev, stats.ino, stats.size, stats.mtimeNs].join() : undefined;
  } catch {
    return undefined;
  }
}

function hasShrunk(source: string | undefined): FortableError {
  return new FortableError("IO", "the file has become shorter while it was read", { source });
}

export async function readAt(
  descriptor: number,
  position: number,
  length: number,
  room?: Uint8Array<ArrayBuffer>,
): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = room?.subarray(0, length) ?? new Uint8Array(length);
  for (let at = 0; at < length; ) {
    // Into memory that is in the cache, reading takes less time than handing the job to another thread.
    const bytesRead = room
      ? fs.readSync(descriptor, bytes, at, length - at, position + at)
      : (await read(descriptor, bytes, at, length - at, position + at)).bytesRead;
    if (bytesRead === 0) return bytes.slice(0, at);
    at += bytesRead;
  }
  return bytes;
}

/** Takes the descriptor over. */
export function randomOfFile(descriptor: number, path?: string): RandomAccess {
  const state = { isOpen: true };
  abandoned.register(state, descriptor, state);
  const { size } = fs.fstatSync(descriptor);
  return {
    size,
    path,
    async read(position, length, room) {
      // Timers and signals get their turn.
      if (room) await new Promise(setImmediate);
      if (!state.isOpen) throw new FortableError("IO", "the file was closed while it was read");
      const bytes = await readAt(descriptor, position, length, room).catch((error) =>
        Promise.reject(ioError(error, path, "read")),
      );
      if (bytes.length < Math.min(length, size - position)) throw hasShrunk(path);
      return bytes;
    },
    async close(): Promise<void> {
      if (state.isOpen) fs.closeSync(descriptor);
      state.isOpen = false;
      abandoned.unregister(state);
    },
  };
}

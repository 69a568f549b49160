import fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { ByteChunks, RandomAccess } from "../../formats/bytes.js";
import type { Scratch, Spool } from "../../formats/host.js";
import { pathOf, randomOfFile, readAt } from "./file-source.js";
import { ioError } from "./io-error.js";
import { createTemporary } from "./temporary.js";
import { writeChunks } from "./write-file.js";

const MOST_IN_MEMORY = 2 ** 23;

/** A file with no name, so that nothing is left however the process ends. */
export function openScratchFile(folder: string = tmpdir()): number {
  const { descriptor, remove } = createTemporary(folder, 0o600);
  remove();
  return descriptor;
}

export async function store(chunks: ByteChunks): Promise<RandomAccess> {
  const descriptor = openScratchFile();
  try {
    await writeChunks(descriptor, chunks);
    return randomOfFile(descriptor);
  } catch (error) {
    fs.closeSync(descriptor);
    throw ioError(error, tmpdir(), "write");
  }
}

/** Beside the target if it can be, since /tmp may be memory. */
function folderFor(destination: unknown): string {
  const target = typeof destination === "string" || destination instanceof URL ? pathOf(destination) : undefined;
  const isRegular =
    target && !/^\/(dev|proc)\//.test(target) && fs.statSync(target, { throwIfNoEntry: false })?.isFile() !== false;
  return isRegular ? path.dirname(target) : tmpdir();
}

export function scratch(destination?: unknown): Scratch {
  const { file, descriptor, remove } = createTemporary(folderFor(destination), 0o600);
  const opened = randomOfFile(descriptor);
  return {
    path: file,
    write: (chunks) =>
      writeChunks(descriptor, chunks).catch((error) => Promise.reject(ioError(error, path.dirname(file), "write"))),
    unlink: remove,
    contents: () => ({ ...opened, size: fs.fstatSync(descriptor).size }),
    close: () => opened.close().then(remove),
  };
}

/** Holds the first items in memory and the rest on disk. */
export function openSpool<Item>(destination: unknown): Spool<Item> {
  const folder = folderFor(destination);
  const held: Item[] = [];
  const stored: { length: number; isBytes: boolean }[] = [];
  let total = 0;
  let descriptor: number | undefined;
  return {
    async add(item, size): Promise<void> {
      total += size;
      const isBytes = item instanceof Uint8Array;
      if (total <= MOST_IN_MEMORY) return void held.push(isBytes ? (item.slice() as Item) : item);
      const bytes = isBytes ? item : (await import("node:v8")).serialize(item);
      try {
        descriptor ??= openScratchFile(folder);
        // Into the file cache, writing takes less time than handing the job to another thread.
        fs.writeFileSync(descriptor, bytes);
      } catch (error) {
        throw ioError(error, folder, "write");
      }
      stored.push({ length: bytes.length, isBytes });
    },
    async *replay(): AsyncGenerator<Item, void> {
      yield* held;
      const room = new Uint8Array(
        stored.reduce((most, { length, isBytes }) => Math.max(most, isBytes ? length : 0), 0),
      );
      let position = 0;
      for (const { length, isBytes } of stored) {
        const bytes = await readAt(descriptor as number, position, length, isBytes ? room : undefined);
        yield isBytes ? bytes : (await import("node:v8")).deserialize(bytes);
        position += length;
      }
    },
    async close(): Promise<void> {
      if (descriptor !== undefined) fs.closeSync(descriptor);
      descriptor = undefined;
    },
  };
}

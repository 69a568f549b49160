import fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { ByteChunks, RandomAccess } from "../kinds/bytes.js";
import type { Batch } from "../table/batch.js";
import type { Spool } from "../write/table-encoder.js";
import { pathOf, randomOfFile, readAt } from "./file-source.js";
import { ioError } from "./io-error.js";
import { createTemporary } from "./temporary.js";
import { writeChunks, writeFully } from "./write-file.js";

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

/** Holds the first batches in memory and the rest on disk: beside the target if it can, since /tmp may be memory. */
export function openSpool(destination: unknown): Spool {
  const target = typeof destination === "string" || destination instanceof URL ? pathOf(destination) : undefined;
  const isRegular =
    target && !/^\/(dev|proc)\//.test(target) && fs.statSync(target, { throwIfNoEntry: false })?.isFile() !== false;
  const folder = isRegular ? path.dirname(target) : tmpdir();
  const held: Batch[] = [];
  const lengths: number[] = [];
  let size = 0;
  let descriptor: number | undefined;

  return {
    async add(batch): Promise<void> {
      size += batch.vectors.reduce((sum, { values }) => sum + values.byteLength + 256, 0);
      if (size <= MOST_IN_MEMORY) return void held.push(batch);
      const bytes = (await import("node:v8")).serialize(batch);
      try {
        descriptor ??= openScratchFile(folder);
        await writeFully(descriptor, bytes);
      } catch (error) {
        throw ioError(error, folder, "write");
      }
      lengths.push(bytes.length);
    },
    async *replay(): AsyncGenerator<Batch, void> {
      yield* held;
      let position = 0;
      for (const length of lengths) {
        yield (await import("node:v8")).deserialize(await readAt(descriptor as number, position, length));
        position += length;
      }
    },
    async close(): Promise<void> {
      if (descriptor !== undefined) fs.closeSync(descriptor);
    },
  };
}

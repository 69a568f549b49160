import fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import type { Batch } from "../table/batch.js";
import type { Spool } from "../write/table-encoder.js";
import { pathOf } from "./file-source.js";
import { ioError } from "./io-error.js";
import { createTemporary, removeTemporary } from "./temporary.js";
import { writeFully } from "./write-file.js";

const MOST_IN_MEMORY = 2 ** 23;
const read = promisify(fs.read);

/** A file with no name, so that nothing is left however the process ends. */
export function openScratchFile(folder: string = tmpdir()): number {
  const { file, descriptor } = createTemporary(folder, 0o600);
  removeTemporary(file);
  return descriptor;
}

export async function readAt(descriptor: number, position: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length; ) {
    const { bytesRead } = await read(descriptor, bytes, at, length - at, position + at);
    if (bytesRead === 0) return bytes.slice(0, at);
    at += bytesRead;
  }
  return bytes;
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

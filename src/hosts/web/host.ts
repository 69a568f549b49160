/** The host for browsers, and wherever else there is no Node. */

import { ByteBuffer } from "../../core/bytes/byte-buffer.js";
import { describe, FortableError } from "../../core/errors.js";
import type { ByteChunks, ByteSource, RandomAccess } from "../../formats/bytes.js";
import { gzipError, randomOfBytes, sourceOfStream } from "../../formats/bytes.js";
import type { Hdf5, Host, Scratch, Spool } from "../../formats/host.js";
import { unavailable } from "../../formats/host.js";

function noPaths(): never {
  throw new FortableError("BAD_OPTION", "there are no paths here: pass a File, a Blob, a fetch body or bytes");
}

export const platformHost: Host = {
  openFile: noPaths,
  readSync: noPaths,
  sizeOf: () => undefined,
  warn: (message) => console.warn(`fortable: ${message}`),

  async store(chunks: ByteChunks): Promise<RandomAccess> {
    const bytes = new ByteBuffer();
    for await (const chunk of chunks) bytes.append(chunk);
    return randomOfBytes(bytes.view());
  },

  gunzip(source: ByteSource): ByteSource {
    let sourceError: { error: unknown } | undefined;
    const packed = new ReadableStream<BufferSource>({
      async pull(controller): Promise<void> {
        const chunk = await source.next().catch((error) => {
          sourceError = { error };
          throw error;
        });
        if (chunk) controller.enqueue(chunk.slice());
        else controller.close();
      },
    });
    const unpacked = sourceOfStream(packed.pipeThrough(new DecompressionStream("gzip")));
    return {
      name: source.name,
      next: () =>
        unpacked
          .next()
          .catch((error) => Promise.reject(sourceError ? sourceError.error : gzipError(error, source.name))),
      close: () => source.close().then(unpacked.close),
    };
  },

  gunzipSync(): never {
    throw new FortableError(
      "BINARY",
      "this is gzip data, which only readTable, readRecords and openTable can unpack here",
    );
  },

  writeTo(destination: unknown): never {
    throw new FortableError(
      "BAD_OPTION",
      `the destination must be a WritableStream here, not ${describe(destination)}`,
    );
  },

  async loadHdf5(): Promise<Hdf5> {
    const refuse = (error: unknown): never => {
      throw unavailable("netCDF-4", error);
    };
    const library = await import("h5wasm").catch(refuse);
    const { FS } = await library.ready.catch(refuse);
    const scratch = (): Scratch => {
      const path = `/${Math.random()}`;
      const stream = FS.open(path, "w+");
      let isOpen = true;
      return {
        path,
        async write(chunks): Promise<void> {
          for await (const chunk of chunks) FS.write(stream, chunk, 0, chunk.length);
        },
        unlink: () => {},
        contents: () => randomOfBytes(FS.readFile(path)),
        async close(): Promise<void> {
          if (!isOpen) return;
          isOpen = false;
          FS.close(stream);
          FS.unlink(path);
        },
      };
    };
    return { library, scratch };
  },

  openSpool<Item>(): Spool<Item> {
    const items: Item[] = [];
    return {
      add: async (item) => void items.push(item instanceof Uint8Array ? (item.slice() as Item) : item),
      replay: () => items,
      close: async () => {},
    };
  },
};

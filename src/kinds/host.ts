/** What differs between Node and the web. The Node entries put their own host in place of this one. */
import { describe, FortableError } from "../errors.js";
import type { Batch } from "../table/batch.js";
import type { Spool } from "../write/table-encoder.js";
import { type ByteSource, gzipError, sourceOfStream } from "./bytes.js";

export interface Host {
  openFile(path: string | URL, chunkSize: number): Promise<ByteSource>;
  readNow(path: string | URL): Uint8Array;
  gunzip(source: ByteSource): ByteSource;
  gunzipNow(bytes: Uint8Array): Uint8Array;
  /** Chunks are valid only until the next is asked for. */
  writeTo(destination: unknown, chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<void>;
  openSpool(destination: unknown): Spool;
}

function noPaths(): never {
  throw new FortableError("BAD_OPTION", "there are no paths here: pass a File, a Blob, a fetch body or bytes");
}

export const host: Host = {
  openFile: noPaths,
  readNow: noPaths,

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

  gunzipNow(): never {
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

  openSpool(): Spool {
    const batches: Batch[] = [];
    return { add: async (batch) => void batches.push(batch), replay: () => batches, close: async () => {} };
  },
};

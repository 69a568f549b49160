import { createRequire } from "node:module";
import type * as Zlib from "node:zlib";
import { LIMITS, limitError } from "../../core/limits.js";
import { type ByteSource, chunksOf, gzipError, sourceOfChunks } from "../../formats/bytes.js";

const CHUNK_SIZE = 2 ** 19;

/** Most files are not packed, and loading zlib takes a share of a short run. */
function zlib(): typeof Zlib {
  return createRequire(process.execPath)("node:zlib");
}

/** Feeds chunks to zlib, each once the one before has been taken in, since its memory is then used again. */
function feed(
  stream: Zlib.Gzip | Zlib.Gunzip,
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<void> {
  const pump = async (): Promise<void> => {
    for await (const chunk of chunks) {
      if (stream.destroyed) return;
      await new Promise<void>((resolve) => {
        stream.once("close", resolve).write(chunk, () => {
          stream.off("close", resolve);
          resolve();
        });
      });
    }
    stream.end();
  };
  return pump().catch((error) => void stream.destroy(error));
}

export function gunzip(source: ByteSource): ByteSource {
  const stream = zlib().createGunzip({ chunkSize: CHUNK_SIZE });
  const output = sourceOfChunks(stream.on("error", () => {}));
  void feed(stream, chunksOf(source));
  return {
    name: source.name,
    next: () =>
      output.next().catch((error) => Promise.reject(/^Z_/.test(error?.code) ? gzipError(error, source.name) : error)),
    close: () => output.close().then(source.close),
  };
}

export function gunzipSync(bytes: Uint8Array): Uint8Array {
  try {
    const { buffer, byteOffset, length } = zlib().gunzipSync(bytes, { maxOutputLength: LIMITS.unpacked.most });
    return new Uint8Array(buffer, byteOffset, length);
  } catch (error) {
    if (error instanceof RangeError)
      throw limitError("unpacked", { hint: "readTable and openTable unpack it a piece at a time" });
    throw gzipError(error, undefined);
  }
}

export async function* gzipped(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  level?: number,
): AsyncGenerator<Uint8Array, void> {
  const stream = zlib().createGzip({ chunkSize: CHUNK_SIZE, level });
  const fed = feed(stream, chunks);
  try {
    yield* stream;
  } finally {
    await fed;
  }
}

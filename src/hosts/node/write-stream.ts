/** Writes bytes to a stream, a FileHandle, or whatever else has a `write`. */

import fs from "node:fs";
import { createRequire } from "node:module";
import type { Writable } from "node:stream";
import type * as StreamPromises from "node:stream/promises";
import { FortableError } from "../../core/errors.js";
import type { ByteChunks, FileHandleLike, NodeWritable } from "../../formats/bytes.js";
import { raced } from "../../formats/bytes.js";
import type { WritingOptions } from "../../formats/host.js";
import { ioError, systemCode } from "./io-error.js";

/** Ends a stream, unless it is standard output or error. */
export async function writeToObject(
  destination: NodeWritable | FileHandleLike,
  chunks: ByteChunks,
  { signal, end: ends = true }: WritingOptions,
): Promise<void> {
  const { fd, on, end } = destination as Partial<Writable> & { fd?: unknown };
  if ("appendFile" in destination) {
    for await (const chunk of chunks)
      await raced(destination.appendFile(chunk), signal).catch((error) =>
        Promise.reject(ioError(error, undefined, "write")),
      );
  } else if (fd === 1 || fd === 2) {
    await raced(writeToStandard(fd, chunks, false), signal);
  } else if (on && end) {
    await writeToWritable(destination as Writable, chunks, { signal, end: ends });
  } else {
    await writeToPlain(destination, chunks, signal);
    if (ends) (destination as { end?: () => void }).end?.();
  }
}

/** Node's `pipeline` takes a writable that someone else has ended for one that it has finished. */
async function writeToWritable(
  destination: Writable,
  chunks: ByteChunks,
  { signal, end }: WritingOptions,
): Promise<void> {
  const ended = (): Error =>
    destination.errored ?? new FortableError("IO", "the writable was ended before the table was");
  const isOver = (): boolean => destination.writableEnded || destination.destroyed;
  let isWhole = false;
  async function* guarded(): AsyncGenerator<Uint8Array, void> {
    for await (const chunk of copiesOf(chunks)) {
      if (isOver()) throw ended();
      yield chunk;
    }
    isWhole = true;
  }
  if (isOver()) throw ended();
  if (!end) return writeLeavingOpen(destination, guarded(), signal, ended);
  const { pipeline } = createRequire(process.execPath)("node:stream/promises") as typeof StreamPromises;
  await raced(pipeline(guarded(), destination, { signal }), signal);
  if (!isWhole) throw ended();
}

async function writeLeavingOpen(
  destination: Writable,
  chunks: AsyncIterable<Uint8Array>,
  signal: AbortSignal | undefined,
  ended: () => Error,
): Promise<void> {
  let fail: (error: Error) => void = () => {};
  const onEnd = (error?: Error): void => fail(error || ended());
  destination.on("error", onEnd).on("close", onEnd);
  try {
    for await (const chunk of chunks) {
      const taken = new Promise<void>((resolve, reject) => {
        fail = reject;
        // A stream with room left may call back only once someone reads from it.
        if (destination.write(chunk, (error) => (error ? reject(error) : resolve()))) resolve();
      });
      await raced(taken, signal);
    }
    if (destination.errored) throw destination.errored;
  } finally {
    destination.off("error", onEnd).off("close", onEnd);
  }
}

async function* copiesOf(chunks: ByteChunks): AsyncGenerator<Uint8Array, void> {
  for await (const chunk of chunks) yield Buffer.from(chunk);
}

/** With no events, only a callback can say that a chunk is taken, so a `write` that takes one is waited for. */
async function writeToPlain(
  destination: NodeWritable,
  chunks: ByteChunks,
  signal: AbortSignal | undefined,
): Promise<void> {
  for await (const chunk of copiesOf(chunks)) {
    const written = new Promise<void>((resolve, reject) => {
      destination.write(chunk, (error) => (error ? reject(error) : resolve()));
      if (destination.write.length < 2) resolve();
    });
    await raced(written, signal);
  }
}

/** With `mayBypass`, Node's stream is set up only where it is needed, since that takes a share of a short run. */
export async function writeToStandard(descriptor: 1 | 2, chunks: ByteChunks, mayBypass: boolean): Promise<void> {
  let isDirect = mayBypass && !fs.fstatSync(descriptor).isCharacterDevice();
  for await (let chunk of chunks) {
    try {
      while (isDirect && chunk.length > 0) chunk = chunk.subarray(fs.writeSync(descriptor, chunk));
    } catch (error) {
      // A pipe that does not block is full, and only the stream can wait for it.
      if (systemCode(error) !== "EAGAIN") throw ioError(error, undefined, "write");
      isDirect = false;
    }
    if (chunk.length > 0) await writeOnce(descriptor === 1 ? process.stdout : process.stderr, chunk);
  }
}

function writeOnce(stream: Writable, chunk: Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    const fail = (error: Error): void => reject(ioError(error, undefined, "write"));
    stream.once("error", fail).write(chunk, (error) => {
      if (error) return fail(error);
      stream.off("error", fail);
      resolve();
    });
  });
}

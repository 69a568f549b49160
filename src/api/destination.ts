/** Bytes → any destination. */

import { FortableError } from "../core/errors.js";
import { pacer } from "../core/pause.js";
import type { Destination } from "../formats/bytes.js";
import { isPath, raced } from "../formats/bytes.js";
import type { WritingOptions } from "../formats/host.js";
import { host } from "./host.js";

export async function writeChunksTo(
  destination: Destination,
  given: AsyncIterable<Uint8Array>,
  options: WritingOptions,
): Promise<void> {
  const { signal } = options;
  signal?.throwIfAborted();
  async function* checked(): AsyncGenerator<Uint8Array, void> {
    const pace = pacer();
    for await (const chunk of given) {
      await pace();
      signal?.throwIfAborted();
      if (chunk.length > 0) yield chunk;
    }
    signal?.throwIfAborted();
  }
  const chunks = checked();
  try {
    if (isPath(destination)) return await host.writeTo(destination, chunks, options);
    const ready = await primed(chunks, destination, signal);
    const isWeb = typeof destination === "object" && destination !== null && "getWriter" in destination;
    await (isWeb ? writeToWeb(destination, ready, options) : host.writeTo(destination, ready, options));
  } finally {
    // After an abort it may be waiting for rows that never come.
    await raced(chunks.return(), signal).catch(() => {});
  }
}

/**
 * Makes the first chunk before a writable is touched. A mistake in the call then leaves it as it was, and so does any
 * fault if it is an HTTP response, whose handler can still answer. Other faults must reach whoever reads from it.
 */
async function primed(
  chunks: AsyncGenerator<Uint8Array, void>,
  destination: unknown,
  signal: AbortSignal | undefined,
): Promise<AsyncIterable<Uint8Array>> {
  // The writable may fail meanwhile, which is found when it is written to.
  const emitter = destination as
    | Partial<Record<"on" | "off", (event: string, listener: () => void) => void>>
    | undefined;
  const ignore = (): void => {};
  emitter?.on?.("error", ignore);
  const first = raced(chunks.next(), signal);
  await first
    .catch((error) => {
      const isUnanswered = (destination as { headersSent?: unknown })?.headersSent === false;
      if (
        isUnanswered ||
        (error instanceof FortableError && /^(BAD_OPTION|BAD_FORMAT|UNKNOWN_COLUMN)$/.test(error.code))
      )
        throw error;
    })
    .finally(() => emitter?.off?.("error", ignore));
  async function* all(): AsyncGenerator<Uint8Array, void> {
    const { done, value } = await first;
    if (done) return;
    yield value;
    yield* chunks;
  }
  return all();
}

async function writeToWeb(
  destination: WritableStream<Uint8Array>,
  chunks: AsyncIterable<Uint8Array>,
  { signal, end = true }: WritingOptions,
): Promise<void> {
  const writer = destination.getWriter();
  try {
    for await (const chunk of chunks) await raced(writer.write(new Uint8Array(chunk)), signal);
    if (end) await raced(writer.close(), signal);
  } catch (error) {
    if (end) await raced(writer.abort(error), signal).catch(() => {});
    throw error;
  } finally {
    if (!end) writer.releaseLock();
  }
}

/** For an edit in place: the stamp that the file must still have when it is replaced. */
export function stampIfSame(source: string | URL, destination: Destination): string | undefined {
  const stamp = isPath(destination) ? host.stampOf?.(destination) : undefined;
  return stamp && stamp === host.stampOf?.(source) ? stamp : undefined;
}

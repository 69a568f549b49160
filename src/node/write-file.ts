/** Writes bytes to a path or a stream. A regular file is replaced whole or not at all. */
import fs from "node:fs";
import path from "node:path";
import type { Writable } from "node:stream";
import { promisify } from "node:util";
import { describe, FortableError } from "../errors.js";
import { pathOf } from "./file-source.js";
import { gzipped } from "./gzip.js";
import { ioError, systemCode } from "./io-error.js";
import { createTemporary, removeTemporary } from "./temporary.js";

/** Each chunk is valid only until the next is asked for. */
type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

const write = promisify(fs.write);
const BUFFER_SIZE = 2 ** 20;
const FLUSH_BYTES = 2 ** 25;

export async function writeTo(destination: unknown, chunks: Chunks): Promise<void> {
  if (typeof destination === "string" || destination instanceof URL) return writeToPath(pathOf(destination), chunks);
  if (typeof (destination as Writable | undefined)?.write === "function")
    return writeToStream(destination as Writable, chunks);
  throw new FortableError(
    "BAD_OPTION",
    `a destination is a path, a file URL or a writable stream, not ${describe(destination)}`,
  );
}

async function writeToPath(name: string, plain: Chunks): Promise<void> {
  const chunks = /\.gz$/i.test(name) ? gzipped(plain) : plain;
  // These may be sockets, or files that the shell has opened to append to.
  const descriptor = /^\/(?:dev\/(stdout)|dev\/(stderr)|(?:dev|proc\/self)\/fd\/(\d+))$/.exec(name);
  if (descriptor?.[1] || descriptor?.[3] === "1") return writeToStandard(1, chunks, true);
  if (descriptor?.[2] || descriptor?.[3] === "2") return writeToStandard(2, chunks, true);
  try {
    const old = fs.statSync(name, { throwIfNoEntry: false });
    if (descriptor || (old && !old.isFile())) await writeDirectly(name, chunks);
    else await replaceFile(targetOf(name), old, chunks);
  } catch (error) {
    throw ioError(error, name, "write");
  }
}

/** A link stays a link, even one whose target is still to be made. */
function targetOf(name: string): string {
  if (!fs.lstatSync(name, { throwIfNoEntry: false })?.isSymbolicLink()) return name;
  return targetOf(path.resolve(fs.realpathSync(path.dirname(name)), fs.readlinkSync(name)));
}

async function writeDirectly(name: string, chunks: Chunks): Promise<void> {
  const descriptor = await promisify(fs.open)(name, "a");
  try {
    await writeChunks(descriptor, chunks);
  } finally {
    fs.closeSync(descriptor);
  }
}

async function replaceFile(target: string, old: fs.Stats | undefined, chunks: Chunks): Promise<void> {
  // A rename would get around the file's own protection.
  if (old) fs.accessSync(target, fs.constants.W_OK);
  const { file, descriptor } = createTemporary(path.dirname(target), old ? 0o600 : 0o666);
  try {
    try {
      await writeChunks(descriptor, flushingAlong(descriptor, chunks));
      if (old) keepPermissions(descriptor, old);
      await promisify(fs.fsync)(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(file, target);
  } finally {
    removeTemporary(file);
  }
}

/** Has the disk take what is written so far while the rest is encoded, which leaves little for the last flush. */
async function* flushingAlong(descriptor: number, chunks: Chunks): AsyncGenerator<Uint8Array, void> {
  let unflushed = 0;
  let flushed = Promise.resolve();
  try {
    for await (const chunk of chunks) {
      yield chunk;
      unflushed += chunk.length;
      if (unflushed < FLUSH_BYTES) continue;
      unflushed = 0;
      await flushed;
      flushed = promisify(fs.fdatasync)(descriptor);
      flushed.catch(() => {});
    }
  } finally {
    await flushed;
  }
}

function keepPermissions(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  const changes = [
    () => fs.fchownSync(descriptor, -1, gid),
    () => fs.fchownSync(descriptor, uid, -1),
    () => fs.fchmodSync(descriptor, mode),
  ];
  for (const change of changes) {
    try {
      change();
    } catch (error) {
      // Only root may give a file away, and some file systems have no owners or modes.
      if (!["EPERM", "EINVAL", "ENOTSUP"].includes(systemCode(error) ?? "")) throw error;
    }
  }
}

export async function writeFully(descriptor: number, bytes: Uint8Array): Promise<void> {
  for (let at = 0; at < bytes.length; ) at += (await write(descriptor, bytes, at, bytes.length - at)).bytesWritten;
}

/** Fills one buffer while the other is being written. */
export async function writeChunks(descriptor: number, chunks: Chunks): Promise<void> {
  let [filling, writing] = [new Uint8Array(BUFFER_SIZE), new Uint8Array(BUFFER_SIZE)];
  let length = 0;
  let written = Promise.resolve();
  try {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; ) {
        const piece = chunk.subarray(at, at + BUFFER_SIZE - length);
        filling.set(piece, length);
        at += piece.length;
        length += piece.length;
        if (length < BUFFER_SIZE) break;
        await written;
        [filling, writing, length] = [writing, filling, 0];
        written = writeFully(descriptor, writing);
        written.catch(() => {});
      }
    }
  } finally {
    await written;
  }
  await writeFully(descriptor, filling.subarray(0, length));
}

/** Ends the stream, unless it is standard output or error. */
async function writeToStream(stream: Writable, chunks: Chunks): Promise<void> {
  const standard = (stream as { fd?: unknown }).fd;
  if (standard === 1 || standard === 2) return writeToStandard(standard, chunks, false);
  const { pipeline } = await import("node:stream/promises");
  async function* copies(): AsyncGenerator<Uint8Array, void> {
    for await (const chunk of chunks) yield Buffer.from(chunk);
  }
  return pipeline(copies(), stream);
}

/** With `mayBypass`, Node's stream is set up only where it is needed, since that takes a share of a short run. */
async function writeToStandard(descriptor: 1 | 2, chunks: Chunks, mayBypass: boolean): Promise<void> {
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

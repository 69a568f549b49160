/** Writes bytes to a path. A regular file is replaced whole or not at all. */

import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { ByteBuffer } from "../../core/bytes/byte-buffer.js";
import { describe, FortableError } from "../../core/errors.js";
import type { ByteChunks, NodeWritable } from "../../formats/bytes.js";
import { chunksAt, isPath, raced } from "../../formats/bytes.js";
import type { WritingOptions } from "../../formats/host.js";
import { pathOf, randomOfFile, stampOf } from "./file-source.js";
import { gzipped } from "./gzip.js";
import { ioError, systemCode } from "./io-error.js";
import { createTemporary, isNamed } from "./temporary.js";
import { writeToObject, writeToStandard } from "./write-stream.js";

const write = promisify(fs.write);
const BUFFER_SIZE = 2 ** 20;
const FLUSH_BYTES = 2 ** 23;

export async function writeTo(destination: unknown, chunks: ByteChunks, options: WritingOptions = {}): Promise<void> {
  if (isPath(destination)) return writeToPath(pathOf(destination), chunks, options);
  if (typeof (destination as Partial<NodeWritable> | undefined)?.write === "function")
    return writeToObject(destination as NodeWritable, chunks, options);
  throw new FortableError(
    "BAD_OPTION",
    `a destination is a path, a file URL or a writable stream, not ${describe(destination)}`,
  );
}

const turns = new Map<string, Promise<unknown>>();

export function inTurn<Result>(location: string | URL, work: () => Promise<Result>): Promise<Result> {
  const name = path.resolve(pathOf(location));
  const done = (turns.get(name) ?? Promise.resolve()).then(work, work);
  const forget = (): unknown => turns.get(name) === done && turns.delete(name);
  turns.set(name, done);
  done.then(forget, forget);
  return done;
}

async function writeToPath(name: string, plain: ByteChunks, { signal, stamp }: WritingOptions): Promise<void> {
  const chunks = /\.gz$/i.test(name) ? gzipped(plain) : plain;
  // These may be sockets, or files that the shell has opened to append to.
  const descriptor = /^\/(?:dev\/(stdout)|dev\/(stderr)|(?:dev|proc\/self)\/fd\/(\d+))$/.exec(name);
  if (descriptor?.[1] || descriptor?.[3] === "1") return raced(writeToStandard(1, chunks, true), signal);
  if (descriptor?.[2] || descriptor?.[3] === "2") return raced(writeToStandard(2, chunks, true), signal);
  try {
    const old = fs.statSync(name, { throwIfNoEntry: false });
    if (descriptor || (old && !old.isFile())) await raced(writeDirectly(name, chunks), signal);
    else await replaceFile(targetOf(name), old, chunks, stamp);
  } catch (error) {
    throw ioError(error, name, "write");
  }
}

/** A link stays a link, even one whose target is still to be made. */
function targetOf(name: string): string {
  if (!fs.lstatSync(name, { throwIfNoEntry: false })?.isSymbolicLink()) return name;
  return targetOf(path.resolve(fs.realpathSync(path.dirname(name)), fs.readlinkSync(name)));
}

async function writeDirectly(name: string, chunks: ByteChunks): Promise<void> {
  const descriptor = await promisify(fs.open)(name, "a");
  try {
    await writeChunks(descriptor, chunks);
  } finally {
    fs.closeSync(descriptor);
  }
}

async function replaceFile(
  target: string,
  old: fs.Stats | undefined,
  chunks: ByteChunks,
  stamp: string | undefined,
): Promise<void> {
  // A rename would get around the file's own protection.
  if (old) fs.accessSync(target, fs.constants.W_OK);
  const temporary = createTemporary(path.dirname(target), old ? 0o600 : 0o666);
  const { file, descriptor } = temporary;
  const written = randomOfFile(descriptor);
  try {
    await writeChunks(descriptor, flushingAlong(descriptor, chunks));
    if (old) keepPermissions(descriptor, old);
    await flush(fs.fsync, descriptor);
    // A signal that the program has outlived took the file's name away.
    if (!isNamed(temporary))
      return await replaceFile(target, old, chunksAt({ ...written, size: fs.fstatSync(descriptor).size }), stamp);
    await written.close();
    if (stamp !== undefined && stampOf(target) !== stamp)
      throw new FortableError("IO", "another program has changed this file since it was read, so it is left as it is", {
        source: target,
      });
    fs.renameSync(file, target);
  } finally {
    await written.close();
    temporary.remove();
  }
}

/** Has the disk take what is written so far while the rest is encoded, which leaves little for the last flush. */
async function* flushingAlong(descriptor: number, chunks: ByteChunks): AsyncGenerator<Uint8Array, void> {
  let unflushed = 0;
  let flushed = Promise.resolve();
  try {
    for await (const chunk of chunks) {
      yield chunk;
      unflushed += chunk.length;
      if (unflushed < FLUSH_BYTES) continue;
      unflushed = 0;
      await flushed;
      flushed = flush(fs.fdatasync, descriptor);
      flushed.catch(() => {});
    }
  } finally {
    await flushed;
  }
}

/** Node's permission model and some file systems have no flush. The rename is still all or nothing. */
async function flush(sync: typeof fs.fsync, descriptor: number): Promise<void> {
  try {
    await promisify(sync)(descriptor);
  } catch (error) {
    if (!isUnsupported(error)) throw error;
  }
}

function isUnsupported(error: unknown): boolean {
  return /^(ERR_ACCESS_DENIED|EINVAL|ENOTSUP|ENOSYS)$/.test(String((error as { code?: unknown }).code));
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
      if (systemCode(error) !== "EPERM" && !isUnsupported(error)) throw error;
    }
  }
}

async function writeFully(descriptor: number, bytes: Uint8Array): Promise<void> {
  for (let at = 0; at < bytes.length; ) at += (await write(descriptor, bytes, at, bytes.length - at)).bytesWritten;
}

/** Fills one buffer while the other is being written. */
export async function writeChunks(descriptor: number, chunks: ByteChunks): Promise<void> {
  let [filling, writing] = [new ByteBuffer(0), new ByteBuffer(0)];
  let written = Promise.resolve();
  try {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; ) {
        const piece = chunk.subarray(at, at + BUFFER_SIZE - filling.length);
        filling.append(piece);
        at += piece.length;
        if (filling.length < BUFFER_SIZE) break;
        await written;
        [filling, writing] = [writing, filling];
        filling.length = 0;
        written = writeFully(descriptor, writing.view());
        written.catch(() => {});
      }
    }
  } finally {
    await written;
  }
  await writeFully(descriptor, filling.view());
}

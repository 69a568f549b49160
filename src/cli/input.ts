/** Opens any kind of input, told apart by its content. */

import fs from "node:fs";
import { type ByteSource, chunksOf, peek, sourceOfChunks } from "../kinds/bytes.js";
import type { OpenSettings } from "../api/open.js";
import { fileChunkFor, openText, unpacked } from "../api/open.js";
import { placed } from "../errors.js";
import type { RandomAccess, Select } from "../kinds/foreign.js";
import { looksLikeJson } from "../kinds/json/items.js";
import type { Layout } from "../layout/layout.js";
import { givesFields } from "../layout/options.js";
import { openFile } from "../node/file-source.js";
import { ioError } from "../node/io-error.js";
import { openScratchFile, readAt } from "../node/spool.js";
import { writeChunks } from "../node/write-file.js";
import { withMissing } from "../steps/missing.js";
import { checkOptions } from "../read/options.js";
import { PlainText } from "../read/plain-text.js";
import { binaryKindOf, SIGNATURE_LENGTH } from "../read/signature.js";
import type { BatchStream } from "../table/batch.js";
import { isCsvHeader } from "../table/header.js";
import { progress } from "./progress.js";

export interface InputSettings extends OpenSettings {
  escapeFormulas: boolean;
}

export type InputKind = "text" | "csv" | "json" | "arrow" | "parquet";

export interface Input {
  kind: InputKind;
  stream: BatchStream;
  layout?: Layout;
}

const HEAD_LENGTH = 2 ** 12;

export function isStdin(path: string): boolean {
  return path === "-" || path === "/dev/stdin";
}

export function nameOf(path: string): string {
  return path === "-" ? "<stdin>" : path;
}

/** Whether the input can be opened more than once. */
export function isRegularFile(path: string): boolean {
  return !isStdin(path) && fs.statSync(path, { throwIfNoEntry: false })?.isFile() === true;
}

export async function openPacked(path: string, settings: InputSettings): Promise<ByteSource> {
  const source = isStdin(path) ? sourceOfChunks(process.stdin) : await openFile(path, fileChunkFor(settings));
  const next = async (): Promise<Uint8Array | undefined> => {
    const chunk = await source.next().catch((error) => Promise.reject(ioError(error, nameOf(path), "read")));
    progress.advance(chunk?.length ?? 0);
    return chunk;
  };
  return { name: nameOf(path), next, close: source.close };
}

export async function openInput(path: string, settings: InputSettings): Promise<Input> {
  checkOptions(settings);
  const opened = await openPacked(path, settings);
  try {
    const packed = await peek(opened, SIGNATURE_LENGTH);
    const isAsOnDisk = binaryKindOf(packed.head) !== "gzip" && isRegularFile(path);
    const { head, source } = await peek(await unpacked(packed.source), HEAD_LENGTH);
    const kind = binaryKindOf(head);
    if (kind === "Arrow" || kind === "Arrow stream" || kind === "Parquet") {
      return await openColumnar(kind, source, isAsOnDisk ? path : undefined, settings);
    }
    return await openTextual(
      new PlainText(settings.encoding).push(head.subarray(0, 4 * HEAD_LENGTH), true),
      source,
      settings,
    );
  } catch (error) {
    await opened.close();
    throw placed(error, { source: nameOf(path) });
  }
}

function selectOf({ select, columns }: InputSettings): Select | undefined {
  return select ?? (columns && (() => columns));
}

async function openColumnar(
  kind: string,
  source: ByteSource,
  path: string | undefined,
  settings: InputSettings,
): Promise<Input> {
  const loadArrow = (): Promise<typeof import("../kinds/arrow/ipc.js")> => import("../kinds/arrow/ipc.js");
  const finished = (stream: BatchStream): BatchStream => withMissing(stream, settings);
  if (kind === "Arrow stream") {
    async function* copies(): AsyncGenerator<Uint8Array, void> {
      for await (const chunk of chunksOf(source)) yield chunk.slice();
    }
    return {
      kind: "arrow",
      stream: finished(await (await loadArrow()).openArrow(copies(), source.name, source.close, selectOf(settings))),
    };
  }
  const { file, close } = await randomAccess(source, path);
  try {
    const open =
      kind === "Arrow" ? (await loadArrow()).openArrow : (await import("../kinds/parquet/read.js")).openParquet;
    return {
      kind: kind === "Arrow" ? "arrow" : "parquet",
      stream: finished(await open(file, source.name, close, selectOf(settings))),
    };
  } catch (error) {
    await close();
    throw error;
  }
}

/** These formats are read from their ends, so a pipe or gzip goes into a scratch file first. */
async function randomAccess(
  source: ByteSource,
  path: string | undefined,
): Promise<{ file: RandomAccess; close: () => Promise<void> }> {
  const descriptors = [path === undefined ? openScratchFile() : fs.openSync(path, "r")];
  const [descriptor] = descriptors;
  if (path === undefined) await writeChunks(descriptor, chunksOf(source));
  await source.close();
  const read = (position: number, length: number): ReturnType<RandomAccess["read"]> => {
    if (path !== undefined) progress.advance(length);
    return readAt(descriptor, position, length);
  };
  return {
    file: { size: fs.fstatSync(descriptor).size, read },
    close: async () => descriptors.splice(0).forEach(fs.closeSync),
  };
}

async function openTextual(head: Uint8Array, raw: ByteSource, settings: InputSettings): Promise<Input> {
  if (givesFields(settings) || !looksLikeJson(head)) {
    const stream = await openText(raw, settings);
    return { kind: isCsvHeader(stream.header) ? "csv" : "text", stream, layout: stream.layout };
  }
  const source = plainTextOf(raw, settings.encoding);
  const { openJson } = await import("../kinds/json/read.js");
  const stream = await openJson(chunksOf(source), source.name, source.close, {
    ...settings,
    select: selectOf(settings),
  });
  return { kind: "json", stream: withMissing(stream, settings) };
}

function plainTextOf(source: ByteSource, encoding: string | undefined): ByteSource {
  const text = new PlainText(encoding);
  let isEnded = false;
  const next = async (): Promise<Uint8Array | undefined> => {
    if (isEnded) return undefined;
    const chunk = await source.next();
    isEnded = chunk === undefined;
    return text.push(chunk ?? new Uint8Array(0), isEnded);
  };
  return { ...source, next };
}

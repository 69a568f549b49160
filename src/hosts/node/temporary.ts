/** Temporary files that do not outlive the process, even when it is interrupted. */

import fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { FortableError } from "../../core/errors.js";
import { systemCode } from "./io-error.js";

export interface Temporary {
  file: string;
  descriptor: number;
  /** Takes the name away, and leaves the descriptor open. It does nothing to a file that has been renamed. */
  remove(): void;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const named = new Set<string>();

export function isNamed({ file }: Temporary): boolean {
  return named.has(file);
}

function removeAll(): void {
  for (const file of named) remove(file);
}

/**
 * This runs first and takes itself away, so the program's own listeners, and libraries that count listeners, see what
 * they would have seen without it. A write in a program that lives on goes on through its descriptor.
 */
function onSignal(signal: NodeJS.Signals): void {
  removeAll();
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

function watch(method: "prependListener" | "off"): void {
  const emitter: NodeJS.EventEmitter = process;
  emitter[method]("exit", removeAll);
  for (const signal of SIGNALS) emitter[method](signal, onSignal);
}

function newName(folder: string): string {
  const file = path.join(folder, `.fortable-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  if (named.size === 0) watch("prependListener");
  named.add(file);
  return file;
}

export function createTemporaryFolder(): { folder: string; remove(): void } {
  const folder = newName(tmpdir());
  try {
    fs.mkdirSync(folder, 0o700);
    return { folder, remove: () => remove(folder) };
  } catch (error) {
    forget(folder);
    throw folderError(error, tmpdir());
  }
}

export function createTemporary(folder: string, mode: number): Temporary {
  const file = newName(folder);
  try {
    return { file, descriptor: fs.openSync(file, "wx+", mode), remove: () => remove(file) };
  } catch (error) {
    forget(file);
    throw folderError(error, folder);
  }
}

/** It is the folder that is at fault, and not the file that was to be written. */
function folderError(cause: unknown, folder: string): unknown {
  const code = systemCode(cause) ?? "";
  if (folder === tmpdir() && /^(ENOENT|ENOTDIR)$/.test(code)) {
    return new FortableError("IO", "the temporary folder does not exist", {
      source: folder,
      cause,
      hint: "set TMPDIR to one that does",
    });
  }
  if (!/^(EACCES|EPERM|EROFS)$/.test(code)) return cause;
  const hint = "a file is written beside its target and then renamed, so its folder must be writable";
  return new FortableError("IO", "cannot write in this folder: it is read-only", {
    source: path.resolve(folder),
    cause,
    hint,
  });
}

function remove(file: string): void {
  fs.rmSync(file, { force: true, recursive: true });
  forget(file);
}

function forget(file: string): void {
  if (named.delete(file) && named.size === 0) watch("off");
}

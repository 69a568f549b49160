/** Temporary files that do not outlive the process, even when it is interrupted. */
import fs from "node:fs";
import path from "node:path";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const existing = new Set<string>();

function removeAll(): void {
  for (const file of existing) removeTemporary(file);
}

function onSignal(signal: NodeJS.Signals): void {
  // A program with its own handler decides what the signal means; if it exits, the exit hook cleans up.
  if (process.listenerCount(signal) > 1) return;
  removeAll();
  process.kill(process.pid, signal);
}

function watch(method: "prependListener" | "off"): void {
  const emitter: NodeJS.EventEmitter = process;
  emitter[method]("exit", removeAll);
  for (const signal of SIGNALS) emitter[method](signal, onSignal);
}

export function createTemporary(folder: string, mode: number): { file: string; descriptor: number } {
  const file = path.join(folder, `.fortable-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  if (existing.size === 0) watch("prependListener");
  existing.add(file);
  try {
    return { file, descriptor: fs.openSync(file, "wx+", mode) };
  } catch (error) {
    forget(file);
    throw error;
  }
}

/** Does nothing to a file that has been renamed. */
export function removeTemporary(file: string): void {
  fs.rmSync(file, { force: true });
  forget(file);
}

function forget(file: string): void {
  if (existing.delete(file) && existing.size === 0) watch("off");
}

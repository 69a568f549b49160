/** A bar on a terminal's standard error, for work that takes over a second. */
import { statSync } from "node:fs";
import { isTerminal, STDERR, widthOf } from "./terminal.js";

const DELAY = 1000;
const INTERVAL = 100;

class Progress {
  private total = 0;
  private done = 0;
  private nextDraw = Infinity;
  private isShown = false;

  start(paths: readonly string[]): void {
    if (!isTerminal(STDERR) || process.env.TERM === "dumb") return;
    this.total = paths.reduce((sum, path) => sum + sizeOf(path), 0);
    this.nextDraw = Date.now() + DELAY;
  }

  /** Counts bytes that were read. */
  advance(bytes: number): void {
    this.done += bytes;
    if (Date.now() < this.nextDraw) return;
    this.nextDraw = Date.now() + INTERVAL;
    this.isShown = true;
    const megabytes = `${Math.round(this.done / 1e6)} MB`;
    const share = Math.min(this.done / this.total, 1);
    const length = Math.max(Math.min(widthOf(STDERR) - 20, 40), 0);
    const bar = "█".repeat(Math.round((share || 0) * length)).padEnd(length, "░");
    process.stderr.write(
      `\r${share >= 0 ? `${bar} ${String(Math.floor(share * 100)).padStart(3)}%  ` : ""}${megabytes}\x1b[K`,
    );
  }

  rewind(): void {
    this.done = 0;
  }

  clear(): void {
    if (this.isShown) process.stderr.write("\r\x1b[K");
    this.isShown = false;
  }

  stop(): void {
    this.clear();
    this.nextDraw = Infinity;
  }
}

/** NaN where it cannot be known, which leaves the count without a bar. */
function sizeOf(path: string): number {
  try {
    return statSync(path).size || Number.NaN;
  } catch {
    return Number.NaN;
  }
}

export const progress = new Progress();

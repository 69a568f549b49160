/** The workers that help with one job, such as a file. The main thread does whatever they do not, so they may be slow or fail to start. */

import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import type * as Threads from "node:worker_threads";
import { loadKernel } from "../../../kernel/kernel.js";
import type { FilesJob } from "./file-group.js";
import type { Packed, Result } from "./pack.js";
import { unpack } from "./pack.js";
import type { RangeJob } from "./range.js";
import type { RangeQueue } from "./range-queue.js";
import { allowUpTo, claim, newQueue } from "./range-queue.js";

/** From the bundle that this file is in. */
const WORKER_FILE = "../../command/start.cjs";

/** Past this, the one thread that takes the results cannot keep up. */
const MOST_THREADS = 8;

/** Plain data, from which a worker makes what reads the job's pieces. */
export type Job = RangeJob | FilesJob;

export interface Assignment {
  job: Job;
  queue: RangeQueue;
  module: WebAssembly.Module | undefined;
}

/** Ends the workers of a reader that was dropped. */
const abandoned = new FinalizationRegistry<Threads.Worker[]>((workers) => {
  for (const worker of workers) void worker.terminate();
});

export class WorkerPool {
  private readonly workers: Threads.Worker[] = [];
  private readonly ports: Threads.MessagePort[] = [];
  /** Apart from the pool, so that the workers' listeners do not keep that alive. */
  private readonly inbox = new Inbox();
  private assignment: Omit<Assignment, "module"> | undefined;
  private size = 0;

  /** Workers may join a job that has started. */
  grow(size: number): void {
    if (size <= this.size || this.inbox.isBroken) return;
    if (this.size === 0) abandoned.register(this, this.workers);
    this.size = size;
    try {
      // Not as a URL, which bundlers would try to follow. A program's own bundle has no such file.
      const file = path.join(fileURLToPath(import.meta.url), WORKER_FILE);
      while (this.workers.length < size && fs.existsSync(file)) this.start(file);
    } catch {
      // Those that have started will do.
    }
  }

  /** The job's pieces in order, of which each thread may do `lead` ahead. `read` does one on the main thread. */
  async *results<Own extends Result>(
    job: Job,
    count: number,
    lead: number,
    read: (index: number, usedArena: ArrayBuffer | undefined) => Own | undefined,
  ): AsyncGenerator<Own | undefined, void> {
    const { done } = this.inbox;
    const queue = newQueue(count);
    const arenas: ArrayBuffer[] = [];
    this.assignment = { job, queue };
    for (const port of this.ports) this.assign(port);
    for (let index = 0; index < count; index++) {
      allowUpTo(queue, index + (this.workers.length > 0 ? lead * (this.workers.length + 1) : 1));
      while (!done.has(index)) {
        // Timers, signals and the workers' messages get their turn.
        await new Promise(setImmediate);
        if (this.inbox.isBroken) return;
        const mine = done.has(index) ? undefined : claim(queue, false);
        if (mine !== undefined) done.set(mine, { result: read(mine, arenas.pop()) });
        else if (!done.has(index)) await this.message();
      }
      const { result, port } = done.get(index) ?? {};
      done.delete(index);
      yield result as Own | undefined;
      if (result?.arena && port) port.postMessage(result.arena, [result.arena]);
      else if (result?.arena) arenas.push(result.arena);
    }
  }

  terminate(): void {
    this.inbox.break();
    for (const worker of this.workers.splice(0)) void worker.terminate();
    for (const port of this.ports.splice(0)) port.close();
  }

  private start(file: string): void {
    const threads: typeof Threads = createRequire(process.execPath)("node:worker_threads");
    const { port1: port, port2 } = new threads.MessageChannel();
    const worker = new threads.Worker(file, {
      workerData: port2,
      transferList: [port2],
      execArgv: [],
      env: {},
      resourceLimits: { maxYoungGenerationSizeMb: 4 },
    });
    this.inbox.listen(worker, port);
    worker.unref();
    port.unref();
    this.workers.push(worker);
    this.ports.push(port);
    this.assign(port);
  }

  private assign(port: Threads.MessagePort): void {
    try {
      if (this.assignment) port.postMessage({ ...this.assignment, module: loadKernel()?.module });
    } catch {
      // An option that cannot be copied, such as a Proxy, leaves the work to the main thread.
    }
  }

  /** Only while the main thread waits for them do the workers keep the process alive. */
  private async message(): Promise<void> {
    for (const worker of this.workers) worker.ref();
    await this.inbox.next();
    for (const worker of this.workers) worker.unref();
  }
}

class Inbox {
  readonly done = new Map<number, { result: Result | undefined; port?: Threads.MessagePort }>();
  /** Set once a piece may never come. */
  isBroken = false;
  private wake: (() => void) | undefined;

  listen(worker: Threads.Worker, port: Threads.MessagePort): void {
    worker.on("error", () => {}).on("exit", () => this.break());
    port.on("message", ({ index, packed }: { index: number; packed?: Packed }) => {
      this.done.set(index, { result: packed && unpack(packed), port });
      this.wake?.();
    });
  }

  break(): void {
    this.isBroken = true;
    this.wake?.();
  }

  next(): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
    });
  }
}

export function mostThreads(): number {
  return Math.min(os.availableParallelism(), MOST_THREADS);
}

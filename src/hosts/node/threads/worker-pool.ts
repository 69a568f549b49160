/** The workers that help with one file. The main thread does whatever they do not, so they may be slow or fail to start. */

import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import type * as Threads from "node:worker_threads";
import { loadKernel } from "../../../kernel/kernel.js";
import type { Packed } from "./pack.js";
import { unpack } from "./pack.js";
import type { RangeJob, RangeResult } from "./range.js";
import { RangeReader } from "./range.js";
import { allowUpTo, claim, newQueue } from "./range-queue.js";

/** From the bundle that this file is in. */
const WORKER_FILE = "../../command/start.cjs";

/** How many ranges each thread may have done ahead. */
const LEAD = 6;

/** Ends the workers of a reader that was dropped. */
const abandoned = new FinalizationRegistry<Threads.Worker[]>((workers) => {
  for (const worker of workers) void worker.terminate();
});

export class WorkerPool {
  private readonly workers: Threads.Worker[] = [];
  private readonly ports: Threads.MessagePort[] = [];
  /** Apart from the pool, so that the workers' listeners do not keep that alive. */
  private readonly inbox = new Inbox();

  grow(size: number): void {
    try {
      // Not as a URL, which bundlers would try to follow. A program's own bundle has no such file.
      const file = path.join(fileURLToPath(import.meta.url), WORKER_FILE);
      while (this.workers.length < size && fs.existsSync(file)) this.start(file);
    } catch {
      // Those that have started will do.
    }
    abandoned.register(this, this.workers);
  }

  /** The first `count` ranges, in order.  */
  async *results(job: RangeJob, count: number): AsyncGenerator<RangeResult | undefined, void> {
    const { done } = this.inbox;
    const lead = this.workers.length > 0 ? LEAD * (this.workers.length + 1) : 1;
    const queue = newQueue(count);
    const arenas: ArrayBuffer[] = [];
    for (const port of this.ports) port.postMessage({ job, queue, module: loadKernel()?.module });
    const reader = new RangeReader(job);
    for (let index = 0; index < count; index++) {
      allowUpTo(queue, index + lead);
      while (!done.has(index)) {
        // Timers, signals and the workers' messages get their turn.
        await new Promise(setImmediate);
        if (this.inbox.isBroken) return;
        const mine = done.has(index) ? undefined : claim(queue, false);
        if (mine !== undefined) done.set(mine, { result: reader.read(mine, arenas.pop()) });
        else if (!done.has(index)) await this.message();
      }
      const { result, port } = done.get(index) ?? {};
      done.delete(index);
      yield result;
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
  }

  /** Only while the main thread waits for them do the workers keep the process alive. */
  private async message(): Promise<void> {
    for (const worker of this.workers) worker.ref();
    await this.inbox.next();
    for (const worker of this.workers) worker.unref();
  }
}

class Inbox {
  readonly done = new Map<number, { result: RangeResult | undefined; port?: Threads.MessagePort }>();
  /** Set once a range may never come. */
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

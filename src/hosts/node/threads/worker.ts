/** A worker's whole life. The build bundles this file, so that it starts quickly. */

import { type MessagePort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { loadKernel } from "../../../kernel/kernel.js";
import { GroupReader } from "./file-group.js";
import { pack, transferable } from "./pack.js";
import { RangeReader } from "./range.js";
import { claim } from "./range-queue.js";
import type { Assignment } from "./worker-pool.js";

const port: MessagePort = workerData;

// After the job, all messages are arenas that the main thread gives back.
port.once("message", ({ job, queue, module }: Assignment) => {
  loadKernel(module);
  const reader = "groups" in job ? new GroupReader(job) : new RangeReader(job);
  for (let index = claim(queue, true); index !== undefined; index = claim(queue, true)) {
    const result = reader.read(index, receiveMessageOnPort(port)?.message);
    const packed = result && pack(result);
    port.postMessage({ index, packed }, packed && transferable(packed));
  }
  // The main thread takes an exit for a failure, and ends this one itself.
  port.on("message", () => {});
});

/** A worker's whole life. The build bundles this file, so that it starts quickly. */

import { type MessagePort, receiveMessageOnPort, workerData } from "node:worker_threads";
import type { Board } from "./board.js";
import { claim } from "./board.js";
import { pack, transferable } from "./pack.js";
import type { RangeJob } from "./range.js";
import { RangeReader } from "./range.js";

const port: MessagePort = workerData;

// After the job, all messages are rooms that the main thread gives back.
port.once("message", ({ job, board }: { job: RangeJob; board: Board }) => {
  const reader = new RangeReader(job);
  for (let index = claim(board, true); index !== undefined; index = claim(board, true)) {
    const result = reader.read(index, receiveMessageOnPort(port)?.message);
    const packed = result && pack(result);
    port.postMessage({ index, packed }, packed && transferable(packed));
  }
  // The main thread takes an exit for a failure, and ends this one itself.
  port.on("message", () => {});
});

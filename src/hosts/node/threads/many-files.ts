/** Reads many small files in groups, which any thread can take. */

import type { SizedFile } from "../../../formats/host.js";
import type { ReadSettings } from "../../../formats/read-options.js";
import { plainSettings } from "../../../formats/read-options.js";
import type { SmallFile } from "../../../formats/text/reuse/small-files.js";
import { FIRST_LOOK_BYTES, LARGEST_SMALL_FILE } from "../small-files.js";
import { GroupReader, type GroupResult } from "./file-group.js";
import { mostThreads, WorkerPool } from "./worker-pool.js";

const GROUP_BYTES = 2 ** 18;
/** Opening a file costs about as much as reading this many bytes of it. */
const FILE_COST = 2 ** 13;
/** How many groups each thread may have done ahead. */
const LEAD = 3;
/** In milliseconds: how long the main thread works until its code is compiled and shows its pace, and how much work repays a worker. */
const TRIAL = 200;
const WORTH_A_WORKER = 500;

export async function* readMany(
  files: readonly SizedFile[],
  settings: ReadSettings,
  isFirstLook: boolean,
): AsyncGenerator<(SmallFile | undefined)[], void> {
  const groups = groupsOf(files, isFirstLook, settings.sharing?.rangeBytes);
  const job = { groups, settings: plainSettings(settings), isFirstLook };
  const reader = new GroupReader({ ...job, settings });
  const pool = new WorkerPool();
  // A function cannot be sent to another thread, nor a stream.
  const most =
    settings.expectedTypes || settings.layout || settings.outline
      ? 1
      : Math.min(settings.threads ?? mostThreads(), groups.length);
  let [spent, pace] = [0, 0];
  const read = (index: number): GroupResult => {
    const start = performance.now();
    const result = reader.read(index);
    const took = performance.now() - start;
    // What a file costs varies a hundredfold, with whether a recent layout serves it, so its size says little.
    pace = index === 0 ? took : pace + (took - pace) / 4;
    spent += took;
    // With two cores, the second is half taken by V8's own compiler and collector.
    const worth = (pace * (groups.length - index - 1)) / WORTH_A_WORKER / (most > 2 ? 1 : 2);
    if (spent > TRIAL) pool.grow(Math.min(most, Math.ceil(worth)) - 1);
    return result;
  };
  try {
    if (settings.threads) pool.grow(most - 1);
    for await (const result of pool.results(job, groups.length, LEAD, read)) {
      settings.signal?.throwIfAborted();
      if (!result) return;
      yield result.files.map((one) => one && { file: one.file, batches: result.batches.splice(0, one.batchCount) });
    }
  } finally {
    pool.terminate();
  }
}

function groupsOf(files: readonly SizedFile[], isFirstLook: boolean, groupBytes = GROUP_BYTES): SizedFile[][] {
  const groups: SizedFile[][] = [];
  let room = 0;
  for (const file of files) {
    if (room <= 0) {
      groups.push([]);
      room = groupBytes;
    }
    groups[groups.length - 1].push(file);
    const bytes = file.size > LARGEST_SMALL_FILE ? 0 : Math.min(file.size, isFirstLook ? FIRST_LOOK_BYTES : Infinity);
    room -= FILE_COST + bytes;
  }
  return groups;
}

/** One thread's work on a run of small files. */

import type { Batch } from "../../../core/batch.js";
import type { SizedFile } from "../../../formats/host.js";
import type { ReadSettings } from "../../../formats/read-options.js";
import type { SmallFile } from "../../../formats/text/reuse/small-files.js";
import { SmallFileLoader } from "../small-files.js";

/** Plain data, the same for every thread. */
export interface FilesJob {
  groups: SizedFile[][];
  settings: ReadSettings;
  isFirstLook: boolean;
}

/** The files' batches are in one list, as a message has them. */
export interface GroupResult {
  files: ({ file: SmallFile["file"]; batchCount: number } | undefined)[];
  batches: Batch[];
}

export class GroupReader {
  private readonly loader: SmallFileLoader;

  constructor(private readonly job: FilesJob) {
    this.loader = new SmallFileLoader(job.settings);
  }

  read(index: number): GroupResult {
    const result: GroupResult = { files: [], batches: [] };
    this.loader.startGroup();
    for (const file of this.job.groups[index]) {
      const read = this.loader.read(file, this.job.isFirstLook);
      result.files.push(read && { file: read.file, batchCount: read.batches.length });
      result.batches.push(...(read?.batches ?? []));
    }
    return result;
  }
}

/** The same text file with fewer rows. */

import { FortableError } from "../core/errors.js";
import type { Host } from "../formats/file-format.js";
import { randomAccessTo } from "../formats/file-format.js";
import { checkOptions } from "../formats/text/decode/options.js";
import { copyLines } from "../formats/text/filter/copy-lines.js";
import { LinePlan } from "../formats/text/filter/line-plan.js";
import type { InputOptions, InputSettings } from "./open.js";
import { openInput, queried } from "./open.js";
import type { Source } from "./source.js";
import { openBytes, sourceOfFile } from "./source.js";
import type { Destination } from "./write.js";
import { writeChunksTo } from "./write.js";

export interface FilterOptions extends InputOptions {
  where: string;
}

/** A count comes before its rows, so the file is gone through twice. Gives the number of rows that are kept. */
export async function filterTable(
  host: Host,
  source: Source,
  destination: Destination,
  options: FilterOptions,
): Promise<number> {
  return filterOpening(host, source, options, (chunks) => writeChunksTo(host, destination, chunks, options.signal));
}

export async function filterOpening(
  host: Host,
  source: Source,
  options: InputSettings,
  write: (chunks: AsyncIterable<Uint8Array>) => Promise<void>,
): Promise<number> {
  if (options?.where === undefined)
    throw new FortableError("BAD_OPTION", "a filter needs a condition", { hint: "give one with --where" });
  if (options.columns || options.time) {
    throw new FortableError(
      "BAD_OPTION",
      "a filter keeps the file's own columns; to pick or add some, convert the file",
    );
  }
  checkOptions(options);
  const bytes = await openBytes(host, source, { signal: options.signal });
  const file = await randomAccessTo({ host, bytes }, {});
  try {
    const plan = new LinePlan();
    const settings = { ...options, columns: [], outline: plan };
    const opened = await openInput(host, sourceOfFile(file, bytes.name), settings);
    const stream = await queried(opened, settings);
    if (!opened.saved) {
      await stream.close();
      const reason = "only a text table or CSV can be filtered line by line; convert this file with the same condition";
      throw new FortableError("BAD_OPTION", reason, { source: bytes.name });
    }
    let numRows = 0;
    for await (const batch of stream.batches("fleeting")) {
      for (const line of batch.lines?.subarray(0, batch.numRows) ?? []) plan.keep(line);
      numRows += batch.numRows;
    }
    plan.settle(options.match === undefined);
    await write(copyLines(file, opened.saved, plan));
    return numRows;
  } finally {
    await file.close();
  }
}

/** The same text file with fewer rows. */

import { namesOf } from "../core/column.js";
import { FortableError } from "../core/errors.js";
import { advice, option } from "../core/hint.js";
import type { Destination, Source } from "../formats/bytes.js";
import { isPath } from "../formats/bytes.js";
import { randomAccessTo } from "../formats/host.js";
import { extensionOf } from "../formats/paths.js";
import type { InputOptions } from "../formats/read-options.js";
import { checkOptions, type ReadSettings } from "../formats/read-options.js";
import { dialectOf } from "../formats/text/dialects/dialects.js";
import { copyLines } from "../formats/text/filter/copy-lines.js";
import { LinePlan } from "../formats/text/filter/line-plan.js";
import { reshapes } from "../steps/steps.js";
import { stampIfSame, writeChunksTo } from "./destination.js";
import { openInput } from "./open.js";
import { heard, warnNow, warnOfUnknown } from "./slips.js";
import { openBytes, sourceOfFile } from "./source.js";
import { queried } from "./stream.js";

/** The options of `filterTable`. */
export interface FilterOptions extends InputOptions {
  /** The condition that a row must meet to stay. */
  where: string;
}

/**
 * Copies a text file with only the rows for which a condition holds, and gives their number. Every kept byte stays.
 *
 * @param source A text table or CSV.
 * @param destination Where the copy goes. It may be the source.
 * @param options The read options, with `where`.
 * @example
 * import { filterTable } from "fortable";
 * await filterTable("sample-data/site.vav", "good.vav", { where: "xco2 is not null" }); // → 7
 */
export async function filterTable(source: Source, destination: Destination, options: FilterOptions): Promise<number> {
  warnOfUnknown(options);
  const stamp = isPath(source) ? stampIfSame(source, destination) : undefined;
  const isForSameUse =
    isPath(source) && isPath(destination) && extensionOf(String(source)) === extensionOf(String(destination));
  return filterInput(source, heard(options), isForSameUse, (chunks) =>
    writeChunksTo(destination, chunks, { signal: options.signal, stamp }),
  );
}

/** The columns by which a dialect's rules judge the rows that are left. */
const ORDERED_BY = /^(year|day|hour|height|altitude)$/i;

/**
 * A count comes before its rows, so the file is gone through twice. `isForSameUse` says that the output has the
 * input's ending, and so is for the same programs.
 */
export async function filterInput(
  source: Source,
  options: ReadSettings,
  isForSameUse: boolean,
  write: (chunks: AsyncIterable<Uint8Array>) => Promise<void>,
): Promise<number> {
  if (options?.where === undefined)
    throw new FortableError("BAD_OPTION", "a filter needs a condition", {
      hint: advice`give one with ${option("where")}`,
    });
  if (reshapes(options) || options.time) {
    throw new FortableError(
      "BAD_OPTION",
      "a filter keeps the file's own columns; to pick, add or change some, convert the file",
    );
  }
  checkOptions(options);
  const bytes = await openBytes(source, { signal: options.signal });
  const file = await randomAccessTo(bytes);
  try {
    const plan = new LinePlan();
    const settings = { ...options, columns: [], outline: plan };
    const opened = await openInput(sourceOfFile(file, bytes.name), settings);
    const rules = isForSameUse && opened.header ? dialectOf(opened.header)?.check?.(opened.header) : undefined;
    const columns = rules ? namesOf(opened.columns).filter((name) => ORDERED_BY.test(name)) : [];
    const stream = await queried(opened, { ...settings, columns });
    if (!opened.saved) {
      await stream.close();
      const reason = "only a text table or CSV can be filtered line by line; convert this file with the same condition";
      throw new FortableError("BAD_OPTION", reason, { source: bytes.name });
    }
    let numRows = 0;
    for await (const batch of stream.batches({ borrow: true })) {
      for (const line of batch.lines?.subarray(0, batch.numRows) ?? []) plan.keep(line);
      numRows += batch.numRows;
      rules?.order(batch, namesOf(stream.columns));
    }
    warnNow(options, rules?.rest() ?? []);
    plan.settle(options.match === undefined);
    await write(copyLines(file, opened.saved, plan));
    return numRows;
  } finally {
    await file.close();
  }
}

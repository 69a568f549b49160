import { describe, FortableError } from "../core/errors.js";
import type { TableSource } from "../core/source.js";
import { isTable } from "../core/table.js";
import { isBytes } from "../formats/bytes.js";
import { host } from "../formats/host.js";
import type { ReadSettings } from "../formats/read-options.js";
import { RecentLayout } from "../formats/text/reuse/recent-layout.js";
import type { RecordOf } from "../records/typed.js";
import { concatInputs } from "../steps/concat/concat.js";
import { namesUsed } from "../steps/names-used.js";
import { withSteps } from "../steps/query.js";
import type { SelectOptions } from "../steps/select.js";
import { matchesPattern } from "../steps/select.js";
import { asksForTime, TIME, type TimeOptions } from "../steps/time/recipe.js";
import { time } from "../steps/time/time.js";
import { type AnyTable, canReopenTable, type Opener, openAny } from "./open.js";
import {
  type AnySchema,
  type AnyShape,
  isReader,
  type ReadOptions,
  readerOf,
  type TableReader,
  typedStream,
} from "./reader.js";
import { warnOfUnknown } from "./slips.js";
import { orClosed } from "./stream.js";

export interface JoinOptions<S = undefined, Validator = undefined> extends ReadOptions<S, Validator> {
  /** Adds a column of this name, with each row's file, or else its source's number from 1. */
  sourceColumn?: string;
}

/**
 * Reads many tables as one, each after the other (concatenated), with their columns matched by name.
 *
 * @param sources Sources, folders, tables or readers. One file is open at a time.
 * @param options The read options, and `sourceColumn`.
 * @example
 * import { joinTables } from "fortable";
 * const joined = await joinTables(["sample-data/site.vav", "sample-data/site.vav"]);
 * let count = 0;
 * for await (const batch of joined.batches()) count += batch.numRows;
 * count; // → 16
 */
export async function joinTables<const S extends AnyShape = undefined, Validator extends AnySchema = undefined>(
  sources: Iterable<AnyTable>,
  options: JoinOptions<S, Validator> = {},
): Promise<TableReader<RecordOf<S, Validator>>> {
  const slips = warnOfUnknown(options, "join");
  const joined = await openConcatenated(sources, options);
  return readerOf(await typedStream(joined, afterConcat(options), slips), options.signal);
}

export async function openConcatenated(
  tables: Iterable<AnyTable>,
  settings: ReadSettings & { sourceColumn?: string },
  open?: Opener,
): Promise<TableSource> {
  const list =
    typeof tables === "object" && tables !== null && Symbol.iterator in tables && !isBytes(tables)
      ? [...tables].flatMap((table) => (typeof table === "string" && host.filesIn?.(table)) || [table])
      : [];
  if (list.length === 0)
    throw new FortableError("BAD_OPTION", `the sources to join are a list of one or more, not ${describe(tables)}`);
  const recent = list.length > 1 ? new RecentLayout() : undefined;
  const makesTime = asksForTime(settings) || settings.timeIfAny || namesUsed(settings).includes(TIME);
  const inputs = list.map((table, index) => ({
    label: String(index + 1),
    isFile: !isTable(table) && !isReader(table),
    canReopen: canReopenTable(table),
    async open(isFirstLook: boolean): Promise<TableSource> {
      const quick = isFirstLook && { minBlockBytes: 0, threads: 1, onProgress: undefined };

      const opened = await openAny(table, { ...settings, onWarning: undefined, ...quick, recent }, open);
      if (!makesTime) return opened;
      // Each file has its own way to make a time.
      return orClosed(opened, () => withSteps(opened, settings, [time]));
    },
  }));
  const used = [...namesUsed(settings), "marker", TIME];
  return concatInputs(
    inputs,
    settings,
    (name) => !settings.columns || used.some((pattern) => matchesPattern(pattern, name)),
  );
}

/** Each file's time has been made already. The source column is given whichever others are picked. */
export function afterConcat<Options extends SelectOptions & TimeOptions & { sourceColumn?: string }>(
  options: Options,
): Options {
  const { columns, sourceColumn } = options;
  const made = {
    ...options,
    time: asksForTime(options),
    timeFrom: undefined,
    timeFormat: undefined,
    timeZone: undefined,
  };
  return columns && sourceColumn !== undefined && !columns.includes(sourceColumn)
    ? { ...made, columns: [...columns, sourceColumn] }
    : made;
}

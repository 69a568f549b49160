import type { Batch } from "../core/batch.js";
import { indexesOf, namesOf } from "../core/column.js";
import { type Diagnostic, describe, FortableError } from "../core/errors.js";
import type { Schema } from "../core/schema.js";
import type { Projection, TableSource } from "../core/source.js";
import { isTable, type Row } from "../core/table.js";
import { isBytes } from "../formats/bytes.js";
import type { ReadSettings } from "../formats/read-options.js";
import { checkOptions } from "../formats/read-options.js";
import { namesInOptions } from "../formats/text/layout/options.js";
import type { SmallFile } from "../formats/text/reuse/small-files.js";
import type { RecordOf } from "../records/typed.js";
import { concatInputs } from "../steps/concat/concat.js";
import { withSourceName } from "../steps/concat/source-name.js";
import { withSteps } from "../steps/query.js";
import type { SelectOptions } from "../steps/select.js";
import { matchesPattern } from "../steps/select.js";
import { asksFor, namesUsed, type StepMaker, stepsOf, withoutSteps } from "../steps/steps.js";
import { asksForTime, TIME, type TimeOptions } from "../steps/time/recipe.js";
import { host } from "./host.js";
import { heedNow } from "./node-sources.js";
import { type AnyTable, canReopenTable, type Opener, openAny, openSmallFile } from "./open.js";
import { CONCAT_OPTIONS } from "./options.js";
import {
  type AnySchema,
  type AnyShape,
  isReader,
  type PlainReadOptions,
  type ReadOptions,
  readerOf,
  type TableReader,
  typedStream,
} from "./reader.js";
import { TYPING_OPTIONS, warnOfUnknown } from "./slips.js";
import { orClosed } from "./stream.js";

/** The options of `concatTables`. */
export interface JoinOptions<S = undefined, Validator = undefined> extends ReadOptions<S, Validator> {
  /** Adds a column of this name, with each row's file, or else its source's number from 1. */
  sourceColumn?: string;
}

/**
 * Reads many tables as one, each after the other (concatenated), with their columns matched by name.
 *
 * @param sources Sources, folders, tables or readers. Only a few files are open at a time.
 * @param options The read options, and `sourceColumn`.
 * @example
 * import { concatTables } from "fortable";
 * const both = await concatTables(["sample-data/site.vav", "sample-data/site.vav"]);
 * let count = 0;
 * for await (const row of both) count++;
 * count; // → 16
 */
export function concatTables<Item extends object = Row>(
  sources: Iterable<AnyTable>,
  options?: PlainReadOptions & JoinOptions,
): Promise<TableReader<NoInfer<Item>>>;
/** Reads many tables as one, with each row passed through a shape or a schema. */
export function concatTables<const S extends AnyShape = undefined, Validator extends AnySchema = undefined>(
  sources: Iterable<AnyTable>,
  options?: JoinOptions<S, Validator>,
): Promise<TableReader<RecordOf<S, Validator>>>;
export async function concatTables<const S extends AnyShape = undefined, Validator extends AnySchema = undefined>(
  sources: Iterable<AnyTable>,
  options: JoinOptions<S, Validator> = {},
): Promise<TableReader<RecordOf<S, Validator>>> {
  const slips = warnOfUnknown(options, TYPING_OPTIONS, CONCAT_OPTIONS);
  if (Array.isArray(sources)) heedNow(sources);
  const joined = await openConcatenated(sources, options);
  return readerOf(await typedStream(joined, afterConcat(options), slips), options.signal);
}

/** The older name of `concatTables`. To put tables side by side, use `mergeTables` of `fortable/sql`. */
export const joinTables: typeof concatTables = concatTables;

/** `lastSteps` run on each input, after the options' steps for inputs. */
export async function openConcatenated(
  tables: Iterable<AnyTable>,
  settings: ReadSettings & { sourceColumn?: string },
  open?: Opener,
  lastSteps: readonly StepMaker[] = [],
): Promise<TableSource> {
  const isList = typeof tables === "object" && tables !== null && Symbol.iterator in tables && !isBytes(tables);
  const leftOut: Diagnostic[] = [];
  const inputs = (isList ? [...tables] : [])
    .flatMap((table) => withSizes(table, leftOut))
    .map(({ table, size }, index) => ({
      table,
      size,
      label: String(index + 1),
      isFile: !isTable(table) && !isReader(table),
      canReopen: size !== undefined || canReopenTable(table),
    }));
  if (inputs.length === 0)
    throw new FortableError("BAD_OPTION", `the sources to join are a list of one or more, not ${describe(tables)}`);
  const makesTime = settings.timeIfAny || namesUsed(settings).includes(TIME);
  const hasInputSteps = makesTime || lastSteps.length > 0 || asksFor(settings, ({ stage }) => stage === "input");
  // A file that lacks the columns that the time is to be made from must make it in its own way.
  const time = settings.isOneOfSeveral ? settings.time : asksForTime(settings);
  const quiet = { ...settings, onWarning: undefined, isOneOfSeveral: true };

  async function* openEach(
    some: readonly (typeof inputs)[number][],
    isFirstLook: boolean,
  ): AsyncGenerator<TableSource, void> {
    const quick = { ...quiet, minBlockBytes: 0, threads: 1, onProgress: undefined, onBadRow: undefined };
    for await (const files of readAhead(some, quiet, isFirstLook)) {
      for (const [{ table, canReopen }, file] of files) {
        const opened = await (file
          ? openSmallFile(table as string, file, quiet, open)
          : openAny(table, isFirstLook && canReopen ? quick : quiet, open));
        // Each file has its own way to make a time.
        yield hasInputSteps ? await withInputSteps(opened, { ...quiet, time }, lastSteps) : opened;
      }
    }
  }
  const used = [...namesUsed(settings), "marker", TIME];
  const isNeeded = (name: string): boolean =>
    !settings.columns || used.some((pattern) => matchesPattern(pattern, name));
  const joined = await concatInputs(inputs, openEach, settings, isNeeded);
  joined.log.report(leftOut);
  if (!settings.isOneOfSeveral) await orClosed(joined, () => checkNamed(settings, [joined]));
  return joined;
}

/** A column that the options name must be in one of the tables at least. */
export function checkNamed(settings: ReadSettings, tables: readonly Schema[]): void {
  const named = [...namesInOptions(settings), ...[settings.timeFrom ?? []].flat()];
  indexesOf(
    [...new Set(named)],
    tables.flatMap(({ columns }) => namesOf(columns)),
  );
}

/** A file with no rows has no values to show how its time is written, and needs none. */
async function withInputSteps(
  opened: TableSource,
  settings: ReadSettings & { sourceColumn?: string },
  lastSteps: readonly StepMaker[],
): Promise<TableSource> {
  try {
    return withSteps(opened, settings, [...withSourceName(opened, settings, stepsOf("input")), ...lastSteps]);
  } catch (error) {
    const refuse = (): never => {
      throw error;
    };
    const first = await opened.peek?.([0]);
    if (!opened.peek || first?.numRows) return orClosed(opened, refuse);
    async function* batches(projection: Projection): AsyncGenerator<Batch, void> {
      for await (const batch of opened.batches(projection)) yield batch.numRows > 0 ? refuse() : batch;
    }
    return { ...opened, batches };
  }
}

interface SizedTable {
  table: AnyTable;
  /** Set for the path of a regular file. */
  size: number | undefined;
}

/** A folder or a pattern gives its files. */
function withSizes(table: AnyTable, leftOut: Diagnostic[]): SizedTable[] {
  if (typeof table !== "string") return [{ table, size: undefined }];
  const size = host.sizeOf(table);
  const listing = size === undefined && host.filesIn?.(table);
  if (!listing) return [{ table, size }];
  leftOut.push(...listing.leftOut);
  return listing.files.map((file) => ({ table: file, size: host.sizeOf(file) }));
}

/** Runs of the inputs, each with its contents if it is a small file that the host has read. */
async function* readAhead<Input extends SizedTable>(
  inputs: readonly Input[],
  settings: ReadSettings,
  isFirstLook: boolean,
): AsyncGenerator<[Input, SmallFile | undefined][], void> {
  let next = 0;
  if (host.readMany && !settings.onBadRow && inputs.filter(({ size }) => size !== undefined).length > 1) {
    checkOptions(settings);
    const files = inputs.map(({ table, size = Infinity }) => ({ path: typeof table === "string" ? table : "", size }));
    for await (const run of host.readMany(files, settings, isFirstLook))
      yield run.map((file) => [inputs[next++], file]);
  }
  yield inputs.slice(next).map((input) => [input, undefined]);
}

/** Each file has been through the steps for inputs, and has its time. The source column is given whichever others are picked. */
export function afterConcat<Options extends SelectOptions & TimeOptions & { sourceColumn?: string }>(
  options: Options,
): Options {
  const { columns, sourceColumn } = options;
  const made = { ...withoutSteps(options, ({ stage }) => stage === "input"), time: asksForTime(options) };
  return columns && sourceColumn !== undefined && !columns.includes(sourceColumn)
    ? { ...made, columns: [...columns, sourceColumn] }
    : made;
}

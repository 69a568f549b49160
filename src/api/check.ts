/** Lists every problem of a file. */

import { namesOf } from "../core/column.js";
import type { Place, Warning } from "../core/errors.js";
import { type Diagnostic, FortableError, placeOf } from "../core/errors.js";
import type { Source } from "../formats/bytes.js";
import type { OpenedTable } from "../formats/file-format.js";
import type { InputOptions, ReadSettings } from "../formats/read-options.js";
import { dialectOf } from "../formats/text/dialects/dialects.js";
import { openInput } from "./open.js";
import { CHECK_OPTIONS } from "./options.js";
import { warnOfUnknown } from "./slips.js";
import { queried } from "./stream.js";

/** The options of `checkTable`. */
export interface CheckOptions extends InputOptions {
  /** How many problems to list; 100 by default. All are counted. */
  maxProblems?: number;
}

/** One thing that is wrong with a file. */
export interface Problem extends Place {
  /** What is wrong, without its place. */
  message: string;
  /** Whether it stops the file from being read. Otherwise it is a warning. */
  isError: boolean;
  /** What would help, with options spelled as the command's flags. */
  hint?: string;
}

/** What `checkTable` has found. */
export interface CheckResult {
  /** How many rows were read. */
  numRows: number;
  /** How many errors there are, listed or not. */
  errors: number;
  /** How many warnings there are, listed or not. */
  warnings: number;
  /** The problems, in the order of their places. */
  problems: Problem[];
}

/** Whether the caller is at fault, and not the data. Columns that `like` wants come with no source. */
export function isUsageError({ code, source }: FortableError): boolean {
  return code === "BAD_OPTION" || code === "BAD_FORMAT" || (code === "UNKNOWN_COLUMN" && source !== undefined);
}

/**
 * Lists every problem of a file, each with its place. A file of GGG's is also held against GGG's rules.
 *
 * @param source A path, a file URL, bytes, a Blob, a fetch response or a stream, in any format that is read.
 * @param options The read options, and `maxProblems`.
 * @example
 * import { checkTable } from "fortable";
 * const { errors, problems } = await checkTable(Buffer.from("2 2\na b\n1.5 2.5\n3.5 4.x\n5.5 6.5\n"));
 * [errors, problems[0].line]; // → [1, 4]
 */
export function checkTable(source: Source, options: CheckOptions = {}): Promise<CheckResult> {
  warnOfUnknown(options, CHECK_OPTIONS);
  return checkInput(options, (settings) => openInput(source, settings));
}

export async function checkInput(
  options: CheckOptions,
  open: (settings: ReadSettings) => Promise<OpenedTable>,
): Promise<CheckResult> {
  const { maxProblems = 100 } = options;
  const result: CheckResult = { numRows: 0, errors: 0, warnings: 0, problems: [] };
  const add = (problems: readonly Omit<Problem, "isError">[], isError: boolean, count = problems.length): void => {
    result[isError ? "errors" : "warnings"] += count;
    for (const problem of problems) result.problems.push({ ...problem, isError });
  };
  // Going on past a bad cell is how every problem is found; it is still an error.
  const onWarning = ({ code, count, places }: Warning): void => {
    if (code !== "LEFT_OUT") add(places, code === "CELLS_NULLED", count);
  };
  const settings: ReadSettings = {
    ...options,
    onError: "null",
    keepText: true,
    strict: false,
    onWarning,
    placesKept: Math.max(maxProblems, 1),
  };
  try {
    const stream = await queried(await open(settings), settings);
    const { layout, log } = stream;
    const firstLine = layout ? layout.linesBefore - layout.header.lines.length + 1 : 0;
    const rules = layout && dialectOf(layout.header)?.check?.(layout.header);
    const addBreaches = (breaches: readonly Diagnostic[] = [], linesBefore = 0): void => {
      const listed = breaches.slice(0, Math.max(maxProblems - result.warnings, 0));
      add(
        listed.map(({ line = 1, reason }) => ({ source: log.source, line: linesBefore + line, message: reason })),
        false,
        breaches.length,
      );
    };
    addBreaches(rules?.header, firstLine - 1);
    let badBefore = 0;
    for await (const batch of stream.batches({ borrow: true })) {
      result.numRows += batch.numRows;
      // A cell that could not be read is null here, and is an error already.
      const bad = log.list.find(({ code }) => code === "CELLS_NULLED")?.count ?? 0;
      if (bad === badBefore) addBreaches(rules?.rows(batch, namesOf(stream.columns)));
      addBreaches(rules?.order(batch, namesOf(stream.columns)));
      badBefore = bad;
    }
  } catch (error) {
    if (!(error instanceof FortableError) || isUsageError(error)) throw error;
    add([{ ...placeOf(error), message: error.reason, hint: error.hint }], true);
  }
  result.problems.sort((a, b) => (a.line ?? Infinity) - (b.line ?? Infinity) || (a.column ?? 0) - (b.column ?? 0));
  const listed = result.problems.slice(0, maxProblems);
  // Warnings on earlier lines must not crowd out the error for which the file is refused.
  const firstError = result.problems.findIndex(({ isError }) => isError);
  if (firstError >= maxProblems && maxProblems > 0) listed[maxProblems - 1] = result.problems[firstError];
  return { ...result, problems: listed };
}

/** Lists every problem of a file. */

import type { Place, Warning } from "../core/errors.js";
import { FortableError, placeOf } from "../core/errors.js";
import type { Host, Opened } from "../formats/file-format.js";
import { breachesOf } from "../formats/text/dialects/ggg/rules.js";
import type { InputOptions, InputSettings } from "./open.js";
import { openInput, queried } from "./open.js";
import type { Source } from "./source.js";

export interface CheckOptions extends InputOptions {
  /** How many problems to list; 100 by default. All are counted. */
  maxProblems?: number;
}

export interface Problem extends Place {
  message: string;
  isError: boolean;
  hint?: string;
}

export interface CheckResult {
  numRows: number;
  errors: number;
  warnings: number;
  /** In the order of their places. */
  problems: Problem[];
}

/** Whether the caller is at fault, and not the data. Columns that `like` wants come with no source. */
export function isUsageError({ code, source }: FortableError): boolean {
  return code === "BAD_OPTION" || code === "BAD_FORMAT" || (code === "UNKNOWN_COLUMN" && source !== undefined);
}

export function checkTable(host: Host, source: Source, options: CheckOptions = {}): Promise<CheckResult> {
  return checkOpening(options, (settings) => openInput(host, source, settings));
}

export async function checkOpening(
  options: CheckOptions,
  open: (settings: InputSettings) => Promise<Opened>,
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
  const settings: InputSettings = { ...options, onError: "null", onWarning, placesKept: Math.max(maxProblems, 1) };
  try {
    const stream = await queried(await open(settings), settings);
    const { layout, log } = stream;
    const firstLine = layout ? layout.linesBefore - layout.header.lines.length + 1 : 0;
    add(
      (layout ? breachesOf(layout.header) : []).map(({ at = 0, reason }) => ({
        source: log.source,
        line: firstLine + at,
        message: reason,
      })),
      false,
    );
    for await (const batch of stream.batches("fleeting")) result.numRows += batch.numRows;
  } catch (error) {
    if (!(error instanceof FortableError) || isUsageError(error)) throw error;
    add([{ ...placeOf(error), message: error.reason, hint: error.hint }], true);
  }
  result.problems.sort((a, b) => (a.line ?? Infinity) - (b.line ?? Infinity) || (a.column ?? 0) - (b.column ?? 0));
  return { ...result, problems: result.problems.slice(0, maxProblems) };
}

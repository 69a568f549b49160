/** Opens the table of a chart: the rows that the options give, with a time where there is one. */

import { host } from "../api/host.js";
import { afterConcat, openConcatenated } from "../api/join.js";
import { type AnyTable, type Opener, openAny } from "../api/open.js";
import { queried, type TableStream } from "../api/stream.js";
import type { ReadSettings } from "../formats/read-options.js";
import { ALL_STEPS, type StepMaker, stepsOf } from "../steps/steps.js";
import { TIME } from "../steps/time/recipe.js";
import type { ChartOptions } from "./request.js";
import { aroundHiddenTime, hiddenTime, type TimeNeed } from "./time.js";

export interface ChartSettings extends ReadSettings {
  sourceColumn?: string;
}

export interface Opening {
  time: TimeNeed;
  /** Set where a column `time` of text must stay as it is. */
  keepsColumns?: boolean;
  /** They run after the options' steps, and before the time is shown. */
  before?: readonly StepMaker[];
  /** They run last. */
  after?: readonly StepMaker[];
  /** The command has its own way to open a file. */
  open?: Opener;
}

export function timeNeedOf({ x, color }: ChartOptions): TimeNeed {
  if (x === TIME || color === TIME) return "asked";
  return x === undefined ? "wanted" : "spare";
}

/** Several tables are concatenated, and each makes its time in its own way. */
export async function openForChart(
  tables: readonly AnyTable[],
  given: ChartSettings,
  { time, keepsColumns = false, before = [], after = [], open }: Opening,
): Promise<TableStream> {
  const settings = { ...given, describesTime: true };
  const around = (steps: readonly StepMaker[]): StepMaker[] => [
    ...aroundHiddenTime([...steps, ...before], !keepsColumns),
    ...after,
  ];
  const [first] = tables;
  const isFolder = typeof first === "string" && host.filesIn?.(first) !== undefined;
  if (tables.length !== 1 || isFolder || settings.sourceColumn !== undefined) {
    const joined = await openConcatenated(tables, settings, open, [hiddenTime(time)]);
    return queried(joined, afterConcat(settings), around(ALL_STEPS));
  }
  const steps = [...stepsOf("input"), hiddenTime(time), ...around(stepsOf("rows", "result"))];
  return queried(await openAny(first, settings, open), settings, steps);
}

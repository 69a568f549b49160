import type { InputOptions } from "../formats/read-options.js";
import {
  SUMMARY_OPTIONS,
  type SummaryOptions,
  summarizeStream,
  type TableSummary,
  withGroupColumns,
} from "../steps/stats/stats.js";
import { asksForTime } from "../steps/time/recipe.js";
import { SpanWatcher } from "../steps/time/span.js";
import { type AnyTable, openAny } from "./open.js";
import { heard, warnOfUnknown } from "./slips.js";
import { queried } from "./stream.js";

/**
 * Gives each column's count, nulls, minimum, maximum, mean and standard deviation, in one pass.
 *
 * @param table A source, a table or a reader.
 * @param given Which rows and columns to give, what to group them `by`, and how to read a file that does not say.
 * @example
 * import { summarize } from "fortable";
 * const { columns } = await summarize("sample-data/site.vav", { columns: ["hour"] });
 * columns[0].max; // → 19.75
 */
export async function summarize(table: AnyTable, given: InputOptions & SummaryOptions = {}): Promise<TableSummary> {
  warnOfUnknown(given, SUMMARY_OPTIONS);
  const options = withGroupColumns(given);
  const watcher = asksForTime(options) ? new SpanWatcher() : undefined;
  const { numRows, columns, groups } = await summarizeStream(
    await queried(await openAny(table, heard(options)), options, watcher?.steps),
    options,
  );
  return { numRows, columns, ...(groups && { groups }), ...(watcher && { time: watcher.span }) };
}

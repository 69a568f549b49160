/** The commands that DuckDB does the work of. */

import { FortableError, plural, printable } from "../core/errors.js";
import type { Source } from "../formats/bytes.js";
import type { ReadSettings } from "../formats/read-options.js";
import { filesIn } from "../hosts/node/folders.js";
import type { SqlSettings } from "../sql/inputs.js";
import { planMerge } from "../sql/merge/merge.js";
import type { MergeOptions, ResampleOptions, SortOptions } from "../sql/options.js";
import { parseQuery, planQuery } from "../sql/query/query.js";
import { planResample } from "../sql/resample/resample.js";
import { closeInputs, type Plan, runPlan } from "../sql/run.js";
import { planSort } from "../sql/sort.js";
import { openAsking } from "./ask-format.js";
import { inputsOf, isStdin, sourceOf } from "./input.js";
import { destinationOf, isAmong } from "./output.js";
import { progress } from "./progress.js";
import { tell } from "./report.js";
import { printLines } from "./terminal.js";
import { type OutputFlags, prepareOutput } from "./write-output.js";

type SqlFlags = OutputFlags & { showSql?: boolean };

/** `keepsRows` is for a command whose result may well take its input's place. */
async function run<Flags extends SqlFlags>(
  paths: string[],
  flags: Flags,
  keepsRows: boolean,
  plan: (settings: Flags & SqlSettings, forOutput: ReadSettings) => Promise<Plan>,
): Promise<number> {
  const output = await prepareOutput(paths, flags);
  if (!keepsRows) output.settings.onLoss?.("the rows themselves");
  if (!output.isTerminal) progress.start(paths);
  const settings = { ...flags, ...output.settings, timeIfAny: undefined, threads: flags.threads, open: openAsking };
  const planned = await plan(settings, output.settings);
  if (flags.showSql) {
    await closeInputs(planned);
    await printLines(planned.sql.split("\n").map(printable));
  } else await output.write(await runPlan(planned, settings));
  return 0;
}

function sourcesOf(paths: string[]): Source[] {
  return paths.map(sourceOf);
}

export async function sql(text: string, flags: SqlFlags): Promise<number> {
  const query = await parseQuery(text, flags);
  try {
    const named = query.statement.tables.flatMap(({ names, isPath }) => (isPath ? names : []));
    const paths = named.flatMap((name) => filesIn(name)?.files ?? name);
    const tables = Object.fromEntries(named.filter(isStdin).map((name) => [name, sourceOf(name)]));
    return await run(paths, flags, false, (settings) => planQuery(query, { ...settings, tables }));
  } finally {
    await query.engine.close();
  }
}

export function resample(given: string[], flags: SqlFlags & ResampleOptions): Promise<number> {
  const paths = inputsOf(given, flags);
  return run(paths, flags, false, (settings) => planResample(sourcesOf(paths), settings));
}

export function sort(given: string[], flags: SqlFlags & SortOptions): Promise<number> {
  const paths = inputsOf(given, flags);
  // Several files may each have their own way to make the time that netCDF output adds.
  return run(paths, flags, true, (settings, { timeIfAny }) =>
    planSort(sourcesOf(paths), { ...settings, timeIfAny: paths.length > 1 && timeIfAny }),
  );
}

export async function merge(a: string, b: string, flags: SqlFlags & MergeOptions): Promise<number> {
  if (isStdin(a) && isStdin(b)) throw new FortableError("BAD_OPTION", "only one side can be standard input");
  const [first, second] = [a, b].map((path) => inputsOf([path], flags));
  let matches = { matched: 0, total: 0 };
  await run([...first, ...second], flags, !isAmong(destinationOf(flags.output), second), async (settings) => {
    const plan = await planMerge(sourcesOf(first), sourcesOf(second), settings);
    matches = plan.matches;
    return plan;
  });
  if (!flags.showSql)
    tell([`${flags.interpolate ? "interpolated" : "matched"} ${plural(matches.matched, "row")} of ${matches.total}`]);
  return 0;
}

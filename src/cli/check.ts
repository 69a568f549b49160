import { FortableError, type Place, plural, printable, type Warning, withPlace } from "../errors.js";
import { breachesOf } from "../layout/dialects/ggg/rules.js";
import { type ReadFlags, settingsOf } from "./flags.js";
import { nameOf, openInput } from "./input.js";
import { progress } from "./progress.js";
import { isUsageError } from "./report.js";
import { type Paint, painterFor, printLines, STDOUT } from "./terminal.js";

export interface CheckFlags extends ReadFlags {
  maxProblems: number;
}

interface Problem extends Place {
  message: string;
  isError: boolean;
  hint?: string;
}

export async function check(paths: string[], flags: CheckFlags): Promise<number> {
  const paint = painterFor(STDOUT);
  let exitCode = 0;
  progress.start(paths);
  for (const path of paths) {
    const { rows, problems, errors, warnings } = await examine(path, flags);
    problems.sort((a, b) => (a.line ?? Infinity) - (b.line ?? Infinity) || (a.column ?? 0) - (b.column ?? 0));
    const shown = problems.slice(0, flags.maxProblems);
    const counts = [errors && plural(errors, "error"), warnings && plural(warnings, "warning")]
      .filter(Boolean)
      .join(", ");
    const cut = errors + warnings > shown.length ? `; the first ${shown.length} are shown (--max-problems)` : "";
    const verdict = counts ? paint("red", counts) + cut : `${paint("green", "ok")}, ${plural(rows, "row")}`;
    progress.clear();
    await printLines([
      ...shown.flatMap((problem) => problemLines(problem, paint)),
      `${printable(nameOf(path))}: ${verdict}`,
    ]);
    if (counts) exitCode = 1;
  }
  return exitCode;
}

async function examine(
  path: string,
  flags: CheckFlags,
): Promise<{ rows: number; problems: Problem[]; errors: number; warnings: number }> {
  const findings = { rows: 0, problems: [] as Problem[], errors: 0, warnings: 0 };
  const onWarning = ({ code, count, places }: Warning): void => {
    // Going on past a bad cell is how every problem is found; it is still an error.
    const isError = code === "CELLS_NULLED";
    findings[isError ? "errors" : "warnings"] += count;
    for (const place of places) findings.problems.push({ ...place, isError });
  };
  try {
    const { kind, stream, layout } = await openInput(path, {
      ...settingsOf(flags),
      onError: "null",
      onWarning,
      placesKept: Math.max(flags.maxProblems, 1),
    });
    if (kind === "text" && layout) {
      const firstLine = layout.linesBefore - layout.header.lines.length + 1;
      for (const { at = 0, reason } of breachesOf(layout.header)) {
        findings.warnings++;
        findings.problems.push({ source: nameOf(path), line: firstLine + at, message: reason, isError: false });
      }
    }
    for await (const batch of stream.batches()) findings.rows += batch.numRows;
  } catch (error) {
    if (!(error instanceof FortableError) || isUsageError(error)) throw error;
    findings.errors++;
    findings.problems.push({ ...error, message: error.reason, isError: true });
  }
  return findings;
}

function problemLines(problem: Problem, paint: Paint): string[] {
  const label = problem.isError ? paint("red", "error:") : paint("yellow", "warning:");
  const line = `${paint("bold", printable(withPlace(problem, "")))}: ${label} ${printable(problem.message)}`;
  return problem.hint ? [line, `${paint("cyan", "hint:")} ${printable(problem.hint)}`] : [line];
}

import type { Problem } from "../api/check.js";
import { type CheckOptions, checkInput } from "../api/check.js";
import { openInput } from "../api/open.js";
import { plural, printable, withPlace } from "../core/errors.js";
import type { ReadSettings } from "../formats/read-options.js";
import { settingsOf } from "./flags.js";
import { inputsOf, nameOf, sourceOf } from "./input.js";
import { progress } from "./progress.js";
import { type Paint, painterFor, printLines, STDOUT } from "./terminal.js";

export async function check(given: string[], flags: ReadSettings & CheckOptions): Promise<number> {
  const paths = inputsOf(given, flags);
  const paint = painterFor(STDOUT);
  let exitCode = 0;
  progress.start(paths);
  for (const path of paths) {
    const {
      numRows: rows,
      problems: shown,
      errors,
      warnings,
    } = await checkInput({ ...flags, ...settingsOf(flags) }, (settings) => openInput(sourceOf(path), settings));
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

function problemLines(problem: Problem, paint: Paint): string[] {
  const label = problem.isError ? paint("red", "error:") : paint("yellow", "warning:");
  const line = `${paint("bold", printable(withPlace(problem, "")))}: ${label} ${printable(problem.message)}`;
  return problem.hint ? [line, `${paint("cyan", "hint:")} ${printable(problem.hint)}`] : [line];
}

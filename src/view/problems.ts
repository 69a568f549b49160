/** Which of a file's problems its raw text shows. */

import type { FortableError, Problem } from "../browser.js";

export const MOST_PROBLEMS = 200;

/** Of problems that differ only in their names and numbers, so many are shown until the rest are asked for. */
const UNFOLDED = { errors: 5, warnings: 1 };

/** The error for which the file is refused, in the command's words, takes the place of the check's. */
export function withRefusal(problems: readonly Problem[], refusal: FortableError): Problem[] {
  const { line, column, text, reason, hint } = refusal;
  if (line === undefined) return [...problems];
  const isSame = (problem: Problem): boolean => problem.isError && problem.line === line && problem.column === column;
  const all = [...problems.filter((one) => !isSame(one)), { line, column, text, message: reason, hint, isError: true }];
  return all.sort((a, b) => (a.line ?? Infinity) - (b.line ?? Infinity) || (a.column ?? 0) - (b.column ?? 0));
}

/** The problems to show, each with how many like it are folded under it. */
export function folded(problems: readonly Problem[]): Map<Problem, number> {
  const shown = new Map<Problem, number>();
  const byKind = new Map<string, Problem[]>();
  for (const problem of problems) {
    const kind = `${problem.isError} ${problem.message.replace(/"[^"]*"|\d+/g, "")}`;
    const alike = byKind.get(kind) ?? [];
    byKind.set(kind, alike);
    if (alike.length < UNFOLDED[problem.isError ? "errors" : "warnings"]) {
      alike.push(problem);
      shown.set(problem, 0);
    } else {
      const last = alike[alike.length - 1];
      shown.set(last, (shown.get(last) ?? 0) + 1);
    }
  }
  return shown;
}

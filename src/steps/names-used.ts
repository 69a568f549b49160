import type { SelectOptions } from "./select.js";
import { assignmentsOf, type SetOptions } from "./set.js";
import { parseCondition } from "./where/parse.js";
import type { WhereOptions } from "./where/where.js";

/** The names and patterns that the options use, which need not all be given. */
export function namesUsed(options: SelectOptions & WhereOptions & SetOptions): string[] {
  return [
    ...(options.columns ?? []),
    ...(options.keys ?? []),
    ...assignmentsOf(options).flatMap(({ expression }) => expression.names),
    ...(options.where === undefined ? [] : parseCondition(options.where).names),
  ];
}

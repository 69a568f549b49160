import { quoteAll } from "../core/errors.js";
import type { Hint } from "../core/hint.js";
import type { Warnings } from "../core/warnings.js";
import type { WriteSettings } from "./write-options.js";

/** A unit that the caller has stated should not vanish in silence. */

/** `lost` are the columns whose unit the output lacks. */
export function warnOfStatedUnits(
  lost: readonly string[],
  { statedUnits = [] }: WriteSettings,
  hint: Hint | string,
  log: Warnings,
): void {
  const unplaced = lost.filter((name) => statedUnits.includes(name));
  if (unplaced.length === 0) return;
  const reason = `the output has no place for the unit of ${quoteAll(unplaced)}`;
  log.add("LEFT_OUT", [{ reason, field: unplaced[0], hint }]);
}

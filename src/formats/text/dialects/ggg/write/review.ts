/** What GGG will make of the file that is being written, where that is not what the writer means. */

import type { Header } from "../../../../../core/header.js";
import { findDifference } from "../../../../../core/header-difference.js";
import type { Warnings } from "../../../../../core/warnings.js";
import { breachesOf, factorsAt, listed } from "../rules.js";
import type { Plan } from "./plan.js";
import { factorsFor, orphansOf } from "./postproc.js";

/** `written` is the new header as it reads back, if it differs from the model's in more than its counts. */
export function reviewForGgg(plan: Plan, written: Header | undefined, warnings: Warnings): void {
  const { model, inputHeader, names, keepsHeader, isPostproc, options } = plan;
  const difference =
    model && inputHeader && model !== inputHeader && keepsHeader ? findDifference(model, inputHeader) : undefined;
  const mismatches = [...new Set([model, inputHeader])].flatMap((header) => header?.mismatches ?? []);
  warnings.add("HEADERS_DIFFER", [
    ...mismatches,
    ...(difference ? [{ reason: `in the input, ${difference.reason}` }] : []),
  ]);
  if (!written || !model || !keepsHeader) return;

  const breaches = breachesOf(written, isPostproc);
  const hasOwnFactors = Array.isArray(options.header) && factorsAt({ lines: options.header }) >= 0;
  if (isPostproc && !plan.keepsColumns) breaches.push(...orphansOf(names, model));
  if (isPostproc && !plan.keepsColumns && factorsAt(model) >= 0 && !hasOwnFactors)
    breaches.push(...factorsFor(names, model).breaches);
  if (model.unquoted && !plan.keepsColumns)
    breaches.push({
      at: undefined,
      reason: `GGG reads this list as ${listed(model.names)}, and will misread other columns`,
    });
  warnings.add(
    "GGG_RULE",
    breaches.map(({ at, reason }) => (at === undefined ? { reason } : { reason, source: "<output>", line: at + 1 })),
  );
}

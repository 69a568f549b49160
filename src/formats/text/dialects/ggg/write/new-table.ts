import type { OutputLayout, OutputPlan } from "../../../encode/output-layout.js";
import { warnOfOtherHeaders } from "../../../encode/selection.js";
import { checkNames } from "../../../encode/titles-line.js";
import { DEFAULT_MISSING } from "../postproc.js";
import { Review } from "../rules/review.js";
import { type Edit, fieldColumns, formatFor, missingValuesOf, ownLinesOf, profilesOf } from "./edit.js";
import { isOtherDialect, newHeader } from "./header.js";

/** A table as GGG2020 writes one: counts, free lines, the missing value, a format and the names. */
export function underNewHeader(edit: Edit): OutputPlan {
  const { settings, original, names, input, target } = edit;
  const missing = missingValuesOf(
    edit,
    settings.header === false || settings.fill !== undefined ? [] : [DEFAULT_MISSING],
  );
  const profiles = profilesOf(edit);
  let format: string;
  return {
    profiles,
    countsRows: true,
    markerIndex: edit.markerIndex,
    layout(): OutputLayout {
      const chosen = formatFor(edit, profiles, () => missing[0]);
      format = chosen.format;
      return {
        rows: chosen.rows,
        columns: fieldColumns(edit, chosen.rows, profiles).map((column) => ({ ...column, missing: missing[0] })),
      };
    },
    header(counts, readBack): string[] {
      const lines = newHeader(original, { names, missing, format, counts, ownLines: ownLinesOf(edit) });
      const written = readBack(lines);
      checkNames(names, written?.names);
      if (isOtherDialect(original) || original?.layout === "blocks") settings.onLoss?.("the meaning of its header");
      warnOfOtherHeaders(original, input.header, false, target.log);
      new Review(undefined, undefined, target).header(written);
      return lines;
    },
  };
}

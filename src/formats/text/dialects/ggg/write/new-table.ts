import { extensionOf } from "../../../../paths.js";
import type { OutputLayout, OutputPlan } from "../../../encode/output-layout.js";
import { warnOfOtherHeaders } from "../../../encode/selection.js";
import { checkNames } from "../../../encode/titles-line.js";
import type { Review } from "../../rules.js";
import { DEFAULT_MISSING } from "../postproc.js";
import { fileTypeOf } from "../rules/file-types.js";
import { reviewAs, warnOfName } from "../rules/review.js";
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
  let review: Review | undefined;
  return {
    profiles,
    countsRows: true,
    markerIndex: edit.markerIndex,
    layout(): OutputLayout {
      const chosen = formatFor(edit, profiles, () => missing[0]);
      format = chosen.format;
      return {
        rows: chosen.rows,
        columns: fieldColumns(edit, chosen.rows, profiles).map((column) => ({
          ...column,
          missing: missing[0],
          flags: [...missing],
        })),
      };
    },
    header(counts, readBack): string[] {
      const lines = newHeader(original, { names, missing, format, counts, ownLines: ownLinesOf(edit) });
      const written = readBack(lines);
      checkNames(names, written?.names);
      if (isOtherDialect(original) || original?.layout === "blocks") settings.onLoss?.("the meaning of its header");
      if (original && original.dialect !== "ggg") settings.onLoss?.("its plain form, since it would get GGG's header");
      warnOfOtherHeaders(original, input.header, false, target.log);
      // Under a name of GGG's, the file is held to that kind's rules, as `check` will hold it.
      const type = fileTypeOf(written);
      const isPromised = type?.extensions.includes(extensionOf(String(target.destination)));
      review = reviewAs(isPromised ? type : undefined, undefined, target);
      warnOfName(review.header(written) ? undefined : type, target);
      return lines;
    },

    reviewSample: (rows, header) => review?.rows(rows, header, 0, undefined),
  };
}

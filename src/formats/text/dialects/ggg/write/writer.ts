import { type Header, isCsvHeader } from "../../../../../core/header.js";
import type { Schema } from "../../../../../core/schema.js";
import type { WriteTarget } from "../../../../file-format.js";
import { LAYOUT_OPTIONS, type WriteSettings } from "../../../../write-options.js";
import type { DialectWriter, OutputLayout, OutputPlan } from "../../../encode/output-layout.js";
import { namesOffered, selectColumns, warnOfOtherHeaders } from "../../../encode/selection.js";
import { withRenamedQuality } from "../quality.js";
import { fileTypeOf } from "../rules/file-types.js";
import { warnOfName } from "../rules/review.js";
import { type Edit, ownLinesOf } from "./edit.js";
import { isOtherDialect, withCounts } from "./header.js";
import { underNewHeader } from "./new-table.js";
import { underOwnHeader } from "./own-header.js";
import { withPreset } from "./presets.js";

/** `fixed` output is a file that GGG could read: under the header at hand where that can be kept, or else under a new one. */
export const fixedWriter: DialectWriter = { name: "fixed", extensions: [], takes: LAYOUT_OPTIONS, plan };

function plan(input: Schema, asked: WriteSettings, target: WriteTarget): OutputPlan {
  const settings = withPreset(asked, namesOffered(input, asked), input.header);
  const selection = selectColumns(input, settings);
  const model = selection.model && withRenamedQuality(selection.model, selection.original?.names ?? []);
  const edit: Edit = { ...selection, model, settings, input, target };
  if (!model || isOtherDialect(model) || isCsvHeader(model) || model.layout === "blocks") return underNewHeader(edit);
  if (canBeMended(edit, model)) return underOwnHeader(edit, model);
  const asksNothing =
    edit.isInputsOwn && !Array.isArray(settings.header) && LAYOUT_OPTIONS.every((name) => settings[name] === undefined);
  const mayBeCopy =
    asksNothing && edit.hasModelsColumns && edit.markerIndex === undefined && model.markerField === undefined;
  return mayBeCopy ? copiedOr(underNewHeader(edit), edit, model) : underNewHeader(edit);
}

/** A header with no counts line cannot grow safely, so it is kept only while it says all that the rows need. */
function canBeMended(edit: Edit, model: Header): boolean {
  const { settings, hasModelsColumns } = edit;
  if (model.layout === "aligned") return false;
  if (model.counts) return true;
  const hasPlainNames = model.layout === "separated" && model.lineOf.names !== undefined && edit.isInputsOwn;
  // In its own place a plain table stays plain. Elsewhere other columns make a new table.
  const isSure =
    (hasModelsColumns || (hasPlainNames && settings.isInPlace === true)) &&
    settings.format === undefined &&
    !model.overridden &&
    (model.layout === "fixed" || model.separator === " ");
  return isSure && (model.lines.length > 0 || (settings.missing === undefined && ownLinesOf(edit).length === 0));
}

/** Where the layout is unsure, a changed row might not read back. A file in which no row has changed stays as it is. */
function copiedOr(other: OutputPlan, { columns, names, original, input, target }: Edit, model: Header): OutputPlan {
  let isCopied = false;
  return {
    ...other,
    textHeader: model,
    layout(isCopy): OutputLayout {
      isCopied = isCopy;
      return isCopy
        ? {
            rows: { kind: "separated", separator: " " },
            columns,
            keeps: "rows",
            hasInputsFields: true,
            encoding: model.encoding,
          }
        : other.layout(isCopy);
    },
    header(counts, readBack): string[] {
      if (!isCopied) return other.header(counts, readBack);
      warnOfOtherHeaders(original, input.header, true, target.log);
      warnOfName(fileTypeOf(model), target);
      return withCounts(model.lines, model, { names, counts });
    },
  };
}

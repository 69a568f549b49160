import type { Separator } from "../../../../../core/header.js";
import type { Schema } from "../../../../../core/schema.js";
import type { Warnings } from "../../../../../core/warnings.js";
import type { PlacedEdit } from "../../../../../fortran/format/fields.js";
import { LAYOUT_OPTIONS, type WriteSettings } from "../../../../write-options.js";
import type { FieldRules } from "../../../encode/encode-field.js";
import type { DialectWriter, OutputLayout, OutputPlan } from "../../../encode/output-layout.js";
import { badName, headerLines } from "./header.js";
import { Plan, type RowStyle } from "./plan.js";
import { reviewForGgg } from "./review.js";

/** `fixed` output is a file that GGG could read: under the header at hand, or else under a new one. */
export const fixedWriter: DialectWriter = {
  name: "fixed",
  extensions: [],
  takes: LAYOUT_OPTIONS,
  plan: planFixedOutput,
};

function planFixedOutput(input: Schema, settings: WriteSettings, log: Warnings): OutputPlan {
  const plan = new Plan(input, settings);
  const { model, keepsHeader, keepsColumns, names, indexes, options } = plan;
  let style: RowStyle;
  return {
    profiles: new Map(Array.from(plan.profiles, ([index, profile]) => [indexes[index], profile])),
    countsRows: !keepsHeader || model?.counts?.rows !== undefined,
    markerIndex: plan.markerIndex,
    layout(): OutputLayout {
      style = plan.rowStyle();
      const fields = style.fields.filter((_, index) => index !== style.markerField);
      const mayStopEarly = keepsHeader && keepsColumns && style.newFormat === undefined;
      return {
        ...style,
        columns: names.map((name, at) => ({
          ...rulesFor(plan, style.separator, fields[at], at),
          name,
          index: indexes[at],
        })),
        required: (mayStopEarly ? model?.requiredColumns : undefined) ?? names.length,
        encoding: keepsHeader ? model?.encoding : undefined,
      };
    },
    header(counts, readBack): string[] {
      const lines = headerLines(plan, style, counts);
      const isNew = !keepsHeader || !keepsColumns;
      const isChanged =
        isNew || options.format !== undefined || options.missing !== undefined || Array.isArray(options.header);
      const written = isChanged ? readBack(lines) : undefined;
      if (isNew) checkNames(names, written?.names ?? []);
      reviewForGgg(plan, written, log);
      return lines;
    },
  };
}

function rulesFor(plan: Plan, separator: Separator | undefined, field: PlacedEdit, index: number): FieldRules {
  const { options } = plan;
  const profile = plan.profiles.get(index);
  // Formats that GGG only reads with have `.0` for fields that hold decimals.
  const mayHoldDecimals = options.format === undefined && field.data.digits === 0;
  const quotes = plan.isFreeTail(index) ? "if empty" : profile?.needsQuotes ? "always" : "never";
  return {
    ...options,
    missing: plan.missingFor(index),
    // A copy keeps its asterisks; anything else should be readable by GGG.
    spellsNull: plan.isPostproc && !(plan.keepsColumns && plan.keepsDigits),
    spellsSize: plan.isPostproc && profile !== undefined,
    refusesNull: options.as !== undefined,
    forbidden: plan.isList && !plan.isFreeTail(index) ? (plan.model?.tailSplit ?? " ") : undefined,
    // A derived descriptor has room for every digit, but one of GGG's usual ones may not.
    keepsDigits: profile ? plan.isPostproc : plan.keepsDigits || mayHoldDecimals,
    separator,
    quotes: separator === undefined || plan.isList ? "never" : quotes,
    opensRow: field.line === 0 && field.start === 0,
    encoding: plan.keepsHeader ? plan.model?.encoding : undefined,
  };
}

/** Many odd names could be taken for something else; the reader itself is the one sure judge. */
function checkNames(names: readonly string[], found: readonly string[]): void {
  const lost = names.find((name, index) => name !== found[index] || found.length !== names.length);
  if (lost !== undefined)
    throw badName(lost, "the names line would be taken for something else", `x_${lost.replace(/\W/g, "")}`);
}

/** A table on its way into a GGG file, and the choices that hold under any header. */

import type { Schema } from "../../../../../core/schema.js";
import { withBrackets } from "../../../../../fortran/format/parse.js";
import type { WriteTarget } from "../../../../file-format.js";
import type { WriteSettings } from "../../../../write-options.js";
import { declaredColumns } from "../../../../write-options.js";
import type { FixedOutput, OutputColumn } from "../../../encode/output-layout.js";
import { knownFields, markerFieldOf, pairWith, refuseSpill } from "../../../encode/pairing.js";
import { Profile } from "../../../encode/profile.js";
import type { ColumnSelection } from "../../../encode/selection.js";
import { stylesIn } from "../../../encode/styled-columns.js";
import { isMarkerName } from "../../../layout/rows/marker.js";
import { isPostproc } from "../postproc.js";
import { composeFormat } from "./compose.js";
import { postprocFormat } from "./postproc.js";

export interface Edit extends ColumnSelection {
  settings: WriteSettings;
  input: Schema;
  target: WriteTarget;
}

export function ownLinesOf({ settings: { header } }: Edit): readonly string[] {
  return Array.isArray(header) ? header : [];
}

/** The numbers that stand for null: the caller's, the model's, or else `byDefault`. */
export function missingValuesOf({ settings, model }: Edit, byDefault: number[]): readonly number[] {
  if (settings.missing !== undefined) return [settings.missing].flat();
  return model?.missing.length ? model.missing : byDefault;
}

/** For the columns that no format has a field for, whose descriptors must come from their values. */
export function profilesOf({ settings, model, columns }: Edit): Map<number, Profile> {
  const known = knownFields(model);
  const unknown = settings.format === undefined ? columns.filter(({ name }) => !known.has(name)) : [];
  return new Map(unknown.map((column) => [column.index, new Profile(column)]));
}

/** Gives every value of the column back, and has room for what stands for null. */
export function derivedDescriptor(
  { settings, input }: Edit,
  index: number,
  profile: Profile,
  missing: number | undefined,
): string {
  const { fill } = settings;
  const { name, descriptor } = input.columns[index];
  if (descriptor && declaredColumns(settings)?.some((column) => column.name === name && column.descriptor))
    return descriptor;
  const derived = profile.descriptor(missing ?? (typeof fill === "number" ? fill : undefined));
  const [, letters, width, rest] = /^(\D+)(\d+)(.*)$/.exec(derived) ?? [];
  // An integer after a format's last field keeps the room that it had, less the blank before it.
  const earlier = Number(/^i(\d+)$/.exec(input.columns[index].descriptor ?? "")?.[1] ?? 1) - 1;
  const forFill = profile.hasNulls && letters !== "a" ? String(fill ?? "").length : 0;
  return `${letters}${Math.max(Number(width), earlier, forFill)}${rest}`;
}

/** The caller's format; the model's, if it has all the columns; or else one that is composed of its fields and derived ones. */
export function formatFor(
  edit: Edit,
  profiles: Map<number, Profile>,
  missingFor: (at: number) => number | undefined,
): { format: string; rows: FixedOutput } {
  const { settings, names, model, columns } = edit;
  const fixed = (format: string, markerField: number | undefined): { format: string; rows: FixedOutput } => ({
    format,
    rows: { kind: "fixed", ...pairWith(format, names.length, markerField) },
  });
  if (settings.format !== undefined) {
    const own = fixed(withBrackets(settings.format), markerFieldOf(settings.format, names));
    refuseSpill(own.rows, names);
    return own;
  }
  if (model?.format !== undefined && edit.hasModelsColumns && profiles.size === 0)
    return fixed(model.format, model.markerField);
  const profileAt = (at: number): Profile => profiles.get(columns[at].index) as Profile;
  const derive = (at: number): string => derivedDescriptor(edit, columns[at].index, profileAt(at), missingFor(at));
  const vanishing = [...profiles.values()].filter(({ mayVanish, columnType }) => mayVanish && columnType === "text");
  const { format, markerField } = isPostproc(model)
    ? postprocFormat(names, model, (at) =>
        !settings.as && /text|logical/.test(profileAt(at).columnType) ? derive(at) : undefined,
      )
    : composeFormat({
        names,
        known: knownFields(model),
        derive,
        needsMarker: vanishing.length === names.length && !isMarkerName(names[0]),
      });
  return fixed(format, markerField);
}

/** What holds for each field of a format, whichever header is above it. */
export function fieldColumns(
  edit: Edit,
  { fields, markerField }: FixedOutput,
  profiles: Map<number, Profile>,
): OutputColumn[] {
  const { like, format, fill, overflow, align, as } = edit.settings;
  const styles = stylesIn(format === undefined && edit.model?.layout === "fixed" ? edit.model : undefined);
  return fields
    .filter((_, at) => at !== markerField)
    .map(({ data }, at) => {
      const { name, index } = edit.columns[at];
      const isComputed = edit.input.columns[index].isComputed && !profiles.has(index);
      // Values that were read through this format keep the digits that the file had, and a caller's own are rounded.
      // But the formats that GGG only reads with have `.0` for fields that hold decimals.
      const keepsDigits = format === undefined && !profiles.has(index) && (!(like || isComputed) || data.digits === 0);
      return {
        name,
        index,
        fill,
        overflow,
        align,
        keepsDigits,
        isComputed,
        style: styles.get(name),
        refusesNull: as !== undefined,
      };
    });
}

/** Decides what a fixed-width file will look like: its columns, its rows' format, and whose header it keeps. */

import { type Column, indexesOf, namesOf, sameNames, unknownColumn } from "../../../../../core/column.js";
import { FortableError, placed, quote } from "../../../../../core/errors.js";
import type { Header, Separator } from "../../../../../core/header.js";
import { isCsvHeader } from "../../../../../core/header.js";
import { advice, option } from "../../../../../core/hint.js";
import type { Schema } from "../../../../../core/schema.js";
import { withBrackets } from "../../../../../fortran/format/parse.js";
import { likeOf, MARKER_COLUMN, type WriteSettings } from "../../../../write-options.js";
import { knownFields, markerFieldOf, type Pairing, pairWith, refuseSpill } from "../../../encode/pairing.js";
import { Profile } from "../../../encode/profile.js";
import { isMarkerName } from "../../../layout/rows/marker.js";
import { qualityOf } from "../quality.js";
import { DEFAULT_MISSING, isOtherDialect, isPostproc } from "../rules.js";
import { composeFormat } from "./compose.js";
import { postprocFormat } from "./postproc.js";
import { withPreset } from "./presets.js";

export interface RowStyle extends Pairing {
  /** The format for the header: undefined if the rows are separated, or the header's own still holds. */
  newFormat: string | undefined;
  separator: Separator | undefined;
}

export class Plan {
  readonly options: WriteSettings;
  readonly inputHeader: Header | undefined;
  readonly names: string[];
  /** Each name's place among the input's columns. */
  readonly indexes: number[];
  readonly markerIndex: number | undefined;
  /** The header at hand, from `like` or from the input. */
  readonly model: Header | undefined;
  /** Whether that header's lines are kept and mended, and not replaced by new ones. */
  readonly keepsHeader: boolean;
  readonly keepsColumns: boolean;
  readonly missing: readonly number[];
  /** One for each column whose descriptor must be derived from its values. */
  readonly profiles = new Map<number, Profile>();
  /** Whether values were read through this same format, so that rounding them would lose what the file had. */
  readonly keepsDigits: boolean;
  /** Whether this is to stay a file that GGG's post-processing reads. */
  readonly isPostproc: boolean;
  /** For each column, the nines that stand for null in an `.oof`. */
  private readonly nines: (number | undefined)[];
  readonly units: (string | undefined)[];
  private readonly separator: Separator | undefined;

  constructor(
    private readonly input: Schema,
    asked: WriteSettings,
  ) {
    const inputNames = input.columns.map(({ name }) => name);
    // Fixed-width output gives the original back, so a time that netCDF added goes unless it is named.
    const offered = namesOf(input.columns.filter(({ name, isAdded }) => !isAdded || asked.names?.includes(name)));
    const options = withPreset(asked, offered, input.header);
    const like = likeOf(options);
    this.options = options;
    this.inputHeader = input.header;
    const model = like ? like.header : input.header;
    const listed = options.names ?? like?.names ?? offered;
    const hasMarker = inputNames.includes(MARKER_COLUMN) && isRowMarker(listed, model, options.format);
    this.names = listed.filter((name) => !hasMarker || name !== MARKER_COLUMN);
    this.markerIndex = hasMarker ? inputNames.indexOf(MARKER_COLUMN) : undefined;
    this.indexes = indexesOf(this.names, inputNames);
    if (this.names.length === 0) {
      throw new FortableError("EMPTY", "there are no columns to write", {
        hint: advice`with no rows, give ${option("names")} or ${option("like")}`,
      });
    }
    if (like && !options.names)
      refuseSurplus(
        offered.filter((name) => !hasMarker || name !== MARKER_COLUMN),
        like.names,
      );

    this.model = model;
    this.keepsColumns = model !== undefined && sameNames(model.names, this.names);
    this.keepsHeader = isWorthKeeping(model, this.keepsColumns && options.format === undefined);
    this.separator =
      this.keepsHeader && options.format === undefined && model?.layout === "separated" ? model.separator : undefined;
    this.keepsDigits = !like && options.format === undefined;
    const byDefault =
      this.keepsHeader || options.header === false || options.fill !== undefined ? [] : [DEFAULT_MISSING];
    this.missing =
      options.missing === undefined ? (model?.missing.length ? model.missing : byDefault) : [options.missing].flat();

    this.isPostproc = this.keepsHeader && isPostproc(model);
    const hasNines = this.keepsHeader && options.missing === undefined;
    this.nines = qualityOf(hasNines ? (model?.lines ?? []) : [], this.names).map((variable) => variable?.clamps?.[0]);

    const detailsOf = (name: string, index: number): Column =>
      like?.columns.find((column) => column.name === name) ?? input.columns[this.indexes[index]];
    this.units = this.names.map((name, index) => detailsOf(name, index)?.unit);
    const known = knownFields(model);
    for (const [index, name] of this.names.entries()) {
      if (options.format === undefined && !known.has(name))
        this.profiles.set(index, new Profile(detailsOf(name, index)));
    }
  }

  /** The number that stands for null in this column. */
  missingFor(index: number): number | undefined {
    return this.nines[index] ?? this.missing[0];
  }

  /** Whether the header is a list's, whose text is never quoted. */
  get isList(): boolean {
    return this.model?.unquoted === true && this.keepsColumns && this.separator !== undefined;
  }

  /** Whether this column is free text at the row's end, which is neither quoted nor padded. */
  isFreeTail(index: number): boolean {
    return this.model?.freeTail === true && this.keepsColumns && this.keepsHeader && index === this.names.length - 1;
  }

  /** To be called once the profiles have seen every row. */
  rowStyle(): RowStyle {
    const { names, model, options, separator } = this;
    if (options.format !== undefined) {
      return {
        ...refuseSpill(pairWith(options.format, names.length, markerFieldOf(options.format, names)), names),
        newFormat: withBrackets(options.format),
        separator,
      };
    }
    const isStated = this.keepsHeader && this.keepsColumns && !model?.overridden;
    if (model?.format !== undefined && this.keepsColumns && this.profiles.size === 0) {
      return {
        ...pairWith(model.format, names.length, model.markerField),
        newFormat: isStated ? undefined : model.format,
        separator,
      };
    }
    if (this.isPostproc) {
      const isText = (index: number): boolean =>
        !options.as && /text|logical/.test(this.profiles.get(index)?.columnType ?? "");
      const { format, markerField } = postprocFormat(names, model, (index) =>
        isText(index) ? this.derive(index) : undefined,
      );
      return { ...pairWith(format, names.length, markerField), newFormat: format, separator };
    }
    const vanishing = [...this.profiles.values()].filter(
      ({ mayVanish, columnType }) => mayVanish && columnType === "text",
    );
    const { format, markerField } = composeFormat({
      names,
      separator,
      known: knownFields(model),
      flushLeft: separator !== undefined && model?.flushLeft,
      lastJoint: this.isList ? model?.tailSplit : undefined,
      derive: (index) => this.derive(index),
      needsMarker: !separator && vanishing.length === names.length && !isMarkerName(names[0]),
    });
    return {
      ...pairWith(format, names.length, markerField),
      newFormat: isStated || separator ? undefined : format,
      separator,
    };
  }

  private derive(index: number): string {
    const { fill } = this.options;
    const profile = this.profiles.get(index) as Profile;
    const isSeparated =
      this.separator !== undefined && !this.isFreeTail(index) && !(this.isList && profile.columnType === "text");
    const derived = profile.descriptor(
      this.missingFor(index) ?? (typeof fill === "number" ? fill : undefined),
      isSeparated,
    );
    const [, letters, width, rest] = /^(\D+)(\d+)(.*)$/.exec(derived) ?? [];
    const least = Math.max(
      this.earlierWidth(index),
      profile.hasNulls && letters !== "a" ? String(fill ?? "").length : 0,
    );
    return `${letters}${Math.max(Number(width), least)}${rest}`;
  }

  /** A column with no field of its own keeps the room that it had, less the blank before it. */
  private earlierWidth(index: number): number {
    const ends = this.separator && this.keepsColumns ? this.model?.valueEnds : undefined;
    if (ends?.[index]) return ends[index] - (ends[index - 1] ?? 0) - Number(index > 0 || !this.model?.flushLeft);
    return Number(/^i(\d+)$/.exec(this.input.columns[this.indexes[index]].descriptor ?? "")?.[1] ?? 1) - 1;
  }
}

/** A column named `marker` is the rows' marker if the header does not name it, or the format has a field to spare. */
function isRowMarker(names: readonly string[], model: Header | undefined, format: string | undefined): boolean {
  if (model?.lines.length && !isCsvHeader(model)) return !model.names.includes(MARKER_COLUMN);
  const others = names.filter((name) => name !== MARKER_COLUMN);
  return format !== undefined && markerFieldOf(format, others) !== undefined;
}

function refuseSurplus(names: readonly string[], wanted: readonly string[]): void {
  const surplus = names.find((name) => !wanted.includes(name));
  if (surplus === undefined) return;
  const hint = advice`the file that is imitated has no ${quote(surplus)}; pick the columns to write with ${option("names", undefined, "columns")}`;
  throw placed(unknownColumn(surplus, wanted), { hint });
}

/** GGG's own headers are. One with no counts line cannot grow safely, so it is kept only if nothing changes. */
function isWorthKeeping(header: Header | undefined, isUnchanged: boolean): boolean {
  if (!header?.lines.length || header.layout === "aligned" || header.layout === "blocks" || isOtherDialect(header))
    return false;
  const isCsv = header.layout === "separated" && header.separator !== " ";
  return header.counts !== undefined || (isUnchanged && !header.overridden && !isCsv);
}

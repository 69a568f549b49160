import { namesOf, sameNames } from "../../../../../core/column.js";
import type { Header } from "../../../../../core/header.js";
import { extensionOf } from "../../../../paths.js";
import type { OutputColumn, OutputLayout, OutputPlan } from "../../../encode/output-layout.js";
import type { Profile } from "../../../encode/profile.js";
import { warnOfOtherHeaders } from "../../../encode/selection.js";
import { StyledColumns } from "../../../encode/styled-columns.js";
import { checkNames } from "../../../encode/titles-line.js";
import { isPostproc } from "../postproc.js";
import { qualityOf } from "../quality.js";
import { fileTypeOf } from "../rules/file-types.js";
import { reviewAs, warnOfName } from "../rules/review.js";
import { type Edit, fieldColumns, formatFor, missingValuesOf, ownLinesOf, profilesOf } from "./edit.js";
import { mendedHeader } from "./header.js";

/** A table under the header at hand, of which only what has changed is rewritten. */
export function underOwnHeader(edit: Edit, model: Header): OutputPlan {
  const { settings, names, input, target, hasModelsColumns, original = model } = edit;
  const type = fileTypeOf(original);
  const isRenamed = original !== model;
  const missing = missingValuesOf(edit, []);
  // In an `.oof`, null is a field full of nines.
  const nines = qualityOf(settings.missing === undefined ? model.lines : [], names).map(
    (variable) => variable?.clamps?.[0],
  );
  const missingFor = (at: number): number | undefined => nines[at] ?? missing[0];
  const rows =
    model.layout === "separated" && settings.format === undefined
      ? separatedRows(edit, model, missingFor)
      : fixedRows(edit, model, missingFor);
  const review = reviewAs(type, settings.as ? undefined : original, target);
  const isOwnText = edit.isInputsOwn && settings.format === undefined && settings.align === undefined;
  let format: string | undefined;
  return {
    profiles: rows.profiles,
    countsRows: model.counts?.rows !== undefined,
    markerIndex: edit.markerIndex,
    textHeader: isOwnText ? model : undefined,
    layout(): OutputLayout {
      const { newFormat, ...layout } = rows.layout();
      const isInPlace = hasModelsColumns && newFormat === undefined;
      format = newFormat;
      return {
        ...layout,
        columns: layout.columns.map((column, at) => ({
          ...column,
          flags: nines[at] === undefined ? [...missing] : [nines[at]],
        })),
        isSplitOnBlanks: isPostproc(model),
        keeps: isInPlace ? "rows" : "cells",
        hasInputsFields: isInPlace && hasSameFields(original, input.header),
        required: isInPlace ? model.requiredColumns : undefined,
        respelledMarkers: type?.respelledMarkers,
        encoding: model.encoding,
      };
    },
    header(counts, readBack): string[] {
      const ownLines = ownLinesOf(edit);
      const units = edit.columns.map(({ unit }) => unit);
      const stating = (stated: string | undefined): string[] =>
        mendedHeader(model, { names, missing, format: stated, counts, ownLines }, units, target.log);
      let lines = stating(format);
      // A format that the old names implied must now be stated.
      if (isRenamed && model.layout === "fixed" && format === undefined && readBack(lines)?.format !== model.format)
        lines = stating(model.format);
      // Some names are known only by their spelling, and must now be counted.
      if (isRenamed && !sameNames(readBack(lines)?.names ?? [], names))
        lines = mendedHeader(original, { names, missing, format, counts, ownLines }, units, target.log);
      const hasNewNames = isRenamed || !hasModelsColumns;
      const isChanged =
        hasNewNames || settings.format !== undefined || settings.missing !== undefined || ownLines.length > 0;
      const written = isChanged || settings.as ? readBack(lines) : model;
      if (hasNewNames) checkNames(names, written?.names);
      warnOfOtherHeaders(original, input.header, true, target.log, model.lineOf.units === undefined ? [] : names);
      if (
        isPostproc(written) &&
        /^\(a\d+,1x,/.test(written.format ?? "") &&
        extensionOf(String(target.destination)) === "ada"
      )
        target.log.add("GGG_RULE", [
          { reason: "this is the format of an .aia, with no marker: GGG will stop at it in an .ada" },
        ]);
      // A kind whose rules were just reviewed has had its say.
      warnOfName(review.header(written, model) ? type : fileTypeOf(written), target);
      return lines;
    },
    end({ live, commented }): void {
      // Only a file that GGG will find by its name is worth this.
      if (settings.header === false || !type?.extensions.includes(extensionOf(String(target.destination)))) return;
      const stated = input.header?.counts?.rows;
      const lacksRows = stated === undefined ? settings.isFiltered === true : live + commented < stated;
      review.end(
        { ...model, names },
        { lacksRows, changed: namesOf(edit.columns.filter(({ isComputed }) => isComputed)) },
      );
    },

    // Rows alone are no file of GGG's.
    review:
      settings.header === false && !settings.isAppended
        ? undefined
        : type && ((batch, rowsBefore, isKept) => review.rows(batch, { ...model, names }, rowsBefore, isKept)),
  };
}

function hasSameFields(model: Header, other: Header | undefined): boolean {
  return model.format === other?.format && model.layout === other?.layout && sameNames(model.names, other.names);
}

interface RowsPlan {
  profiles: Map<number, Profile>;
  /** `newFormat` is set where the header must state another format. */
  layout(): OutputLayout & { newFormat?: string };
}

function fixedRows(edit: Edit, model: Header, missingFor: (at: number) => number | undefined): RowsPlan {
  const { settings, hasModelsColumns } = edit;
  const profiles = profilesOf(edit);
  return {
    profiles,
    layout() {
      const { format, rows } = formatFor(edit, profiles, missingFor);
      const isStated =
        settings.format === undefined &&
        hasModelsColumns &&
        !model.overridden &&
        (profiles.size === 0 || !isPostproc(model));
      const columns = fieldColumns(edit, rows, profiles).map((column, at): OutputColumn => {
        if (!isPostproc(model)) return { ...column, missing: missingFor(at) };
        // A new column takes one of GGG's usual descriptors, which may have too few digits for it.
        const isNew = profiles.has(column.index);
        return {
          ...column,
          missing: missingFor(at),
          spellsNull: true,
          spellsSize: isNew,
          keepsDigits: column.keepsDigits || isNew,
          isComputed: column.isComputed || isNew,
        };
      });
      return { rows, columns, newFormat: isStated ? undefined : format };
    },
  };
}

function separatedRows(edit: Edit, model: Header, missingFor: (at: number) => number | undefined): RowsPlan {
  const {
    settings: { fill },
    columns,
    hasModelsColumns,
  } = edit;
  const { mostDigits, firstStyle } = fileTypeOf(model) ?? {};
  const styled = new StyledColumns(model, columns);
  const { separator = " ", unquoted, freeTail, tailSplit } = model;
  const endsAsBefore = sameNames(edit.names.slice(tailSplit ? -2 : -1), model.names.slice(tailSplit ? -2 : -1));
  return {
    profiles: styled.profiles,
    layout: () => ({
      rows: {
        kind: "separated",
        separator,
        ...(endsAsBefore && { freeTail, tailSplit }),
        unquoted: unquoted && hasModelsColumns,
      },
      columns: columns.map(({ name, index }, at) => {
        const missing = missingFor(at);
        return {
          name,
          index,
          fill,
          mostDigits,
          missing,
          style: { ...(at === 0 && firstStyle), ...styled.styleAt(at, missing) },
        };
      }),
    }),
  };
}

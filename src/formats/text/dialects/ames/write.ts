/** Writing NASA Ames and ICARTT, under the header of such a file: only that can say who measured what. */

import { byteString } from "../../../../core/bytes/ascii.js";
import { isNumeric, sameNames } from "../../../../core/column.js";
import { FortableError, quote } from "../../../../core/errors.js";
import type { Header } from "../../../../core/header.js";
import { advice, option } from "../../../../core/hint.js";
import type { Schema } from "../../../../core/schema.js";
import { blankHeader } from "../../../../core/table.js";
import { numberOf } from "../../../../fortran/numbers/words.js";
import type { WriteTarget } from "../../../file-format.js";
import type { WriteSettings } from "../../../write-options.js";
import type { DialectWriter, OutputPlan } from "../../encode/output-layout.js";
import { type ColumnSelection, selectColumns, warnOfOtherHeaders } from "../../encode/selection.js";
import { StyledColumns } from "../../encode/styled-columns.js";
import { checkNames } from "../../encode/titles-line.js";
import { onlyInText } from "./header.js";
import {
  type ParsedModel,
  parseModel,
  rewrittenHeader,
  type Variables,
  type WrittenVariable,
  withRenamedVariables,
} from "./write-header.js";

export const AMES_WRITERS: DialectWriter[] = [
  { name: "icartt", extensions: ["ict"], takes: [], plan: (...asked) => plan(true, ...asked) },
  { name: "ames", extensions: ["na", "nas"], takes: [], plan: (...asked) => plan(false, ...asked) },
];

/** For a new column. ICARTT's is below every value, and that of NASA Ames above. */
const NEW_MISSING = { icartt: "-9999", ames: "9.9999E+35" };

function plan(isIcartt: boolean, input: Schema, settings: WriteSettings, { log }: WriteTarget): OutputPlan {
  const title = isIcartt ? "ICARTT" : "NASA Ames";
  const { model: named, original, columns, hasModelsColumns, isInputsOwn } = selectColumns(input, settings);
  if (!named || !original || !/^(ames|icartt)$/.test(named.dialect ?? "")) {
    const hint = advice`give such a file as a model with ${option("like")}`;
    throw new FortableError(
      "BAD_OPTION",
      `${title} needs a header that says who measured what, and this table has none`,
      { hint },
    );
  }
  const model = withRenamedVariables(named, original, columns);
  const old = parseModel(model);
  const isSameDialect = isIcartt === (model.dialect === "icartt");
  if (isIcartt && !isSameDialect && (old.block.length > 0 || !model.clock))
    throw new FortableError(
      "BAD_OPTION",
      "ICARTT is one row after another along seconds of a day, and this NASA Ames header is not",
    );
  const changed = input.header?.mismatches?.map(({ field }) => field) ?? [];
  const { own, block } = variablesFor(columns, old, model, NEW_MISSING[isIcartt ? "icartt" : "ames"], changed);
  const variables = [...own, ...block];
  const styled = new StyledColumns(
    isSameDialect ? model : blankHeader([]),
    variables.map(({ column }) => column),
  );
  const texts = block.filter(({ isText }) => isText).map(() => "line" as const);
  const opening = texts.length > 0 ? [texts[0], block.length - texts.length, ...texts.slice(1)] : [block.length];
  const isRenamed = model !== original;
  const lacksNewNames = isRenamed && model.overridden;
  const isUnchanged = hasModelsColumns && isSameDialect && !lacksNewNames && variables.every(({ isNew }) => !isNew);
  // Another file's text can be read under the model if its cells stand in the same places.
  const isAlike = input.header?.dialect === original.dialect && sameNames(input.header?.names ?? [], original.names);
  const keepsText = isSameDialect && (isInputsOwn || isAlike);
  let isLossTold = keepsText;
  return {
    watch({ text, numRows }): void {
      const lost =
        !isLossTold &&
        text &&
        input.header &&
        onlyInText(input.header, byteString(text.values, 0, text.offsets[numRows]));
      if (!lost) return;
      isLossTold = true;
      settings.onLoss?.(lost);
      log.add("LEFT_OUT", [{ reason: `the output lacks ${lost}` }]);
    },
    profiles: styled.profiles,
    // In the other dialect a flag is no missing value, so no cell can be taken as it stands.
    textHeader: keepsText ? model : undefined,
    layout: () => ({
      rows: {
        kind: "separated",
        separator: isSameDialect ? (model.separator ?? " ") : isIcartt ? ", " : " ",
        unquoted: true,
        ...(block.length > 0 && { blocks: { own: own.length, opening, countAt: 1 } }),
      },
      columns: variables.map(({ column: { name, index }, isText, missing, missingText, factor }, at) => ({
        name,
        index,
        style: styled.styleAt(at, missing?.numbers?.[0]),
        missing: isText ? missingText : missing?.numbers?.[0],
        flags: missing?.numbers,
        factor: factor === undefined || numberOf(factor) === 1 ? undefined : factor,
        refusesNull: missingText === undefined,
        refusesText: !isText,
      })),
      keeps: hasModelsColumns ? "rows" : "cells",
      encoding: model.encoding,
    }),
    header(_counts, readBack): string[] {
      const mended = variables.filter(({ isNew }) => isNew).map(({ column }) => column.name);
      warnOfOtherHeaders(original, input.header, true, log, mended);
      if (isUnchanged && !isRenamed) return model.lines;
      const lines = isUnchanged ? model.lines : rewrittenHeader(model, old, { own, block }, isIcartt);
      checkNames(
        variables.map(({ column }) => column.name),
        readBack(lines)?.names,
      );
      return lines;
    },
  };
}

/** The columns as the header's variables. A new one is a row's own, since a block's values hold for all its rows. */
function variablesFor(
  columns: ColumnSelection["columns"],
  old: ParsedModel,
  model: Header,
  newMissing: string,
  changed: readonly (string | undefined)[],
): Variables {
  const declared = new Map([...old.own, ...old.block].map((variable, at) => [model.names[at], variable]));
  const variables = columns.map((column): WrittenVariable => {
    const variable = declared.get(column.name);
    if (!isNumeric(column) && !variable?.isText) {
      const hint = advice`leave it out with ${option("names", undefined, "columns")}`;
      throw new FortableError(
        "BAD_TYPE",
        `column ${quote(column.name)} is ${column.type}, and this kind of file holds only numbers`,
        { field: column.name, hint },
      );
    }
    if (variable)
      return {
        ...variable,
        column,
        old: variable,
        // A column that lacks a unit keeps the header's, unless it has been given other values.
        isNew: !!variable.unit && (!!column.unit || changed.includes(column.name)) && variable.unit !== column.unit,
      };
    return {
      name: column.name,
      line: "",
      column,
      isNew: true,
      factor: "1",
      missingText: newMissing,
      missing: { numbers: [Number(newMissing)] },
    };
  });
  // The variables that the rows run along, and a block's count of rows, have their own places.
  const needed = [old.own[0], ...old.block.slice(0, 2)].map((variable) => {
    const found = variables.find((one) => one.old === variable);
    if (found) return found;
    const field = model.names[[...declared.values()].indexOf(variable)];
    const hint = advice`keep it among ${option("names", undefined, "columns")}`;
    throw new FortableError(
      "BAD_OPTION",
      `the header lays its rows out by ${quote(field)}, so that column cannot be left out`,
      { field, hint },
    );
  });
  const others = variables.filter((variable) => !needed.includes(variable));
  const outer = others.filter((variable) => old.block.some((one) => one === variable.old));
  return {
    own: [needed[0], ...others.filter((variable) => !outer.includes(variable))],
    block: [...needed.slice(1), ...outer.filter(({ isText }) => !isText), ...outer.filter(({ isText }) => isText)],
  };
}

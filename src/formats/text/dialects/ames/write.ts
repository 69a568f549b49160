/** Writing NASA Ames and ICARTT, under the header of such a file: only that can say who measured what. */

import { byteString } from "../../../../core/bytes/ascii.js";
import { sameNames } from "../../../../core/column.js";
import { FortableError } from "../../../../core/errors.js";
import type { Header } from "../../../../core/header.js";
import { advice, option } from "../../../../core/hint.js";
import type { Schema } from "../../../../core/schema.js";
import { blankHeader } from "../../../../core/table.js";
import { numberOf } from "../../../../fortran/numbers/words.js";
import type { WriteTarget } from "../../../file-format.js";
import type { WriteSettings } from "../../../write-options.js";
import type { DialectWriter, OutputPlan } from "../../encode/output-layout.js";
import { selectColumns, warnOfOtherHeaders } from "../../encode/selection.js";
import { StyledColumns } from "../../encode/styled-columns.js";
import { checkNames } from "../../encode/titles-line.js";
import { Review } from "../rules.js";
import { Clock, withDate, withInterval } from "./clock.js";
import { onlyInText } from "./header.js";
import { parseModel } from "./model.js";
import { AMES_RULES, ICARTT_RULES } from "./rules.js";
import { doubtsOnVariables, variablesFor } from "./variables.js";
import { rewrittenHeader, withRenamedVariables } from "./write-header.js";

export const AMES_WRITERS: DialectWriter[] = [
  { name: "icartt", extensions: ["ict"], takes: [], plan: (...asked) => plan(true, ...asked) },
  { name: "ames", extensions: ["na", "nas"], takes: [], plan: (...asked) => plan(false, ...asked) },
];

function plan(isIcartt: boolean, given: Schema, asked: WriteSettings, { log }: WriteTarget): OutputPlan {
  const clock = Clock.of(given, asked, log);
  const input = clock?.schema ?? given;
  const settings = clock ? { ...asked, names: clock.names(asked.names) } : asked;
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
  const { own, block } = variablesFor(columns, old, model, input, isIcartt);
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
  const review = new Review(
    isIcartt ? ICARTT_RULES : AMES_RULES,
    "STANDARD_RULE",
    isSameDialect ? original : undefined,
    log,
  );
  const lines = isUnchanged ? model.lines : rewrittenHeader(model, old, { own, block }, isIcartt);
  const names = variables.map(({ column }) => column.name);
  const meant: Header = { ...model, lines, names, dialect: isIcartt ? "icartt" : "ames" };
  // Seconds that were read under a date keep it.
  const ownClock =
    settings.isAppended || input.header?.clock?.column !== original.clock?.column ? undefined : input.header?.clock;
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
      // NASA Ames has no flags, any more than CSV has.
      if (isIcartt) log.add("LEFT_OUT", [{ reason: `the output lacks ${lost}` }]);
    },
    extended: clock,
    review: (batch, rowsBefore, isKept) => review.rows(batch, meant, rowsBefore, isKept),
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
      const date = clock?.date ?? ownClock?.date ?? old.date;
      const isRedated = date !== undefined && date !== old.date;
      const asDated = isRedated ? { ...original, clock: input.header?.clock, time: input.header?.time } : original;
      warnOfOtherHeaders(asDated, input.header, true, log, mended);
      log.report(doubtsOnVariables(variables, model, isIcartt));
      const dated = withInterval(isRedated ? withDate(lines, old.first, date) : lines, old.first, clock?.interval);
      if (isUnchanged && !isRenamed) return dated;
      const written = readBack(dated);
      checkNames(names, written?.names);
      review.header(written);
      return dated;
    },
  };
}

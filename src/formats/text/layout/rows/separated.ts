/** The layout of rows that have no format, or one that does not fit them. */

import type { Column } from "../../../../core/column.js";
import { isNumeric } from "../../../../core/column.js";
import { enforce } from "../../../../core/limits.js";
import { majority } from "../../../../core/tally.js";
import { isNumber, MISSING_WORD } from "../../../../fortran/numbers/words.js";
import { missingOption } from "../../../../steps/missing.js";
import type { RowPlan } from "../layout.js";
import { tokensOf } from "../lines/split.js";
import { statedType } from "../options.js";
import { gridByCount, refuseTouching, type SeparatedClues } from "./by-count.js";
import { findColumnSpans, gridByPlace } from "./by-place.js";
import { freeCodec, guessType } from "./column-type.js";
import { numberStylesOf, valueEndsOf } from "./number-style.js";
import { usesDecimalComma } from "./separator.js";

export function planSeparated(clues: SeparatedClues): RowPlan {
  const { rows, separator, statedColumns, isCsv = false, options } = clues;
  const split = rows.map((row) => tokensOf(row, separator));
  const spans = findColumnSpans(clues, split);
  const grid = (spans && gridByPlace(clues, split, spans)) || { ...gridByCount(clues, split), spans };
  enforce("columns", grid.names.length);

  const texts = grid.names.map((_, column) => grid.cells.map((cells) => cells[column]?.text.trim() ?? ""));
  const expected = options.expectedTypes?.(grid.names) ?? [];
  const columns = grid.names.map((name, index): Column => {
    const quoted = !isCsv && majority(grid.cells, (cells) => cells[index]?.quoted === true);
    const isTail = grid.freeTail && index === grid.names.length - 1;
    const hasText = clues.mayBeText?.[index] && texts[index].some((text) => text !== "" && !isNumber(text));
    const wanted =
      quoted || isTail || hasText || statedType(options.types, name, index) === "text" ? "text" : expected[index];
    if (wanted === "text" || wanted === "logical") return { name, type: wanted };
    // Blanks between quotes are text, though they would do for a number that is lacking.
    if (
      !wanted &&
      grid.cells.every((cells) => cells[index]?.quoted && cells[index].text.trim() === "" && cells[index].text) &&
      rows.length > 0
    )
      return { name, type: "text" };
    const guess = guessType(texts[index], {
      missing: missingOption(options, name).texts,
      zerosMakeText: isCsv && !wanted,
    });
    if (guess.type !== "real" && guess.type !== "integer") refuseTouching(texts[index], rows, grid.cells, index);
    return wanted && guess.type === "text" ? { name, type: "real" } : { name, ...guess };
  });

  const numberTexts = ([] as string[]).concat(...texts.filter((_, index) => isNumeric(columns[index])));
  const decimalComma = options.decimalComma ?? usesDecimalComma(numberTexts, separator);
  const fullSpans = grid.spans?.length === columns.length ? grid.spans : undefined;
  return {
    columns,
    cells: columns.map(({ type }) => freeCodec(type, decimalComma, true)),
    rows: {
      kind: "separated",
      separator,
      spans: fullSpans,
      isPadded: rows.some(({ text }, row) => split[row].length >= columns.length && /\S {2,}\S/.test(text)),
      ...(isCsv && { isCsv }),
      numberStyles: numberStylesOf(rows, grid.cells, columns, statedColumns !== undefined),
    },
    required: grid.required,
    named: clues.names.length > 0 ? Math.min(clues.names.length, columns.length) : columns.length,
    freeTail: grid.freeTail,
    valueEnds: separator === " " ? valueEndsOf(grid.cells, columns.length - Number(grid.freeTail)) : undefined,
    missingTexts: [...new Set(numberTexts.filter((text) => MISSING_WORD.test(text)))],
    unsettled: grid.required < columns.length || columns.some((_, index) => texts[index].every((text) => text === "")),
  };
}

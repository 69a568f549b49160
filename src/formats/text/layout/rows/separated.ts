/** The layout of rows that have no format, or one that does not fit them. */

import type { Column } from "../../../../core/column.js";
import { isNumeric } from "../../../../core/column.js";
import { enforce } from "../../../../core/limits.js";
import { majority } from "../../../../core/tally.js";
import { isNumber, MISSING_WORD, withPlainMinus } from "../../../../fortran/numbers/words.js";
import { missingOption } from "../../../../steps/missing.js";
import type { RowPlan } from "../layout.js";
import { tokensOf } from "../lines/split.js";
import { statedType } from "../options.js";
import { gridByCount, refuseTouching, type SeparatedClues } from "./by-count.js";
import { findColumnSpans, gridByPlace } from "./by-place.js";
import { freeCodec, guessType } from "./column-type.js";
import { numberStylesOf, valueEndsOf } from "./number-style.js";
import { usesDecimalComma } from "./separator.js";
import { thousandsMarkIn, ungrouped } from "./thousands.js";

export function planSeparated(clues: SeparatedClues): RowPlan {
  const { rows, separator, statedColumns, isCsv = false, options } = clues;
  const split = rows.map((row) => tokensOf(row, separator));
  const spans = findColumnSpans(clues, split);
  const grid = (spans && gridByPlace(clues, split, spans)) || { ...gridByCount(clues, split), spans };
  enforce("columns", grid.names.length);

  const written = grid.names.map((_, column) =>
    grid.cells.map((cells) => withPlainMinus(cells[column]?.text.trim() ?? "")),
  );
  const thousands =
    options.thousands ?? (isCsv && options.decimalComma === undefined ? thousandsMarkIn(written) : undefined);
  const texts = thousands ? written.map((cells) => cells.map((cell) => ungrouped(cell, thousands))) : written;
  // As a number, the clock 12.30 would lose its last zero, and a long stamp its last digits.
  const isTimeText = (name: string, index: number): boolean =>
    /\.%|%S/.test(options.timeFormat ?? "") &&
    [options.timeFrom].flat().includes(name) &&
    texts[index].some((text) => text.includes(".")) &&
    (/\.%(?!f)/.test(options.timeFormat ?? "") || texts[index].some(({ length }) => length > 16));
  const expected = options.expectedTypes?.(grid.names) ?? [];
  const columns = grid.names.map((name, index): Column => {
    const quoted = !isCsv && majority(grid.cells, (cells) => cells[index]?.quoted === true);
    const isTail = grid.freeTail && index === grid.names.length - 1;
    const hasText = clues.mayBeText?.[index] && texts[index].some((text) => text !== "" && !isNumber(text));
    const wanted =
      quoted || isTail || hasText || isTimeText(name, index) || statedType(options.types, name, index) === "text"
        ? "text"
        : expected[index];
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
  const decimalComma =
    options.decimalComma ?? (thousands === "." || (thousands !== "," && usesDecimalComma(numberTexts, separator)));
  const isWhole = (cells: readonly string[]): boolean => cells.every((cell) => !/[.,eE]/.test(cell));
  const fullSpans = grid.spans?.length === columns.length ? grid.spans : undefined;
  return {
    columns,
    cells: columns.map(({ type }, index) => ({
      ...freeCodec(type, decimalComma, true),
      ...(thousands && type !== "text" && { thousands }),
      ...(isCsv && type === "real" && !expected[index] && isWhole(texts[index]) && { mayBeCodes: true }),
    })),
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

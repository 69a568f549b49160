/** The layout of rows that have no format, or one that does not fit them. */
import { enforce } from "../limits.js";
import type { Column } from "../table/column.js";
import { freeCell, guessType, isStatedText, MISSING_WORD, missingOption } from "./guess-type.js";
import { habitsOf, valueEndsOf } from "./habits.js";
import { isNumeric, type RowPlan } from "./layout.js";
import { majority } from "./sample.js";
import { usesDecimalComma } from "./separator.js";
import { refuseTouching, type SeparatedClues, shapeByCount } from "./shape-by-count.js";
import { findColumnSpans, shapeByPlace } from "./shape-by-place.js";
import { tokensOf } from "./split.js";

export function planSeparated(clues: SeparatedClues): RowPlan & { unsettled: boolean } {
  const { rows, separator, counts, options } = clues;
  const split = rows.map((row) => tokensOf(row, separator));
  const spans = findColumnSpans(clues, split);
  const shape = (spans && shapeByPlace(clues, split, spans)) || { ...shapeByCount(clues, split), spans };
  enforce("columns", shape.names.length);

  const textsOf = (column: number): string[] => shape.cells.map((cells) => cells[column]?.text.trim() ?? "");
  const isCsv = counts === undefined && separator !== " ";
  const expected = options.expectedTypes?.(shape.names) ?? [];
  const missing = missingOption(options).texts;
  const columns = shape.names.map((name, index): Column => {
    const quoted = !isCsv && majority(shape.cells, (cells) => cells[index]?.quoted === true);
    const isTail = shape.freeTail && index === shape.names.length - 1;
    const wanted = quoted || isTail || isStatedText(options.types, name, index) ? "text" : expected[index];
    if (wanted === "text" || wanted === "logical") return { name, type: wanted };
    const guess = guessType(textsOf(index), { missing, zerosMakeText: isCsv && !wanted });
    if (guess.type !== "real" && guess.type !== "integer") refuseTouching(textsOf(index), rows, shape.cells, index);
    return wanted && guess.type === "text" ? { name, type: "real" } : { name, ...guess };
  });

  const numberTexts = columns.flatMap((column, index) => (isNumeric(column) ? textsOf(index) : []));
  const decimalComma = options.decimalComma ?? usesDecimalComma(numberTexts, separator);
  const fullSpans = shape.spans?.length === columns.length ? shape.spans : undefined;
  return {
    columns,
    cells: columns.map(({ type }) => freeCell(type, decimalComma, true)),
    rows: {
      kind: "separated",
      separator,
      spans: fullSpans,
      habits: habitsOf(rows, shape.cells, columns, counts !== undefined),
    },
    required: shape.required,
    named: clues.names.length > 0 ? Math.min(clues.names.length, columns.length) : columns.length,
    freeTail: shape.freeTail,
    valueEnds: separator === " " ? valueEndsOf(shape.cells, columns.length - Number(shape.freeTail)) : undefined,
    missingTexts: [...new Set(numberTexts.filter((text) => MISSING_WORD.test(text)))],
    unsettled:
      shape.required < columns.length || columns.some((_, index) => textsOf(index).every((text) => text === "")),
  };
}

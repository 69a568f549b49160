/** Why a cell gave no value, and what to do about it. */

import type { Column } from "../../../core/column.js";
import { quote } from "../../../core/errors.js";
import { advice, option } from "../../../core/hint.js";
import { Found } from "../../../fortran/numbers/syntax.js";
import type { ColumnCodec, Span } from "../layout/layout.js";
import { type BadBytes, ON_ERROR_HINT, SKIP_HINT } from "./problems.js";
import { explainMarks } from "./spellings.js";

export function explainClamp(column: Column, text: string): ReturnType<BadBytes["explain"]> {
  const field = column.name;
  return {
    code: "BAD_VALUE",
    reason: `${text} fills column ${quote(field)} with nines, so it is no measurement`,
    field,
  };
}

export function explainCell(
  { column, cell, span }: { column: Column; cell: ColumnCodec; span: Span | undefined },
  found: Found,
  text: string,
): ReturnType<BadBytes["explain"]> {
  const { name: field, descriptor, type } = column;
  if (found === Found.Stars) {
    return { code: "BAD_VALUE", reason: `column ${quote(field)} holds asterisks, Fortran's mark of overflow`, field };
  }
  const wanted =
    descriptor ?? { real: "a number", integer: "an integer", logical: "true or false", text: "text" }[type];
  const reason = `cannot read ${quote(text)} as ${wanted} for column ${quote(field)}`;
  if (found === Found.InnerBlank && span) {
    return {
      code: "SLIPPED_ROW",
      reason: `${reason}: it has a blank inside, so the row may have slipped`,
      field,
      hint: SKIP_HINT,
    };
  }
  if (found === Found.TooLarge) {
    return {
      code: "BAD_VALUE",
      reason: `${reason}: it has too many digits`,
      field,
      hint: advice`read the column as integer or text with ${option("types")}`,
    };
  }
  const marks = type === "real" ? explainMarks(text) : undefined;
  if (marks) return { code: "BAD_VALUE", reason: `${reason}: ${marks.cause}`, field, hint: marks.hint };
  const guess = advice`the column's type was guessed from the first rows: set it with ${option("types")}, or name such text with ${option("missing")}; `;
  return { code: "BAD_VALUE", reason, field, hint: advice`${cell.guessed ? guess : ""}${ON_ERROR_HINT}` };
}

/** Comparisons of text that may hold dates. ISO times are compared as times, whatever their column's name. */

import type { Batch } from "../../core/batch.js";
import type { Value } from "../../core/column.js";
import { quote } from "../../core/errors.js";
import { advice, option } from "../../core/hint.js";
import { instantOf, instantOfDate, instantsIn } from "../../core/time.js";
import type { TextVector } from "../../core/vector.js";
import type { Warnings } from "../../core/warnings.js";
import { isNumber, numberOf } from "../../fortran/numbers/words.js";
import { numeralDoubt, OTHER_DATE } from "../text-order.js";
import { COMPARISONS, maskOf, type Term, truthTerm } from "./terms.js";

/** `literal` is the text of whichever side is one. Undefined where no date can be at stake. */
export function datedComparison(
  a: Term,
  b: Term,
  operator: string,
  literal: string | undefined,
  log: Warnings,
): Term | undefined {
  const [holds, isOrdering] = [COMPARISONS[operator], /[<>]/.test(operator)];
  const stated =
    literal === undefined
      ? Number.NaN
      : isOrdering && /^\d{4}-\d\d$/.test(literal)
        ? instantOf(literal)
        : instantOfDate(literal);
  const isDate = !Number.isNaN(stated);
  const field = (a.column ?? b.column)?.name;
  if (field === undefined || !(isOrdering || isDate || literal === undefined)) return undefined;
  const instantsOfTerm = ({ column }: Term, { vectors, numRows }: Batch): Float64Array =>
    column
      ? instantsIn(vectors[column.index] as TextVector, numRows, instantOfDate)
      : new Float64Array(numRows).fill(isDate ? stated : Infinity);
  return truthTerm((batch) => {
    const [from, to] = [a, b].map((term) => instantsOfTerm(term, batch));
    let texts: ArrayLike<Value>[] | undefined;
    return maskOf(batch.numRows, (row) => {
      if (Number.isFinite(from[row] + to[row])) return holds(from[row], to[row]);
      texts ??= [a.values(batch), b.values(batch)];
      const [left, right] = [texts[0][row], texts[1][row]] as (string | null)[];
      if (left === null || right === null) return false;
      const [own, hasTime] = [a.column ? left : right, Number.isFinite(from[row]) || Number.isFinite(to[row])];
      // An empty text among times is a null.
      if (own === "" && isDate) return false;
      if (
        isOrdering &&
        ((hasTime && !/^\d{4}$/.test(literal ?? "")) || OTHER_DATE.test(left) || OTHER_DATE.test(right))
      ) {
        const reason = `${quote(left)} and ${quote(right)} are compared as text, letter by letter`;
        const hint = advice`to compare times, make one with ${option("timeFrom", [field])} and ${option("timeFormat")}, and compare "time" with an ISO date`;
        log.add("TIME_DOUBT", [{ reason, hint, field, line: batch.lines?.[row] }]);
      }
      if (
        isOrdering &&
        isNumber(left) &&
        isNumber(right) &&
        holds(left, right) !== holds(numberOf(left), numberOf(right))
      )
        log.report([
          { ...numeralDoubt(field, `${quote(left)} and ${quote(right)} are compared`), line: batch.lines?.[row] },
        ]);
      return holds(left, right);
    });
  });
}

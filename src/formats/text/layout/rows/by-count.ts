/** The columns of separated rows, found by counting their values against the names. */

import { positionalName } from "../../../../core/column.js";
import { FortableError, plural, quote } from "../../../../core/errors.js";
import type { Separator } from "../../../../core/header.js";
import { isByBlanks } from "../../../../core/header.js";
import { advice, option } from "../../../../core/hint.js";
import { commonest, greatest, majority, secondLeast } from "../../../../core/tally.js";
import { isNumberLike, isTouching } from "../../../../fortran/numbers/words.js";
import type { Span } from "../layout.js";
import type { Line } from "../lines/sample.js";
import { opensRemark, type Token, withoutEmptyEnd } from "../lines/split.js";
import { isTailName } from "../names/titles.js";
import type { LayoutOptions } from "../options.js";

export interface SeparatedClues {
  rows: readonly Line[];
  separator: Separator;
  /** Empty where the file has none. */
  names: readonly string[];
  /** Where the names stand on their line. */
  nameTokens: readonly Token[] | undefined;
  /** How many columns a header says that there are, which shows that a program wrote the rows. */
  statedColumns?: number;
  /** Whether the file is CSV, where `007` is a code and quotes say nothing of a type. */
  isCsv?: boolean;
  /** The columns that the header calls text. They are that, unless all their values are numbers. */
  mayBeText?: readonly boolean[];
  /** Where the columns stand, if that is known without the names. */
  aligned?: Span[];
  /** Whether the header looks like a listing's, with rules or units. */
  isListing: boolean;
  options: LayoutOptions;
}

export interface Grid {
  names: string[];
  required: number;
  freeTail: boolean;
  cells: (Token | undefined)[][];
  spans?: Span[];
}

export const FORMAT_HINT = advice`give the rows' Fortran format with ${option("format")}, or their widths with ${option("widths")}`;

export function gridByCount(
  { rows, names, statedColumns, separator, options }: SeparatedClues,
  split: Token[][],
): Grid {
  const byBlanks = isByBlanks(separator);
  const commentAt = split.map((tokens) => (byBlanks ? tokens.findIndex(isComment) : -1));
  const values = split.map((tokens, row) => (commentAt[row] < 0 ? tokens : tokens.slice(0, commentAt[row])));
  const lengths = values.map((tokens) =>
    Math.max(withoutEmptyEnd(tokens).length, Math.min(tokens.length, names.length)),
  );
  const usual = rows.length === 0 ? names.length : commonest(lengths);
  const hasComments = commentAt.some((at) => at >= 0);
  const gridOf = (count: number, required: number, freeTail: boolean): Grid => ({
    names: [
      ...Array.from({ length: count }, (_, index) => names[index] || positionalName(index)),
      ...(freeTail ? [names[count] ?? "comment"] : []),
    ],
    required,
    freeTail,
    cells: values,
  });

  const count = names.length || (byBlanks ? usual : commonest(values.map(({ length }) => length)));
  const longer = values.filter((_, row) => lengths[row] > count);
  const isEven = !hasComments && rows.length > 0 && lengths.every((length) => length === count);
  const endsInNumbers = isEven && values.every((tokens) => isNumberLike(tokens[count - 1].text));
  if (isTailName(names.at(-1) ?? "") && count > 1 && byBlanks && !endsInNumbers)
    return gridOf(count - 1, count - 1, true);
  if (longer.length >= Math.min(2, rows.length) && longer.length > 0) {
    const isText = (token: Token | undefined): boolean => !!token && token.text !== "" && !isNumberLike(token.text);
    if (byBlanks && majority(values, (tokens) => isText(tokens[count - 1]) && !tokens[count - 1].quoted)) {
      return gridOf(count - 1, count - 1, true);
    }
    if (byBlanks && longer.every((tokens) => isText(tokens[count]))) return gridOf(count, count, true);
    if (2 * longer.length >= rows.length) {
      const ragged = lengths.filter((length) => length !== usual).length > 1;
      const widest = ragged ? greatest(lengths) : Math.max(usual, count);
      return gridOf(widest, ragged ? Math.min(secondLeast(lengths), count) : widest, hasComments);
    }
  }
  for (let column = 0; column < usual && usual < count; column++) {
    refuseTouching(
      values.map((tokens) => tokens[column]?.text ?? ""),
      rows,
      values,
      column,
    );
  }
  if (greatest(lengths) < count && rows.length > 0) {
    if (statedColumns === usual) return gridOf(usual, usual, hasComments);
    if (hasComments && usual === count - 1) return gridOf(usual, usual, true);
    if (rows.length > 1 && byBlanks && options.shortRows !== "null") {
      const reason = `the rows have ${plural(usual, "value")}, but there are ${plural(count, "name")}`;
      const hint = advice`if fields touch, ${FORMAT_HINT}; if the names are wrong, give ${option("names")}`;
      throw new FortableError("NO_LAYOUT", reason, { line: rows[0].index + 1, column: 1, hint });
    }
  }
  return gridOf(count, count, hasComments);
}

function isComment({ text, quoted }: Token, index: number): boolean {
  return index > 0 && !quoted && opensRemark(text);
}

export function refuseTouching(texts: string[], rows: readonly Line[], cells: Grid["cells"], column: number): void {
  if (!majority(texts, isTouching)) return;
  const row = texts.findIndex(isTouching);
  const reason = `numbers touch in ${quote(texts[row])}, and the file has no format that tells them apart`;
  const place = { line: rows[row].index + 1, column: (cells[row][column]?.start ?? 0) + 1, text: texts[row] };
  throw new FortableError("NO_LAYOUT", reason, { ...place, hint: FORMAT_HINT });
}

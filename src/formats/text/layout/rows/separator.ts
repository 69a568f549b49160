import type { Separator } from "../../../../core/header.js";
import { isByBlanks } from "../../../../core/header.js";
import { commonest, majority } from "../../../../core/tally.js";
import { isNumber } from "../../../../fortran/numbers/words.js";
import type { Line } from "../lines/sample.js";
import { type Token, tokensOf } from "../lines/split.js";

/** Such as `1,234.5` between blanks. */
const GROUPED_DIGITS = /(^| )[+-]?\d{1,3}(,\d{3})+(\.\d*)?(?= |$)/g;
const DELIMITERS = [";", "\t", ",", "|"] as const;

/** What separates the values on these rows. */
export function chooseSeparator(rows: readonly Line[]): Separator {
  if (majority(rows, ({ text }) => /^\s*\|.*\|\s*$/.test(text))) return "||";
  for (const separator of DELIMITERS) {
    if (!majority(rows, ({ text }) => text.replace(/ !.*/s, "").includes(separator))) continue;
    const split = rows.map((row) => tokensOf(row, separator));
    if (commonest(split.map(({ length }) => length)) < 2) continue;
    if (!majority(split, (cells) => cells.some(holdsSeveralValues))) return separator;
  }
  // A comma between digits on a row with no point is a decimal comma.
  const commasSeparate = ({ text }: Line): boolean =>
    /^[^!"]*\d\.?,( |[^!"]*\.\d)/.test(text.slice(0, 1000).replace(GROUPED_DIGITS, " 0"));
  return majority(rows, commasSeparate) ? ", " : " ";
}

/** The separator of an ordinary CSV file, whose first line has as many names as most rows have cells. */
export function separatorOfNames([names, ...rows]: readonly Line[]): Separator | undefined {
  return DELIMITERS.find((separator) => {
    if (!names?.text.includes(separator) || (separator === "|" && /^\s*\|/.test(names.text))) return false;
    const cells = tokensOf(names, separator);
    if (cells.length < 2 || cells.some(holdsSeveralValues) || cells.filter(({ text }) => text).length < 2) return false;
    return rows.length === 0 || majority(rows.slice(0, 32), (row) => tokensOf(row, separator).length === cells.length);
  });
}

/** Two numbers with only blanks between them: the blanks are what separates this row. */
function holdsSeveralValues({ text, quoted }: Token): boolean {
  if (quoted || !/[ \t]/.test(text)) return false;
  const words = text.split(/[ \t]+/);
  return words.some(
    (word, index) => index > 0 && isNumber(word) && (isNumber(words[index - 1]) || text.includes("  ")),
  );
}

/**
 * Semicolons are what a spreadsheet uses where the comma is the decimal mark. With tabs, `1,234` could also be
 * a thousand and more, so some number must show otherwise.
 */
export function usesDecimalComma(cells: readonly string[], separator: Separator): boolean {
  if (isByBlanks(separator)) return false;
  const withComma = cells.filter((cell) => cell.includes(",") && isNumber(cell));
  const withPoint = cells.filter((cell) => cell.includes(".") && isNumber(cell));
  if (withComma.length <= withPoint.length) return false;
  return separator === ";" || withComma.some((cell) => !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(cell));
}

/** The separator named by the line that Excel allows above a CSV file. */
export function separatorIn(text: string): Separator | undefined {
  return /^"?sep=([,;\t|])"?[,;\t ]*$/i.exec(text)?.[1] as Separator | undefined;
}

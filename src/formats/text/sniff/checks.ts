/** The evidence that a reading is held against. Each check says why it fails, and what would settle that. */

import type { Diagnostic } from "../../../core/errors.js";
import { quote } from "../../../core/errors.js";
import { isByBlanks, SEPARATOR_NAMES } from "../../../core/header.js";
import { advice, option } from "../../../core/hint.js";
import { majority } from "../../../core/tally.js";
import { isNumber, isNumberLike, numberOf } from "../../../fortran/numbers/words.js";
import { TOTAL } from "../decode/late-doubts.js";
import { doubt } from "../layout/draft.js";
import type { Line } from "../layout/lines/sample.js";
import { opensRemark } from "../layout/lines/split.js";
import { isProse } from "../layout/names/prose.js";
import type { Titles } from "../layout/names/titles.js";
import { isTailName, unitsOf } from "../layout/names/titles.js";
import { givesFields, statedType } from "../layout/options.js";
import { separatorOfNames } from "../layout/rows/separator.js";
import { linesPerRowIn, WRAPPED_HINT } from "../layout/rows/wrapping.js";
import type { ColumnSpans } from "./column-spans.js";
import type { Reading } from "./reading.js";
import { noMissingValueIsUnread, noPointPartsThousands, noTextHidesNumbers } from "./values.js";

type Check = (reading: Reading) => Diagnostic | undefined;

const CHECKS: Check[] = [
  fieldsCutNoCsv,
  noRowIsCalledHeader,
  noTextHidesNumbers,
  noColumnIsCrowded,
  noColumnIsGlued,
  noColumnIsEmptyByMistake,
  blanksAndPlacesAgree,
  rowsTakeOneLine,
  firstRowIsNoHeader,
  lastRowIsNoTotal,
  footerIsNoRow,
  noRowLooksCommented,
  noMissingValueIsUnread,
  noPointPartsThousands,
];

export function doubtsOn(reading: Reading): Diagnostic[] {
  return CHECKS.flatMap((check) => check(reading) ?? []);
}

const FIELDS_REMEDY = advice`give the fields with ${option("format")} or ${option("widths")}`;

function fieldsCutNoCsv({ above, rows, options }: Reading): Diagnostic | undefined {
  const separator =
    givesFields(options) && options.format?.trim() !== "*"
      ? separatorOfNames([...above.slice(-1), ...rows])
      : undefined;
  if (!separator || rows.length === 0) return undefined;
  const placesOf = ({ text }: Line): string => String(Array.from(text.matchAll(/[,;\t|]/g), ({ index }) => index));
  const isRagged = new Set([...above.slice(-1), ...rows].map(placesOf)).size > 1;
  const what = `the input looks separated by ${SEPARATOR_NAMES[separator]}, but is cut by position`;
  return isRagged && rows.every(({ text }) => !text.includes("  "))
    ? doubt(
        rows[0],
        what,
        advice`${option("widths")} and ${option("format")} are for reading, and ${option("format", undefined, "out-format")} for writing`,
      )
    : undefined;
}

function noRowIsCalledHeader({ above, model, titles, options }: Reading): Diagnostic | undefined {
  const others = above.filter(({ index }) => index !== titles?.line.index && index !== titles?.unitsLine?.index);
  const isTable = (line: Line, at: number): boolean => {
    const next = others[at + 1];
    const [cells, below] = [model.cut.cellsOf(line), next && model.cut.cellsOf(next)];
    const isMostlyNumbers = (row: string[]): boolean =>
      row.filter(isNumberLike).length * 2 >= row.length && !isProse(line.text);
    return (
      next?.index === line.index + 1 &&
      cells.length === below.length &&
      cells.length > 1 &&
      [cells, below].every(isMostlyNumbers)
    );
  };
  const isLast = (line: Line): boolean =>
    line === above.at(-1) &&
    model.verdictOf(line) === "like" &&
    2 * model.cut.cellsOf(line).filter(isNumber).length > model.count;
  const row = others.find((line, at) => model.verdictOf(line) === "row" || isTable(line, at) || isLast(line));
  if (!row || options.match !== undefined) return undefined;
  return doubt(
    row,
    "this line reads as a row, but is taken for part of the header",
    advice`if it is, pass over it with ${option("skipLines", row.index + 1)}`,
  );
}

/** A text with a wide gap inside, or a number at its end, is likely to be several columns under one name. */
function noColumnIsCrowded(reading: Reading): Diagnostic | undefined {
  const { plan, cells, rows, model, options } = reading;
  if (!isByBlanks(model.cut.separator) || givesFields(options) || plan.format) return undefined;
  const isCrowded = (cell = ""): boolean =>
    /\s/.test(cell) &&
    !opensRemark(cell.split(" ")[0]) &&
    (/\S {2,}\S|\s[+-]?\d*\.\d+$/.test(cell) || (plan.freeTail && /\s[+-]?\d+$/.test(cell)));
  const column = plan.columns.findIndex(
    ({ name }, index) => !isTailName(name) && majority(cells, (row) => isCrowded(row[index])),
  );
  if (column < 0) return undefined;
  const at = cells.findIndex((row) => isCrowded(row[column]));
  const what = `column ${quote(plan.columns[column].name)} holds ${quote(cells[at][column])}, which may be several values`;
  return doubt(
    rows[at],
    what,
    advice`give one name for each with ${option("names")}, or the fields with ${option("widths")}`,
  );
}

/** What every value of a column looks like where fields touch in every row. Ids, dates and checksums do not. */
const GLUED: [RegExp, string][] = [
  [/^[+-]?\d*\.\d+[A-Za-z*?][A-Za-z\d]{0,3}$/, "a number with a code on its end"],
  [/^[+-]?(\d{4,}\.\d+[ED][+-]\d+|\d{15,}\.\d+)$/i, "too long for one number"],
  [
    /^(?![\da-f]{32}$|[\da-f]{40}$|[\da-f]{64}$)(?=(?:.*?\d){17})[-+]?\d[-+\dA-Z?]{23,}$/i,
    "a long run of digits and letters",
  ],
];

function noColumnIsGlued({ plan, cells, rows, model, titles, options }: Reading): Diagnostic | undefined {
  if ((!isByBlanks(model.cut.separator) && plan.columns.length > 1) || model.cut.fields) return undefined;
  for (const [index, { name }] of plan.columns.entries()) {
    const [pattern, what] =
      GLUED.find(([glued]) => cells.length > 0 && cells.every((row) => glued.test(row[index] ?? ""))) ?? [];
    const isPacked = pattern === GLUED[2][0];
    const isId = isPacked ? titles && plan.columns.length > 1 : pattern === GLUED[0][0] && isNumber(cells[0][index]);
    if (!pattern || isId || statedType(options.types, name, index)) continue;
    const reason = `column ${quote(name)} holds ${quote(cells[0][index])}, which is ${what}`;
    return doubt(
      rows[0],
      reason,
      advice`if values touch, ${FIELDS_REMEDY}; if not, ${option("types", { [name]: "text" })}`,
    );
  }
  return undefined;
}

function noColumnIsEmptyByMistake({ plan, cells, titles, model, options }: Reading): Diagnostic | undefined {
  if (!titles || options.names || !isByBlanks(model.cut.separator) || model.cut.fields || cells.length === 0)
    return undefined;
  const { names } = titles;
  const isEmpty = (index: number): boolean => cells.every((row) => !row[index]);
  const isSuspect = (index: number, neighbour: number): boolean =>
    neighbour in names &&
    (Math.max(names[index].start - names[neighbour].end, names[neighbour].start - names[index].end) === 1 ||
      majority(cells, (row) => /\s/.test(row[neighbour] ?? "")));
  // A listing may well have a column with no value yet, but then that has its unit too.
  const units = unitsOf(titles, plan.columns.length);
  const column = names.findIndex(
    ({ text }, index) =>
      !isTailName(text) &&
      isEmpty(index) &&
      (!units[index] || isSuspect(index, index - 1) || isSuspect(index, index + 1)),
  );
  if (column < 0) return undefined;
  return doubt(
    titles.line,
    `no value stands under ${quote(plan.columns[column]?.name ?? "")}, so the names may be one too many`,
    advice`give the names with ${option("names")}`,
  );
}

function blanksAndPlacesAgree(reading: Reading): Diagnostic | undefined {
  const { plan, rows, cells, aligned, model, titles, options } = reading;
  if (!isByBlanks(model.cut.separator) || model.cut.fields || options.shortRows === "null") return undefined;
  const odd = rows.find((row) => model.cut.cellsOf(row).length !== model.count);
  if (plan.rows.kind === "fixed")
    return aligned?.touching && !namesConfirm(aligned, titles)
      ? doubt(aligned.touching, "values touch on this line, and are cut where other rows have blanks", FIELDS_REMEDY)
      : undefined;
  if (aligned?.joinsWords && !odd && !titles && !options.names) {
    return doubt(
      rows[0],
      "each word is read as a column, but some are one blank apart and may be one text",
      FIELDS_REMEDY,
    );
  }
  const isLenient = plan.required < plan.columns.length - Number(plan.freeTail);
  const hasShortRows = cells.some((row) => plan.columns.some(({ type }, index) => type !== "text" && !row[index]));
  if (!odd || !isLenient || !hasShortRows || (aligned && plan.required === 0)) return undefined;
  return doubt(
    odd,
    "the rows differ in their number of values and do not line up, so it is unsure which are lacking",
    FIELDS_REMEDY,
  );
}

/** Names that end just where each column does were written by the same format as the rows. */
function namesConfirm({ spans }: ColumnSpans, titles: Titles | undefined): boolean {
  return (
    titles?.names.length === spans.length &&
    spans.length > 2 &&
    titles.names.every(({ end }, index) => end === spans[index].end)
  );
}

function rowsTakeOneLine({ rows, model, plan }: Reading): Diagnostic | undefined {
  if (plan.format || !isByBlanks(model.cut.separator)) return undefined;
  const period = linesPerRowIn(rows.map((row) => model.cut.cellsOf(row).length));
  return period > 1
    ? doubt(rows[0], `the number of values repeats every ${period} lines, so a row may take that many`, WRAPPED_HINT)
    : undefined;
}

/** Where cells may be blank, a line of parameters could pass for the one row that has them all. */
function firstRowIsNoHeader({ rows, model, plan, titles, options }: Reading): Diagnostic | undefined {
  const [first, ...others] = rows.map((row) => model.cut.cellsOf(row).length);
  const standsOut = others.length > 2 && first > others[0] && others.every((count) => count === others[0]);
  if (
    !standsOut ||
    titles ||
    options.names ||
    plan.freeTail ||
    first > plan.columns.length ||
    options.shortRows === "null"
  )
    return undefined;
  return doubt(
    rows[0],
    "this line is read as a row, but has more values than any other",
    advice`if it is part of the header, pass over it with ${option("skipLines", rows[0].index + 1)}; if not, use ${option("shortRows", "null")}`,
  );
}

function lastRowIsNoTotal({ rows, cells, plan, isComplete, options }: Reading): Diagnostic | undefined {
  if (!isComplete || options.skipFooter !== undefined) return undefined;
  const isTotal = (row: readonly string[]): boolean =>
    TOTAL.test(row[0] ?? "") ||
    (row === cells.at(-1) && isUnlabelledSum(row, cells.slice(0, -1))) ||
    (plan.required < 2 && row.length > 1 && row.filter(Boolean).length === 1 && /^-?999/.test(row[0]));
  const first = cells.findIndex(isTotal);
  if (first < 2 || !cells.slice(first).every(isTotal)) return undefined;
  const count = rows[rows.length - 1].index - rows[first].index + 1;
  return doubt(
    rows[first],
    "this line is read as a row, but looks like a footer",
    advice`if it is one, use ${option("skipFooter", count)}; if not, ${option("skipFooter", 0)}`,
  );
}

/** Whether the row alone has no label, and each of its numbers is the sum of three or more above it. */
function isUnlabelledSum(row: readonly string[], others: readonly (readonly string[])[]): boolean {
  const isSum = (cell: string, column: number): boolean =>
    Math.abs(others.reduce((sum, other) => sum + numberOf(other[column] || "0"), 0) / numberOf(cell) - 1) < 1e-9;
  const hasNoLabel = row[0] === "" && others.length > 2 && others.every(([label]) => label);
  return hasNoLabel && row.some(isNumber) && row.every((cell, column) => !isNumber(cell) || isSum(cell, column));
}

/** Elsewhere a footer is an error at its line; among rows with blank cells it could pass for one of them. */
function footerIsNoRow({ footer, plan, options }: Reading): Diagnostic | undefined {
  if (!footer || plan.required > 0 || options.skipFooter !== undefined) return undefined;
  const remedy = advice`if it is a footer, use ${option("skipFooter", footer.count)}; if not, ${option("skipFooter", 0)}`;
  return { ...doubt(undefined, "the text from here on is unlike the rows", remedy), line: footer.line };
}

function noRowLooksCommented({ rows, model, options }: Reading): Diagnostic | undefined {
  const marked = rows.filter(({ text }) => text[0] === "#");
  if (marked.length === 0 || 2 * marked.length > rows.length || !isByBlanks(model.cut.separator) || options.comment)
    return undefined;
  return doubt(
    marked[0],
    "this line starts with #, and is read as a row",
    advice`if it is a comment, use ${option("comment", "#")}`,
  );
}

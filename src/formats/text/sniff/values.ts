import { COMMA } from "../../../core/bytes/ascii.js";
import { isNumeric, namesOf } from "../../../core/column.js";
import { type Diagnostic, quote } from "../../../core/errors.js";
import { advice, option } from "../../../core/hint.js";
import { majority } from "../../../core/tally.js";
import { isFigure, isNumber, isPlaceholder, MISSING_WORD, numberOf } from "../../../fortran/numbers/words.js";
import { missingOption } from "../../../steps/missing.js";
import { TOTAL } from "../decode/late-doubts.js";
import { doubt } from "../layout/draft.js";
import type { LineRules } from "../layout/layout.js";
import { numbersCalledMissing } from "../layout/lines/declarations.js";
import type { Line } from "../layout/lines/sample.js";
import { statedType } from "../layout/options.js";
import { bothReadings, markDoubt, ungrouped } from "../layout/rows/thousands.js";
import type { Reading } from "./reading.js";

/** Checks on what the numbers of a reading mean. */

/** The numbers that the header seems to call missing, and that are not read so. */
function calledMissing({ header, missing, options }: Reading): { word: string; line: Line }[] {
  if (options.keepMissing) return [];
  return header.flatMap((line) =>
    numbersCalledMissing(line.text).flatMap((word) => (missing.includes(numberOf(word)) ? [] : { word, line })),
  );
}

function isHeld({ cells, plan, options }: Reading, value: number): boolean {
  return plan.columns.some(
    ({ name }, index) =>
      !missingOption(options, name).numbers.includes(value) &&
      cells.some((row) => isNumber(row[index] ?? "") && numberOf(row[index]) === value),
  );
}

export function noMissingValueIsUnread(reading: Reading): Diagnostic | undefined {
  const found = calledMissing(reading).find(({ word }) => isHeld(reading, numberOf(word)));
  return (
    found &&
    doubt(
      found.line,
      `this line seems to call ${found.word} missing, but it is read as a number`,
      advice`use ${option("missing", found.word)}, or ${option("keepMissing", true)}`,
    )
  );
}

/** Where semicolons part the cells, `1.200` beside `250` is more likely a thousand and more. */
export function noPointPartsThousands({ plan, cells, rows, model, options }: Reading): Diagnostic | undefined {
  if (
    model.cut.separator !== ";" ||
    options.thousands ||
    options.decimalComma ||
    plan.cells.some(({ thousands }) => thousands)
  )
    return undefined;
  const mark = plan.cells.some(({ syntax }) => syntax.point === COMMA) ? "," : ".";
  const isGrouped = (cell = ""): boolean => isNumber(cell) && ungrouped(cell, mark) !== cell;
  // A spreadsheet that leaves 250 bare leaves no zero at the end of a decimal.
  const isTelling = (cell = ""): boolean => isGrouped(cell) && (mark === "." || cell.endsWith("0"));
  const numeric = [...plan.columns.keys()].filter((index) => isNumeric(plan.columns[index]));
  if (cells.some((row) => numeric.some((index) => row[index]?.includes(mark) && !isGrouped(row[index]))))
    return undefined;
  const column = numeric.find(
    (index) =>
      cells.some((row) => isTelling(row[index])) && cells.some((row) => /^-?[1-9]\d{0,2}$/.test(row[index] ?? "")),
  );
  if (column === undefined) return undefined;
  const at = cells.findIndex((row) => isGrouped(row[column]));
  const cell = cells[at][column];
  return doubt(rows[at], markDoubt(cell, mark), bothReadings(cell, mark));
}

/** What the rows after the sample are to be watched for. */
export function forLaterRows(
  reading: Reading,
): Pick<LineRules, "calledMissing" | "startsWithFigure" | "mayPartThousands"> {
  const { model, plan, cells, options } = reading;
  const unseen = calledMissing(reading).filter(({ word }) => !isHeld(reading, numberOf(word)));
  const isTold = reading.isComplete && cells.length > 2 && TOTAL.test(cells[cells.length - 1][0] ?? "");
  const startsWithFigure =
    model.holds[0] === "figures" && plan.columns[0].type === "text" && options.skipFooter === undefined && !isTold;
  const hasMark = cells.some((row) => row.some((cell) => /[.,]/.test(cell) && isNumber(cell)));
  const mayPartThousands = model.cut.separator === ";" && !hasMark && !options.thousands && !options.decimalComma;
  return {
    ...(mayPartThousands && { mayPartThousands }),
    ...(unseen.length > 0 && { calledMissing: unseen.map(({ word, line }) => ({ word, line: line.index + 1 })) }),
    ...(startsWithFigure && { startsWithFigure }),
  };
}

const BARE_EXPONENT = /^[+-]?\d*\.\d+[+-]\d\d?$/;

export function noTextHidesNumbers({ plan, cells, rows, isText, options }: Reading): Diagnostic | undefined {
  for (const [index, { name, type, descriptor }] of plan.columns.entries()) {
    const isTail = plan.freeTail && index === plan.columns.length - 1;
    if (type !== "text" || descriptor || isTail || isText[index] || statedType(options.types, name, index)) continue;
    if (options.expectedTypes?.(namesOf(plan.columns))[index] === "text") continue;
    const missing = missingOption(options, name).texts;
    const filled = cells
      .map((row) => row[index] ?? "")
      .filter((cell) => cell !== "" && !missing.includes(cell) && !MISSING_WORD.test(cell));
    const numbers = filled.filter(isNumber);
    const others = [...new Set(filled.filter((cell) => !isNumber(cell)))];
    const lineOf = (cell: string): Line => rows[cells.findIndex((row) => row[index] === cell)];
    if (filled.length > 0 && others.length > 0 && others.every((cell) => BARE_EXPONENT.test(cell))) {
      const likeIt = plan.columns.filter(
        (column, at) => column.type === "text" && cells.some((row) => BARE_EXPONENT.test(row[at] ?? "")),
      );
      return doubt(
        lineOf(others[0]),
        `${quote(others[0])} is read as text, but a Fortran READ takes it for a number`,
        advice`for that, give ${option("types", Object.fromEntries(likeIt.map(({ name }) => [name, "real"])))} or ${option("format")}`,
      );
    }
    const isCsv = plan.rows.kind === "separated" && plan.rows.isCsv;
    const standIn = others.length <= 2 && (!isCsv || others.every(isPlaceholder) || numbers.length >= 4);
    const isMixed = standIn || majority(numbers, (cell) => cell.includes(".")) || (!isCsv && others.every(isFigure));
    if (others.length === 0 || numbers.length === 0 || (4 * numbers.length < filled.length && !standIn) || !isMixed)
      continue;
    const what = `column ${quote(name)} is read as text, since it has ${quote(others[0])} among its numbers`;
    const remedy = standIn
      ? advice`if that stands for null, give ${option("missing", others)}`
      : advice`if fields touch, give ${option("format")} or ${option("widths")}`;
    return doubt(lineOf(others[0]), what, advice`${remedy}; if it is text, ${option("types", { [name]: "text" })}`);
  }
  return undefined;
}

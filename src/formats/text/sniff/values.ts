import { isNumeric } from "../../../core/column.js";
import { type Diagnostic, quote } from "../../../core/errors.js";
import { advice, option } from "../../../core/hint.js";
import { isNumber, numberOf } from "../../../fortran/numbers/words.js";
import { missingOption } from "../../../steps/missing.js";
import { TOTAL } from "../decode/late-doubts.js";
import { doubt } from "../layout/draft.js";
import type { LineRules } from "../layout/layout.js";
import { numbersCalledMissing } from "../layout/lines/declarations.js";
import type { Line } from "../layout/lines/sample.js";
import { bothReadings } from "../layout/rows/thousands.js";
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
  if (model.cut.separator !== ";" || options.thousands || plan.cells.some(({ thousands }) => thousands))
    return undefined;
  const isGrouped = (cell = ""): boolean => /^-?[1-9]\d{0,2}\.\d{3}$/.test(cell);
  const numeric = [...plan.columns.keys()].filter((index) => isNumeric(plan.columns[index]));
  if (cells.some((row) => numeric.some((index) => row[index]?.includes(".") && !isGrouped(row[index]))))
    return undefined;
  const column = numeric.find(
    (index) =>
      cells.some((row) => isGrouped(row[index])) && cells.some((row) => /^-?[1-9]\d{0,2}$/.test(row[index] ?? "")),
  );
  if (column === undefined) return undefined;
  const at = cells.findIndex((row) => isGrouped(row[column]));
  const cell = cells[at][column];
  return doubt(
    rows[at],
    `the point in ${quote(cell)} is taken for the decimal mark, but may part thousands`,
    bothReadings(cell, "."),
  );
}

/** What the rows after the sample are to be watched for. */
export function forLaterRows(reading: Reading): Pick<LineRules, "calledMissing" | "startsWithFigure"> {
  const { model, plan, cells, options } = reading;
  const unseen = calledMissing(reading).filter(({ word }) => !isHeld(reading, numberOf(word)));
  const isTold = reading.isComplete && cells.length > 2 && TOTAL.test(cells[cells.length - 1][0] ?? "");
  const startsWithFigure =
    model.holds[0] === "figures" && plan.columns[0].type === "text" && options.skipFooter === undefined && !isTold;
  return {
    ...(unseen.length > 0 && { calledMissing: unseen.map(({ word, line }) => ({ word, line: line.index + 1 })) }),
    ...(startsWithFigure && { startsWithFigure }),
  };
}

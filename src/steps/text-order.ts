/** Text that is compared letter by letter, though it looks like dates or numbers. */

import type { Column } from "../core/column.js";
import { roleOf } from "../core/column.js";
import { type Diagnostic, quote } from "../core/errors.js";
import { advice, option } from "../core/hint.js";
import { majority } from "../core/tally.js";
import { type Vector, valuesOf } from "../core/vector.js";
import { isNumber, numberOf } from "../fortran/numbers/words.js";

const SAMPLE_ROWS = 4096;

/** Each sorts in another order than its times. */
const OTHER_DATES = [
  /\d\d?[-/.:]\d\d?[-/.:]\d{2,4}\b/, // 13/06/2024
  /\d{4}[-/.](\d\b|\d\d[-/.]\d\b)/, // 2024/6/13
  /\d:\d\d/, // 9:30
  /\d\d?:\d\d.*[ap]m/, // 09:30 PM
  /\d\d?[- ]?[a-z]{3,9}[-, ]*\d\d/, // 13 Jun 24
  /[a-z]{3,9}\.? \d\d?,? \d{4}/, // June 13, 2024
];
export const OTHER_DATE = new RegExp(`^\\s*(${OTHER_DATES.map(({ source }) => source).join("|")})`, "i");

/** A text column, and its first texts that are not empty. */
export interface TextSample {
  column: Column;
  texts: string[];
}

export function textSample(column: Column, vector: Vector, numRows: number): TextSample {
  const isPlainText = column.type === "text" && roleOf(column) !== "time";
  const texts = isPlainText ? valuesOf(vector, Math.min(numRows, SAMPLE_ROWS)).filter(Boolean) : [];
  return { column, texts: texts as string[] };
}

function dateDoubt(field: string, what: string): Diagnostic {
  const hint = advice`to compare times, make one with ${option("timeFrom", [field])} and ${option("timeFormat")}, and use "time"`;
  return { code: "TIME_DOUBT", reason: `${what} as text, letter by letter`, hint, field };
}

export function numeralDoubt(field: string, what: string): Diagnostic {
  const hint = advice`to compare numbers, give ${option("types", { [field]: "real" })}`;
  return { code: "COMPARED_AS_TEXT", reason: `${what} as text, letter by letter`, hint, field };
}

function shapesOf(texts: readonly string[]): Set<string> {
  return new Set(texts.map((text) => text.replace(/\d/g, "0")));
}

function areOtherDates(texts: readonly string[]): boolean {
  return majority(texts, (text) => /\d/.test(text)) && texts.some((text) => OTHER_DATE.test(text));
}

export function doubtsOnOrder({ column: { name }, texts }: TextSample): Diagnostic[] {
  const what = `column ${quote(name)} is ordered`;
  if (areOtherDates(texts)) return [dateDoubt(name, what)];
  const numerals = texts.filter(isNumber).sort();
  const missort = numerals.some((text, at) => at > 0 && numberOf(text) < numberOf(numerals[at - 1]));
  return missort && majority(texts, isNumber) ? [numeralDoubt(name, what)] : [];
}

/** Texts of one shape are equal just where their values are. */
export function doubtsOnMatching(samples: readonly TextSample[]): Diagnostic[] {
  const { name } = samples[0].column;
  const texts = samples.flatMap((sample) => sample.texts);
  const what = `column ${quote(name)} is matched`;
  if (shapesOf(texts).size < 2) return [];
  if (areOtherDates(texts)) return [dateDoubt(name, what)];
  const mayBeRespelled = texts.some((text) => /^0\d|\.\d*0$/.test(text));
  return mayBeRespelled && majority(texts, isNumber) ? [numeralDoubt(name, what)] : [];
}

/** The rows of a sample: where they start, and which lines among them are something else. */

import { wordsOf } from "../../../core/bytes/text.js";
import { isByBlanks } from "../../../core/header.js";
import type { Footer, LineRules } from "../layout/layout.js";
import { keyOf } from "../layout/lines/rules.js";
import type { Line } from "../layout/lines/sample.js";
import { isRule, narrowed } from "../layout/lines/sample.js";
import { tokensOf } from "../layout/lines/split.js";
import { overlap } from "../layout/names/titles.js";
import { isUnit } from "../layout/names/units.js";
import type { LayoutOptions } from "../layout/options.js";
import { remembered } from "../layout/rows/cut.js";
import { alignedColumns } from "./column-spans.js";
import type { Survey } from "./cuts.js";
import type { Start } from "./first-row.js";
import { findFirstRow, spellingOf } from "./first-row.js";
import type { SampledRows } from "./name-line.js";
import { bareLine, namesIn } from "./name-line.js";
import { likelyRows, type RowModel } from "./row-model.js";

export function startOf({ live, model }: Survey, options: LayoutOptions): Start {
  if (options.header === false || options.match !== undefined) return { at: 0 };
  const { body } = bodyOf(
    likelyRows(live).filter((line) => model.verdictOf(line) !== "words"),
    model,
  );
  const isNames = remembered((line) => namesIn(bareLine(line, undefined), body) !== undefined);
  const start = findFirstRow(live, model, isNames, options);
  // Between the names and the first good row, a line that is not units is a row: a bad one, or one of text alone.
  const [before, last] = [live[start.at - 2], live[start.at - 1]];
  if (
    !before ||
    start.hasNumberedNames ||
    !model.hasFigures ||
    !isNames(before) ||
    last.index + 1 !== live[start.at]?.index
  )
    return start;
  const cells = model.cut.cellsOf(last);
  const isRowOfText = isByBlanks(model.cut.separator)
    ? !isNames(last) && standsOverText(last, body)
    : before === live[0] && before.index + 1 === last.index && hasTextOfRows(cells, body);
  return isRowOfText && !cells.some(isUnit) ? { ...start, at: start.at - 1 } : start;
}

function hasTextOfRows(cells: readonly string[], { model, rows }: SampledRows): boolean {
  const texts = [...model.holds.keys()].filter((column) => model.holds[column] === "text");
  const isAlike = (column: number): boolean =>
    rows.some((row) => spellingOf(model.cut.cellsOf(row)[column]) === spellingOf(cells[column]));
  const others = new Set(cells.filter((_, column) => !texts.includes(column)));
  return cells.length === model.count && texts.length > 0 && texts.every(isAlike) && others.size === 1;
}

function standsOverText(line: Line, { aligned, model }: SampledRows): boolean {
  const spans = aligned?.spans.length === model.count ? aligned.spans : [];
  return (
    spans.length > 0 &&
    tokensOf(line, " ").every((word) => spans.some((span, at) => overlap(span, word) && model.holds[at] === "text"))
  );
}

/** Comments just above the first row belong to the header, unless they are rows that are commented out. */
export function firstRowOf(
  lines: readonly Line[],
  row: Line | undefined,
  lastAbove: Line | undefined,
  { markOf, model }: Survey,
  from: number,
): number {
  const between = lines.filter(({ index }) => index > (lastAbove?.index ?? -1) && index < (row?.index ?? Infinity));
  // In CSV that has only text, `___` is a value.
  const isDrawnRow = (line: Line): boolean =>
    !model.hasFigures &&
    /^[,;\t]$/.test(model.cut.separator) &&
    isRule(line.text) &&
    model.cut.cellsOf(line).length === model.count;
  const commented = lastAbove && between.find((line) => /^[:;]$/.test(markOf(line) ?? "") || isDrawnRow(line));
  return commented?.index ?? row?.index ?? from + lines.length;
}

export function repeatsOf(header: readonly Line[], model: RowModel): Pick<LineRules, "repeats" | "titles"> {
  if (!model.hasFigures) return {};
  const lettered = header.filter(({ text }) => /[a-z]{2}|[A-Z]/.test(text) || !/\d/.test(text));
  const titles = lettered.filter((line) => model.verdictOf(line) !== "row" && keyOf(line.text) !== wordsOf(line.text));
  const lastTwo = header.slice(-2);
  const repeats = lettered.filter(
    (line) =>
      model.verdictOf(line) !== "row" ||
      (lastTwo.includes(line) && !/\d\.\d/.test(line.text) && /\d{4}/.test(line.text)),
  );
  return {
    repeats: repeats.map(({ text }) => wordsOf(text)),
    titles: titles.filter((line) => model.cut.cellsOf(line).length !== model.count).map(({ text }) => keyOf(text)),
  };
}

/** The lines that a plan is made from. The reader reports the others. */
export function rowsOf(lines: Line[], model: RowModel, isComplete: boolean): { rows: Line[]; footer?: Footer } {
  if (!model.hasFigures || model.cut.fits) return { rows: lines };
  const isAlike = (line: Line): boolean => model.verdictOf(line) !== "words";
  const startsAlike = (line: Line): boolean =>
    model.holds[0] === "text" ||
    !/^[a-z]{3}/i.test(model.cut.cellsOf(line)[0] ?? "") ||
    model.verdictOf(line) === "row";
  const end = isComplete ? lines.findLastIndex((line) => isAlike(line) && startsAlike(line)) + 1 : lines.length;
  const footer =
    end > 0 && end < lines.length
      ? { line: lines[end].index + 1, count: lines[lines.length - 1].index - lines[end].index + 1 }
      : undefined;
  const rows = lines
    .slice(0, end || lines.length)
    .filter((line) => isAlike(line) || model.cut.cellsOf(line).length === model.count);
  return { rows, footer };
}

/** Rows with accents line up by characters if a person or a script padded them, and by bytes if Fortran did. */
export function bodyOf(rows: readonly Line[], model: RowModel): { body: SampledRows; inCharacters: boolean } {
  if (model.cut.separator !== " " || model.cut.fields)
    return { body: { model, rows, aligned: undefined }, inCharacters: false };
  const narrow = rows.map(narrowed);
  const aligned = alignedColumns(narrow);
  const byBytes = aligned || narrow.every((line, at) => line === rows[at]) ? undefined : alignedColumns(rows);
  return byBytes
    ? { body: { model, rows, aligned: byBytes }, inCharacters: false }
    : { body: { model, rows: narrow, aligned }, inCharacters: true };
}

/** Where the rows start. */

import type { Diagnostic } from "../../../core/errors.js";
import { isByBlanks } from "../../../core/header.js";
import { advice, option } from "../../../core/hint.js";
import { isNumber, isPlaceholder, numberOf } from "../../../fortran/numbers/words.js";
import { doubt } from "../layout/draft.js";
import { keyOf } from "../layout/lines/rules.js";
import type { Line } from "../layout/lines/sample.js";
import { isProse } from "../layout/names/prose.js";
import { givesFields, type LayoutOptions } from "../layout/options.js";
import type { RowModel } from "./row-model.js";

export interface Start {
  /** A position among the lines that were given. */
  at: number;
  /** Set where the line before it has numbers, and is taken for names all the same. */
  hasNumberedNames?: boolean;
  doubt?: Diagnostic;
}

interface Run {
  from: number;
  to: number;
  hasWholeRow: boolean;
}

const MOST_ROWS_IN_HEADER = 2;

/** `live` are the lines that are neither blank, a rule nor a comment. `isNames` asks whether one could name the columns. */
export function findFirstRow(
  live: readonly Line[],
  model: RowModel,
  isNames: (line: Line) => boolean,
  options: LayoutOptions,
): Start {
  const fitting = live.findIndex((line) => model.cut.fits?.(line));
  if (fitting < 0 && !model.hasFigures) return startOfText(live, model, options);
  const runs = runsIn(live, model);
  const run =
    fitting >= 0 && givesFields(options)
      ? runs.find(({ to }) => to > fitting)
      : runs.find((_, index) => opensTable(runs, index, live, isNames));
  if (!run) return { at: live.length };

  let at = run.from;
  const followsNames = at > 0 && isNames(live[at - 1]);
  if (!followsNames) at = withoutTitles(run, live, model);
  const numbered =
    followsNames || at === fitting ? undefined : asNumberedNames(live[at], live.slice(at + 1, run.to), model, options);
  if (numbered?.areNames) return { at: at + 1, hasNumberedNames: true, doubt: numbered.doubt };
  return { at, doubt: numbered?.doubt };
}

function runsIn(live: readonly Line[], model: RowModel): Run[] {
  const runs: Run[] = [];
  for (const [at, line] of live.entries()) {
    const verdict = model.verdictOf(line);
    if (verdict === "words") continue;
    if (runs.at(-1)?.to !== at) runs.push({ from: at, to: at, hasWholeRow: false });
    const run = runs[runs.length - 1];
    run.to++;
    run.hasWholeRow ||= verdict === "row";
  }
  return runs;
}

/** A header can have a line or two of numbers, but then the names are still to come. */
function opensTable(
  runs: readonly Run[],
  index: number,
  live: readonly Line[],
  isNames: (line: Line) => boolean,
): boolean {
  const { from, to, hasWholeRow } = runs[index];
  const next = runs.slice(index + 1).find((run) => run.hasWholeRow);
  if (!next) return hasWholeRow || index === runs.length - 1 || (from > 0 && isNames(live[from - 1]));
  const header = new Set(live.slice(0, from).map(({ text }) => keyOf(text)));
  const namesFollow = live.slice(to, next.from).some((line) => isNames(line) && !header.has(keyOf(line.text)));
  if (from > 0 && isNames(live[from - 1])) return hasWholeRow || !namesFollow;
  return hasWholeRow && !(namesFollow && to - from <= MOST_ROWS_IN_HEADER);
}

/** Passes over titles that could be rows with blank cells, where a gap parts them from the first whole row. */
function withoutTitles({ from, to }: Run, live: readonly Line[], model: RowModel): number {
  let at = from;
  for (let next = from + 1; next < to && model.verdictOf(live[next - 1]) !== "row"; next++) {
    const cells = model.cut.cellsOf(live[at]);
    // Such as a station's place: words and numbers, and far fewer than a row of numbers has.
    const isOtherRecord =
      !model.holds.includes("text") &&
      cells.length < model.count - 1 &&
      cells.some((cell) => /^[a-z]+$/i.test(cell) && !isNumber(cell) && !isPlaceholder(cell));
    const isTitle =
      next - 1 === at && (isOtherRecord || (model.verdictOf(live[at]) === "sparse" && isProse(live[at].text)));
    if (live[next].index > live[next - 1].index + 1 || isTitle) at = next;
  }
  return at;
}

/** Years, levels or wavelengths can be names. They rise along their line, and are unlike what stands below them. */
function asNumberedNames(
  line: Line,
  rows: readonly Line[],
  model: RowModel,
  options: LayoutOptions,
): { areNames: boolean; doubt?: Diagnostic } | undefined {
  const { cut, holds, count } = model;
  const cells = cut.cellsOf(line);
  const below = rows.map(cut.cellsOf).filter(({ length }) => length === count);
  if (cells.length !== count || below.length === 0) return undefined;
  const columns = [...cells.keys()].filter((column) => isNumber(cells[column]));
  const numbers = columns.map((column) => numberOf(cells[column]));
  const areWhole = columns.every((column) => /^\d+$/.test(cells[column]));
  const rise = numbers.every((number, at) => at === 0 || number > numbers[at - 1]);
  const isWord = (cell: string): boolean => /^[a-z\x80-\xff]/i.test(cell) && !isNumber(cell) && !isPlaceholder(cell);
  const wordOverNumbers = cells.some(
    (cell, column) => isWord(cell) && holds[column] !== "text" && !below.some((row) => row[column] === cell),
  );
  if (columns.length === 0 || (!rise && !(wordOverNumbers && areWhole))) return undefined;

  const isYear = (cell: string): boolean => /^(1[6-9]|2[01])\d\d$/.test(cell);
  const areYears = columns.every((column) => isYear(cells[column]) && !below.some((row) => isYear(row[column])));
  const overDecimals =
    areWhole && columns.every((column) => below.every((row) => !isNumber(row[column]) || /[.,]/.test(row[column])));
  const isEvenlySpaced = (row: readonly string[]): boolean =>
    columns.length > 2 &&
    new Set(columns.slice(1).map((column, at) => (numberOf(row[column]) - numberOf(row[columns[at]])).toPrecision(6)))
      .size === 1;
  const standsOut =
    isEvenlySpaced(cells) &&
    (below.length > 2 || columns.every((column) => isYear(cells[column]))) &&
    !below.some(isEvenlySpaced);
  const hasWord = cells.some(isWord);
  if (
    (areYears && (hasWord || columns.length > 1)) ||
    (wordOverNumbers && areWhole && (rise || !isByBlanks(cut.separator)) && isWord(cells[0]))
  )
    return { areNames: true };
  const areNames =
    (wordOverNumbers && (isWord(cells[0]) || (areWhole && !isByBlanks(cut.separator)))) ||
    (hasWord && overDecimals && !options.names);
  if (areNames)
    return {
      areNames,
      doubt: doubt(
        line,
        "this line has numbers, and is taken for the names",
        advice`if it is a row, use ${option("header", false)}`,
      ),
    };
  if (options.names || !(standsOut || (overDecimals && columns.length > 2))) return undefined;
  const what = "this line is taken for a row, but its numbers rise as names might";
  return {
    areNames,
    doubt: doubt(
      line,
      what,
      advice`if it is one, use ${option("header", false)}; if not, give ${option("names")} with ${option("skipLines", line.index + 1)}`,
    ),
  };
}

/** With no figures anywhere, the first full line is the names by custom, and only its spelling can confirm that. */
function startOfText(live: readonly Line[], { cut, count }: RowModel, options: LayoutOptions): Start {
  const at = Math.max(
    live.findIndex((line) => cut.cellsOf(line).filter(Boolean).length >= Math.min(count, 2)),
    0,
  );
  if (options.names || live.length === 0) return { at: 0 };
  const [names, ...rows] = live.slice(at).map(cut.cellsOf);
  const standsOut = names.some((name, column) => rows.every((row) => spellingOf(row[column]) !== spellingOf(name)));
  const recurs = names.some((name, column) => name !== "" && rows.some((row) => row[column] === name));
  const isRuled = live[at + 1]?.index > live[at].index + 1;
  const isSure = rows.length === 0 || isRuled || (isByBlanks(cut.separator) ? standsOut : standsOut || !recurs);
  const what = "this line is taken for the names, but it looks like the rows";
  return {
    at: at + 1,
    doubt: isSure
      ? undefined
      : doubt(
          live[at],
          what,
          advice`if it is a row, use ${option("header", false)}; if not, give ${option("names")} with ${option("skipLines")}`,
        ),
  };
}

/** Which sorts of character a text has. */
export function spellingOf(cell = ""): string {
  return [/^[A-Z]/, /[a-z]/, /\d/, /\./].map((sign) => Number(sign.test(cell))).join("");
}

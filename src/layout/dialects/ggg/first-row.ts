/** Where the header ends and the rows start. The header proposes, and the rows decide. */

import { FortableError, plural } from "../../../errors.js";
import type { Counts, Separator } from "../../../table/header.js";
import { isNumberLike, MISSING_WORD } from "../../lines/numbers.js";
import { isBlankLine, isRule, type Line } from "../../lines/sample.js";
import { commonest, greatest, majority } from "../../lines/tally.js";
import { findTitles, splitNames, withoutRemark } from "../../names/titles.js";
import { decimalsOf } from "../../rows/habits.js";

/** How rows are cut into cells while the layout is still unknown. */
export interface Cutter {
  separator: Separator;
  cellsOf: (line: Line) => string[];
}

/** Whether a line could be a row: it is not blank, a rule or a comment. */
export function isLive(line: Line, separator: Separator = " "): boolean {
  if (isBlankLine(line) || isRule(line.text) || !/[^,;\t ]/.test(line.text)) return false;
  return line.text[0] !== ":" && (line.text[0] !== ";" || separator === ";");
}

/** What the usual row looks like, to tell other rows from the header's lines. */
export class RowModel {
  readonly cellCount: number;
  /** The most cells that two rows have, which is the table's width even if most rows have blank cells. */
  readonly widest: number;
  private readonly cells: string[];
  private readonly numberCount: number;
  private readonly length: number;

  constructor(
    rows: readonly Line[],
    private readonly cutter: Cutter,
  ) {
    const split = rows.map(cutter.cellsOf);
    this.cellCount = commonest(split.map(({ length }) => length));
    this.widest = Math.max(this.cellCount, split.map(({ length }) => length).sort((a, b) => b - a)[1] ?? 0);
    const usual = split.filter(({ length }) => length === this.cellCount);
    this.numberCount = commonest(usual.map(countNumbers));
    this.cells = usual.findLast((cells) => countNumbers(cells) === this.numberCount) ?? [];
    this.length = rows[split.indexOf(this.cells)]?.text.trimEnd().length ?? 0;
  }

  get hasNumbers(): boolean {
    return this.numberCount > 0;
  }

  /** A row, if perhaps a damaged one or one with blank cells. */
  resembles(line: Line): boolean {
    const cells = this.cutter.cellsOf(line).filter(Boolean);
    const share = this.numberCount / Math.max(this.cells.filter(Boolean).length, 1);
    return countNumbers(cells) > 0 && countNumbers(cells) >= (cells.length * share) / 2;
  }

  /** Beyond doubt a row, even where names may be numbers: its numbers are written as the rows' are. */
  matches(line: Line): boolean {
    const cells = this.cutter.cellsOf(line);
    if (!this.resembles(line) || isNumberLike(cells[0]) !== isNumberLike(this.cells[0])) return false;
    if (line.text.trimEnd().length === this.length && line.text.includes("  ")) return true;
    const withPoint = (cell: string, index: number): boolean =>
      isNumberLike(cell) && decimalsOf(cell) >= 0 && decimalsOf(cell) === decimalsOf(this.cells[index] ?? "");
    return 2 * cells.filter(withPoint).length > this.numberCount;
  }

  /** Names of which some are whole numbers, such as years: others are words where the rows have numbers. */
  isNumberedNames(line: Line): boolean {
    const cells = this.cutter.cellsOf(line);
    const isWord = (cell: string): boolean => /^[^\d.+-]/.test(cell) && !isNumberLike(cell) && !MISSING_WORD.test(cell);
    if (!cells.every((cell) => isWord(cell) || /^\d+$/.test(cell)) || !cells.some(isWord)) return false;
    const usual = (index: number): string => this.cells[index] ?? "";
    const wordOverNumber = cells.some((cell, index) => isWord(cell) && isNumberLike(usual(index)));
    return wordOverNumber || cells.every((cell, index) => isWord(cell) || usual(index).includes("."));
  }
}

function countNumbers(cells: readonly string[]): number {
  return cells.filter(isNumberLike).length;
}

/** Before the header's length is known: the last lines, as far back as they are rich in numbers. */
export function likelyRows(live: readonly Line[]): readonly Line[] {
  const later = live.slice(live.length >> 1);
  const numbers = later.map(({ text }) => countNumbers(text.split(/[\s,;]+/)));
  const richest = greatest(numbers.slice(-3));
  const rich = later.filter((_, index) => 2 * numbers[index] > richest);
  return 2 * rich.length > later.length || richest < 3 ? later : rich;
}

/** Without a counts line: the position in `lines` of the first row, after any title, names and units. */
export function findFirstRow(lines: readonly Line[], cutter: Cutter, namesAreGiven: boolean): number {
  const MOST_TITLE_LINES = 200;
  const live = lines.filter((line) => isLive(line, cutter.separator));
  const model = new RowModel(likelyRows(live), cutter);
  const filledCells = (line: Line): number => cutter.cellsOf(line).filter(Boolean).length;
  const widest = Math.max(model.cellCount, ...live.filter((line) => model.resembles(line)).map(filledCells));

  if (!model.hasNumbers) {
    const names = live.find((line) => filledCells(line) >= Math.min(model.cellCount, 2)) ?? live[0];
    return namesAreGiven || !names ? 0 : lines.indexOf(names) + 1;
  }
  const isRow = (line: Line): boolean => model.resembles(line) && !(line === live[0] && model.isNumberedNames(line));
  const candidates = live.slice(0, MOST_TITLE_LINES).filter(isRow);
  const isFull = (line: Line): boolean =>
    2 * filledCells(line) > model.cellCount && cutter.cellsOf(line).length === model.cellCount;
  if (candidates[0] === live[0] && isFull(live[0]) && (live.length === 1 || isRow(live[1]))) return 0;

  const followsNames = (line: Line): boolean => {
    const titles = findTitles(lines.slice(0, lines.indexOf(line)), cutter.separator, widest);
    const count = titles && !isRow(titles.line) ? titles.names.filter(({ text }) => text).length : 0;
    return (
      count >= model.cellCount && count <= Math.max(widest, 2 * model.cellCount) && !/:/.test(titles?.line.text ?? "")
    );
  };
  let first = live.indexOf(
    candidates.find((line) => isFull(line) && model.matches(line) && followsNames(line)) ??
      candidates.find(followsNames) ??
      candidates.find(isFull) ??
      candidates[0],
  );
  while (first > 0 && isRow(live[first - 1])) first--;
  return withoutBadRow(lines, live, Math.max(first, 0), cutter, widest);
}

/** Text between the names and the first good row is a bad row, unless it could be the names itself. */
function withoutBadRow(
  lines: readonly Line[],
  live: readonly Line[],
  first: number,
  cutter: Cutter,
  width: number,
): number {
  const position = (index: number): number => (index <= 0 ? 0 : lines.indexOf(live[index - 1]) + 1);
  const namesBefore = (index: number): number | undefined =>
    findTitles(lines.slice(0, position(index)), cutter.separator, width)?.names.length;
  const sparse =
    first > 1 && cutter.cellsOf(live[first - 1]).length === width && cutter.cellsOf(live[first - 1]).includes("");
  const stepBack = first > 1 && ((namesBefore(first) ?? 0) < width || sparse) && namesBefore(first - 1) === width;
  const unitsLine = findTitles(lines.slice(0, position(first)), cutter.separator, width)?.unitsLine;
  return position(stepBack && unitsLine !== live[first - 1] ? first - 1 : first);
}

/**
 * With a counts line, which is `lines[0]`: the position of the first row. It differs from what the counts say
 * where someone added or deleted header lines by hand.
 */
export function checkFirstRow(lines: readonly Line[], counts: Counts, cutter: Cutter, namesAreGiven: boolean): number {
  const stated = counts.headerLines;
  const rows = lines.slice(stated).filter((line) => isLive(line, cutter.separator));
  const lastLine = lines[stated - 1];
  // With nothing after it, a last line that is mostly decimals is itself the evidence.
  const isDecimals = (): boolean =>
    majority(cutter.cellsOf(lastLine), (cell) => isNumberLike(cell) && cell.includes("."));
  const model = new RowModel(rows.length === 0 && isDecimals() ? [lastLine] : rows, cutter);
  if (!model.hasNumbers || stated === 1) return stated;
  const namesIn = (line: Line): number =>
    withoutRemark(splitNames(line, cutter.separator, model.cellCount).map(({ text }) => text)).length;

  if (!model.matches(lastLine)) {
    const late = rows
      .slice(
        0,
        Math.max(
          rows.findIndex((line) => model.matches(line)),
          0,
        ),
      )
      .at(-1);
    const namesAreLate =
      late && !model.resembles(late) && namesIn(late) >= model.cellCount && namesIn(lastLine) < model.cellCount;
    return namesAreLate ? lines.indexOf(late) + 1 : stated;
  }
  let first = stated - 1;
  while (first > 1 && (model.matches(lines[first - 1]) || !isLive(lines[first - 1])) && !isRule(lines[first - 1].text))
    first--;
  const titles = findTitles(lines.slice(1, first), cutter.separator, model.cellCount);
  const count = titles?.names.length ?? 0;
  if (namesAreGiven || count === model.cellCount || count === counts.columns) return first;
  const reason = `the counts line gives ${plural(stated, "header line")}, but line ${lines[first].index + 1} is already a row`;
  throw new FortableError("BAD_HEADER", `${reason}: the header has lost lines, and the names with them`, {
    line: lines[first].index + 1,
    column: 1,
    hint: "give the names with --names, and the format with --format if fields touch",
  });
}

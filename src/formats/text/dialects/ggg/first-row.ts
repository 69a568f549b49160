/** Where the header ends and the rows start. The counts line proposes, and the rows decide. */

import { FortableError, plural } from "../../../../core/errors.js";
import type { Counts } from "../../../../core/header.js";
import { advice, option } from "../../../../core/hint.js";
import { commonest, majority } from "../../../../core/tally.js";
import { isNumberLike } from "../../../../fortran/numbers/words.js";
import { isLive, isRule, type Line } from "../../layout/lines/sample.js";
import { findTitles, splitNames, withoutRemark } from "../../layout/names/titles.js";
import type { Cut } from "../../layout/rows/cut.js";
import { decimalsOf } from "../../layout/rows/number-style.js";

/** What the usual row looks like, to tell other rows from the header's lines. */
export class UsualRow {
  readonly cellCount: number;
  /** The most cells that two rows have, which is the table's width even if most rows have blank cells. */
  readonly widest: number;
  private readonly cells: string[];
  private readonly numberCount: number;
  private readonly length: number;

  constructor(
    rows: readonly Line[],
    private readonly cut: Cut,
  ) {
    const split = rows.map(cut.cellsOf);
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
    const cells = this.cut.cellsOf(line).filter(Boolean);
    const share = this.numberCount / Math.max(this.cells.filter(Boolean).length, 1);
    return countNumbers(cells) > 0 && countNumbers(cells) >= (cells.length * share) / 2;
  }

  /** Beyond doubt a row, even where names may be numbers: its numbers are written as the rows' are. */
  matches(line: Line): boolean {
    const cells = this.cut.cellsOf(line);
    if (!this.resembles(line) || isNumberLike(cells[0]) !== isNumberLike(this.cells[0])) return false;
    if (line.text.trimEnd().length === this.length && line.text.includes("  ")) return true;
    const withPoint = (cell: string, index: number): boolean =>
      isNumberLike(cell) && decimalsOf(cell) >= 0 && decimalsOf(cell) === decimalsOf(this.cells[index] ?? "");
    return 2 * cells.filter(withPoint).length > this.numberCount;
  }
}

function countNumbers(cells: readonly string[]): number {
  return cells.filter(isNumberLike).length;
}

/**
 * With a counts line, which is `lines[0]`: the position of the first row. It differs from what the counts say
 * where someone added or deleted header lines by hand.
 */
export function checkFirstRow(lines: readonly Line[], counts: Counts, cut: Cut, namesAreGiven: boolean): number {
  const stated = counts.headerLines;
  const rows = lines.slice(stated).filter((line) => isLive(line, cut.separator));
  const lastLine = lines[stated - 1];
  // With nothing after it, a last line that is mostly decimals is itself the evidence.
  const isDecimals = (): boolean => majority(cut.cellsOf(lastLine), (cell) => isNumberLike(cell) && cell.includes("."));
  const model = new UsualRow(rows.length === 0 && isDecimals() ? [lastLine] : rows, cut);
  if (!model.hasNumbers || stated === 1) return stated;
  const namesIn = (line: Line): number =>
    withoutRemark(splitNames(line, cut.separator, model.cellCount).map(({ text }) => text)).length;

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
  const titles = findTitles(lines.slice(1, first), cut.separator, model.cellCount);
  const count = titles?.names.length ?? 0;
  if (namesAreGiven || count === model.cellCount || count === counts.columns) return first;
  const reason = `the counts line gives ${plural(stated, "header line")}, but line ${lines[first].index + 1} is already a row`;
  throw new FortableError("BAD_HEADER", `${reason}: the header has lost lines, and the names with them`, {
    line: lines[first].index + 1,
    column: 1,
    hint: advice`give the names with ${option("names")}, and the format with ${option("format")} if fields touch`,
  });
}

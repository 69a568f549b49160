/** What the usual row looks like, to tell other rows from the lines around them. */

import { commonest, greatest, majority } from "../../../core/tally.js";
import { isFigure, isNumber, isNumberLike, isPlaceholder } from "../../../fortran/numbers/words.js";
import { keyOf } from "../layout/lines/rules.js";
import type { Line } from "../layout/lines/sample.js";
import { isProse } from "../layout/names/prose.js";
import type { Cut } from "../layout/rows/cut.js";
import { remembered } from "../layout/rows/cut.js";

/**
 * `row` has a value in every place. `like` may be a damaged row, or have blank cells. `sparse` has text where rows
 * have it, and nothing else. `words` is all else.
 */
export type Verdict = "row" | "like" | "sparse" | "words";

type Holds = "numbers" | "figures" | "text";

export class RowModel {
  /** How many cells the usual row has. */
  readonly count: number;
  readonly holds: Holds[];
  readonly verdictOf = remembered((line) => this.judge(line));
  private readonly mostWords: number;
  /** Words that stand for a number: the caller's, and those that rows have beside real ones. */
  private readonly standIns: Set<string>;

  constructor(
    rows: readonly Line[],
    readonly cut: Cut,
    missing: readonly string[],
  ) {
    const split = rows.map(cut.cellsOf);
    this.count = commonest(split.map(({ length }) => length));
    this.standIns = new Set(missing);
    const usual = split.filter(({ length }) => length === this.count);
    this.holds = Array.from({ length: this.count }, (_, column): Holds => {
      if (cut.numeric) return cut.numeric[column] ? "numbers" : "text";
      const cells = usual.map((row) => row[column]).filter((cell) => cell !== "" && !this.standsIn(cell));
      if (majority(cells, isNumberLike) || (cells.length === 0 && usual.some((row) => row[column]))) return "numbers";
      return majority(cells, isFigure) ? "figures" : "text";
    });
    for (const row of usual.filter((cells) => cells.filter(isNumber).length > 1)) {
      for (const [column, cell] of row.entries())
        if (this.holds[column] === "numbers" && !isFigure(cell)) this.standIns.add(cell);
    }
    this.mostWords = greatest(
      split.map((row) => row.filter((cell) => cell && !isFigure(cell) && !this.standsIn(cell)).length),
    );
  }

  get hasFigures(): boolean {
    return this.holds.some((holds) => holds !== "text");
  }

  private standsIn(cell: string): boolean {
    return this.standIns.has(cell) || isPlaceholder(cell);
  }

  private judge(line: Line): Verdict {
    if (this.cut.fits?.(line)) return "row";
    const cells = this.cut.cellsOf(line);
    return cells.length === this.count ? this.judgeInPlace(cells) : this.judgeByShares(line, cells.filter(Boolean));
  }

  private judgeInPlace(cells: readonly string[]): Verdict {
    const tally = { values: 0, damaged: 0, words: 0, dashes: 0 };
    for (const [column, cell] of cells.entries()) {
      const holds = this.holds[column];
      if (holds === "text" || cell === "") continue;
      if (holds === "numbers" ? isNumberLike(cell) : isFigure(cell)) tally.values++;
      else if (this.standsIn(cell)) tally.dashes++;
      else if (isFigure(cell) && /\d[.,]|[.,]\d|\d[ '\x80-\xff]{1,3}\d{3}$/.test(cell)) tally.damaged++;
      else tally.words++;
    }
    const { values, damaged, words, dashes } = tally;
    if (values + damaged + words + dashes === 0) return "sparse";
    if (words + damaged === 0) return this.cut.fits ? "like" : "row";
    return values + damaged > 0 && values + damaged + dashes >= words ? "like" : "words";
  }

  private judgeByShares(line: Line, cells: readonly string[]): Verdict {
    const values = cells.filter((cell) => isFigure(cell) || this.standsIn(cell)).length;
    const words = cells.length - values;
    if (!cells.some(isFigure) && values < 2) return "words";
    const figureColumns = this.holds.filter((holds) => holds !== "text").length;
    const startsAlike = (this.holds[0] !== "text") === isFigure(cells[0]);
    if (words > 0 && isProse(line.text) && !(startsAlike && values >= figureColumns)) return "words";
    const hasTextToo = this.mostWords > 0 && startsAlike && values >= figureColumns && cells.length > this.count;
    return words <= this.mostWords || values >= 2 * words || hasTextToo ? "like" : "words";
  }
}

/** Before the header's length is known: the later lines, as far as they are rich in figures and say something new. */
export function likelyRows(live: readonly Line[]): readonly Line[] {
  const earlier = new Set(live.slice(0, live.length >> 1).map(({ text }) => keyOf(text)));
  const later = live.slice(live.length >> 1).map((line) => {
    const words = line.text.split(/[\s,;|"]+/).filter(Boolean);
    const figures = words.filter(isFigure).length;
    return { line, figures, isTitle: figures === 1 && words.length > 1 && earlier.has(keyOf(line.text)) };
  });
  const withFigures = later.filter(({ figures }) => figures > 0);
  const richest = greatest(withFigures.slice(-8).map(({ figures }) => figures));
  const rich = withFigures.filter(
    ({ figures, isTitle }) => 2 * figures > richest || (2 * figures === richest && !isTitle),
  );
  const isTextual = 4 * withFigures.length < later.length && richest < 2;
  return (isTextual ? later : 4 * rich.length > withFigures.length || richest > 2 ? rich : withFigures).map(
    ({ line }) => line,
  );
}

/** The columns of separated rows, found by where their values stand under the names. */

import { positionalName } from "../../../../core/column.js";
import { isNumberLike } from "../../../../fortran/numbers/words.js";
import type { Span } from "../layout.js";
import type { Line } from "../lines/sample.js";
import type { Token } from "../lines/split.js";
import { isTailName } from "../names/titles.js";
import { cutAtEdges, findSpans, placeWords } from "./aligned.js";
import type { Grid, SeparatedClues } from "./by-count.js";

export function findColumnSpans(
  { rows, separator, nameTokens, names, aligned }: SeparatedClues,
  split: Token[][],
): Span[] | undefined {
  const MOST_COLUMNS = 400;
  if (separator !== " " || nameTokens?.length !== names.length || names.length > MOST_COLUMNS) return aligned;
  if (rows.some(({ text }) => text.includes("\t"))) return undefined;
  const edges = new Set([...nameTokens, ...(aligned ?? [])].map(({ end }) => end));
  const words = split.map((tokens, row) => cutAtEdges(rows[row].text, tokens, edges, names.length));
  return findSpans(nameTokens, words) ?? aligned;
}

/** The grid that places give, where counting values does not: some cell is blank, or some text has blanks. */
export function gridByPlace(clues: SeparatedClues, split: Token[][], spans: Span[]): Grid | undefined {
  const { rows, statedColumns, isListing } = clues;
  const names = spans.map((_, index) => clues.names[index] ?? positionalName(index));
  const uneven = split.filter(({ length }) => length !== names.length);
  if ((uneven.length === 0 && !isListing) || (statedColumns !== undefined && isTailName(names[names.length - 1])))
    return undefined;
  const edges = new Set(spans.map(({ end }) => end));
  const cells: Grid["cells"] = [];
  let misplaced = 0;
  for (const [index, row] of rows.entries()) {
    const words = wordsOf(row, split[index], edges, spans.length);
    const placed = placeWords(words, spans, () => true);
    if ("misplaced" in placed) {
      if (!clues.aligned || ++misplaced > rows.length / 2) return undefined;
      // The reader takes it by blanks if it can, and otherwise reports it.
      cells.push(
        split[index].length === spans.length ? split[index] : spans.map(() => tokenAt(row, { start: 0, end: 0 })),
      );
      continue;
    }
    const inOneWord = (cell: { start: number; end: number }): Token | undefined =>
      words.find(({ start, end }) => start === cell.start && end === cell.end);
    const rowCells = placed.cells.map((cell) => cell && (inOneWord(cell) ?? tokenAt(row, cell)));
    // A number with more words after it is a row that runs past the names.
    const runsOn = (cell: Token | undefined): boolean =>
      !!cell && !words.includes(cell) && isNumberLike(cell.text.split(" ")[0]);
    if (!clues.aligned && rowCells.some(runsOn)) return undefined;
    cells.push(rowCells);
  }
  const lengths = cells.map((row) => row.findLastIndex(Boolean) + 1);
  const shortRows = lengths.filter((length) => length < names.length).length;
  const hasGap = cells.some((row, index) => row.slice(0, lengths[index]).includes(undefined));
  // Where a header states the columns, a short row is damage.
  const blankCellsOccur = statedColumns === undefined && (hasGap || isListing || shortRows > 1);
  if (!blankCellsOccur && 2 * shortRows > rows.length) return undefined;
  return { names, required: blankCellsOccur ? 0 : names.length, freeTail: false, cells, spans };
}

function wordsOf(row: Line, tokens: readonly Token[], edges: ReadonlySet<number>, most: number): Token[] {
  return cutAtEdges(row.text, tokens, edges, most).map(
    (word) => tokens.find(({ start, end }) => start === word.start && end === word.end) ?? tokenAt(row, word),
  );
}

function tokenAt({ text }: Line, { start, end }: { start: number; end: number }): Token {
  return { start, end, text: text.slice(start, end), quoted: false };
}

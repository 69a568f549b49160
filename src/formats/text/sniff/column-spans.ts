/** Finds columns by position alone: the stretches that rows fill, between bytes that they all leave blank. */

import { greatest, majority } from "../../../core/tally.js";
import { isFigure, isNumber, isPlaceholder } from "../../../fortran/numbers/words.js";
import type { Span } from "../layout/layout.js";
import type { Line } from "../layout/lines/sample.js";
import type { Stretch } from "../layout/lines/split.js";
import { valuesIn } from "../layout/lines/split.js";
import { cutAtEdges, mergeOverlapping } from "../layout/rows/aligned.js";

export interface ColumnSpans {
  spans: Span[];
  /** The widths that cut the rows in the same places. */
  widths: number[];
  /** The first row in which two values have no blank, sign or asterisk between them. */
  touching?: Line;
  /** Whether words that could each have been a column were taken for one text. */
  joinsWords: boolean;
}

interface Word extends Stretch {
  text: string;
  row: Line;
  /** The word one blank before it, if any. */
  follows?: string;
}

interface ColumnSpan extends Stretch {
  words: Word[];
  isText: boolean;
}

const MOST_COLUMNS = 400;

/** Undefined where the rows do not line up. */
export function alignedColumns(rows: readonly Line[]): ColumnSpans | undefined {
  if (rows.some(({ text }) => text.includes("\t")) || !rows.some(({ text }) => /^ |\S {2,}\S|\d(-\d|\*\*)/.test(text)))
    return undefined;
  const words = wordsIn(rows);
  const stretches = mergeOverlapping(words);
  if (stretches.length > MOST_COLUMNS) return undefined;
  const spanAt = stretches.flatMap(({ end }, index) =>
    Array<number>(end - (stretches[index - 1]?.end ?? 0)).fill(index),
  );
  const filled = stretches.map((): Word[] => []);
  for (const row of words) for (const word of row) filled[spanAt[word.start]].push(word);

  const aligned: ColumnSpan[] = [];
  let touching: Line | undefined;
  let joinsWords = false;
  for (const [index, stretch] of stretches.entries()) {
    const own = filled[index];
    const isText = !majority(own, ({ text }) => isFigure(text) || isPlaceholder(text));
    const last = aligned.at(-1);
    const ends = [...new Set(own.map(({ end }) => end))].sort((a, b) => a - b);
    const most = mostInOneRow(own);
    if (
      last?.isText &&
      isText &&
      own.every(({ follows, start }) => start > stretch.start || (follows !== undefined && !isFigure(follows)))
    ) {
      last.end = stretch.end;
      joinsWords = true;
    } else if (most > 1 && ends.length === most && own.some(({ text }) => isNumber(text))) {
      touching ??= own.find(({ start, end }) => ends.some((edge) => start < edge && edge < end))?.row;
      aligned.push(...ends.map((end, at) => ({ start: ends[at - 1] ?? stretch.start, end, words: [], isText: false })));
    } else if (isText ? most === 1 || startsWithText(own) : most === 1 && linesUp(own)) {
      aligned.push({ ...stretch, words: own, isText });
    } else {
      return undefined;
    }
  }
  const edges = aligned.map(({ end, isText }, index) =>
    isText && aligned[index + 1]?.isText ? aligned[index + 1].start : end,
  );
  return {
    spans: aligned.map(({ start, end }) => ({ line: 0, start, end })),
    widths: edges.map((edge, index) => edge - (edges[index - 1] ?? 0)),
    touching,
    joinsWords,
  };
}

/** A row with fewer words than others is cut where a sign or asterisks touch the end of a column. */
function wordsIn(rows: readonly Line[]): Word[][] {
  const split = rows.map((row) => valuesIn(row, " "));
  const most = greatest(split.map(({ length }) => length));
  const edges = new Set<number>();
  for (const row of split) for (const { end } of row) edges.add(end);
  return rows.map((row, index) => {
    const pieces = cutAtEdges(row.text, split[index], edges, most);
    const textOf = ({ start, end }: Stretch): string => row.text.slice(start, end);
    return pieces.map(({ start, end }, at) => ({
      start,
      end,
      row,
      text: textOf(pieces[at]),
      follows: pieces[at - 1]?.end === start - 1 ? textOf(pieces[at - 1]) : undefined,
    }));
  });
}

function mostInOneRow(words: readonly Word[]): number {
  let [most, run] = [0, 0];
  for (const [at, { row }] of words.entries()) {
    run = words[at - 1]?.row === row ? run + 1 : 1;
    most = Math.max(most, run);
  }
  return most;
}

function startsWithText(words: readonly Word[]): boolean {
  return words.every(({ row, text }, at) => words[at - 1]?.row === row || !isNumber(text));
}

/** Numbers line up by their ends, their starts or their points. */
function linesUp(words: readonly Word[]): boolean {
  const numbers = words.filter(({ text }) => isNumber(text) && /\d/.test(text));
  const places = [
    ({ end }: Word): number => end,
    ({ start }: Word): number => start,
    ({ start, text }: Word): number => start + Number(/^[+-]/.test(text)),
    ({ start, text }: Word): number => start + `${text}.`.indexOf("."),
  ];
  return places.some((placeOf) => new Set(numbers.map(placeOf)).size <= 1);
}

/** Tables whose values stand under their names, so that a blank cell can be told from its neighbours. */

import type { Span } from "../layout.js";
import type { Stretch } from "../lines/split.js";

/** The bytes that each column takes, or undefined if the values do not line up in as many columns as names. */
export function findSpans(names: readonly Stretch[], rows: readonly (readonly Stretch[])[]): Span[] | undefined {
  const alone = mergeOverlapping(rows);
  const withNames = mergeOverlapping([names, alone]);
  const owners = names.map((name) => withNames.findIndex(({ end }) => name.start < end));
  if (owners.every((owner, index) => index === 0 || owner > owners[index - 1])) {
    const spans = owners.map((owner) => ({ line: 0, ...withNames[owner] }));
    // What stands under no name, such as the second word of a text, belongs to the name on its left.
    for (const [index, range] of withNames.entries()) {
      if (owners.includes(index)) continue;
      const span =
        spans[
          Math.max(
            owners.findLastIndex((owner) => owner < index),
            0,
          )
        ];
      Object.assign(span, { start: Math.min(span.start, range.start), end: Math.max(span.end, range.end) });
    }
    if (withNames.length === names.length || alone.length !== names.length) return spans;
  }

  return alone.length === names.length ? alone.map((range) => ({ line: 0, ...range })) : undefined;
}

export function mergeOverlapping(rows: readonly (readonly Stretch[])[]): Stretch[] {
  // Thousands of words start at a few dozen places.
  const ends = new Map<number, number>();
  for (const row of rows) for (const { start, end } of row) if (end > (ends.get(start) ?? -1)) ends.set(start, end);
  const merged: Stretch[] = [];
  for (const [start, end] of [...ends].sort(([a], [b]) => a - b)) {
    const last = merged.at(-1);
    if (last && start < last.end) last.end = Math.max(last.end, end);
    else merged.push({ start, end });
  }
  return merged;
}

/**
 * Cuts `12.5-100.2` at the sign, and `-22****` at the asterisks, where a column ends there.
 * `text` is the row, and `edges` the columns' ends. A row that has `most` words already is left alone.
 */
export function cutAtEdges(
  text: string,
  words: readonly Stretch[],
  edges: ReadonlySet<number>,
  most: number,
): Stretch[] {
  const pieces: Stretch[] = [];
  for (let { start, end } of words) {
    const mayTouch = words.length < most && !/^\d{4}-\d\d-|^\d\d?-\d\d?-\d{2,4}\b/.test(text.slice(start, end));
    for (let at = start + 1; mayTouch && at < end - 1; at++) {
      if (!edges.has(at) || !/^([\d.*]-[\d.]|[\d.*]\*\*)$/.test(text.slice(at - 1, at + 2))) continue;
      pieces.push({ start, end: at });
      start = at;
    }
    pieces.push({ start, end });
  }
  return pieces;
}

/**
 * Puts each word into the one column that it overlaps; several words make one cell only in a column that
 * `takesWords`. Where that fails, the result is the word that has no place.
 */
export function placeWords(
  words: readonly Stretch[],
  spans: readonly Span[],
  takesWords: (column: number) => boolean,
): { cells: (Stretch | undefined)[] } | { misplaced: Stretch } {
  const cells: (Stretch | undefined)[] = new Array(spans.length).fill(undefined);
  let column = 0;
  for (const word of words) {
    while (column + 1 < spans.length && spans[column + 1].start < word.end && spans[column].end <= word.start) column++;
    const cell = cells[column];
    const overlaps = word.start < spans[column].end && word.end > spans[column].start;
    const overlapsNext = column + 1 < spans.length && word.end > spans[column + 1].start;
    const continues = cell !== undefined && takesWords(column) && (overlaps || word.start === cell.end + 1);
    if (overlapsNext || (cell ? !continues : !overlaps)) return { misplaced: word };
    cells[column] = { start: cell?.start ?? word.start, end: word.end };
  }
  return { cells };
}

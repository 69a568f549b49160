/** Other ways to read a text that has an error or a doubt: where its rows start, where they end, and how they are cut. */

import { isNumeric, namesOf, positionalName } from "../../../core/column.js";
import { spell } from "../../../core/hint.js";
import { majority } from "../../../core/tally.js";
import { isFigure, isNumber, isPlaceholder } from "../../../fortran/numbers/words.js";
import { explainMarks } from "../decode/spellings.js";
import type { Layout } from "../layout/layout.js";
import { isFillLike } from "../layout/lines/declarations.js";
import { leadingMark } from "../layout/lines/rules.js";
import { isWorded, type Line } from "../layout/lines/sample.js";
import { givesFields } from "../layout/options.js";
import { cutFor } from "../layout/rows/cut.js";
import { likelyRows } from "../sniff/row-model.js";
import { cuts } from "./cuts.js";
import type { Candidate } from "./trial.js";
import { holdsRow, type Piece, type Settings, type Trial } from "./trial.js";

/** What the candidates are made from: the reading so far, and its lines that may be rows. */
interface Clues {
  piece: Piece;
  base: Trial;
  live: Line[];
  cellsOf: (line: Line) => string[];
}

export function candidatesFor(piece: Piece, base: Trial): Candidate[] {
  const options = { ...piece.options, ...base.settings };
  const lines = piece.lines.slice(options.skipLines ?? 0, base.end);
  const live = lines.filter((line) => isWorded(line) && leadingMark(line.text) === undefined);
  const separator = base.layout?.header.separator ?? options.separator;
  const clues = {
    piece,
    base,
    live,
    cellsOf: cutFor(likelyRows(live), { ...options, widths: undefined, format: undefined }, separator).cellsOf,
  };
  const isGuessed = !base.layout?.header.dialect && !options.description;
  // Fields switch most checks off, so they would seem to settle any doubt.
  const asksForFields =
    !!base.error || base.doubts.some(({ hint = "" }) => /--widths|--names/.test(spell(hint, "flags")));
  const mayCut = isGuessed && asksForFields && !givesFields(options) && (separator ?? " ") === " ";
  return [
    ...ends(clues),
    ...((isGuessed || hasNumbersForNames(base.layout)) && !base.settings.widths ? starts(clues) : []),
    ...(mayCut ? cuts(base, live) : []),
    ...cells(clues),
  ];
}

/** Such names were a record of another kind, whatever the line above them seemed to count. */
function hasNumbersForNames(layout: Layout | undefined): boolean {
  const named = namesOf(layout?.columns ?? []).filter((name, at) => name !== positionalName(at));
  return named.length > 0 && majority(named, (name) => /^\d{1,3}(_\d+)?$/.test(name));
}

/** A footer, an end mark or a later table, from the line of the error or the doubt on. */
function ends({ piece, base, live, cellsOf }: Clues): Candidate[] {
  const { lines, linesAfter, options } = piece;
  const { layout, error } = base;
  const at = live.findIndex(({ index }) => index + 1 === (error?.line ?? layout?.lines.footer?.line));
  if (!layout || linesAfter === undefined || at < 1 || live[at - 1].index < layout.linesBefore) return [];
  const isWords = (line: Line | undefined): boolean => !!line && !cellsOf(line).some(isFigure);
  const startsWithWord = (line: Line): boolean =>
    isNumeric(layout.columns[0]) && /^\W*[a-z]{3}/i.test(line.text) && !isNumber(cellsOf(line)[0]);
  // A title may have passed for a row of text, or for a repeated one.
  let first = at;
  while (first > 1 && at - first < 3 && isWords(live[first - 1]) && layout.columns.some(isNumeric)) first--;
  const own = cellsOf(live[first]).filter(Boolean);
  const isParted = live[first].index > live[first - 1].index + 1;
  const isUnlike =
    isParted ||
    startsWithWord(live[first]) ||
    (!own.every(isFigure) && 2 * own.filter(isFigure).length < cellsOf(live[first - 1]).filter(isFigure).length) ||
    own.every(isFillLike) ||
    live[first].index + 1 === layout.lines.footer?.line;
  if (!isUnlike) return [];
  const names = live
    .slice(first, first + 4)
    .find(
      (line, next) =>
        isWords(line) &&
        live[first + next + 1] &&
        !isWords(live[first + next + 1]) &&
        cellsOf(line).length === cellsOf(live[first + next + 1]).length,
    );
  const isLaterTable = names !== undefined && (isParted || names !== live[first]);
  const from = lines.slice(0, live[first].index).findLast((line) => line.index <= live[first - 1].index) as Line;
  const start = lines.slice(from.index + 1).find(isWorded) as Line;
  return [
    {
      settings: { skipFooter: lines.length + linesAfter - start.index + (options.skipFooter ?? 0) },
      premise: isLaterTable ? "if another table starts here" : "if the file ends in a footer from here on",
      tier: 0,
      holds: (trial) =>
        isLaterTable || !holdsRow({ ...trial.layout, required: trial.layout.columns.length }, live.slice(at)),
    },
  ];
}

/** Lines of numbers that belong to the header, above the longest run of lines that have one number of values. */
function starts({ base, live, cellsOf }: Clues): Candidate[] {
  const { layout, error } = base;
  let [longest, run] = [
    { from: 0, length: 0 },
    { from: 0, length: 0 },
  ];
  for (const [at, line] of live.entries()) {
    const goesOn = run.length > 0 && cellsOf(line).length === cellsOf(live[at - 1]).length;
    run = cellsOf(line).some(isFigure)
      ? { from: goesOn ? run.from : at, length: goesOn ? run.length + 1 : 1 }
      : { from: at, length: 0 };
    if (run.length > longest.length) longest = run;
  }
  const { from, length } = longest;
  const passed = live.slice(0, from).filter(({ index }) => index >= (layout?.linesBefore ?? 0));
  if (passed.length === 0 || passed.length >= length || (error?.line ?? 0) > live[from].index + 1 + length) return [];
  // A line that is as long as every row is one of them, with values that touch.
  const lengths = new Set(live.slice(from, from + length).map(({ text }) => text.length));
  if (lengths.size === 1 && passed.some(({ text }) => lengths.has(text.length))) return [];
  const count = cellsOf(live[from]).length;
  const isTitle = (at: number): boolean =>
    at >= 0 && !majority(cellsOf(live[at]), isFigure) && cellsOf(live[at]).length === count;
  const top = isTitle(from - 1) ? (isTitle(from - 2) ? from - 2 : from - 1) : from;
  const isNamed = layout && layout.header.lineOf.names !== undefined && top === from && !hasNumbersForNames(layout);
  const names = isNamed ? namesOf(layout.columns) : [];
  const lost = layout?.header.missing ?? [];
  return [
    {
      settings: {
        skipLines: (live[top - 1]?.index ?? 0) + 1,
        ...(names.length === count && names[0] !== positionalName(0) && { names }),
        ...(lost.length > 0 && { missing: lost }),
      },
      premise: `if the rows start on line ${live[from].index + 1}`,
      tier: 0,
      holds: (trial) => top > 0 && (names.length === 0 || names.length === count) && !holdsRow(trial.layout, passed),
    },
  ];
}

/** A word among the numbers of a column whose type was guessed. */
function cells({ base: { error, layout, settings }, piece }: Clues): Candidate[] {
  const { field, text } = error ?? {};
  const column = layout?.columns.findIndex(({ name }) => name === field) ?? -1;
  if (error?.code !== "BAD_VALUE" || !field || !text || !layout?.cells[column]?.guessed) return [];
  // A number that was refused has another cause, unless it is a code such as 12d3.
  if (
    piece.options.types ||
    piece.options.missing ||
    (isNumber(text) && !/^\d+d\d+$/i.test(text)) ||
    explainMarks(text)
  )
    return [];
  const isNull = isPlaceholder(text) || /^[a-z]{1,4}$/i.test(text);
  const own: Settings = isNull
    ? { missing: [...((settings.missing as string[]) ?? []), text] }
    : { types: { ...(settings.types as object), [field]: "text" } };
  return [
    {
      settings: own,
      premise: isNull ? "if that stands for null" : "if the column is text",
      tier: 2,
      holds: () => true,
    },
  ];
}

/** Learns each column's style from the first rows, for writing more of them. */

import { type Column, isNumeric } from "../../../core/column.js";
import { type Header, isByBlanks, isCsvHeader } from "../../../core/header.js";
import type { ColumnStyle, NumberNotation } from "../../../core/style.js";
import { commonest } from "../../../core/tally.js";
import { notationOf } from "../../../fortran/numbers/notation.js";
import { cellsOfLines } from "../decode/cut-line.js";
import { type FixedRows, isCommentMark, type Layout, type SeparatedRows } from "./layout.js";
import { isLive, type Line } from "./lines/sample.js";
import type { Stretch } from "./lines/split.js";

/** This many rows, or as many as have this many cells, are spread over the sample. More would cost every read, and tell little more. */
const STUDIED = { rows: 12, cells: 512 };

interface StudiedCell extends Stretch {
  text: string;
  /** Where the cell before it ends. */
  after: number;
}

/** Where in a cell's text an anchor lies. */
export function anchorIn(text: string, anchor: ColumnStyle["anchor"]): number {
  if (anchor === "start") return 0;
  if (anchor === "end") return text.length;
  if (anchor === "digits") return Number(text[0] === "-" || text[0] === "+");
  const at = text.search(anchor === "point" ? /[.ed]/i : /[ed]/i);
  return at < 0 ? text.length : at;
}

export function stylesOf(layout: Layout, seen: readonly Line[]): Header["styles"] {
  const { header, rows, markerAt = 0 } = layout;
  if (isCsvHeader(header) || !/fixed|separated/.test(header.layout) || (rows.kind === "fixed" && layout.inCharacters))
    return undefined;
  const live = seen.filter((line) => isLive(line) && !isCommentMark(line.bytes[markerAt]));
  const count = Math.min(live.length, Math.max(STUDIED.rows, Math.floor(STUDIED.cells / layout.columns.length)));
  const studied = Array.from(
    { length: count },
    (_, at) => live[Math.round((at * (live.length - 1)) / (count - 1 || 1))],
  );
  const styles =
    rows.kind === "fixed"
      ? fieldStyles(layout, rows, studied)
      : rows.kind === "separated"
        ? separatedStyles(layout, rows, studied)
        : [];
  return styles.some(Boolean) ? styles : undefined;
}

/** Only for the fields that are mostly not as their descriptors would write them. */
function fieldStyles(
  { columns, cells: codecs }: Layout,
  { spans, linesPerRow }: FixedRows,
  rows: readonly Line[],
): (ColumnStyle | null)[] {
  return spans.map(({ start, end }, index) => {
    const { kind, syntax } = codecs[index];
    if (linesPerRow > 1 || end === Infinity || !columns[index].descriptor || !/^([aifed]|es)$/.test(kind)) return null;
    const pointAt = end - 1 - syntax.decimals - (kind === "f" ? 0 : "E+00".length);
    const isUsual = ({ text }: Line): boolean =>
      kind === "a" ? text[start] !== " " : text[end - 1] !== " " && (kind === "i" || text[pointAt] === ".");
    const odd = rows.filter((row) => !isUsual(row) && /[^ *]/.test(row.text.slice(start, end)));
    if (odd.length === 0) return null;
    const cells = rows.flatMap(({ text }) => cellIn(text, start, end, start) ?? []);
    return 2 * odd.length > cells.length
      ? {
          ...placeOfCells(cells, columns[index], start, "never"),
          width: end - start,
          ...notationIn(cells, columns[index]),
        }
      : null;
  });
}

function separatedStyles(layout: Layout, { separator }: SeparatedRows, rows: readonly Line[]): (ColumnStyle | null)[] {
  const { columns, header } = layout;
  const byColumn = columns.map((): StudiedCell[] => []);
  const places = cellsOfLines(
    layout,
    rows.map(({ bytes }) => bytes),
  );
  let isPadded = isByBlanks(separator);
  for (const [row, { text }] of rows.entries()) {
    for (let [index, after] = [0, 0]; index < columns.length; index++) {
      const at = 2 * (row * columns.length + index);
      // The mark that parts a tail keeps its place too.
      const start = places[at] - Number(header.tailSplit !== undefined && index === columns.length - 1);
      const cell = places[at] < 0 ? undefined : cellIn(text, start, places[at + 1], after);
      if (!cell) continue;
      byColumn[index].push(cell);
      isPadded ||= cell.start > after + 2;
      after = cell.end;
    }
  }
  let start = 0;
  return byColumn.map((cells, index) => {
    if (cells.length === 0) return null;
    const place = placeOfCells(cells, columns[index], start, isPadded ? "perhaps" : "always");
    const width = Math.max(...cells.map(({ end }) => end), start) - start;
    start += width;
    return { ...place, width, ...notationIn(cells, columns[index]), ...quotesOf(cells) };
  });
}

function cellIn(line: string, start: number, end: number, after: number): StudiedCell | undefined {
  const padded = line.slice(start, end).trimEnd();
  const text = padded.trimStart();
  return text ? { text, start: start + padded.length - text.length, end: start + padded.length, after } : undefined;
}

/** The anchor on which most cells agree. Of two that do as well, the more usual one is taken. */
function placeOfCells(
  cells: readonly StudiedCell[],
  column: Column,
  start: number,
  follows: "never" | "perhaps" | "always",
): Pick<ColumnStyle, "anchor" | "at" | "follows"> {
  const anchors: ColumnStyle["anchor"][] =
    follows === "always"
      ? ["start"]
      : isNumeric(column)
        ? ["end", "start", "digits", "point", "mantissa"]
        : ["start", "end"];
  let best = { votes: 0, place: { anchor: anchors[0], at: 0 } };
  for (const isRelative of { never: [false], perhaps: [false, true], always: [true] }[follows]) {
    for (const anchor of anchors) {
      const places = cells.map((cell) => cell.start + anchorIn(cell.text, anchor) - (isRelative ? cell.after : start));
      const at = places.every((place) => place === places[0]) ? places[0] : commonest(places);
      const votes = places.filter((place) => place === at).length;
      if (votes > best.votes) best = { votes, place: { anchor, at, ...(isRelative && { follows: true }) } };
      if (votes === cells.length) return best.place;
    }
  }
  return best.place;
}

function notationIn(cells: readonly StudiedCell[], column: Column): NumberNotation {
  return isNumeric(column) ? notationOf([...new Set(cells.map(({ text }) => text))]) : {};
}

function quotesOf(cells: readonly StudiedCell[]): Pick<ColumnStyle, "quote" | "quotedWidth"> {
  const quoted = cells.map(({ text }) => text).filter((text) => /^(["']).*\1$/.test(text));
  if (2 * quoted.length <= cells.length) return {};
  const isPadded = quoted.some((text) => text.at(-2) === " ");
  return { quote: quoted[0][0], ...(isPadded && { quotedWidth: commonest(quoted.map(({ length }) => length - 2)) }) };
}

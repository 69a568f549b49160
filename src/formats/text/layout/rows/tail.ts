/** The columns for what fixed rows hold after their last field. */

import { type Column, positionalName } from "../../../../core/column.js";
import { greatest, majority } from "../../../../core/tally.js";
import type { PlacedEdit } from "../../../../fortran/format/fields.js";
import { isNumber } from "../../../../fortran/numbers/words.js";
import { missingOption } from "../../../../steps/missing.js";
import type { ColumnCodec, Span } from "../layout.js";
import { isTailName } from "../names/titles.js";
import type { LayoutOptions } from "../options.js";
import { findSpans } from "./aligned.js";
import { freeCodec, guessType } from "./column-type.js";
import type { RowLines } from "./fit.js";

export interface Tail {
  columns: Column[];
  cells: ColumnCodec[];
  spans: Span[];
  required: number;
  isFreeText: boolean;
  /** Whether the rows have a tail that no column takes. */
  unread: boolean;
}

const NO_TAIL: Tail = { columns: [], cells: [], spans: [], required: 0, isFreeText: false, unread: false };

/** `names` are those that the fields left over. A caller's own format reads only what it describes or names. */
export function tailOf(
  rows: readonly RowLines[],
  fields: readonly PlacedEdit[],
  lineEnds: readonly number[],
  names: readonly string[],
  formatIsOwn: boolean,
  options: LayoutOptions,
): Tail {
  const line = fields.at(-1)?.line ?? 0;
  const start = lineEnds[line] ?? 0;
  const tails = rows.map((row) => row[line].text.slice(start));
  const filled = tails.filter((text) => text.trim() !== "");
  const isComment = (text: string): boolean => text.trimStart().startsWith("!");
  const freeText: Tail = {
    ...NO_TAIL,
    columns: [{ name: names[0] ?? "comment", type: "text" }],
    cells: [freeCodec("text", false, false)],
    spans: [{ line, start, end: Infinity }],
    isFreeText: true,
  };

  if (start < Infinity && (filled.some(isComment) || isTailName(names[0] ?? ""))) return freeText;
  // One long row among others is damaged, and so are rows whose last field spills over.
  const spills = (text: string): boolean => /^[\d.]{1,3}\s*$/.test(text) && names.length === 0;
  if (filled.length === 0 || filled.length < Math.min(2, rows.length)) return NO_TAIL;
  if (formatIsOwn && names.length === 0) return { ...NO_TAIL, unread: 2 * filled.length >= rows.length };
  if (majority(filled, spills)) return NO_TAIL;

  const words = filled.map((text) =>
    Array.from(text.matchAll(/\S+/g), (match) => ({ start: match.index, end: match.index + match[0].length })),
  );
  const fullest = words.reduce((most, row) => (row.length > most.length ? row : most));
  const allNumbers = majority(filled, (text) => text.trim().split(/\s+/).every(isNumber));
  const ranges = fullest.length === 1 ? fullest : fullest.length < 100 ? findSpans(fullest, words) : undefined;
  if (!ranges || (!allNumbers && names.length !== ranges.length)) return freeText;
  if (names.length === 0 && 2 * filled.length < rows.length) return NO_TAIL;

  const tail: Tail = {
    ...NO_TAIL,
    columns: [],
    cells: [],
    spans: [],
    required: filled.length >= rows.length - 1 ? ranges.length : 0,
  };
  for (const [index, range] of ranges.entries()) {
    const from = index === 0 ? 0 : ranges[index - 1].end;
    const to = index === ranges.length - 1 ? Infinity : range.end;
    const texts = filled.map((text) => text.slice(from, to).trimEnd());
    const storage = guessType(
      texts.map((text) => text.trim()),
      { missing: missingOption(options, names[index]).texts, zerosMakeText: false },
    );
    const width = greatest(texts.map(({ length }) => length));
    const descriptor = storage.type === "integer" ? { descriptor: `i${width}` } : {};
    tail.columns.push({ name: names[index] ?? positionalName(fields.length + index), ...storage, ...descriptor });
    tail.cells.push(freeCodec(storage.type, options.decimalComma, true));
    tail.spans.push({ line, start: start + from, end: start + to });
  }
  return tail;
}

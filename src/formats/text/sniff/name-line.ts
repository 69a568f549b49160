/** Whether a line names these rows' columns, and how it is split to do so. */

import { isByBlanks } from "../../../core/header.js";
import { majority } from "../../../core/tally.js";
import { isFigure, isNumber, isNumberLike } from "../../../fortran/numbers/words.js";
import type { Line } from "../layout/lines/sample.js";
import { lineWith, withPlainBlanks } from "../layout/lines/sample.js";
import type { Stretch, Token } from "../layout/lines/split.js";
import { tokensOf, valuesIn, withoutEmptyEnd } from "../layout/lines/split.js";
import { isProse } from "../layout/names/prose.js";
import { isTailName, overlap, phrasesOf, withoutRemark } from "../layout/names/titles.js";
import { findColumnSpans, gridByPlace } from "../layout/rows/by-place.js";
import type { Cut } from "../layout/rows/cut.js";
import type { ColumnSpans } from "./column-spans.js";
import type { RowModel } from "./row-model.js";

/** What is known of the rows that a line would name. */
export interface SampledRows {
  model: RowModel;
  rows: readonly Line[];
  aligned: ColumnSpans | undefined;
}

const KEY = /^\s*(columns?|fields?|names|variables|data_fields)\s*[:=]/i;

const CLOSING_BAR = /^([^|]* )\|\s*$/;

/** The line without a comment's mark, a key such as `columns:` or a closing bar, and with all else in its place. */
export function bareLine(line: Line, mark: string | undefined): Line {
  const blanked = (found: string): string => " ".repeat(found.length);
  const { text } = withPlainBlanks(line);
  const rest =
    mark === undefined ? text : text.replace(/^\s*\S/, (found) => blanked(found)).replace(/^ +[#;%!]+/, blanked);
  const unmarked = mark !== undefined && mark.length > 1 ? text.replace(mark, blanked) : rest;
  return lineWith(line, unmarked.replace(KEY, blanked).replace(CLOSING_BAR, "$1"));
}

/** The ways to split a line into names, the likeliest first. */
export function splitsOf(line: Line, { separator, fields }: Cut): Token[][] {
  if (!isByBlanks(separator) && line.text.includes(separator[0])) {
    const cells = tokensOf(line, separator);
    return [withoutEmptyEnd(cells), cells];
  }
  const words = valuesIn(line, " ");
  const bare = lineWith(line, line.text.slice(0, words.at(-1)?.end));
  const listed = tokensOf(bare, ", ").filter(({ start, end }) => end > start);
  const cut = fields && namesByPlace(line, words, fields);
  const splits = [
    withUnitsJoined(listed, line),
    withUnitsJoined(words, line),
    ...(cut?.every(({ text }) => !isFigure(text) || isNumber(text)) ? [cut] : []),
    phrasesOf(bare),
  ];
  if (!isByBlanks(separator)) splits.push(tokensOf(line, separator));
  return splits.map((tokens) => tokens.slice(0, withoutRemark(tokens.map(({ text }) => text)).length));
}

/** The line cut as the rows are. Where that would cut words up, each goes whole to the field that has most of it. */
function namesByPlace({ text }: Line, words: readonly Token[], fields: readonly Stretch[]): Token[] {
  const share = (field: Stretch, { start, end }: Stretch): number =>
    Math.min(end, field.end) - Math.max(start, field.start);
  const owners = words.map((word) =>
    fields.reduce((best, field) => (share(field, word) > share(best, word) ? field : best)),
  );
  const areWhole =
    new Set(owners).size === words.length && words.every((word, at) => 2 * share(owners[at], word) > word.text.length);
  return fields.map((field) => ({
    ...field,
    text: areWhole ? (words[owners.indexOf(field)]?.text ?? "") : text.slice(field.start, field.end).trim(),
    quoted: false,
  }));
}

/** `Time (s)` is one name, unless the line is units all along. */
function withUnitsJoined(words: readonly Token[], { text }: Line): Token[] {
  const names: Token[] = [];
  for (const word of words) {
    const last = names.at(-1);
    const isOpen = last && /[([][^)\]]*$/.test(last.text) && /[)\]]/.test(text.slice(word.start));
    const isItsUnit =
      last &&
      /^[([]/.test(word.text) &&
      word.start === last.end + 1 &&
      !/^[([]/.test(last.text) &&
      !isTailName(last.text);
    if (last && (isOpen || isItsUnit))
      names[names.length - 1] = { ...last, end: word.end, text: text.slice(last.start, word.end) };
    else names.push(word);
  }
  return names;
}

/** Whether each of these stands over its own column, and over no other. */
export function standsOver(tokens: readonly Stretch[], aligned: ColumnSpans | undefined): boolean {
  const owners = tokens.map(
    (token) => aligned?.spans.flatMap((span, index) => (overlap(span, token) ? [index] : [])) ?? [],
  );
  return owners.every((own, at) => own.length === 1 && own[0] > (owners[at - 1]?.[0] ?? -1));
}

/** One name for each column, if the line has that. */
export function namesIn(line: Line, body: SampledRows): Token[] | undefined {
  const { model, aligned } = body;
  const { cut, count } = model;
  if (readsAsProse(line, body)) return undefined;
  const splits = splitsOf(line, cut).filter((tokens) => tokens.some(({ text }) => text !== ""));
  const isDelimited = !isByBlanks(cut.separator);
  const isFull = (tokens: Token[]): boolean =>
    tokens.filter(({ text }) => text).length * (isDelimited ? 2 : 1) >= tokens.length;
  const withCount = (wanted: number | undefined): Token[] | undefined =>
    splits.find((tokens) => tokens.length === wanted && isFull(tokens));
  if (cut.fields) {
    // A flag of one letter needs no name.
    const namesNumbers = (tokens: Token[]): boolean =>
      tokens.length === count && tokens.every(({ text, start, end }) => text !== "" || end - start === 1);
    const isNear = (tokens: Token[]): boolean => isFull(tokens) && isNearCount(tokens.length, cut);
    return withCount(count) ?? splits.find(namesNumbers) ?? splits.find(isNear);
  }
  if (isDelimited) return splits.find((tokens) => isFull(tokens) && takesAllCells(tokens, body)) ?? withCount(count);
  const byPosition = withCount(aligned?.spans.length);
  if (byPosition && standsOver(byPosition, aligned)) return byPosition;
  return (
    withCount(count) ??
    byPosition ??
    splits
      .slice(1)
      .reverse()
      .find((tokens) => placesRows(tokens, body)) ??
    splits.find((tokens) => leavesText(tokens, body))
  );
}

function readsAsProse(line: Line, { model: { cut }, rows, aligned }: SampledRows): boolean {
  if (isByBlanks(cut.separator) || !line.text.includes(cut.separator[0])) {
    const words = valuesIn(line, " ");
    const standsAsNames =
      words.length === aligned?.spans.length && standsOver(words, aligned) && /\S {2,}\S/.test(line.text);
    return (
      !standsAsNames &&
      isProse(line.text.slice(0, words.at(-1)?.end)) &&
      (isByBlanks(cut.separator) || cut.cellsOf(rows[0] ?? line).length > 1)
    );
  }
  return (
    cut.separator === "," &&
    /\S, /.test(line.text) &&
    isProse(line.text) &&
    !rows.some(({ text }) => text.includes(", "))
  );
}

/** A format may have a marker's field, or fields to spare, or leave a tail to further names. */
function isNearCount(length: number, { fields = [], numeric }: Cut): boolean {
  return numeric ? length > 1 && Math.abs(length - fields.length) <= 1 : false;
}

/** Rows may end in a separator, or leave out their last cells. */
function takesAllCells(names: readonly Token[], { model, rows }: SampledRows): boolean {
  const filled = rows.map((row) => model.cut.cellsOf(row).findLastIndex(Boolean) + 1);
  return (
    (names.length > 1 || model.count === 2) &&
    (names.length < model.count
      ? filled.every((count) => count <= names.length)
      : majority(filled, (count) => count <= names.length)) &&
    (names.length < model.count || filled.includes(names.length))
  );
}

/** Whether every value has its place under these names, though some column is blank or some text has blanks. */
function placesRows(names: readonly Token[], { rows, aligned }: SampledRows): boolean {
  const clues = {
    rows,
    separator: " " as const,
    names: names.map(({ text }) => text),
    nameTokens: names,
    isListing: true,
    options: {},
  };
  const split = rows.map((row) => tokensOf(row, " "));
  const spans = names.length > 1 && aligned ? findColumnSpans(clues, split) : undefined;
  return spans !== undefined && gridByPlace(clues, split, spans) !== undefined;
}

/** Whether what these names leave over is free text at the rows' ends. */
function leavesText(names: readonly Token[], { model, rows }: SampledRows): boolean {
  const count = names.length;
  if (count < 2) return false;
  if (isTailName(names[count - 1].text)) return count <= model.count + 1;
  const split = rows.map(model.cut.cellsOf);
  const isText = (cell: string | undefined): boolean => cell !== undefined && !isNumberLike(cell);
  const longer = split.filter(({ length }) => length > count);
  const isRagged = split.some(({ length }) => length !== model.count);
  return (
    isRagged &&
    longer.length > 0 &&
    split.every(({ length }) => length >= count) &&
    longer.every((cells) => isText(cells[count - 1]) || isText(cells[count]))
  );
}

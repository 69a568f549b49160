/** The layout of rows that have no format, or one that does not fit them. */
import { FortableError, plural, quote } from "../errors.js";
import { enforce } from "../limits.js";
import { type Column, positionalName } from "../table/column.js";
import type { Counts, Separator } from "../table/header.js";
import { cutAtEdges, findSpans, placeWords } from "./aligned.js";
import { freeCell, guessType, isNumber, isNumberLike, isTouching, MISSING_WORD, missingOption } from "./guess-type.js";
import { isNumeric, type LayoutHints, type RowPlan, type SeparatedRows, type Span } from "./layout.js";
import { isTailName } from "./names.js";
import { commonest, greatest, type Line, majority, secondLeast } from "./sample.js";
import { usesDecimalComma } from "./separator.js";
import { type Token, tokensOf, withoutEmptyEnd } from "./split.js";

export interface SeparatedClues {
  rows: readonly Line[];
  separator: Separator;
  /** Empty where the file has none. */
  names: readonly string[];
  /** Where the names stand on their line. */
  nameTokens: readonly Token[] | undefined;
  counts: Counts | undefined;
  /** Whether the header looks like a listing's, with rules or units. */
  isListing: boolean;
  options: LayoutHints;
}

interface Shape {
  names: string[];
  required: number;
  freeTail: boolean;
  cells: (Token | undefined)[][];
  spans?: Span[];
}

export const FORMAT_HINT = "give the rows' Fortran format with --format, or their widths with --widths";

export function planSeparated(clues: SeparatedClues): RowPlan & { unsettled: boolean } {
  const { rows, separator, counts, options } = clues;
  const split = rows.map((row) => tokensOf(row, separator));
  const spans = findColumnSpans(clues, split);
  const shape = (spans && alignedShape(clues, split, spans)) || { ...shapeByCount(clues, split), spans };
  enforce("columns", shape.names.length);

  const textsOf = (column: number): string[] => shape.cells.map((cells) => cells[column]?.text.trim() ?? "");
  const isCsv = counts === undefined && separator !== " ";
  const expected = options.expectedTypes?.(shape.names) ?? [];
  const missing = missingOption(options).texts;
  const columns = shape.names.map((name, index): Column => {
    const quoted = !isCsv && majority(shape.cells, (cells) => cells[index]?.quoted === true);
    const wanted = quoted || (shape.freeTail && index === shape.names.length - 1) ? "text" : expected[index];
    if (wanted === "text" || wanted === "logical") return { name, type: wanted };
    const guess = guessType(textsOf(index), { missing, zerosMakeText: isCsv && !wanted });
    if (guess.type !== "real" && guess.type !== "integer") refuseTouching(textsOf(index), rows, shape.cells, index);
    return wanted && guess.type === "text" ? { name, type: "real" } : { name, ...guess };
  });

  const numberTexts = columns.flatMap((column, index) => (isNumeric(column) ? textsOf(index) : []));
  const decimalComma = options.decimalComma ?? usesDecimalComma(numberTexts, separator);
  const fullSpans = shape.spans?.length === columns.length ? shape.spans : undefined;
  return {
    columns,
    cells: columns.map(({ type }) => freeCell(type, decimalComma, true)),
    rows: { kind: "separated", separator, spans: fullSpans, lastValue: lastValueOf(clues, split, columns) },
    required: shape.required,
    named: clues.names.length > 0 ? Math.min(clues.names.length, columns.length) : columns.length,
    freeTail: shape.freeTail,
    valueEnds: separator === " " ? valueEndsOf(shape.cells, columns.length - Number(shape.freeTail)) : undefined,
    missingTexts: [...new Set(numberTexts.filter((text) => MISSING_WORD.test(text)))],
    unsettled:
      shape.required < columns.length || columns.some((_, index) => textsOf(index).every((text) => text === "")),
  };
}

function wordsOf(row: Line, tokens: readonly Token[], edges: ReadonlySet<number>): Token[] {
  return cutAtEdges(row.text, tokens, edges).map(
    (word) => tokens.find(({ start, end }) => start === word.start && end === word.end) ?? tokenAt(row, word),
  );
}

function tokenAt({ text }: Line, { start, end }: { start: number; end: number }): Token {
  return { start, end, text: text.slice(start, end), quoted: false };
}

function findColumnSpans({ rows, separator, nameTokens, names }: SeparatedClues, split: Token[][]): Span[] | undefined {
  const MOST_COLUMNS = 400;
  if (separator !== " " || nameTokens?.length !== names.length || names.length > MOST_COLUMNS) return undefined;
  if (rows.some(({ text }) => text.includes("\t"))) return undefined;
  const edges = new Set(nameTokens.map(({ end }) => end));
  const words = split.map((tokens, row) => cutAtEdges(rows[row].text, tokens, edges));
  return findSpans(nameTokens, words);
}

/** The shape that places give, where counting values does not: some cell is blank, or some text has blanks. */
function alignedShape(clues: SeparatedClues, split: Token[][], spans: Span[]): Shape | undefined {
  const { rows, names, counts, isListing } = clues;
  const uneven = split.filter(({ length }) => length !== names.length);
  if ((uneven.length === 0 && !isListing) || (counts && isTailName(names[names.length - 1]))) return undefined;
  const edges = new Set(spans.map(({ end }) => end));
  const cells: Shape["cells"] = [];
  for (const [index, row] of rows.entries()) {
    const words = wordsOf(row, split[index], edges);
    const placed = placeWords(words, spans, () => true);
    if ("misplaced" in placed) return undefined;
    const inOneWord = (cell: { start: number; end: number }): Token | undefined =>
      words.find(({ start, end }) => start === cell.start && end === cell.end);
    const rowCells = placed.cells.map((cell) => cell && (inOneWord(cell) ?? tokenAt(row, cell)));
    // A number with more words after it is a row that runs past the names.
    if (
      placed.cells.some(
        (cell) => cell && !inOneWord(cell) && isNumberLike(words.find(({ start }) => start === cell.start)?.text ?? ""),
      )
    ) {
      return undefined;
    }
    cells.push(rowCells);
  }
  const lengths = cells.map((row) => row.findLastIndex(Boolean) + 1);
  const shortRows = lengths.filter((length) => length < names.length).length;
  const hasGap = cells.some((row, index) => row.slice(0, lengths[index]).includes(undefined));
  // In a GGG file, which has a counts line, a short row is damage.
  const blankCellsOccur = counts === undefined && (hasGap || isListing || shortRows > 1);
  if (!blankCellsOccur && 2 * shortRows > rows.length) return undefined;
  return { names: [...names], required: blankCellsOccur ? 0 : names.length, freeTail: false, cells, spans };
}

function shapeByCount({ rows, names, counts, separator, options }: SeparatedClues, split: Token[][]): Shape {
  const byBlanks = separator === " " || separator === ", ";
  const commentAt = split.map((tokens) => (byBlanks ? tokens.findIndex(isComment) : -1));
  const values = split.map((tokens, row) => (commentAt[row] < 0 ? tokens : tokens.slice(0, commentAt[row])));
  const lengths = values.map((tokens) =>
    Math.max(withoutEmptyEnd(tokens).length, Math.min(tokens.length, names.length)),
  );
  const usual = rows.length === 0 ? names.length : commonest(lengths);
  const hasComments = commentAt.some((at) => at >= 0);
  const shapeOf = (count: number, required: number, freeTail: boolean): Shape => ({
    names: [
      ...Array.from({ length: count }, (_, index) => names[index] || positionalName(index)),
      ...(freeTail ? [names[count] ?? "comment"] : []),
    ],
    required,
    freeTail,
    cells: values,
  });

  const count = names.length || (byBlanks ? usual : commonest(values.map(({ length }) => length)));
  const longer = values.filter((_, row) => lengths[row] > count);
  const isEven = !hasComments && rows.length > 0 && lengths.every((length) => length === count);
  const endsInNumbers = isEven && values.every((tokens) => isNumberLike(tokens[count - 1].text));
  if (isTailName(names.at(-1) ?? "") && count > 1 && byBlanks && !endsInNumbers)
    return shapeOf(count - 1, count - 1, true);
  if (longer.length >= Math.min(2, rows.length) && longer.length > 0) {
    const isText = (token: Token | undefined): boolean => !!token && token.text !== "" && !isNumberLike(token.text);
    if (byBlanks && majority(values, (tokens) => isText(tokens[count - 1]) && !tokens[count - 1].quoted)) {
      return shapeOf(count - 1, count - 1, true);
    }
    if (byBlanks && longer.every((tokens) => isText(tokens[count]))) return shapeOf(count, count, true);
    if (2 * longer.length >= rows.length) {
      const ragged = lengths.filter((length) => length !== usual).length > 1;
      const widest = ragged ? greatest(lengths) : Math.max(usual, count);
      return shapeOf(widest, ragged ? Math.min(secondLeast(lengths), count) : widest, hasComments);
    }
  }
  for (let column = 0; column < usual && usual < count; column++) {
    refuseTouching(
      values.map((tokens) => tokens[column]?.text ?? ""),
      rows,
      values,
      column,
    );
  }
  if (greatest(lengths) < count && rows.length > 0) {
    if (counts?.columns === usual) return shapeOf(usual, usual, hasComments);
    if (hasComments && usual === count - 1) return shapeOf(usual, usual, true);
    if (rows.length > 1 && byBlanks && options.shortRows !== "null") {
      const reason = `the rows have ${plural(usual, "value")}, but there are ${plural(count, "name")}`;
      const hint = `if fields touch, ${FORMAT_HINT}; if the names are wrong, give --names`;
      throw new FortableError("NO_LAYOUT", reason, { line: rows[0].index + 1, column: 1, hint });
    }
  }
  return shapeOf(count, count, hasComments);
}

function isComment({ text, quoted }: Token, index: number): boolean {
  return index > 0 && !quoted && text.startsWith("!");
}

function refuseTouching(texts: string[], rows: readonly Line[], cells: Shape["cells"], column: number): void {
  if (!majority(texts, isTouching)) return;
  const row = texts.findIndex(isTouching);
  const reason = `numbers touch in ${quote(texts[row])}, and the file has no format that tells them apart`;
  const place = { line: rows[row].index + 1, column: (cells[row][column]?.start ?? 0) + 1, text: texts[row] };
  throw new FortableError("NO_LAYOUT", reason, { ...place, hint: FORMAT_HINT });
}

/** Where each column's values end, if no row's value reaches into the next column. */
function valueEndsOf(cells: Shape["cells"], count: number): number[] | undefined {
  const ends = Array.from({ length: count }, (_, column) => greatest(cells.map((row) => row[column]?.end ?? 0)));
  const linesUp = cells.every((row) => ends.every((end, column) => end < (row[column + 1]?.start ?? Infinity)));
  return linesUp && cells.length > 0 ? ends : undefined;
}

/** How many characters follow a number's point: -1 with no point. */
export function decimalsOf(text: string): number {
  return text.includes(".") ? text.length - text.indexOf(".") - 1 : -1;
}

function lastValueOf(
  { rows, counts }: SeparatedClues,
  split: Token[][],
  columns: Column[],
): SeparatedRows["lastValue"] {
  const last = columns.length - 1;
  const whole = split.slice(0, -1);
  if (whole.length < 2 || !isNumeric(columns[last]) || whole.some(({ length }) => length <= last)) return undefined;
  const agree = (tokens: Token[][], column: number): boolean =>
    new Set(tokens.filter((row) => isNumber(row[column]?.text ?? "")).map((row) => decimalsOf(row[column].text)))
      .size <= 1;
  // Numbers that a person typed vary in their decimals, and then a short last one proves nothing.
  const isChecked = (column: number): boolean => !counts || column === last;
  if (!columns.every((_, column) => !isChecked(column) || agree(column === last ? whole : split, column)))
    return undefined;
  const { end, text } = whole[0][last];
  const aligned = whole.every((tokens, row) => tokens[last].end === end && rows[row].text.includes("  "));
  const allAgree = columns.every((_, column) => agree(whole, column));
  return aligned || (counts && allAgree) ? { decimals: decimalsOf(text), end: aligned ? end : 0 } : undefined;
}

/** How a sample's lines are cut, and which of them are comments. */

import { attempt } from "../../../core/errors.js";
import type { Separator } from "../../../core/header.js";
import { isByBlanks } from "../../../core/header.js";
import { majority } from "../../../core/tally.js";
import { isNumber } from "../../../fortran/numbers/words.js";
import type { LineRules } from "../layout/layout.js";
import { findTypesLine } from "../layout/lines/declarations.js";
import {
  beforeComment,
  callerAllows,
  commentStart,
  isRowOfNulls,
  leadingMark,
  rulesOf,
} from "../layout/lines/rules.js";
import type { Line } from "../layout/lines/sample.js";
import { isWorded, lineWith, withPlainBlanks } from "../layout/lines/sample.js";
import { endsInQuotes } from "../layout/lines/split.js";
import { findFormat, formatInComment } from "../layout/lines/statements.js";
import { allMissingTexts, givesFields, type LayoutOptions } from "../layout/options.js";
import type { Cut } from "../layout/rows/cut.js";
import { callersCut, cutByFormat, cutFor } from "../layout/rows/cut.js";
import { separatorOfNames } from "../layout/rows/separator.js";
import { likelyRows, RowModel } from "./row-model.js";

/** Lines that start so are rows that were commented out, as Fortran programs have it. */
const FORTRAN_MARKS = [":", ";"];

export interface Survey {
  cut: Cut;
  model: RowModel;
  /** The lines that are neither blank, a rule nor a comment. A CSV row with line breaks is one of them. */
  live: Line[];
  /** The mark, if the line is a comment. */
  markOf: (line: Line) => string | undefined;
  /** A format in the header that the rows follow. */
  stated?: { format: string; line: Line };
  /** A line of widths and types. */
  types?: { line: Line; isText: boolean[] };
  rules: Pick<LineRules, "marks" | "weakMarks" | "hasNoBreakSpaces">;
}

export function surveyOf(sampled: readonly Line[], separator: Separator | undefined, options: LayoutOptions): Survey {
  const hasNoBreakSpaces = partsByNoBreakSpaces(sampled, options);
  const allows = callerAllows(options);
  const missing = allMissingTexts(options);
  const types = options.header === false ? undefined : findTypesLine(sampled);
  const isFilled = (line: Line): boolean =>
    (isWorded(line) && line.index !== types?.line.index) ||
    isRowOfNulls(line.text, missing) ||
    /^""[,;\t]*$/.test(line.text);
  let lines = sampled
    .filter((line) => isFilled(line) && allows(line))
    .map((line) => beforeComment(hasNoBreakSpaces ? withPlainBlanks(line) : line, options));
  const wanted = markAskedFor(lines, options);
  const startsWithMark = ({ text }: Line): boolean => (leadingMark(text) ?? wanted) !== wanted;
  const unmarkedOf = (all: Line[]): Line[] =>
    all.every(startsWithMark) && all.length > 1
      ? all.filter(({ text }) => !/^\s*.\s/.test(text))
      : all.filter((line) => !startsWithMark(line));

  const own = callersCut(lines, options);
  const named = own ? undefined : (separator ?? separatorOfCsv(lines, unmarkedOf));
  if (named && !isByBlanks(named))
    lines = withQuotedLinesJoined(
      sampled.map((line) => beforeComment(line, options)),
      named,
    ).filter((line) => isFilled(line) && allows(line));
  const likely = likelyRows(unmarkedOf(lines));
  const stated = own || separator ? undefined : statedFormat(sampled, likely, options);
  const cut = own ?? stated?.cut ?? cutFor(likely, options, named);
  const model = new RowModel(likely, cut, missing);

  const isDelimited = !isByBlanks(cut.separator);
  const used = [...new Set(["#", ...lines.flatMap(({ text }) => leadingMark(text) ?? []), ...FORTRAN_MARKS])].filter(
    (mark) => mark !== cut.separator && mark !== wanted,
  );
  const hasComments = (mark: string): boolean =>
    lines.some(
      (line) =>
        leadingMark(line.text) === mark &&
        /^\s*.(\s|$)/.test(line.text) &&
        !(isDelimited && model.verdictOf(line) === "row"),
    );
  const weakMarks = used.filter((mark) =>
    FORTRAN_MARKS.includes(mark) ? isDelimited : model.holds[0] === "text" && !hasComments(mark),
  );
  const marks = used.filter((mark) => !weakMarks.includes(mark));
  const comment = rulesOf(options).comment;
  const markOf = (line: Line): string | undefined => {
    if (comment !== undefined && commentStart(line.text, comment, false) === 0) return comment;
    const mark = leadingMark(line.text) ?? "";
    if (marks.includes(mark)) return mark;
    if (!weakMarks.includes(mark)) return undefined;
    const isRow =
      cut.cellsOf(line).length === model.count &&
      (model.hasFigures ? model.verdictOf(line) !== "words" : line !== lines[0]);
    return isRow ? undefined : mark;
  };
  const live = lines.filter((line) => markOf(line) === undefined);
  return {
    cut,
    model,
    live,
    markOf,
    stated,
    types,
    rules: { marks, weakMarks: cut.fields ? [] : weakMarks, hasNoBreakSpaces },
  };
}

/** The mark that `match` asks every row to start with, as `^#` does, and that is therefore no comment's. */
function markAskedFor(lines: readonly Line[], { match }: LayoutOptions): string | undefined {
  const mark = match === undefined ? undefined : leadingMark(lines[0]?.text ?? "");
  const allows = callerAllows({ match });
  const needsIt = (line: Line): boolean =>
    leadingMark(line.text) === mark && !allows(lineWith(line, line.text.replace(mark ?? "", " ")));
  return mark !== undefined && lines.every(needsIt) ? mark : undefined;
}

/** Between digits in groups of three, a no-break space parts thousands and not values. */
function partsByNoBreakSpaces(lines: readonly Line[], options: LayoutOptions): boolean {
  const spaced = lines.filter((line) => withPlainBlanks(line).text !== line.text);
  if (spaced.length === 0 || givesFields(options) || majority(lines, ({ text }) => /[,;\t]/.test(text))) return false;
  return (
    majority(lines, (line) => spaced.includes(line)) &&
    !spaced.every(({ text }) => /\d\xc2?\xa0\d{3}(?!\d)/.test(text) && !/\xa0(?!\d{3}(?!\d))/.test(text))
  );
}

/** The separator of a file that starts with its names, as CSV does. One name over single cells is CSV too. */
function separatorOfCsv(lines: Line[], unmarkedOf: (lines: Line[]) => Line[]): Separator | undefined {
  const first = lines.slice(0, 64);
  for (const separator of [";", "\t", ",", "|"] as const) {
    if (!first.some(({ text }) => text.includes(separator))) continue;
    if (separatorOfNames(unmarkedOf(withQuotedLinesJoined(first, separator))) === separator) return separator;
  }
  const [name, ...cells] = withQuotedLinesJoined(first, ",")
    .slice(0, 16)
    .map(({ text }) => text.trimEnd());
  const isOneCell = (text: string): boolean =>
    /^".*"$/s.test(text) ||
    !(
      /[,;\t|]| {2}/.test(text) ||
      text.split(" ").filter(isNumber).length > Number(!isNumber(text.split(" ")[0]) || isNumber(text))
    );
  return /^([^\s,;#|]+|"[^"]*")$/.test(name ?? "") && !isNumber(name) && cells.every(isOneCell) && !isPlainTable(cells)
    ? ","
    : undefined;
}

/** Words and numbers side by side, in the same order on every line but perhaps the first. */
function isPlainTable(texts: readonly string[]): boolean {
  const patterns = texts.slice(1).map((text) =>
    text
      .split(" ")
      .map((word) => Number(isNumber(word)))
      .join(""),
  );
  return (
    patterns.length > 0 &&
    patterns[0].length === texts[0].split(" ").length &&
    !/\d/.test(texts[0]) &&
    patterns.every((pattern) => pattern === patterns[0] && /01|10/.test(pattern))
  );
}

function withQuotedLinesJoined(lines: readonly Line[], separator: Separator): Line[] {
  const joined: Line[] = [];
  for (let at = 0; at < lines.length; at++) {
    let end = at;
    let isOpen = lines[at].text[0] !== "#" && endsInQuotes(lines[at].bytes, separator, false);
    while (isOpen && end + 1 < lines.length) isOpen = endsInQuotes(lines[++end].bytes, separator, true);
    // The sample ends inside this row, or its quote is never closed, which the reader reports.
    if (isOpen) return joined.length > 1 ? joined : [...lines];
    joined.push(
      end === at
        ? lines[at]
        : lineWith(
            lines[at],
            lines
              .slice(at, end + 1)
              .map(({ text }) => text)
              .join("\n"),
          ),
    );
    at = end;
  }
  return joined;
}

function statedFormat(
  lines: readonly Line[],
  rows: readonly Line[],
  options: LayoutOptions,
): (Survey["stated"] & { cut?: Cut }) | undefined {
  const stated =
    options.header === false
      ? undefined
      : findFormat(
          lines.filter(({ index }) => index < rows[0]?.index),
          formatInComment,
        );
  const cut = stated && attempt(() => cutByFormat(stated.format, rows, options));
  return stated && { ...stated, cut: majority(rows, (row) => cut?.fits?.(row) === true) ? cut : undefined };
}

/** NASA Ames, and ICARTT, which is the same with commas and more rules for its comments. */

import type { Column } from "../../../../core/column.js";
import { positionalName } from "../../../../core/column.js";
import { FortableError } from "../../../../core/errors.js";
import { LIMITS } from "../../../../core/limits.js";
import { majority } from "../../../../core/tally.js";
import { isNumber } from "../../../../fortran/numbers/words.js";
import type { Draft, FileHead } from "../../layout/draft.js";
import type { RowPlan } from "../../layout/layout.js";
import type { Line, Resumable } from "../../layout/lines/sample.js";
import { decoded, isWorded } from "../../layout/lines/sample.js";
import { tokensOf, withoutEmptyEnd } from "../../layout/lines/split.js";
import { isProse } from "../../layout/names/prose.js";
import type { Titles } from "../../layout/names/titles.js";
import { findTitles } from "../../layout/names/titles.js";
import { unitShare } from "../../layout/names/units.js";
import { givesFields, type LayoutOptions } from "../../layout/options.js";
import { freeCodec } from "../../layout/rows/column-type.js";
import { numberStylesOf } from "../../layout/rows/number-style.js";
import { planRows } from "../../layout/rows/plan.js";
import { SAMPLE_SIZES, sampleRows } from "../../layout/rows/sample-rows.js";
import { type Dialect, headerLengthWarning, readStatedHeader } from "../dialect.js";
import type { AmesHeader, Variable } from "./header.js";
import { FIRST_LINE, KINDS_READ, onlyInText, readAmesHeader, withLimitFlags } from "./header.js";
import { checkAmesFile } from "./rules.js";
import { timeFormatOf } from "./time.js";

/** How far past its stated length a header may turn out to go. */
const SLACK = 64;

export const ames: Dialect = { names: ["ames", "icartt"], read, onlyInText, check: checkAmesFile };

function* read(head: FileHead): Resumable<Draft | undefined> {
  const { sample, options } = head;
  // NDACC puts a line of its own first.
  const at = head.lines.slice(0, 2).findIndex(({ text }) => FIRST_LINE.test(text));
  if (at < 0) return undefined;
  const first = head.lines[at];
  const [, person, , , , volumes, dates, , , count, factors] = yield* sample.take(first.index, 11, 2 ** 16, () => true);
  const startsWithNumbers = (line: Line | undefined, count: number): boolean =>
    new RegExp(`^(\\s*\\d+[\\s,]+){${count - 1}}\\d+`).test(line?.text ?? "");
  // One odd line does not make it another kind of file, whose reading would lose the factors and the missing values.
  const signs = [
    startsWithNumbers(volumes, 2),
    startsWithNumbers(dates, 3),
    /^\s*\d+\s*([;{].*)?$/.test(count?.text ?? ""),
    /^[-+.\d\s,e]+$/i.test(factors?.text ?? "") && factors.text.trim().split(/[\s,]+/).length === Number(count.text),
  ];
  if (signs.filter(Boolean).length < 2 || !/[a-z]/i.test(person.text)) return undefined;

  const [, stated, kind] = FIRST_LINE.exec(first.text) ?? [];
  if (!KINDS_READ.includes(kind)) {
    const reason = `this is a NASA Ames file of kind ${kind}, and only kinds ${KINDS_READ.join(", ")} are read`;
    throw new FortableError("BAD_HEADER", reason, { line: first.index + 1, column: 1 });
  }
  yield* readStatedHeader(sample, first, Number(stated));
  const lines = yield* sample.take(first.index, Number(stated) + SLACK, LIMITS.headerBytes.most, () => true);
  // Commas alone do not make a file ICARTT: its name lines have them too.
  const isIcartt =
    (first.text.includes(",") && [8, 12].some((line) => lines[line]?.text.includes(","))) ||
    lines.some(({ text }) => /^\s*[UL]LOD_FLAG\s*:/i.test(text));
  const parsed = readAmesHeader(lines, kind, isIcartt, options);
  const header = [...head.lines.slice(0, at), ...lines.slice(0, headerLength(lines, Number(stated), parsed))];
  const comments = header.slice(at + parsed.length - parsed.comments.length);
  const titles = shortNames(comments, parsed, isIcartt);
  const variables = withLimitFlags([...parsed.own, ...parsed.block], comments).map((variable, index) => ({
    ...variable,
    name:
      options.names?.[index] ??
      (decoded(titles?.names[index]?.text ?? "", options) || variable.name || positionalName(index)),
    unit: variable.unit || decoded(titles?.units[index]?.text ?? "", options),
  }));

  const firstRow = head.start + header.length;
  const { lines: seen, complete } = yield* sampleRows(sample, firstRow, SAMPLE_SIZES.first, options);
  const names = variables.map(({ name }) => name);
  const plan =
    givesFields(options) && kind === "1001"
      ? planRows({
          lines: seen,
          rows: seen.filter(isWorded),
          complete,
          names,
          separator: ", ",
          nameTokens: undefined,
          isListing: false,
          options,
        })
      : planOf(variables, parsed, seen.filter(isWorded), options);
  // In kind 2110 the variable that runs along the file is each block's first.
  const runningAt = kind === "2110" ? parsed.own.length : 0;
  const format = timeFormatOf([...parsed.own, ...parsed.block][runningAt], parsed.date, isIcartt);
  const time = format && { from: [names[runningAt]], format };
  const clock = format === `seconds since ${parsed.date}` &&
    parsed.date && { column: names[runningAt], date: parsed.date };
  return {
    header,
    firstRow,
    plan,
    seen,
    declared: variables,
    parts: { names: titles?.line, units: titles?.unitsLine },
    stated: { dialect: isIcartt ? "icartt" : "ames", ...(clock && { clock }), ...(time && { time }) },
    lines: { marks: [] },
    diagnostics: headerLengthWarning(first, Number(stated), header.length - at),
  };
}

/** Where the first line and the count of comments disagree, the rows show which of them is right. */
function headerLength(lines: readonly Line[], stated: number, { length, block }: AmesHeader): number {
  const isData = (line: Line): boolean =>
    tokensOf(line, ", ").every(({ text }) => text === "" || isNumber(text)) && isWorded(line);
  if (stated === length || block[0]?.isText) return length;
  const from = Math.min(stated, length);
  const rowAt = lines.slice(from).findIndex(isData);
  return rowAt < 0 ? length : from + rowAt;
}

function planOf(
  variables: Variable[],
  { own, block }: AmesHeader,
  rows: readonly Line[],
  options: LayoutOptions,
): RowPlan {
  const columns = variables.map(({ name, isText }): Column => ({ name, type: isText ? "text" : "real" }));
  const separator = rows.some(({ text }) => text.includes(",")) ? ", " : " ";
  const split = rows.map((row) => withoutEmptyEnd(tokensOf(row, separator)));
  const isOneLineEach =
    block.length === 0 && !(split.length > 1 && majority(split, ({ length }) => length < own.length));
  const texts = block.filter(({ isText }) => isText).map(() => "line" as const);
  const opening = texts.length > 0 ? [texts[0], block.length - texts.length, ...texts.slice(1)] : [block.length];
  return {
    columns,
    cells: columns.map(({ type }) => freeCodec(type, options.decimalComma, false)),
    rows: isOneLineEach
      ? { kind: "separated", separator, numberStyles: numberStylesOf(rows, split, columns, true) }
      : { kind: "listed", separator, own: own.length, opening: block.length > 0 ? opening : [], countAt: 1 },
    required: columns.length,
    named: columns.length,
    freeTail: false,
  };
}

/** The last comments, if they give one short name for each of a row's own columns. */
function shortNames(comments: readonly Line[], { own, block }: AmesHeader, isIcartt: boolean): Titles | undefined {
  const titles = findTitles(comments, " ", own.length);
  if (!titles || titles.names.length !== own.length || (isIcartt && block.length > 0)) return undefined;
  const { line, names, unitsLine } = titles;
  const isList =
    isIcartt ||
    unitsLine ||
    /,|\S {2}|\t/.test(line.text.trim()) ||
    names.every(({ text }) => /[_\d]|^[^A-Z]|^[^a-z]+$/.test(text));
  const areNames =
    !isProse(line.text.replace(/,\s*/g, "  ")) &&
    !names.some(({ text }) => isNumber(text)) &&
    (isIcartt || unitShare(names) <= 0.5);
  return isList && areNames ? { ...titles, units: titles.units.length === own.length ? titles.units : [] } : undefined;
}

/** How lines are cut into cells while the layout is still unknown. */

import { isNumeric } from "../../../../core/column.js";
import type { Separator } from "../../../../core/header.js";
import { LIMITS } from "../../../../core/limits.js";
import { greatest } from "../../../../core/tally.js";
import type { PlacedEdit } from "../../../../fortran/format/fields.js";
import { placeFields } from "../../../../fortran/format/fields.js";
import { parseItems } from "../../../../fortran/format/parse.js";
import type { Line } from "../lines/sample.js";
import { isLive, narrowed } from "../lines/sample.js";
import type { Stretch } from "../lines/split.js";
import { valuesIn } from "../lines/split.js";
import { allMissingTexts, type LayoutOptions } from "../options.js";
import { endOf, holdsValue } from "./fit.js";
import { chooseSeparator } from "./separator.js";
import { spansOfWidths } from "./widths.js";

export interface Cut {
  separator: Separator;
  cellsOf: (line: Line) => string[];
  /** Where the cells are known to be. */
  fields?: readonly Stretch[];
  /** With a format: whether a line reads by it, and has a number or room for one. */
  fits?: (line: Line) => boolean;
  /** With a format: which cells are numbers. */
  numeric?: readonly boolean[];
}

export function cutBySeparator(separator: Separator): Cut {
  return { separator, cellsOf: remembered((line) => valuesIn(line, separator).map(({ text }) => text.trim())) };
}

export function cutByPlaces(fields: readonly Stretch[], { charWidths }: LayoutOptions): Cut {
  const cellsOf = (line: Line): string[] => {
    const { text } = charWidths ? narrowed(line) : line;
    return fields.map(({ start, end }) => text.slice(start, end).trim());
  };
  return { separator: " ", fields, cellsOf: remembered(cellsOf) };
}

/** Only the first line of a row is cut, and only as far as `lines` reach. */
export function cutByFormat(format: string, lines: readonly Line[], options: LayoutOptions): Cut {
  const all = placeFields(parseItems(format)).slice(0, LIMITS.columns.most);
  const longest = greatest(lines.map(({ text }) => text.length));
  const fields = all.filter(({ line, start }, index) => line === all[0].line && (index === 0 || start < longest));
  const cut = cutByPlaces(
    fields.map((field) => ({ start: field.start, end: endOf(field) })),
    options,
  );
  const missing = [...allMissingTexts(options), ""];
  const fits = (line: Line): boolean => {
    const { bytes } = options.charWidths ? narrowed(line) : line;
    const cells = cut.cellsOf(line);
    const reads = (field: PlacedEdit, index: number): boolean =>
      field.type === "text" || missing.includes(cells[index]) || holdsValue(bytes, field);
    const last = fields.findLast(({ type }) => type !== "text");
    const hasValue = fields.some(({ type }, index) => type !== "text" && cells[index] !== "");
    return !!last && fields.every(reads) && (hasValue || bytes.length > last.start);
  };
  return { ...cut, fits, numeric: fields.map(isNumeric) };
}

/** The cut that the caller's `format` or `widths` makes, if either is given. */
export function callersCut(lines: readonly Line[], options: LayoutOptions): Cut | undefined {
  if (options.widths) return cutByPlaces(spansOfWidths(options.widths), options);
  return options.format === undefined || options.format.trim() === "*"
    ? undefined
    : cutByFormat(options.format, lines, options);
}

/** The caller's cut, or else the one by what separates these rows. */
export function cutFor(rows: readonly Line[], options: LayoutOptions, stated = options.separator): Cut {
  const isRow = (line: Line): boolean => isLive(line, ";") && !/^;[^;]*$/.test(line.text);
  return callersCut(rows, options) ?? cutBySeparator(stated ?? chooseSeparator(rows.filter(isRow)));
}

export function remembered<Result>(work: (line: Line) => Result): (line: Line) => Result {
  const results = new Map<Line, Result>();
  return (line) => {
    if (!results.has(line)) results.set(line, work(line));
    return results.get(line) as Result;
  };
}

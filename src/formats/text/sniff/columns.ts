/** Divides the rows into columns: by a separator, by blanks, or by position where blanks do not do. */

import { asciiBytes } from "../../../core/bytes/ascii.js";
import { textReader } from "../../../core/bytes/text.js";
import { isNumeric } from "../../../core/column.js";
import { isByBlanks } from "../../../core/header.js";
import { enforce } from "../../../core/limits.js";
import type { RowPlan } from "../layout/layout.js";
import { withoutFormulaEscape } from "../layout/lines/formulas.js";
import type { Line } from "../layout/lines/sample.js";
import { decoded, isBlankLine } from "../layout/lines/sample.js";
import type { Stretch, Token } from "../layout/lines/split.js";
import { tokensOf } from "../layout/lines/split.js";
import type { Titles } from "../layout/names/titles.js";
import type { LayoutOptions } from "../layout/options.js";
import { cutAtEdges, placeWords } from "../layout/rows/aligned.js";
import type { RowClues } from "../layout/rows/plan.js";
import { planRows } from "../layout/rows/plan.js";
import type { RowSample } from "../layout/rows/sample-rows.js";
import { planSpans, spansOfWidths } from "../layout/rows/widths.js";
import type { SampledRows } from "./name-line.js";

export function planOf(
  { model, rows, aligned }: SampledRows,
  titles: Titles | undefined,
  seen: RowSample & { stated?: string; isText?: boolean[] },
  options: LayoutOptions,
): RowPlan {
  const { separator, fields, fits } = model.cut;
  const isCsv = !isByBlanks(separator);
  const unescaped = (name: string): string =>
    isCsv && options.escapeFormulas !== false ? withoutFormulaEscape(name) : name;
  const nameOf = ({ text, quoted }: Token): string =>
    unescaped(quoted && isCsv ? textReader(options.encoding)(asciiBytes(text)) : decoded(text, options));
  const names = options.names ?? titles?.names.map(nameOf) ?? [];
  enforce("columns", names.length);
  const indexes = new Set(rows.map(({ index }) => index));
  const lines = fields ? seen.lines.filter((line) => indexes.has(line.index) || (fits && isBlankLine(line))) : rows;
  const isEven = rows.every((row) => model.cut.cellsOf(row).length === model.count);
  const suitsNames = names.length === 0 ? !(isEven && aligned?.joinsWords) : names.length === aligned?.spans.length;
  const usable = suitsNames ? aligned : undefined;
  const clues: RowClues = {
    lines,
    rows,
    complete: seen.complete,
    separator,
    names,
    nameTokens: titles?.names,
    headerFormat: seen.stated,
    isCsv,
    mayBeText: seen.isText,
    aligned: usable?.touching ? undefined : usable?.spans,
    isListing: aligned !== undefined && titles?.unitsLine !== undefined,
    options,
  };
  return planRows(clues, () => {
    if (!usable?.touching) return undefined;
    const plan = planSpans(spansOfWidths(usable.widths), clues);
    return { ...plan, required: isEvenlyLong(rows) ? plan.required : 0 };
  });
}

function isEvenlyLong(rows: readonly Line[]): boolean {
  const lengths = rows.slice(0, -1).map(({ text }) => text.trimEnd().length);
  return lengths.every((length) => length === lengths[0]);
}

export function cellsOf(rows: readonly Line[], { rows: planned, columns, freeTail, required }: RowPlan): string[][] {
  return rows.map((row) => {
    const textOf = (cell: Stretch | undefined): string => (cell ? row.text.slice(cell.start, cell.end).trim() : "");
    if (planned.kind === "fixed") return planned.spans.map(textOf);
    const words = tokensOf(row, planned.separator);
    const spans = planned.kind === "separated" ? planned.spans : undefined;
    const placed =
      spans &&
      placeWords(cutAtEdges(row.text, words, new Set(spans.map(({ end }) => end)), spans.length), spans, () => true);
    if (
      placed &&
      "cells" in placed &&
      (words.length !== columns.length || (required === 0 && !columns.every(isNumeric)))
    )
      return placed.cells.map(textOf);
    const cells = words.map(({ text }) => text.trim());
    return freeTail
      ? [
          ...cells.slice(0, columns.length - 1),
          row.text.slice(words[columns.length - 1]?.start ?? row.text.length).trim(),
        ]
      : cells;
  });
}

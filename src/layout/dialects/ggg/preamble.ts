/** Divides the start of a file into its header and its first rows. */

import { FortableError, plural } from "../../../errors.js";
import { placeFields } from "../../../format/fields.js";
import { parseItems } from "../../../format/parse.js";
import { enforce, LIMITS } from "../../../limits.js";
import type { Counts, Separator } from "../../../table/header.js";
import { isNumber } from "../../lines/numbers.js";
import { isBlankLine, type Line, type Sample, type Waiting } from "../../lines/sample.js";
import { tokensOf } from "../../lines/split.js";
import { separatorIn } from "../../lines/statements.js";
import type { LayoutHints, LayoutOptions } from "../../options.js";
import { givesFields } from "../../options.js";
import { textOf } from "../../rows/fit.js";
import { chooseSeparator, separatorOfNames } from "../../rows/separator.js";
import { formatOfWidths } from "../../rows/widths.js";
import { blockLabelIn, parseCounts } from "./counts.js";
import { type Cutter, checkFirstRow, findFirstRow, isLive, likelyRows } from "./first-row.js";

export interface Preamble {
  header: Line[];
  /** The index of the line after the header. */
  firstRow: number;
  counts?: Counts;
  countsLine?: Line;
  /** In a `.mav`, the line that opens the first block. */
  blockLine?: Line;
  cutter: Cutter;
}

/** Enough rows to outvote a bad one, and few enough that a stream starts soon. */
export const FIRST_LOOK = { rows: 32, bytes: 2 ** 13 };
/** With no counts line, the header's length is unknown too. */
const LOOK_WITHOUT_COUNTS = { rows: 256, bytes: 2 ** 16 };

export function* readPreamble(sample: Sample, options: LayoutHints): Waiting<Preamble> {
  const start = yield* firstWordedLine(sample, options.skipLines ?? 0);
  const opening = yield* sample.take(start, 6, FIRST_LOOK.bytes, () => true);
  if (options.header === false) {
    const rows = yield* sample.take(start, FIRST_LOOK.rows, FIRST_LOOK.bytes, isLive);
    return { header: [], firstRow: start, cutter: cutterFor(rows, options) };
  }
  if (opening.length === 0) {
    throw new FortableError("EMPTY", options.skipLines ? "nothing follows the skipped lines" : "the file is empty");
  }

  const blockLine = opening.find(
    (line, at) => blockLabelIn(line.text) !== undefined && parseCounts(opening[at + 1]?.text ?? ""),
  );
  const separator = separatorIn(opening[0].text);
  const countsLine = opening[blockLine ? opening.indexOf(blockLine) + 1 : separator ? 1 : 0];
  const counts = countsLine && parseCounts(countsLine.text);
  if (counts && (blockLine || !startsWithRows(opening, options))) {
    const stated = yield* readStatedHeader(sample, countsLine, counts);
    const after = yield* sample.take(countsLine.index + stated.length, FIRST_LOOK.rows, FIRST_LOOK.bytes, isLive);
    const rows = untilNextBlock(after, blockLine);
    const cutter = cutterFor(rows, options, separator);
    const lines = [...stated, ...rows];
    const first = checkFirstRow(lines, counts, cutter, options.names !== undefined);
    const header = [...opening.slice(0, blockLine ? opening.indexOf(countsLine) : 0), ...lines.slice(0, first)];
    return { header, firstRow: countsLine.index + first, counts, countsLine, blockLine, cutter };
  }

  const from = start + (separator ? 1 : 0);
  const lines = yield* sample.take(from, LOOK_WITHOUT_COUNTS.rows, LOOK_WITHOUT_COUNTS.bytes, isLive);
  const live = lines.filter((line) => isLive(line, ";"));
  const cutter = cutterFor(likelyRows(live), options, separator ?? options.separator ?? separatorOfNames(live));
  const isOwn = givesFields(options);
  const startsAtOnce =
    isOwn && options.names !== undefined && live.length > 0 && cutter.cellsOf(live[0]).some(isNumber);
  const first = startsAtOnce ? 0 : findFirstRow(lines, cutter, options.names !== undefined);
  return { header: lines.slice(0, first), firstRow: from + first, cutter };
}

export function untilNextBlock(lines: Line[], blockLine: Line | undefined): Line[] {
  const next = blockLine ? lines.findIndex(({ text }) => blockLabelIn(text) !== undefined) : -1;
  return next < 0 ? lines : lines.slice(0, next);
}

function* firstWordedLine(sample: Sample, skipLines: number): Waiting<number> {
  for (let index = 0; ; index++) {
    const line = yield* sample.line(index);
    if (!line || (index >= skipLines && !isBlankLine(line))) return index;
    enforceHeaderSize(sample, index);
  }
}

function* readStatedHeader(sample: Sample, countsLine: Line, { headerLines }: Counts): Waiting<Line[]> {
  enforce("headerLines", headerLines, { line: countsLine.index + 1, column: 1 });
  const lines: Line[] = [];
  while (lines.length < headerLines) {
    const line = yield* sample.line(countsLine.index + lines.length);
    if (!line) {
      const reason = `the header ends early: the counts line gives ${plural(headerLines, "header line")}, but the file has ${lines.length}`;
      const hint =
        "the file may be cut short; if header lines were deleted, pass over the counts line with --skip-lines 1";
      throw new FortableError("BAD_HEADER", reason, { line: countsLine.index + lines.length, column: 1, hint });
    }
    enforceHeaderSize(sample, line.index);
    lines.push(line);
  }
  return lines;
}

function enforceHeaderSize(sample: Sample, index: number): void {
  enforce("headerLines", index, { line: index + 1 });
  enforce("headerBytes", sample.offsetOf(index + 1), { line: index + 1 });
}

/** A first row of two to four integers looks like a counts line, but then the next lines look like it too. */
function startsWithRows(opening: readonly Line[], options: LayoutOptions): boolean {
  const lines = opening.filter((line) => !isBlankLine(line));
  const isOwn = givesFields(options);
  const cut = lines.map(
    isOwn ? cutterFor(lines, options).cellsOf : (line): string[] => line.text.trim().split(/[\s,;]+/),
  );
  const isNumbers = (cells: string[]): boolean => cells.every((cell) => cell === "" || isNumber(cell));
  if (isOwn)
    return cut[0].some(isNumber) && cut[0].at(-1) !== "" && cut.slice(1, 2).every((cells) => cells.some(isNumber));
  return lines.length > 1 && cut.slice(0, 3).every((cells) => cells.length === cut[0].length && isNumbers(cells));
}

function cutterFor(lines: readonly Line[], options: LayoutOptions, stated?: Separator): Cutter {
  const format = options.widths ? formatOfWidths(options.widths) : options.format;
  if (format !== undefined && format.trim() !== "*") {
    const fields = placeFields(parseItems(format)).slice(0, LIMITS.columns.most);
    const firstLine = fields.filter(({ line }) => line === fields[0].line).map((field) => ({ ...field, line: 0 }));
    const reached = lines.reduce((most, { text }) => Math.max(most, text.length), 1);
    const used = firstLine.filter(({ start }, index) => index === 0 || start < reached);
    return { separator: " ", cellsOf: (line) => used.map((field) => textOf([line], field).trim()) };
  }
  const separator = stated ?? chooseSeparator(lines.filter((line) => isLive(line, ";") && !/^;[^;]*$/.test(line.text)));
  const cellsOf = (line: Line): string[] => {
    const cells = tokensOf(line, separator).map(({ text }) => text.trim());
    const comment = separator === " " ? cells.findIndex((cell, index) => index > 0 && cell.startsWith("!")) : -1;
    return comment < 0 ? cells : cells.slice(0, comment);
  };
  return { separator, cellsOf };
}

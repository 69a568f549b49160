/** Divides the start of a GGG file into its header and its first rows. */

import type { Counts } from "../../../../core/header.js";
import { isNumber, isNumberLike, isPlaceholder } from "../../../../fortran/numbers/words.js";
import type { FileHead } from "../../layout/draft.js";
import type { Line, Resumable } from "../../layout/lines/sample.js";
import { isWorded } from "../../layout/lines/sample.js";
import type { LayoutOptions } from "../../layout/options.js";
import type { Cut } from "../../layout/rows/cut.js";
import { callersCut, cutFor } from "../../layout/rows/cut.js";
import { SAMPLE_SIZES, sampleRows } from "../../layout/rows/sample-rows.js";
import { separatorIn } from "../../layout/rows/separator.js";
import { readStatedHeader } from "../dialect.js";
import { blockLabelIn, parseCounts } from "./counts.js";
import { checkFirstRow } from "./first-row.js";
import { isRunlog } from "./implied.js";

export interface Preamble {
  header: Line[];
  /** The index of the line after the header. */
  firstRow: number;
  counts?: Counts;
  countsLine?: Line;
  /** In a `.mav`, the line that opens the first block. */
  blockLine?: Line;
  cut: Cut;
}

/** Undefined if the file is not GGG's. */
export function* readPreamble(head: FileHead): Resumable<Preamble | undefined> {
  const { sample, lines: first, options } = head;
  if (options.header === false) {
    const cut = cutFor(first, options);
    return isRunlog(options.names?.[0]) && cut.separator === " "
      ? { header: [], firstRow: head.start, cut }
      : undefined;
  }
  const blockLine = first.find(
    (line, at) => blockLabelIn(line.text) !== undefined && parseCounts(first[at + 1]?.text ?? ""),
  );
  const separator = separatorIn(first[0].text);
  const countsLine = first[blockLine ? first.indexOf(blockLine) + 1 : separator ? 1 : 0];
  const counts = countsLine && parseCounts(countsLine.text);
  if (
    !counts ||
    (!blockLine && startsWithRows(first.slice(separator ? 1 : 0), counts, options)) ||
    (separator && counts.headerLines < 2)
  )
    return yield* withoutCounts(head);

  const stated = yield* readStatedHeader(sample, countsLine, counts.headerLines, "the counts line");
  const after = yield* sampleRows(sample, countsLine.index + stated.length, SAMPLE_SIZES.first, options);
  const rows = untilNextBlock(after.lines, blockLine);
  const cut = cutFor(rows, options, separator);
  const lines = [...stated, ...rows];
  const last = lines[checkFirstRow(lines, counts, cut, options.names !== undefined) - 1];
  const from = blockLine ? head.start : countsLine.index;
  const header = yield* sample.take(from, last.index + 1 - from, Infinity, () => true);
  return { header, firstRow: last.index + 1, counts, countsLine, blockLine, cut };
}

/** The oldest runlogs have no counts line, and are known by their first name. */
function* withoutCounts({ sample, start, lines, options }: FileHead): Resumable<Preamble | undefined> {
  const namesLine = lines.find(({ text }) => isRunlog(text.trim().split(/\s+/)[0]));
  if (!namesLine || /[\t,]/.test(namesLine.text)) return undefined;
  const rows = yield* sampleRows(sample, namesLine.index + 1, SAMPLE_SIZES.first, options);
  return {
    header: lines.slice(0, namesLine.index + 1 - start),
    firstRow: namesLine.index + 1,
    cut: cutFor(rows.lines, options),
  };
}

export function untilNextBlock(lines: Line[], blockLine: Line | undefined): Line[] {
  const next = blockLine ? lines.findIndex(({ text }) => blockLabelIn(text) !== undefined) : -1;
  return next < 0 ? lines : lines.slice(0, next);
}

/** A first row of two to four integers looks like a counts line, but then the next lines look like it too. */
function startsWithRows(head: readonly Line[], counts: Counts, options: LayoutOptions): boolean {
  const lines = head.filter(isWorded);
  const own = callersCut(lines, options);
  const cells = lines.map(own?.cellsOf ?? ((line): string[] => line.text.trim().split(/[\s,;]+/)));
  const isNumbers = (row: string[]): boolean =>
    row.every((cell) => cell === "" || isNumberLike(cell) || isPlaceholder(cell));
  if (own) {
    const fits = (line: Line, at: number): boolean => own.fits?.(line) ?? cells[at].some(isNumber);
    const isHeaderOfOne = counts.headerLines === 1 && counts.columns === cells[0].length && cells[0].at(-1) === "";
    return lines.slice(0, 2).every(fits) && !isHeaderOfOne && !(cells[0].at(-1) === "" && !lines.every(fits));
  }
  if (lines.length < 2) return false;
  if (cells.slice(0, 3).every((row) => row.length === cells[0].length && isNumbers(row))) return true;
  // With no word in sight, only a right count of the columns speaks for a header.
  const isCounted = cells.some(({ length }, at) => at > 0 && length === counts.columns);
  return !isCounted && (counts.headerLines === 1 || cells.slice(0, 4).every(isNumbers));
}

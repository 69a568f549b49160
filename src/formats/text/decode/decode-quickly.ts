/** Hands the usual number and text columns to the kernel, and what it leaves to the plain decoder. */

import type { Allocator } from "../../../core/source.js";
import type { Vector } from "../../../core/vector.js";
import { type IntegerVector, type RealVector, setBit, type TextVector } from "../../../core/vector.js";
import type { Kernel } from "../../../kernel/kernel.js";
import type { Layout } from "../layout/layout.js";
import type { Block } from "./block.js";
import type { ColumnDecoder } from "./decode-column.js";
import type { BlockProblems } from "./problems.js";

/** The fields of `Job` in the kernel's source, as indexes of 32-bit words. */
const JOB = {
  place: 0,
  width: 1,
  starts: 2,
  ends: 3,
  isInteger: 4,
  decimals: 5,
  scale: 6,
  values: 7,
  validity: 8,
  hasNulls: 9,
  left: 10,
  leftCount: 11,
  emptyIsNull: 12,
  missingFrom: 32,
  ranges: 36,
  nullCount: 37,
  rangeCount: 38,
  wordCount: 39,
  knownWords: 40,
  point: 42,
  words: 44,
};
/** The bits that tell the kernel's `copyTexts` what to do with a column. */
const TextRule = {
  leavesEmpty: 1,
  leavesQuotes: 2,
  leavesApostrophes: 4,
  unquotes: 8,
  trims: 16,
  trimsInQuotes: 32,
  takesUtf8: 64,
};
const WIDEST = 16;
/** So many fit into the working memory, for each column of the widest table. */
const MOST_RANGES = 12;

type NumberVector = RealVector | IntegerVector;

export interface QuickColumns {
  numbers: ColumnDecoder[];
  texts: ColumnDecoder[];
}

export function quickColumnsOf(decoders: readonly ColumnDecoder[]): QuickColumns {
  return { numbers: decoders.filter(suitsKernel), texts: decoders.filter(({ isPlainText }) => isPlainText) };
}

function suitsKernel({ column, cell: { kind, syntax }, span, specials }: ColumnDecoder): boolean {
  const isPlain = syntax.blanks !== "zero" && syntax.rounding === "nearest";
  const isNumber = column.type === "real" || (kind === "i" && column.bits === 32);
  return (
    isPlain &&
    isNumber &&
    specials.length <= 2 * MOST_RANGES &&
    !specials.some(Number.isNaN) &&
    (!span || span.end - span.start <= WIDEST)
  );
}

/** The vectors of the `numbers`, and of those `texts` that need no closer look. They share one piece of memory. */
export function decodeQuickly(
  kernel: Kernel,
  block: Block,
  layout: Layout,
  { numbers, texts }: QuickColumns,
  problems: BlockProblems,
  allocate: Allocator = (size) => new Uint8Array(size),
): Map<ColumnDecoder, Vector> {
  const { numRows, cells, bytes } = block;
  const bitmapSize = (numRows + 7) >> 3;
  const jobs = kernel.ints(JOB.words * numbers.length).fill(0);
  const left = kernel.ints(numRows * numbers.length);
  let valuesSize = 0;
  for (let index = 0; index < numbers.length; index++) {
    describeColumn(kernel, jobs, JOB.words * index, numbers[index], block);
    valuesSize += sizeOfValues(numbers[index], numRows);
  }
  const output = kernel.allocate(valuesSize + numbers.length * bitmapSize);
  bytes.fill(0xff, output + valuesSize, output + valuesSize + numbers.length * bitmapSize);
  for (let index = 0, values = output; index < numbers.length; values += sizeOfValues(numbers[index++], numRows)) {
    const job = JOB.words * index;
    jobs[job + JOB.values] = values;
    jobs[job + JOB.validity] = output + valuesSize + index * bitmapSize;
    jobs[job + JOB.left] = left.byteOffset + 4 * index * numRows;
  }
  const step = cells ? 8 * layout.columns.length : 4 * block.linesPerRow;
  const bytesPerRow = Math.ceil((block.end - block.start) / numRows);
  // Only fields at fixed places can lie past a line's end.
  const shortest = cells ? 0 : shortestLine(block);
  kernel.calls.decodeColumns(jobs.byteOffset, numbers.length, numRows, step, shortest, bytesPerRow);
  const copied = texts.map((decoder) => copyTexts(kernel, block, layout, decoder));

  // The one copy: the kernel's memory serves the next block too.
  const end = kernel.allocate(0);
  const copy = allocate(end - output);
  copy.set(bytes.subarray(output, end));
  const [buffer, shift] = [copy.buffer, copy.byteOffset - output];
  const vectors = new Map<ColumnDecoder, Vector>();
  for (let index = 0; index < numbers.length; index++) {
    const job = JOB.words * index;
    const offset = jobs[job + JOB.values] + shift;
    const validity = jobs[job + JOB.hasNulls]
      ? new Uint8Array(buffer, jobs[job + JOB.validity] + shift, bitmapSize)
      : undefined;
    const vector: NumberVector = jobs[job + JOB.isInteger]
      ? { type: "integer", validity, values: new Int32Array(buffer, offset, numRows) }
      : { type: "real", validity, values: new Float64Array(buffer, offset, numRows) };
    for (let at = index * numRows, last = at + jobs[job + JOB.leftCount]; at < last; at++) {
      if (vector.validity) setBit(vector.validity, left[at]);
      numbers[index].decodeCell(block, left[at], vector, problems);
    }
    vectors.set(numbers[index], vector);
  }
  for (const [index, address] of copied.entries()) {
    if (address === undefined) continue;
    const offsets = new Int32Array(buffer, address + shift, numRows + 1);
    const values = new Uint8Array(buffer, address + shift + offsets.byteLength + 4, offsets[numRows]);
    const vector: TextVector = { type: "text", validity: undefined, values, offsets };
    texts[index].missingTexts.nullIn(vector, numRows);
    vectors.set(texts[index], vector);
  }
  return vectors;
}

function sizeOfValues({ column }: ColumnDecoder, numRows: number): number {
  return column.type === "real" ? 8 * numRows : 8 * ((numRows + 1) >> 1);
}

function describeColumn(
  kernel: Kernel,
  jobs: Int32Array,
  job: number,
  { span, column, cell, index, missingRanges, specials, specialSizes, emptyIsNull, words }: ColumnDecoder,
  { starts, ends, cells }: Block,
): void {
  const ranges = kernel.allocate(8 * specials.length);
  const { reals } = kernel;
  for (let at = 0; at < specials.length; at++) reals[ranges / 8 + at] = specials[at];
  reals[(jobs.byteOffset + 4 * (job + JOB.missingFrom)) / 8] = specialSizes[0];
  reals[(jobs.byteOffset + 4 * (job + JOB.missingFrom)) / 8 + 1] = specialSizes[1];
  jobs[job + JOB.ranges] = ranges;
  jobs[job + JOB.nullCount] = missingRanges.length;
  jobs[job + JOB.rangeCount] = specials.length / 2;
  jobs[job + JOB.emptyIsNull] = Number(emptyIsNull);
  jobs[job + JOB.point] = cell.syntax.point;
  jobs[job + JOB.wordCount] = words?.count ?? 0;
  if (words) jobs[job + JOB.knownWords] = kernel.store(words.bytes);
  if (span) {
    jobs[job + JOB.place] = span.end;
    jobs[job + JOB.width] = span.end - span.start;
  }
  jobs[job + JOB.starts] = span ? starts.byteOffset + 4 * span.line : (cells?.byteOffset ?? 0) + 8 * index;
  jobs[job + JOB.ends] = span ? ends.byteOffset + 4 * span.line : jobs[job + JOB.starts] + 4;
  if (column.type === "integer") {
    jobs[job + JOB.isInteger] = 1;
  } else {
    jobs[job + JOB.decimals] = cell.syntax.decimals;
    jobs[job + JOB.scale] = cell.syntax.scale;
  }
}

function shortestLine({ starts, ends, numRows, linesPerRow }: Block): number {
  let shortest = 2 ** 30;
  for (let line = 0; line < numRows * linesPerRow; line++) shortest = Math.min(shortest, ends[line] - starts[line]);
  return shortest;
}

function rulesOf(layout: Layout, { span, index, readsUtf8 }: ColumnDecoder): number {
  const { header, rows, named } = layout;
  const encoding = readsUtf8 ? TextRule.takesUtf8 : 0;
  const leavesMarks = TextRule.leavesQuotes | TextRule.leavesApostrophes;
  if (header.freeTail || header.tailSplit) return encoding | TextRule.trims | TextRule.leavesEmpty | leavesMarks;
  if (span) return encoding | TextRule.trims | (index >= named ? TextRule.leavesEmpty : 0);
  // A separated cell lost its outer blanks when its row was split. CSV keeps those inside quotes.
  const isCsv = rows.kind === "separated" && rows.isCsv;
  const quoting = TextRule.unquotes | (isCsv ? 0 : TextRule.trimsInQuotes);
  return encoding | (header.unquoted ? 0 : quoting) | TextRule.leavesApostrophes;
}

/** The address of the column's offsets, which four zeros and its bytes follow. Undefined where some text needs a closer look. */
function copyTexts(kernel: Kernel, block: Block, layout: Layout, decoder: ColumnDecoder): number | undefined {
  const { span, index } = decoder;
  const { start, end, numRows, starts, ends, cells, linesPerRow } = block;
  const offsets = kernel.borrow(4 * (numRows + 2) + end - start + 32);
  if (!offsets || block.characters) return undefined;
  const out = offsets + 4 * (numRows + 2);
  kernel.bytes.fill(0, out - 4, out);
  const cell = (cells?.byteOffset ?? 0) + 8 * index;
  const firstStart = span ? starts.byteOffset + 4 * span.line : cell;
  const firstEnd = span ? ends.byteOffset + 4 * span.line : cell + 4;
  const step = span ? 4 * linesPerRow : 8 * layout.columns.length;
  const from = span?.start ?? 0;
  const to = Math.min(span?.end ?? end, end);
  const rules = rulesOf(layout, decoder);
  const length = kernel.calls.copyTexts(firstStart, firstEnd, step, numRows, from, to, rules, out, offsets);
  return length < 0 ? undefined : kernel.allocate(out - offsets + length);
}

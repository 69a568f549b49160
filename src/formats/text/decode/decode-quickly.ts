/** Hands the usual number columns to the kernel, and what it leaves to the plain decoder. */

import { POINT } from "../../../core/bytes/ascii.js";
import type { Allocator } from "../../../core/source.js";
import type { TextVector } from "../../../core/vector.js";
import { type IntegerVector, type RealVector, setBit } from "../../../core/vector.js";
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
  words: 40,
};
const WIDEST = 16;
/** So many fit into the working memory, for each column of the widest table. */
const MOST_RANGES = 12;

type NumberVector = RealVector | IntegerVector;

export function suitsKernel({ column, cell: { kind, syntax }, span, specials }: ColumnDecoder): boolean {
  const isPlain = syntax.point === POINT && syntax.blanks !== "zero" && syntax.rounding === "nearest";
  const isNumber = column.type === "real" || (kind === "i" && column.bits === 32);
  return (
    isPlain &&
    isNumber &&
    specials.length <= 2 * MOST_RANGES &&
    !specials.some(Number.isNaN) &&
    (!span || span.end - span.start <= WIDEST)
  );
}

export function decodeQuickly(
  kernel: Kernel,
  block: Block,
  cellsPerRow: number,
  decoders: readonly ColumnDecoder[],
  problems: BlockProblems,
  allocate: Allocator = (size) => new Uint8Array(size),
): NumberVector[] {
  const { numRows, cells } = block;
  const bitmapSize = (numRows + 7) >> 3;
  const sizeOf = ({ column }: ColumnDecoder): number =>
    column.type === "real" ? 8 * numRows : 8 * ((numRows + 1) >> 1);
  const valuesSize = decoders.reduce((size, decoder) => size + sizeOf(decoder), 0);
  const outputSize = valuesSize + decoders.length * bitmapSize;
  const output = kernel.allocate(outputSize);
  const jobs = kernel.ints(JOB.words * decoders.length).fill(0);
  const left = kernel.ints(numRows * decoders.length);
  block.bytes.fill(0xff, output + valuesSize, output + outputSize);

  for (let index = 0, values = output; index < decoders.length; values += sizeOf(decoders[index++])) {
    const job = JOB.words * index;
    describeColumn(kernel, jobs, job, decoders[index], block);
    jobs[job + JOB.values] = values;
    jobs[job + JOB.validity] = output + valuesSize + index * bitmapSize;
    jobs[job + JOB.left] = left.byteOffset + 4 * index * numRows;
  }
  const step = cells ? 8 * cellsPerRow : 4 * block.linesPerRow;
  const bytesPerRow = Math.ceil((block.end - block.start) / numRows);
  kernel.calls.decodeColumns(jobs.byteOffset, decoders.length, numRows, step, shortestLine(block), bytesPerRow);

  // The one copy: the kernel's memory serves the next block too.
  const copy = allocate(outputSize);
  copy.set(block.bytes.subarray(output, output + outputSize));
  const [buffer, shift] = [copy.buffer, copy.byteOffset - output];
  const vectors: NumberVector[] = [];
  for (let index = 0; index < decoders.length; index++) {
    const job = JOB.words * index;
    const offset = jobs[job + JOB.values] + shift;
    const validity = jobs[job + JOB.hasNulls]
      ? new Uint8Array(buffer, jobs[job + JOB.validity] + shift, bitmapSize)
      : undefined;
    const vector: NumberVector = jobs[job + JOB.isInteger]
      ? { type: "integer", validity, values: new Int32Array(buffer, offset, numRows) }
      : { type: "real", validity, values: new Float64Array(buffer, offset, numRows) };

    const rowsLeft = left.subarray(index * numRows, index * numRows + jobs[job + JOB.leftCount]);

    for (const row of rowsLeft) {
      if (vector.validity) setBit(vector.validity, row);
      decoders[index].decodeCell(block, row, vector, problems);
    }
    vectors.push(vector);
  }
  return vectors;
}

function describeColumn(
  kernel: Kernel,
  jobs: Int32Array,
  job: number,
  { span, column, cell, index, missingRanges, specials, emptyIsNull }: ColumnDecoder,
  { starts, ends, cells }: Block,
): void {
  const ranges = kernel.allocate(8 * specials.length);
  const reals = new Float64Array(jobs.buffer);
  reals.set(specials, ranges / 8);
  reals[(jobs.byteOffset + 4 * (job + JOB.missingFrom)) / 8] = Math.min(...specials);
  reals[(jobs.byteOffset + 4 * (job + JOB.missingFrom)) / 8 + 1] = Math.max(...specials);
  jobs[job + JOB.ranges] = ranges;
  jobs[job + JOB.nullCount] = missingRanges.length;
  jobs[job + JOB.rangeCount] = specials.length / 2;
  jobs[job + JOB.emptyIsNull] = Number(emptyIsNull);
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

/** Undefined where some text needs a closer look. */
export function copyTexts(
  block: Block,
  layout: Layout,
  { span, index, isPlainText }: ColumnDecoder,
): TextVector | undefined {
  const { kernel, bytes, start, end, numRows, starts, ends, cells, linesPerRow } = block;
  const offsets = kernel?.borrow(4 * (numRows + 1) + end - start + 16);
  if (!kernel || !offsets || !isPlainText || block.characters) return undefined;
  const out = offsets + 4 * (numRows + 1);
  const cell = (cells?.byteOffset ?? 0) + 8 * index;
  const places = span
    ? [
        starts.byteOffset + 4 * span.line,
        ends.byteOffset + 4 * span.line,
        4 * linesPerRow,
        numRows,
        span.start,
        Math.min(span.end, end),
      ]
    : [cell, cell + 4, 8 * layout.columns.length, numRows, 0, end];
  const isWary = !span || index >= layout.named || layout.header.freeTail === true;
  const length = kernel.calls.copyTexts(...places, Number(isWary), out, offsets);
  if (length < 0) return undefined;
  return {
    type: "text",
    validity: undefined,
    values: bytes.slice(out, out + length),
    offsets: new Int32Array(bytes.buffer.slice(offsets, out)),
  };
}

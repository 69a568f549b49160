/** Hands the usual number columns to the kernel, and what it leaves to the plain decoder. */
import { POINT } from "../field/ascii.js";
import type { Kernel } from "../kernel/kernel.js";
import { type IntegerVector, type RealVector, setBit, setNull } from "../table/vector.js";
import type { Block } from "./block.js";
import type { ColumnDecoder } from "./decode-column.js";
import type { Faults } from "./faults.js";

/** The fields of `Job` in the kernel's source, as indexes of 32-bit words. */
const JOB = { words: 11, hasNulls: 8, leftCount: 10 };
const WIDEST = 16;

export function suitsKernel({ column, cell: { kind, syntax }, span }: ColumnDecoder): boolean {
  const isPlain = syntax.point === POINT && syntax.blanks !== "zero" && syntax.rounding === "nearest";
  const isNumber = column.type === "real" || (kind === "i" && column.bits === 32);
  return isPlain && isNumber && (!span || span.end - span.start <= WIDEST);
}

export function decodeQuickly(
  kernel: Kernel,
  block: Block,
  cellsPerRow: number,
  decoders: readonly ColumnDecoder[],
  faults: Faults,
): (RealVector | IntegerVector)[] {
  const { numRows, starts, ends, cells } = block;
  const bitmapSize = (numRows + 7) >> 3;
  const sizeOf = ({ column }: ColumnDecoder): number =>
    column.type === "real" ? 8 * numRows : 8 * ((numRows + 1) >> 1);
  const valuesSize = decoders.reduce((size, decoder) => size + sizeOf(decoder), 0);
  const outputSize = valuesSize + decoders.length * bitmapSize;
  const output = kernel.allocate(outputSize);
  const jobs = kernel.ints(JOB.words * decoders.length);
  const left = kernel.ints(numRows * decoders.length);
  block.bytes.fill(0xff, output + valuesSize, output + outputSize);

  let values = output;
  for (const [index, decoder] of decoders.entries()) {
    const { span, column, cell } = decoder;
    const place = span ? [span.end, span.end - span.start, span.line] : [decoder.index, 0, 0];
    const isInteger = Number(column.type === "integer");
    const [decimals, scale] = isInteger ? [0, 0] : [cell.syntax.decimals, cell.syntax.scale];
    const validity = output + valuesSize + index * bitmapSize;
    jobs.set(
      [...place, isInteger, decimals, scale, values, validity, 0, left.byteOffset + 4 * index * numRows, 0],
      JOB.words * index,
    );
    values += sizeOf(decoder);
  }

  const [[missingFrom, missingTo] = [Infinity, Infinity], ...otherMissing] = decoders[0].missingRanges;
  const where = [starts.byteOffset, ends.byteOffset, cells?.byteOffset ?? 0, cells ? cellsPerRow : block.linesPerRow];
  const bytesPerRow = Math.ceil((block.end - block.start) / numRows);
  kernel.calls.decodeColumns(jobs.byteOffset, decoders.length, numRows, ...where, bytesPerRow, missingFrom, missingTo);

  // The one copy: the kernel's memory serves the next block too.
  const { buffer } = new Uint8Array(block.bytes.subarray(output, output + outputSize));
  let offset = 0;
  return decoders.map((decoder, index) => {
    const job = JOB.words * index;
    const validity = jobs[job + JOB.hasNulls]
      ? new Uint8Array(buffer, valuesSize + index * bitmapSize, bitmapSize)
      : undefined;
    const vector: RealVector | IntegerVector =
      decoder.column.type === "real"
        ? { type: "real", validity, values: new Float64Array(buffer, offset, numRows) }
        : { type: "integer", validity, values: new Int32Array(buffer, offset, numRows) };
    offset += sizeOf(decoder);
    for (let row = 0; otherMissing.length > 0 && row < numRows; row++) {
      if (decoder.isMissing(vector.values[row])) setNull(vector, row, numRows);
    }
    for (let at = 0; at < jobs[job + JOB.leftCount]; at++) {
      const row = left[index * numRows + at];
      if (vector.validity) setBit(vector.validity, row);
      decoder.decodeCell(block, row, vector, faults);
    }
    return vector;
  });
}

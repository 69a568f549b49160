import { exponentShapeOf, fixedDecimalsOf, type QuickEncoder } from "../fortran/numbers/encode-quickly.js";
import type { RealStyle } from "../fortran/numbers/real-encode.js";
import type { Kernel } from "./kernel.js";

const MOST_EXPONENT_DECIMALS = 7;
/** What tells the kernel's `putFixed` to write integers. */
const NO_POINT = -1;

/** The kernel, with space in its memory for one column's share of the rows that are being filled there. */
export interface KernelScratch {
  kernel: Kernel;
  values: Float64Array;
}

/** Gives the encoder for one run of one column, which must then be asked for its rows in order. */
export type KernelEncoder = (scratch: KernelScratch) => QuickEncoder;

/** Fills `count` fields, the first of which ends at `end`, and gives how many came before one that it leaves. */
type FieldFiller = (kernel: Kernel, values: number, count: number, end: number, stride: number) => number;

export function kernelRealEncoder(style: RealStyle, onlyExact: boolean): KernelEncoder | undefined {
  const shape = exponentShapeOf(style);
  const { width, decimals = 0 } = style;
  if (shape && decimals <= MOST_EXPONENT_DECIMALS)
    return encoderOf(({ calls }, from, count, to, stride) =>
      calls.putExponents(from, count, to, stride, width, shape.wholeDigits, decimals, onlyExact),
    );
  if (fixedDecimalsOf(style) === undefined) return undefined;
  return encoderOf(({ calls }, from, count, to, stride) =>
    calls.putFixed(from, count, to, stride, width, decimals, onlyExact),
  );
}

export function kernelIntegerEncoder(width: number): KernelEncoder {
  return encoderOf(({ calls }, from, count, to, stride) =>
    calls.putFixed(from, count, to, stride, width, NO_POINT, true),
  );
}

function encoderOf(fill: FieldFiller): KernelEncoder {
  return ({ kernel, values: copy }) => {
    let first: number | undefined;
    return ({ values, validity, out, origin, stride }, row, end) => {
      if (first === undefined) copy.set(values.subarray(row, end));
      first ??= row;
      const from = copy.byteOffset + 8 * (row - first);
      const to = out.byteOffset + origin + row * stride;
      return row + fill(kernel, from, nextNull(validity, row, end) - row, to, stride);
    };
  };
}

function nextNull(validity: Uint8Array, row: number, end: number): number {
  while (row < end && validity[row >> 3] & (1 << (row & 7))) row += validity[row >> 3] === 0xff ? 8 - (row & 7) : 1;
  return Math.min(row, end);
}

import {
  exponentShapeOf,
  fixedDecimalsOf,
  type QuickEncoder,
  quickRealEncoder,
} from "../fortran/numbers/encode-quickly.js";
import type { RealStyle } from "../fortran/numbers/real-encode.js";
import type { Kernel } from "./kernel.js";

const MOST_DECIMALS = 7;

/** The kernel, with space in its memory for one column's share of the rows that are being filled there. */
export interface KernelScratch {
  kernel: Kernel;
  values: Float64Array;
}

/** Gives the encoder for one run of one column, which must then be asked for its rows in order. */
export type KernelEncoder = (scratch: KernelScratch) => QuickEncoder;

export function kernelEncoder(style: RealStyle, onlyExact: boolean): KernelEncoder | undefined {
  const shape = exponentShapeOf(style);
  const { width, decimals = 0 } = style;
  if (shape ? decimals > MOST_DECIMALS : !fixedDecimalsOf(style) || decimals > MOST_DECIMALS + 1) return undefined;
  const plain = quickRealEncoder(style, onlyExact) as QuickEncoder;
  return ({ kernel, values: copy }) => {
    let first: number | undefined;
    return (run, row, end) => {
      const { values, validity, out, origin, stride } = run;
      if (first === undefined) copy.set(values.subarray(row, end));
      first ??= row;
      const from = copy.byteOffset + 8 * (row - first);
      const to = out.byteOffset + origin + row * stride;
      const count = nextNull(validity, row, end) - row;
      if (shape)
        return row + kernel.calls.putExponents(from, count, to, stride, width, shape.wholeDigits, decimals, onlyExact);
      const reached = row + kernel.calls.putFixed(from, count, to, stride, width, decimals, onlyExact);
      // Longer numbers, and those with no room for a zero, come in whole columns.
      return reached < row + count ? plain(run, reached, end) : reached;
    };
  };
}

function nextNull(validity: Uint8Array, row: number, end: number): number {
  while (row < end && validity[row >> 3] & (1 << (row & 7))) row += validity[row >> 3] === 0xff ? 8 - (row & 7) : 1;
  return Math.min(row, end);
}

import { exponentShapeOf, type QuickEncoder } from "../field/encode-quickly.js";
import type { RealStyle } from "../field/real-encode.js";
import type { Kernel } from "./kernel.js";

const MOST_DECIMALS = 7;

/** The kernel, with space in its memory for one column's share of the rows that are being filled there. */
export interface Workbench {
  kernel: Kernel;
  values: Float64Array;
}

/** Gives the encoder for one run of one column, which must then be asked for its rows in order. */
export type KernelEncoder = (workbench: Workbench) => QuickEncoder;

export function kernelEncoder(style: RealStyle, onlyExact: boolean): KernelEncoder | undefined {
  const shape = exponentShapeOf(style);
  if (!shape || shape.decimals > MOST_DECIMALS) return undefined;
  const { width, wholeDigits, decimals } = shape;
  return ({ kernel, values: copy }) => {
    let first: number | undefined;
    return ({ values, validity, out, origin, stride }, row, end) => {
      if (first === undefined) copy.set(values.subarray(row, end));
      first ??= row;
      const from = copy.byteOffset + 8 * (row - first);
      const to = out.byteOffset + origin + row * stride;
      const count = nextNull(validity, row, end) - row;
      return row + kernel.calls.putExponents(from, count, to, stride, width, wholeDigits, decimals, Number(onlyExact));
    };
  };
}

function nextNull(validity: Uint8Array, row: number, end: number): number {
  while (row < end && validity[row >> 3] & (1 << (row & 7))) row += validity[row >> 3] === 0xff ? 8 - (row & 7) : 1;
  return Math.min(row, end);
}

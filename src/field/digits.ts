/** Digits straight into bytes, for the writers' hot loops. */
import { ZERO } from "./ascii.js";
import { EXACT_POWERS } from "./powers.js";

/** How many digits a whole number below 10^22 has; none for 0. */
export function digitCount(whole: number): number {
  let count = whole >= 1e8 ? 8 : whole >= 1e4 ? 4 : 0;
  while (whole >= EXACT_POWERS[count]) count++;
  return count;
}

/** Writes the last `count` digits of a whole number below 10^16, so that they end just before `end`. */
export function putDigits(whole: number, count: number, out: Uint8Array, end: number): void {
  if (whole >= 2 ** 31) {
    const high = Math.floor(whole / 1e8);
    putSmall(whole - high * 1e8, 8, out, end);
    putSmall(high, count - 8, out, end - 8);
  } else {
    putSmall(whole, count, out, end);
  }
}

function putSmall(whole: number, count: number, out: Uint8Array, end: number): void {
  let rest = whole | 0;
  for (let at = end - 1; at >= end - count; at--) {
    const tens = (rest / 10) | 0;
    out[at] = ZERO + rest - tens * 10;
    rest = tens;
  }
}

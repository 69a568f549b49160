/** Digits straight into bytes, for the writers' hot loops. */
import { ZERO } from "./ascii.js";
import { EXACT_POWERS } from "./powers.js";

/** The four digits of each number below 10,000 as a little-endian word, or 0 until it is first needed. */
const QUADS = new Int32Array(10_000);

export function quadOf(number: number): number {
  return QUADS[number] || spellQuad(number);
}

function spellQuad(number: number): number {
  for (let rest = number, count = 0; count < 4; count++, rest = (rest / 10) | 0)
    QUADS[number] = (QUADS[number] << 8) | (ZERO + (rest % 10));
  return QUADS[number];
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** How many digits a whole number below 10^22 has; none for 0. */
export function digitCount(whole: number): number {
  let count = whole >= 1e8 ? 8 : whole >= 1e4 ? 4 : 0;
  while (whole >= EXACT_POWERS[count]) count++;
  return count;
}

/** Writes the last `count` digits of a whole number below 10^15, so that they end just before `end`. */
export function putDigits(whole: number, count: number, out: DataView, end: number): void {
  const high = whole < 1e9 ? 0 : Math.floor(whole / 1e8) | 0;
  if (high > 0) putSmallDigits(high, count - 8, out, end - 8);
  putSmallDigits((whole - high * 1e8) | 0, high > 0 ? 8 : count, out, end);
}

/** The same for a 32-bit integer. Returns what is left of it without those digits. */
export function putSmallDigits(whole: number, count: number, out: DataView, end: number): number {
  for (; count >= 4; count -= 4) {
    const rest = (whole / 10_000) | 0;
    end -= 4;
    out.setInt32(end, quadOf(whole - rest * 10_000), true);
    whole = rest;
  }
  for (; count > 0; count--) {
    const rest = (whole / 10) | 0;
    out.setUint8(--end, ZERO + whole - rest * 10);
    whole = rest;
  }
  return whole;
}

import { decadeOf, EXACT_POWERS } from "../../core/bytes/powers.js";

/** The functions of numbers that a condition or `set` may call. */

export interface NumberFunction {
  /** How many arguments it takes. With more than two, it is applied to them in turn. */
  least: number;
  most: number;
  work(value: number, other?: number): number;
}

const ofOne = (work: (value: number) => number): NumberFunction => ({ least: 1, most: 1, work });
const ofMany = (work: (a: number, b: number) => number): NumberFunction => ({ least: 2, most: Infinity, work });

export const FUNCTIONS = new Map<string, NumberFunction>([
  ...(["abs", "sqrt", "floor", "ceil", "exp", "log", "log10"] as const).map(
    (name) => [name, ofOne(Math[name])] as const,
  ),
  ...(["sin", "cos", "tan", "asin", "acos", "atan"] as const).map((name) => [name, ofOne(Math[name])] as const),
  ["atan2", { least: 2, most: 2, work: Math.atan2 }],
  ["radians", ofOne((angle) => angle * (Math.PI / 180))],
  ["degrees", ofOne((angle) => angle * (180 / Math.PI))],
  ["round", { least: 1, most: 2, work: round }],
  ["min", ofMany(Math.min)],
  ["max", ofMany(Math.max)],
]);

/** As the decimal is written, and a half away from zero: 2.675 gives 2.68. */
function round(value: number, decimals = 0): number {
  const scale = 10 ** Math.abs(Math.trunc(decimals));
  const scaled = decimals < 0 ? Math.abs(value) / scale : Math.abs(value) * scale;
  if (!(scaled < 2 ** 52)) return Number.isNaN(decimals) ? decimals : value;
  const isNearHalf = Math.abs((scaled % 1) - 0.5) < 1e-15 * scaled;
  const whole = Math.round(isNearHalf && scaled < 1e14 ? Number(scaled.toPrecision(15)) : scaled);
  return Math.sign(value) * (decimals < 0 ? whole * scale : whole / scale) || 0;
}

/** The sum of two short decimals has no more digits than they have: 0.1 + 0.2 is 0.3. */
export function decimalSum(a: number, b: number): number {
  const largest = Math.max(Math.abs(a), Math.abs(b));
  const scale = largest > 0 && largest < Infinity ? EXACT_POWERS[14 - decadeOf(largest)] : undefined;
  if (!scale) return a + b;
  const [first, second] = [Math.round(a * scale), Math.round(b * scale)];
  return first / scale === a && second / scale === b ? (first + second) / scale : a + b;
}

/** The usual notations, straight into bytes. A value that needs more digits than its notation has is left to `spellNumber`. */

import { MINUS, PLUS, POINT } from "../../core/bytes/ascii.js";
import { digitCount, putDigits } from "../../core/bytes/digits.js";
import { decadeOf, EXACT_POWERS } from "../../core/bytes/powers.js";
import type { NumberNotation } from "../../core/style.js";

const MOST_DIGITS = 15;
const EXPONENT_LENGTH = "E+00".length;

export class QuickNotation {
  /** Of the number that `measure` took last: its length, and how much of that stands before the point and before any exponent. */
  length = 0;
  point = 0;
  mantissa = 0;
  private whole = 0;
  private fraction = 0;
  private power = 0;
  private isNegative = false;

  private constructor(
    private readonly decimals: number,
    private readonly hasPoint: boolean,
    /** The exponent's letter, or 0. */
    private readonly letter: number,
  ) {}

  static of({ decimals, significant, wholeDigits = 1, exponent, plus }: NumberNotation): QuickNotation | undefined {
    const isUsual =
      !significant && !plus && wholeDigits === 1 && (decimals ?? 0) < MOST_DIGITS && /^(.\+00)?$/.test(exponent ?? "");
    return isUsual ? new QuickNotation(decimals ?? 0, decimals !== undefined, exponent?.charCodeAt(0) ?? 0) : undefined;
  }

  /** False where the value is left. */
  measure(value: number): boolean {
    const { decimals, letter } = this;
    const size = Math.abs(value);
    this.power = letter === 0 || size === 0 ? 0 : decadeOf(size);
    const shift = decimals - this.power;
    const scale = EXACT_POWERS[Math.abs(shift)];
    const digits = Math.round(shift < 0 ? size / scale : size * scale);
    // Both operands are exact, so the result is the double that the digits read as.
    if (
      (shift < 0 ? digits * scale : digits / scale) !== size ||
      digits >= EXACT_POWERS[letter ? decimals + 1 : MOST_DIGITS]
    )
      return false;
    this.whole = Math.floor(digits / EXACT_POWERS[decimals]);
    if (letter !== 0 && this.whole === 0 && size !== 0) return false;
    this.fraction = digits - this.whole * EXACT_POWERS[decimals];
    this.isNegative = value < 0 || Object.is(value, -0);
    this.point = Number(this.isNegative) + (digitCount(this.whole) || 1);
    this.mantissa = this.point + Number(this.hasPoint) + decimals;
    this.length = this.mantissa + (letter === 0 ? 0 : EXPONENT_LENGTH);
    return true;
  }

  put(out: DataView, at: number): void {
    const { point, mantissa, power, isNegative } = this;
    if (isNegative) out.setUint8(at, MINUS);
    putDigits(this.whole, point - Number(isNegative), out, at + point);
    if (this.hasPoint) out.setUint8(at + point, POINT);
    putDigits(this.fraction, this.decimals, out, at + mantissa);
    if (this.letter === 0) return;
    out.setUint16(at + mantissa, this.letter | ((power < 0 ? MINUS : PLUS) << 8), true);
    putDigits(Math.abs(power), 2, out, at + mantissa + EXPONENT_LENGTH);
  }

  get signs(): number {
    return Number(this.isNegative);
  }
}

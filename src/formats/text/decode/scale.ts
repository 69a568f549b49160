/** Applies a header's scale factors in decimal, so that 44 × 0.1 is 4.4. */

import { timesPowerOfTen } from "../../../core/bytes/powers.js";
import type { RealVector } from "../../../core/vector.js";
import { isNull } from "../../../core/vector.js";
import { numberOf } from "../../../fortran/numbers/words.js";
import type { ColumnCodec } from "../layout/layout.js";

interface Digits {
  mantissa: bigint;
  power: number;
}

function digitsOf(value: number): Digits {
  const [digits, exponent] = value.toExponential().split("e");
  return { mantissa: BigInt(digits.replace(".", "")), power: Number(exponent) - (digits.split(".")[1]?.length ?? 0) };
}

export function applyFactor(vector: RealVector, numRows: number, { factor = "1", unscaled = [] }: ColumnCodec): void {
  const { mantissa, power } = digitsOf(numberOf(factor));
  const { values } = vector;
  for (let row = 0; row < numRows; row++) {
    const value = values[row];
    if (isNull(vector, row) || !Number.isFinite(value) || value === 0 || unscaled.includes(value)) continue;
    const product = value * Number(mantissa);
    const quick =
      Number.isInteger(value) && Number.isSafeInteger(product) ? timesPowerOfTen(Math.abs(product), power) : Number.NaN;
    if (Number.isNaN(quick)) {
      values[row] = timesDecimal(value, factor);
    } else {
      values[row] = product < 0 ? -quick : quick;
    }
  }
}

export function timesDecimal(value: number, factor: string): number {
  const [own, other] = [digitsOf(value), digitsOf(numberOf(factor))];
  return Number(`${own.mantissa * other.mantissa}e${own.power + other.power}`);
}

/** The shortest decimal that, times the factor, gives the value; or else the nearest. */
export function overDecimal(value: number, factor: string): number {
  const quotient = value / numberOf(factor);
  for (const digits of [15, 16]) {
    const rounded = Number(quotient.toPrecision(digits));
    if (Number.isFinite(rounded) && rounded !== 0 && timesDecimal(rounded, factor) === value) return rounded;
  }
  return quotient;
}

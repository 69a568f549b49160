import { numberOf } from "./words.js";

/** Products in decimal, so that 44 × 0.1 is 4.4. */

interface Digits {
  mantissa: bigint;
  power: number;
}

export function digitsOf(value: number): Digits {
  const [digits, exponent] = value.toExponential().split("e");
  return { mantissa: BigInt(digits.replace(".", "")), power: Number(exponent) - (digits.split(".")[1]?.length ?? 0) };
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

import { decadeOf, ROUGH_POWERS, ROUGH_POWERS_MIDDLE, timesPowerOfTen } from "../../core/bytes/powers.js";

const LEAST_NORMAL = 2 ** -126;

/** The double of the shortest decimal that gives this 32-bit real: 420.81, and not 420.80999755859375. */
export function shortestOfSingle(value: number): number {
  const magnitude = Math.abs(value);
  if (!(magnitude > 0 && magnitude < Infinity)) return value;
  const decade = decadeOf(magnitude);
  // Six digits always come back from a normal single, so a shorter decimal is found among them.
  for (let digits = magnitude < LEAST_NORMAL ? 1 : 6; digits <= 9; digits++) {
    const exponent = decade + 1 - digits;
    const scaled = magnitude * ROUGH_POWERS[ROUGH_POWERS_MIDDLE - exponent];
    const whole = scaled % 1 === 0.5 ? 2 * Math.round(scaled / 2) : Math.round(scaled);
    const decimal = timesPowerOfTen(whole, exponent) || Number(`${whole}e${exponent}`);
    if (Math.fround(decimal) === magnitude) return value < 0 ? -decimal : decimal;
  }
  return value;
}

/** Applies a header's scale factors in decimal, so that 44 × 0.1 is 4.4. */

import { timesPowerOfTen } from "../../../core/bytes/powers.js";
import type { RealVector } from "../../../core/vector.js";
import { isNull } from "../../../core/vector.js";
import { digitsOf, timesDecimal } from "../../../fortran/numbers/scale.js";
import { numberOf } from "../../../fortran/numbers/words.js";
import type { ColumnCodec } from "../layout/layout.js";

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

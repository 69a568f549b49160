/** Integer × power of ten, correctly rounded, without going through text. */

export const LARGEST_EXACT_POWER = 22;
export const EXACT_POWERS = Float64Array.from({ length: LARGEST_EXACT_POWER + 1 }, (_, power) => Number(`1e${power}`));

/** Below this, an integer times a 26-bit head is exact. */
export const SPLIT_MANTISSA_LIMIT = 2 ** 27;
export const LARGEST_SPLIT_POWER = 110;
/** Covers the error in a tail and in its product, which is under two ulps. */
export const TAIL_DOUBT = 2 ** -50;

let splitPowers: Float64Array | undefined;

/** Head and tail of each power from 10^-110 to 10^110, in turn: the head has 26 bits and the tail is the rest. */
export function splitPowerTable(): Float64Array {
  if (splitPowers) return splitPowers;
  splitPowers = new Float64Array(2 * (2 * LARGEST_SPLIT_POWER + 1));
  for (let power = -LARGEST_SPLIT_POWER; power <= LARGEST_SPLIT_POWER; power++) {
    const shift = 160 - Math.floor(power * Math.log2(10));
    const ten = 10n ** BigInt(Math.abs(power));
    const bits = power < 0 ? (1n << BigInt(shift)) / ten : ten << BigInt(shift);
    const head = (bits >> 135n) << 135n;
    splitPowers[2 * (power + LARGEST_SPLIT_POWER)] = Number(head) * 2 ** -shift;
    splitPowers[2 * (power + LARGEST_SPLIT_POWER) + 1] = Number(bits - head) * 2 ** -shift;
  }
  return splitPowers;
}

/** `mantissa` × 10^`power` for a mantissa below 2^53, or NaN where only exact arithmetic can tell. */
export function timesPowerOfTen(mantissa: number, power: number): number {
  if (power <= 0 && power >= -LARGEST_EXACT_POWER) return mantissa / EXACT_POWERS[-power];
  if (power > 0 && power <= LARGEST_EXACT_POWER) return mantissa * EXACT_POWERS[power];
  // Building the table costs more than a small file's few slow values.
  if (!splitPowers || mantissa >= SPLIT_MANTISSA_LIMIT || Math.abs(power) > LARGEST_SPLIT_POWER) return Number.NaN;
  const head = mantissa * splitPowers[2 * (power + LARGEST_SPLIT_POWER)];
  const tail = mantissa * splitPowers[2 * (power + LARGEST_SPLIT_POWER) + 1];
  const sum = head + tail * (1 + TAIL_DOUBT);
  return sum === head + tail * (1 - TAIL_DOUBT) ? sum : Number.NaN;
}

const LARGEST_ROUGH_POWER = 300;
let roughPowers: Float64Array | undefined;

/** The double nearest to 10^`power`, or NaN beyond 10^±300. */
export function roughPowerOfTen(power: number): number {
  if (power >= 0 && power <= LARGEST_EXACT_POWER) return EXACT_POWERS[power];
  if (power < -LARGEST_ROUGH_POWER || power > LARGEST_ROUGH_POWER) return Number.NaN;
  roughPowers ??= new Float64Array(2 * LARGEST_ROUGH_POWER + 1);
  roughPowers[power + LARGEST_ROUGH_POWER] ||= Number(`1e${power}`);
  return roughPowers[power + LARGEST_ROUGH_POWER];
}

const BITS = new DataView(new ArrayBuffer(8));

/** The power of ten of a positive number's first digit, judged against the rough powers. */
export function decadeOf(magnitude: number): number {
  BITS.setFloat64(0, magnitude, true);
  const binaryExponent = (BITS.getInt32(4, true) >> 20) - 1023;
  const decade = (binaryExponent * 78913) >> 18; // × log10(2)
  return magnitude >= roughPowerOfTen(decade + 1) ? decade + 1 : decade;
}

/** Integer × power of ten, correctly rounded, without going through text. */

const LARGEST_EXACT_POWER = 22;
export const EXACT_POWERS = Float64Array.from({ length: LARGEST_EXACT_POWER + 1 }, (_, power) => Number(`1e${power}`));

/** Below this, an integer times a 26-bit head is exact. */
const SPLIT_MANTISSA_LIMIT = 2 ** 27;
export const LARGEST_SPLIT_POWER = 110;
/** Covers the error in a tail and in its product, which is under two ulps. */
const TAIL_DOUBT = 2 ** -50;

/** Head and tail of each power from 10^-110 to 10^110, in turn: the head has 26 bits and the tail is the rest. */
const SPLIT_POWERS = new Float64Array(2 * (2 * LARGEST_SPLIT_POWER + 1));

/** Where a power is in the table. Each is worked out when it is first needed, which keeps a short run short. */
function splitPowerAt(power: number): number {
  const at = 2 * (power + LARGEST_SPLIT_POWER);
  if (SPLIT_POWERS[at] === 0) splitPower(power, at);
  return at;
}

function splitPower(power: number, at: number): void {
  const shift = 160 - Math.floor(power * Math.log2(10));
  const ten = 10n ** BigInt(Math.abs(power));
  const bits = power < 0 ? (1n << BigInt(shift)) / ten : ten << BigInt(shift);
  const head = (bits >> 135n) << 135n;
  SPLIT_POWERS[at] = Number(head) * 2 ** -shift;
  SPLIT_POWERS[at + 1] = Number(bits - head) * 2 ** -shift;
}

export function allSplitPowers(): Float64Array {
  for (let power = -LARGEST_SPLIT_POWER; power <= LARGEST_SPLIT_POWER; power++) splitPowerAt(power);
  return SPLIT_POWERS;
}

/** `mantissa` × 10^`power` for a mantissa below 2^53, or NaN where only exact arithmetic can tell. */
export function timesPowerOfTen(mantissa: number, power: number): number {
  if (power <= 0 && power >= -LARGEST_EXACT_POWER) return mantissa / EXACT_POWERS[-power];
  if (power > 0 && power <= LARGEST_EXACT_POWER) return mantissa * EXACT_POWERS[power];
  if (mantissa >= SPLIT_MANTISSA_LIMIT || Math.abs(power) > LARGEST_SPLIT_POWER) return Number.NaN;
  const at = splitPowerAt(power);
  const product = mantissa * SPLIT_POWERS[at] + mantissa * SPLIT_POWERS[at + 1];
  return isSplitProduct(product, mantissa, power) ? product : Number.NaN;
}

/** Whether `mantissa` × 10^`power` surely rounds to `product`: it does with the tail nudged either way. */
export function isSplitProduct(product: number, mantissa: number, power: number): boolean {
  const at = splitPowerAt(power);
  const head = mantissa * SPLIT_POWERS[at];
  const tail = mantissa * SPLIT_POWERS[at + 1];
  return head + tail * (1 + TAIL_DOUBT) === product && head + tail * (1 - TAIL_DOUBT) === product;
}

export const ROUGH_POWERS_MIDDLE = 128;
/** The doubles nearest to 10^-128 to 10^128. */
export const ROUGH_POWERS = new Float64Array(2 * ROUGH_POWERS_MIDDLE + 1).map((_, at) =>
  Number(`1e${at - ROUGH_POWERS_MIDDLE}`),
);

const DOUBLE = new Float64Array(1);
const WORDS = new Int32Array(DOUBLE.buffer);
const HIGH_WORD = new Int32Array(Float64Array.of(1).buffer)[1] === 0 ? 0 : 1;

/** The power of ten of a positive number's first digit, judged against the rough powers; beyond them, roughly. */
export function decadeOf(magnitude: number): number {
  DOUBLE[0] = magnitude;
  const decade = (((WORDS[HIGH_WORD] >> 20) - 1023) * 78913) >> 18; // the binary exponent × log10(2)
  if (decade >= ROUGH_POWERS_MIDDLE || decade < -ROUGH_POWERS_MIDDLE) return decade;
  return decade + +(magnitude >= ROUGH_POWERS[ROUGH_POWERS_MIDDLE + decade + 1]);
}

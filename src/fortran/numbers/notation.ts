/** Numbers in the notation that a file's other numbers have, with all the digits that each needs. */
import type { NumberNotation } from "../../core/style.js";

const NUMBER = /^([+-]?)(\d*)(\.?)(\d*)(?:([ed])([+-]?)(\d+))?$/i;

interface Parts {
  sign: string;
  whole: string;
  point: string;
  fraction: string;
  letter?: string;
  powerSign: string;
  power: string;
}

/** What these spellings have in common. Text that is no number is passed over. */
export function notationOf(texts: readonly string[]): NumberNotation {
  const numbers = texts.map(partsOf).filter(({ whole, fraction }) => whole || fraction);
  const scaled = numbers.filter(({ letter }) => letter);
  const plus =
    numbers.some(({ sign }) => sign === "+") && numbers.every(({ sign }) => sign) ? { plus: true as const } : {};
  const significant = significantDigits(numbers);
  if (significant) return { significant, exponent: scaled.length > 0 ? exponentOf(scaled) : "E+00", ...plus };
  const isScaled = 2 * scaled.length > numbers.length;
  const usual = numbers.filter(({ letter }) => !!letter === isScaled);
  const pointed = usual.filter(({ point }) => point);
  const wholeDigits = isScaled ? Number(!isFractional(usual)) : leastWholeDigits(usual);
  return {
    ...(pointed.length > 0 &&
      2 * pointed.length >= usual.length && { decimals: Math.min(...pointed.map(({ fraction }) => fraction.length)) }),
    ...(wholeDigits !== 1 && { wholeDigits }),
    ...(isScaled && { exponent: exponentOf(scaled) }),
    ...plus,
  };
}

function partsOf(text: string): Parts {
  const all = NUMBER.exec(text) ?? [];
  return {
    sign: all[1],
    whole: all[2],
    point: all[3],
    fraction: all[4],
    letter: all[5],
    powerSign: all[6],
    power: all[7],
  } as Parts;
}

/** Their count, where that stays the same while the decimals vary. A few may have more, as old compilers print 10.5. */
function significantDigits(numbers: readonly Parts[]): number | undefined {
  if (numbers.every(({ fraction }) => fraction.length === numbers[0].fraction.length)) return undefined;
  const sized = numbers
    .map(({ whole, fraction }) => ({ count: (whole + fraction).replace(/^0+/, "").length, decimals: fraction.length }))
    .filter(({ count }) => count > 0);
  const least = Math.min(...sized.map(({ count }) => count));
  const usual = sized.filter(({ count }) => count === least);
  const floats = new Set(usual.map(({ decimals }) => decimals)).size > 1;
  return least > 4 && floats && 4 * usual.length > 3 * sized.length ? least : undefined;
}

function exponentOf(scaled: readonly Parts[]): string {
  const sign = scaled.some(({ powerSign }) => powerSign === "") ? "" : "+";
  return `${scaled[0].letter}${sign}${"0".repeat(Math.min(...scaled.map(({ power }) => power.length)))}`;
}

/** Whether the mantissas are below 1, as `E` writes them with no scale factor. */
function isFractional(numbers: readonly Parts[]): boolean {
  const sized = numbers.filter(({ whole, fraction }) => Number(whole + fraction) > 0);
  return 2 * sized.filter(({ whole }) => Number(whole) === 0).length > sized.length;
}

function leastWholeDigits(numbers: readonly Parts[]): number {
  const lengths = new Set(numbers.map(({ whole }) => whole.length));
  if (lengths.size === 1 && numbers.some(({ whole }) => /^0\d/.test(whole))) return numbers[0].whole.length;
  return lengths.has(0) && !numbers.some(({ whole }) => whole === "0") ? 0 : 1;
}

/** Past this many zeros before or after its digits, a value has an exponent even among numbers that have none. */
const MOST_ZEROS = 8;

/** The text reads back as exactly this value. */
export function spellNumber(value: number | bigint, notation: NumberNotation): string {
  if (typeof value === "number" && !Number.isFinite(value)) return String(value);
  const { significant, wholeDigits = 1 } = notation;
  const sign = value < 0 || Object.is(value, -0) ? "-" : notation.plus ? "+" : "";
  const [mantissa, power] = typeof value === "bigint" ? [String(value)] : value.toExponential().split("e");
  const digits = mantissa.replace(/[-.]/g, "");
  // How many digits stand before the point.
  const whole = power === undefined ? digits.length : Number(power) + 1;
  const isFar = -whole > Math.max(MOST_ZEROS, notation.decimals ?? 0) || whole - digits.length > 2 * MOST_ZEROS;
  const isScaled = significant ? whole < 0 || whole > significant : notation.exponent !== undefined || isFar;
  if (!isScaled || power === undefined)
    return sign + withPoint(digits, whole, significant ? significant - whole : notation.decimals, wholeDigits);
  const { exponent = "E+00" } = notation;
  const before = notation.exponent === undefined ? 1 : Math.min(wholeDigits, 1);
  const shift = value === 0 ? 0 : whole - before;
  const decimals = significant ? significant - 1 : notation.exponent === undefined ? 1 : notation.decimals;
  const powerSign = shift < 0 ? "-" : exponent.includes("+") ? "+" : "";
  const powerDigits = String(Math.abs(shift)).padStart(exponent.length - exponent.indexOf("0"), "0");
  return sign + withPoint(digits, before, decimals, 1) + exponent[0] + powerSign + powerDigits;
}

function withPoint(digits: string, whole: number, decimals: number | undefined, wholeDigits: number): string {
  const padded = whole < 0 ? "0".repeat(-whole) + digits : digits.padEnd(whole, "0");
  const fraction = padded.slice(Math.max(whole, 0)).padEnd(decimals ?? 0, "0");
  const before = padded
    .slice(0, Math.max(whole, 0))
    .replace(/^0/, "")
    .padStart(fraction ? wholeDigits : wholeDigits || 1, "0");
  return fraction || decimals !== undefined ? `${before}.${fraction}` : before;
}

/** What a variable's attributes say of its stored numbers: their sign, their nulls and their packing. */

import { timesPowerOfTen } from "../../core/bytes/powers.js";
import { missingRange } from "../../core/missing.js";
import { digitsOf, timesDecimal } from "../../fortran/numbers/scale.js";
import { shortestOfSingle } from "../../fortran/numbers/single.js";
import { isNumber, numberOf } from "../../fortran/numbers/words.js";
import { type Attributes, DEFAULT_FILLS, type Numbers, type NumberType, sizeOf, textOf } from "./dataset.js";

type Raw = number | bigint;

/** GGG's private files have this for a missing value, and do not say so. */
export const GGG_MISSING = missingRange(9.8765e35);

/** Text is taken for a list of numbers, as in `"-88.8f"`. */
function numbersOf(attribute: string | Numbers | undefined): Raw[] {
  if (attribute instanceof Float32Array) return Array.from(attribute, shortestOfSingle);
  if (typeof attribute !== "string") return [...(attribute ?? [])];
  const words = attribute
    .trim()
    .split(/[\s,]+/)
    .map((word) => word.replace(/(?<=[\d.])[fdsbl]$/i, ""));
  return words.every(isNumber) ? words.map(numberOf) : [];
}

/** A byte is unsigned too if its valid range says so. */
export function typeRead(stated: NumberType, attributes: Attributes): NumberType {
  const [least = 0, most = 0] = boundsOf(attributes);
  const isUnsigned =
    /^true$/i.test(textOf(attributes.get("_Unsigned"))) || (stated === "i1" && least >= 0 && most > 127);
  return isUnsigned ? (stated.replace("i", "u") as NumberType) : stated;
}

function boundsOf(attributes: Attributes): (Raw | undefined)[] {
  const range = numbersOf(attributes.get("valid_range"));
  return ["valid_min", "valid_max"].map((key, end) =>
    range.length === 2 ? range[end] : numbersOf(attributes.get(key))[0],
  );
}

/** As a variable of this type would store it, since an attribute is often of another. */
function asStored(value: Raw, stated: NumberType, type: NumberType): Raw {
  if (type[0] === "f") return type === "f4" ? Math.fround(Number(value)) : Number(value);
  if (!Number.isInteger(Number(value))) return value;
  const wraps = type !== stated && value < 0 && value >= -(2 ** (8 * sizeOf(type) - 1));
  const whole = wraps ? BigInt.asUintN(8 * sizeOf(type), BigInt(value)) : BigInt(value);
  return sizeOf(type) === 8 ? whole : Number(whole);
}

export function fillsOf(stated: NumberType, type: NumberType, attributes: Attributes): Raw[] {
  const fills = [...numbersOf(attributes.get("_FillValue")), ...numbersOf(attributes.get("missing_value"))];
  // No measurement is as large as the default fill of reals, but any byte can be one.
  const hasDefault =
    type[0] === "f" ? !attributes.has("_FillValue") : fills.length === 0 && sizeOf(type) > 1 && type === stated;
  // A single's own value, and not its shortest decimal, is what a double would have been given.
  const exact = [attributes.get("missing_value")].flatMap((own) => (own instanceof Float32Array ? [...own] : []));
  return [...fills, ...exact, ...(hasDefault ? [DEFAULT_FILLS[stated]] : [])].map((fill) =>
    asStored(fill, stated, type),
  );
}

/** Whether these attributes are reals on a variable of packed integers, and so speak of its unpacked values. */
function areUnpacked(type: NumberType, attributes: Attributes, ...keys: string[]): boolean {
  const isReal = (key: string): boolean =>
    attributes.get(key) instanceof Float32Array || attributes.get(key) instanceof Float64Array;
  return type[0] !== "f" && keys.some(isReal) && (attributes.has("scale_factor") || attributes.has("add_offset"));
}

export function unpackedFills(type: NumberType, attributes: Attributes): number[] {
  return areUnpacked(type, attributes, "missing_value") ? numbersOf(attributes.get("missing_value")).map(Number) : [];
}

export function validRange(
  stated: NumberType,
  type: NumberType,
  attributes: Attributes,
): { least: Raw; most: Raw; isUnpacked: boolean } | undefined {
  const isUnpacked = areUnpacked(type, attributes, "valid_range", "valid_min", "valid_max");
  const [least = -Infinity, most = Infinity] = boundsOf(attributes).map((bound) =>
    bound === undefined || isUnpacked ? bound : asStored(bound, stated, type),
  );
  return least <= most && (least > -Infinity || most < Infinity) ? { least, most, isUnpacked } : undefined;
}

/** A factor that a person chose has no more digits than this. A longer one was worked out to fill the type's range. */
const CHOSEN_DIGITS = 1e6;

/** In decimal, so that 35 × 0.01 is 0.35. With a long factor, in the precision of its attribute. */
export function packingOf(type: NumberType, attributes: Attributes): ((stored: number) => number) | undefined {
  const given = [attributes.get("scale_factor"), attributes.get("add_offset")];
  const [factor, offset] = given.map((attribute, index) => Number(numbersOf(attribute)[0] ?? 1 - index));
  if (factor === 1 && offset === 0) return undefined;
  const isSingle =
    (sizeOf(type) < 4 || type === "f4") && given.every((attribute) => !attribute || attribute instanceof Float32Array);
  const [binaryFactor, binaryOffset] = [factor, offset].map((number, at) =>
    given[at] instanceof Float32Array ? Math.fround(number) : number,
  );
  const inBinary = (stored: number): number =>
    isSingle
      ? shortestOfSingle(Math.fround(Math.fround(stored * binaryFactor) + binaryOffset))
      : stored * binaryFactor + binaryOffset;
  if (!Number.isFinite(factor + offset)) return inBinary;
  const parts = [factor, offset].map(digitsOf);
  if (parts.some(({ mantissa }) => Math.abs(Number(mantissa)) >= CHOSEN_DIGITS)) return inBinary;
  const power = Math.min(parts[0].power, offset === 0 ? Infinity : parts[1].power);
  const [times, plus] = parts.map((part) => Number(`${part.mantissa}e${part.power - power}`));
  return (stored) => {
    const whole = stored * times + plus;
    if (Number.isInteger(stored) && Number.isSafeInteger(Math.abs(stored * times) + Math.abs(plus)))
      return Math.sign(whole) * timesPowerOfTen(Math.abs(whole), power) || Number(`${whole}e${power}`);
    if (offset !== 0 || !Number.isFinite(stored)) return inBinary(stored);
    return timesDecimal(type === "f4" ? shortestOfSingle(stored) : stored, String(factor));
  };
}

/** A variable as a column: its nulls, packing, times and text. */

import { vectorFromValues } from "../../core/build.js";
import { decodeText } from "../../core/bytes/text.js";
import type { Column } from "../../core/column.js";
import { timeVector } from "../../core/time.js";
import type { RealVector, Vector } from "../../core/vector.js";
import { emptyVector, realsOf, setNull } from "../../core/vector.js";
import { shortestOfSingle } from "../../fortran/numbers/single.js";
import { isNumber, numberOf } from "../../fortran/numbers/words.js";
import { instantsSince, timeScale } from "../../steps/time/since.js";
import type { Attributes, Numbers, NumberType, Variable } from "./dataset.js";
import { ARRAYS, DEFAULT_FILLS, LOGICAL_MEANINGS, OWN_ATTRIBUTES, sizeOf } from "./dataset.js";

export interface ColumnReading {
  column: Column;
  /** How many stored bytes a row takes, roughly so for strings. */
  rowBytes: number;
  /** Rows that `stored` does not reach are null. */
  vectorOf(stored: Uint8Array<ArrayBuffer> | string[], numRows: number): Vector;
}

export function textOf(attribute: string | Numbers | undefined): string {
  if (typeof attribute !== "object") return attribute ?? "";
  const spell = (value: number | bigint): string =>
    String(attribute instanceof Float32Array ? shortestOfSingle(Number(value)) : value);
  return Array.from(attribute as ArrayLike<number | bigint>, spell).join(", ");
}

export function readingOf(variable: Variable, name: string, keepMissing: boolean | undefined): ColumnReading {
  const { type = "string", attributes } = variable;
  const { column, ...reading } =
    type === "char" || type === "string"
      ? textReading(variable, name)
      : numberReading(type, attributes, name, keepMissing);
  const unit = column.isTime ? "" : textOf(attributes.get("units"));
  const description = ["long_name", "description", "standard_name"]
    .map((key) => textOf(attributes.get(key)))
    .find(Boolean);
  const calendar = column.isTime ? "" : textOf(attributes.get("calendar"));
  return {
    ...reading,
    column: {
      ...column,
      ...(calendar && { attributes: { calendar } }),
      ...(unit && { unit }),
      ...(description && { description }),
    },
  };
}

function textReading({ type, dimensions, attributes }: Variable, name: string): ColumnReading {
  const column: Column = { name, type: "text" };
  const width = type === "string" ? 32 : dimensions.length > 1 ? dimensions[dimensions.length - 1].length : 1;
  const fills = ["_FillValue", "missing_value"]
    .filter((key) => attributes.has(key))
    .map((key) => textOf(attributes.get(key)));
  const nulls = [
    ...fills.map((fill) => (type === "char" && fill.length === 1 ? fill.repeat(width) : fill)),
    ...(attributes.has(OWN_ATTRIBUTES.nulls) ? [""] : []),
  ];
  const textAt = (stored: Uint8Array | string[], row: number): string | undefined => {
    if (Array.isArray(stored)) return stored[row];
    const bytes = stored.subarray(row * width, (row + 1) * width);
    let end = bytes.length;
    while (end > 0 && bytes[end - 1] === 0) end--;
    return bytes.length < width ? undefined : decodeText(bytes.subarray(0, end));
  };
  return {
    column,
    rowBytes: width,
    vectorOf(stored, numRows): Vector {
      const texts = Array.from({ length: numRows }, (_, row) => textAt(stored, row));
      return vectorFromValues(
        column,
        texts.map((text) => (text === undefined || nulls.includes(text) ? null : text)),
      );
    },
  };
}

function numberReading(
  stated: NumberType,
  attributes: Attributes,
  name: string,
  keepMissing: boolean | undefined,
): ColumnReading {
  const isUnsigned = stated[0] === "i" && /^true$/i.test(textOf(attributes.get("_Unsigned")));
  const type = isUnsigned ? (stated.replace("i", "u") as NumberType) : stated;
  const packing = packingOf(type, attributes);
  const scale = timeScale(textOf(attributes.get("units")), textOf(attributes.get("calendar")));
  const toInstant =
    "whyNot" in scale ? undefined : (counts: Float64Array): Float64Array => instantsSince(scale, counts);
  const isLogical =
    type === "i1" &&
    textOf(attributes.get("flag_meanings")) === LOGICAL_MEANINGS &&
    textOf(attributes.get("flag_values")) === "0, 1";
  const fills = keepMissing && !toInstant ? [] : fillsOf(stated, type, attributes);
  const column: Column = toInstant
    ? { name, type: "text", isTime: true }
    : packing || type[0] === "f"
      ? { name, type: "real" }
      : isLogical
        ? { name, type: "logical" }
        : { name, type: "integer", bits: sizeOf(type) < 4 || type === "i4" ? 32 : 64 };

  function vectorOf(bytes: Uint8Array<ArrayBuffer> | string[], numRows: number): Vector {
    const { buffer, byteOffset, length } = bytes as Uint8Array<ArrayBuffer>;
    const stored: Numbers = new ARRAYS[type](buffer, byteOffset, length / sizeOf(type));
    const isNull = (row: number): boolean => row >= stored.length || fills.includes(stored[row]);
    if (column.type === "logical" || column.bits === 64) {
      const valueAt = (row: number): unknown => (isLogical ? stored[row] !== 0 : stored[row]);
      return vectorFromValues(
        column,
        Array.from({ length: numRows }, (_, row) => (isNull(row) ? null : valueAt(row))),
      );
    }
    const vector = emptyVector(toInstant ? { type: "real" } : column, numRows) as RealVector;
    const convert = packing ?? (type === "f4" && !toInstant ? shortestOfSingle : undefined);
    for (let row = 0; row < numRows; row++) {
      if (isNull(row)) setNull(vector, row, numRows);
      else vector.values[row] = convert ? convert(Number(stored[row])) : Number(stored[row]);
    }
    return toInstant ? timeVector(toInstant(realsOf(vector, numRows)), name) : vector;
  }
  return { column, rowBytes: sizeOf(type), vectorOf };
}

function numbersOf(attribute: string | Numbers | undefined): (number | bigint)[] {
  if (typeof attribute !== "string") return [...(attribute ?? [])];
  return isNumber(attribute.trim()) ? [numberOf(attribute.trim())] : [];
}

/** Each as the variable would store it, since an attribute is often of another type. */
function fillsOf(stated: NumberType, type: NumberType, attributes: Attributes): (number | bigint)[] {
  const fills = [...numbersOf(attributes.get("_FillValue")), ...numbersOf(attributes.get("missing_value"))];
  // No measurement is as large as the default fill of reals.
  if (fills.length === 0 || (type[0] === "f" && !attributes.has("_FillValue"))) fills.push(DEFAULT_FILLS[stated]);
  if (type[0] === "f") return fills.map((fill) => (type === "f4" ? Math.fround(Number(fill)) : Number(fill)));
  const wholes = fills.filter((fill) => Number.isInteger(Number(fill))).map(BigInt);
  const stored = wholes.map((fill) => (type === stated ? fill : BigInt.asUintN(8 * sizeOf(type), fill)));
  return sizeOf(type) === 8 ? stored : stored.map(Number);
}

/** Single-precision factors give single-precision values, as the conventions have it. */
function packingOf(type: NumberType, attributes: Attributes): ((stored: number) => number) | undefined {
  const given = [attributes.get("scale_factor"), attributes.get("add_offset")];
  const [factor, offset] = given.map((attribute, index) => Number(numbersOf(attribute)[0] ?? 1 - index));
  if (factor === 1 && offset === 0) return undefined;
  const isSingle =
    (sizeOf(type) < 4 || type === "f4") && given.every((attribute) => !attribute || attribute instanceof Float32Array);
  if (!isSingle) return (stored) => stored * factor + offset;
  return (stored) => shortestOfSingle(Math.fround(Math.fround(stored * factor) + offset));
}

/** A variable as a column: its nulls, packing, times and text. */

import { vectorFromValues } from "../../core/build.js";
import { BLANK } from "../../core/bytes/ascii.js";
import { decodeText } from "../../core/bytes/text.js";
import type { Column } from "../../core/column.js";
import { FortableError, quote } from "../../core/errors.js";
import { advice, option } from "../../core/hint.js";
import { timeVector } from "../../core/time.js";
import type { RealVector, Vector } from "../../core/vector.js";
import { emptyVector, isNull, realsOf } from "../../core/vector.js";
import { shortestOfSingle } from "../../fortran/numbers/single.js";
import { instantsSince, timeScale } from "../../steps/time/since.js";
import { packingOf, typeRead } from "./conventions.js";
import type { Attributes, Numbers, NumberType, Stored, Variable } from "./dataset.js";
import { ARRAYS, LOGICAL_MEANINGS, OWN_ATTRIBUTES, sizeOf, textOf } from "./dataset.js";
import type { ReadingContext } from "./nulls.js";
import { NullRules } from "./nulls.js";

export interface ColumnReading {
  column: Column;
  /** How many stored bytes a row takes, roughly so for strings. */
  rowBytes: number;
  vectorOf(stored: Stored, numRows: number): Vector;
}

/** Attributes that say how values are stored, or that a Column has a field for. */
const SPENT =
  /^(_|fortable_|(units|long_name|missing_value|scale_factor|add_offset|valid_(range|min|max)|coordinates)$)/;

export function readingOf(variable: Variable, name: string, context: ReadingContext): ColumnReading {
  const { type = "string", attributes } = variable;
  const { column, ...reading } =
    type === "char" || type === "string"
      ? textReading(variable, name, context)
      : numberReading(type, attributes, name, context);
  const unit = column.isTime ? "" : textOf(attributes.get("units"));
  const description = ["long_name", "description", "standard_name"]
    .map((key) => textOf(attributes.get(key)))
    .find(Boolean);
  const isImplied = (key: string): boolean =>
    column.isTime
      ? key === "calendar" || key === "actual_range" || textOf(attributes.get(key)) === "time"
      : column.type === "logical" && key.startsWith("flag_");
  const others = [...attributes]
    .filter(([key]) => !SPENT.test(key) && !isImplied(key))
    .map(([key, value]) => [key, plainAttribute(value)]);
  return {
    ...reading,
    column: {
      ...column,
      ...(unit && { unit }),
      ...(description && { description }),
      ...(others.length > 0 && { attributes: Object.fromEntries(others) }),
    },
  };
}

/** Numbers that JSON cannot hold become text. */
function plainAttribute(value: string | Numbers): string | number[] {
  const text = textOf(value);
  const numbers = typeof value === "string" || value.length === 0 ? [] : text.split(", ").map(Number);
  return numbers.length > 0 && numbers.join(", ") === text && numbers.every(Number.isFinite) ? numbers : text;
}

function textReading(
  { type, dimensions, attributes }: Variable,
  name: string,
  { isOwn, settings }: ReadingContext,
): ColumnReading {
  const column: Column = { name, type: "text" };
  const width = type === "string" ? 32 : dimensions.length > 1 ? dimensions[dimensions.length - 1].length : 1;
  const fills = ["_FillValue", "missing_value"]
    .filter((key) => attributes.has(key))
    .map((key) => textOf(attributes.get(key)));
  const nulls = [
    ...fills.map((fill) => (type === "char" && fill.length === 1 ? fill.repeat(width) : fill)),
    ...(attributes.has(OWN_ATTRIBUTES.nulls) ? [""] : []),
  ];
  const padding = [
    0,
    ...(isOwn || settings.trim === false ? [] : [BLANK]),
    ...(width > 1 ? fills.filter(({ length }) => length === 1).map((fill) => fill.charCodeAt(0)) : []),
  ];
  const textAt = (stored: Uint8Array | string[], row: number): string | undefined => {
    if (Array.isArray(stored)) return stored[row];
    const bytes = stored.subarray(row * width, (row + 1) * width);
    let end = bytes.length;
    while (end > 0 && bytes[end - 1] === 0) end--;
    if (nulls.length > 0 && nulls.includes(decodeText(bytes.subarray(0, end)))) return undefined;
    while (end > 0 && padding.includes(bytes[end - 1])) end--;
    return decodeText(bytes.subarray(0, end));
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
  context: ReadingContext,
): ColumnReading {
  const type = typeRead(stated, attributes);
  const unpack = packingOf(type, attributes);
  const scale = timeScale(textOf(attributes.get("units")), textOf(attributes.get("calendar")));
  const isTime = !("whyNot" in scale);
  const isLogical =
    type === "i1" &&
    textOf(attributes.get("flag_meanings")) === LOGICAL_MEANINGS &&
    textOf(attributes.get("flag_values")) === "0, 1";
  const column: Column = isTime
    ? { name, type: "text", isTime: true }
    : unpack || type[0] === "f"
      ? { name, type: "real" }
      : isLogical
        ? { name, type: "logical" }
        : { name, type: "integer", bits: sizeOf(type) < 4 || type === "i4" ? 32 : 64 };
  const nulls = new NullRules({ stated, type, attributes, name, isTime, unpack }, context);

  function vectorOf(bytes: Stored, numRows: number): Vector {
    const { buffer, byteOffset } = bytes as Uint8Array<ArrayBuffer>;
    const stored: Numbers = new ARRAYS[type](buffer, byteOffset, numRows);
    const validity = nulls.validityOf(stored);
    if (column.type === "logical" || column.bits === 64) {
      const valueAt = (row: number): unknown => (isLogical ? stored[row] !== 0 : stored[row]);
      return vectorFromValues(
        column,
        Array.from({ length: numRows }, (_, row) => (isNull({ validity }, row) ? null : valueAt(row))),
      );
    }
    const vector = { ...emptyVector(isTime ? { type: "real" } : column, numRows), validity } as RealVector;
    const convert = unpack ?? (type === "f4" && !isTime ? shortestOfSingle : undefined);
    for (let row = 0; row < numRows; row++) {
      if (!isNull(vector, row)) vector.values[row] = convert ? convert(Number(stored[row])) : Number(stored[row]);
    }
    if ("whyNot" in scale) return vector;
    const instants = instantsSince(scale, realsOf(vector, numRows));
    for (let row = instants.indexOf(Infinity); row >= 0; row = instants.indexOf(Infinity, row)) {
      const hint = advice`if it stands for null, give ${option("missing", String(stored[row]))}; ${option("onError", "null")} keeps such rows without it`;
      const error = new FortableError(
        "BAD_VALUE",
        `column ${quote(name)} has ${stored[row]}, a time outside the years that can be written`,
        { field: name, hint },
      );
      if ((context.settings.onError ?? "fail") === "fail") throw error;
      context.log.add("CELLS_NULLED", [error]);
      context.log.badRow(error);
      instants[row] = Number.NaN;
    }
    return timeVector(instants, name);
  }
  return { column, rowBytes: sizeOf(type), vectorOf };
}

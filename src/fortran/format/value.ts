/** One value through one descriptor. */

import { skipBlanks, trimmedEnd } from "../../core/bytes/ascii.js";
import { decodeText } from "../../core/bytes/text.js";
import { describe, FortableError } from "../../core/errors.js";
import { decodeInteger, encodeInteger, type IntegerSlot } from "../numbers/integer.js";
import { decodeLogical, encodeLogical, type LogicalSlot } from "../numbers/logical.js";
import { decodeReal } from "../numbers/real-decode.js";
import { encodeReal, scaleIsValid } from "../numbers/real-encode.js";
import { Found, type Syntax } from "../numbers/syntax.js";
import { type DataKind, type FieldValue, isIntegerKind, RADIXES } from "./descriptors.js";
import { descriptorOf } from "./fields.js";
import { type Edit, integerStyleOf, realStyleOf } from "./modes.js";

export interface Decoded {
  found: Found;
  /** Null unless a value was found. */
  value: FieldValue;
}

const real = new Float64Array(1);
const integer: IntegerSlot = { value: 0 };
const logical: LogicalSlot = { value: false };

export function decodeValue(bytes: Uint8Array, start: number, end: number, kind: DataKind, syntax: Syntax): Decoded {
  const outcome = (found: Found, value: FieldValue): Decoded => ({
    found,
    value: found === Found.Value ? value : null,
  });
  if (kind === "a") {
    const first = skipBlanks(bytes, start, end);
    return outcome(Found.Value, decodeText(bytes.subarray(first, trimmedEnd(bytes, first, end))));
  }
  if (kind === "l") return outcome(decodeLogical(bytes, start, end, logical), logical.value);
  if (isIntegerKind(kind))
    return outcome(decodeInteger(bytes, start, end, syntax, RADIXES[kind], integer), integer.value);
  return outcome(decodeReal(bytes, start, end, syntax, real, 0), real[0]);
}

/** The text of a number or a logical, or undefined where it does not fit. An error gives the value's `name` or number. */
export function encodeValue(value: unknown, edit: Edit, name: string | number): string | undefined {
  const subject = (): string => (typeof name === "number" ? `value ${name}` : name);
  const { kind, width } = edit.data;
  const refuse = (wanted: string): FortableError =>
    new FortableError("BAD_TYPE", `${subject()} is ${describe(value)}, but ${descriptorOf(edit)} takes ${wanted}`);

  if (kind === "a") throw refuse("text");
  if (kind === "l" || (kind === "g" && typeof value === "boolean")) {
    if (typeof value !== "boolean") throw refuse("true or false");
    return encodeLogical(value, width);
  }
  if (isIntegerKind(kind) || (kind === "g" && typeof value === "bigint")) {
    if (typeof value !== "bigint" && !Number.isInteger(value)) throw refuse("an integer");
    return encodeInteger(value as number | bigint, integerStyleOf(edit));
  }
  if (typeof value !== "number" && typeof value !== "bigint") throw refuse("a number");
  const number = Number(value);
  if (typeof value === "bigint" && (!Number.isFinite(number) || BigInt(number) !== value)) {
    throw refuse("a number that a double holds exactly");
  }
  const style = realStyleOf(edit);
  if (!scaleIsValid(number, style)) {
    const reason = `${descriptorOf(edit)} cannot print ${subject()}: the scale factor k must lie within -d < k < d + 2`;
    throw new FortableError("BAD_FORMAT", reason);
  }
  return encodeReal(number, style);
}

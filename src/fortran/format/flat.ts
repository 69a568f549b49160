import { BLANK, skipBlanks, trimmedEnd } from "../../core/bytes/ascii.js";
import { viewOf } from "../../core/bytes/digits.js";
import { decodeText } from "../../core/bytes/text.js";
import { type QuickEncoder, quickIntegerEncoder, quickRealEncoder, type Run } from "../numbers/encode-quickly.js";
import { decodeInteger, type IntegerSlot } from "../numbers/integer.js";
import { decodeReal } from "../numbers/real-decode.js";
import { Found } from "../numbers/syntax.js";
import {
  countDescriptors,
  countFields,
  type FieldValue,
  type IntegerKind,
  type Item,
  isEndless,
  RADIXES,
} from "./descriptors.js";
import { lineLengths, type PlacedEdit, placeFields } from "./fields.js";
import { realStyleOf, syntaxOf } from "./modes.js";
import type { RecordOptions } from "./read-record.js";
import { fieldBytes, layOut } from "./write-record.js";

/**
 * Most formats are flat: one line, with each field at a place of its own. Such a format is compiled once, and uses the
 * number code that tables use. Whatever is unusual about a record is left to the walk through the format.
 */

/** Each gives undefined for a record that it leaves. */
export interface FlatFormat {
  read(text: string, options: RecordOptions): FieldValue[] | undefined;
  write(values: readonly unknown[]): string | undefined;
}

const MOST = { fields: 4096, bytes: 2 ** 16 };

const encoder = new TextEncoder();
const real = new Float64Array(1);
const integer: IntegerSlot = { value: 0 };
const VALID = Uint8Array.of(1);

/** Undefined for a format that is not flat. */
export function flatFormat(items: Item[]): FlatFormat | undefined {
  const count = countFields(items);
  const hasBreaks = countDescriptors(items, ({ role }) => role === "slash") > 0;
  if (count === 0 || count > MOST.fields || isEndless(items) || hasBreaks) return undefined;
  const fields = placeFields(items, count);
  const [length] = lineLengths(items, count);
  return length <= MOST.bytes ? { read: reader(fields, length), write: writer(items, fields) } : undefined;
}

function reader(fields: readonly PlacedEdit[], length: number): FlatFormat["read"] {
  const bytes = new Uint8Array(length);
  const lastStart = Math.max(...fields.map(({ start }) => start));
  const plans = fields.map((field) => ({
    type: field.type,
    start: field.start,
    end: field.start + field.width,
    syntax: syntaxOf(field, "fortran"),
    radix: RADIXES[field.data.kind as IntegerKind] ?? 10,
  }));
  if (fields.some(({ type }) => type === "logical")) return () => undefined;

  return (text, { count = plans.length, blank, trim }) => {
    // Where each character is one byte, text can be cut from the string itself.
    const { read, written } = encoder.encodeInto(text, bytes);
    const isPlain = read === written && written === Math.min(text.length, length) && !text.includes("\n");
    if (!isPlain || written <= lastStart || count !== plans.length) return undefined;

    const values = new Array<FieldValue>(count);
    for (let at = 0; at < count; at++) {
      const { type, start, end: fieldEnd, syntax, radix } = plans[at];
      const end = Math.min(fieldEnd, written);
      if (type === "text") {
        const first = trim === false ? start : skipBlanks(bytes, start, end);
        values[at] = text.slice(first, trim === false ? end : trimmedEnd(bytes, first, end));
        continue;
      }
      const found =
        type === "real"
          ? decodeReal(bytes, start, end, syntax, real, 0)
          : decodeInteger(bytes, start, end, syntax, radix, integer);
      if (found === Found.Value) values[at] = type === "real" ? real[0] : integer.value;
      else if (found === Found.Blank) values[at] = blank === "zero" ? 0 : null;
      else return undefined;
    }
    return values;
  };
}

function writer(items: Item[], fields: readonly PlacedEdit[]): FlatFormat["write"] {
  const marked = layOut(items, fields.length, ({ data }) => new Uint8Array(data.width));
  const isTiled = marked.filter((byte) => byte === 0).length === fields.reduce((sum, { width }) => sum + width, 0);
  const hasOwnZeros = countDescriptors(items, (node) => node.role === "literal" && node.text.includes("\0")) > 0;
  if (!isTiled || hasOwnZeros) return () => undefined;

  const blankLine = marked.map((byte) => byte || BLANK);
  const line = blankLine.slice();
  const run: Run = { values: real, validity: VALID, out: viewOf(line), origin: 0, stride: 0 };
  const plans = fields.map((field) => ({ field, end: field.start + field.width, quick: quickEncoderOf(field) }));

  return (values) => {
    if (values.length !== plans.length) return undefined;
    line.set(blankLine);
    for (let at = 0; at < plans.length; at++) {
      const { field, end, quick } = plans[at];
      const value = values[at];
      if (quick && typeof value === "number") {
        real[0] = value;
        run.origin = end;
        if (quick(run, 0, 1) === 1) continue;
      } else if (field.type === "text" && typeof value === "string" && putsAscii(value, line, field.width, end))
        continue;
      line.set(fieldBytes(field, value, at), field.start);
    }
    return decodeText(line);
  };
}

function quickEncoderOf(field: PlacedEdit): QuickEncoder | undefined {
  const { type, data, modes, width } = field;
  if (type === "real") return quickRealEncoder(realStyleOf(field), false);
  return data.kind === "i" && data.digits === undefined && !modes.plus ? quickIntegerEncoder(width) : undefined;
}

/** Against the field's end, and cut to its width, as WRITE does. False for text that is not ASCII. */
function putsAscii(text: string, line: Uint8Array, width: number, end: number): boolean {
  const length = Math.min(text.length, width);
  for (let at = 0; at < length; at++) {
    const code = text.charCodeAt(at);
    if (code > 0x7f) return false;
    line[end - length + at] = code;
  }
  return true;
}

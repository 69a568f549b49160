import { COMMA, SEMICOLON } from "../../core/bytes/ascii.js";
import { decodeText, utf8Bytes } from "../../core/bytes/text.js";
import { type ErrorDetails, excerptOf, FortableError, plural, quote } from "../../core/errors.js";
import { Found } from "../numbers/syntax.js";
import { type FieldValue, type Item, isEndless } from "./descriptors.js";
import { descriptorOf } from "./fields.js";
import { type Edit, syntaxOf } from "./modes.js";
import { decodeValue } from "./value.js";
import { positionAfter, walk } from "./walk.js";

/** How a format reads one record. */
export interface RecordOptions {
  /** Read exactly this many values, going on to further lines as Fortran does. */
  count?: number;
  /** What a field of blanks is read as: null by default, or zero as in Fortran. */
  blank?: "null" | "zero";
  /** `false` keeps the blanks around text. */
  trim?: boolean;
}

/** Reads as READ does, except that text which is not there never turns into zeros. */
export function readRecord(items: Item[], text: string, options: RecordOptions): FieldValue[] {
  const { count = Infinity } = options;
  const lines = text.replace(/\r?\n$/, "").split(/\r?\n/);
  const values: FieldValue[] = [];
  let line = 0;
  let bytes = utf8Bytes(lines[0]);
  let position = 0;
  // Fields past the end of a line count only if a later field has text: then nulls keep the values in place.
  let absent = 0;

  for (const step of walk(items)) {
    if (values.length === count || (step.role === "revert" && count === Infinity)) return values;
    if (step.role === "slash" || step.role === "revert") {
      if (++line === lines.length) return finish(values, count, { line: lines.length, column: bytes.length + 1 });
      bytes = utf8Bytes(lines[line]);
      position = 0;
    } else if (step.role === "move" || step.role === "literal") {
      position = positionAfter(step, position);
    } else if (step.role === "data" && position >= bytes.length) {
      const hopeless = count < Infinity || (isEndless(items) && (line === lines.length - 1 || absent > text.length));
      if (hopeless) return finish(values, count, { line: line + 1, column: bytes.length + 1 });
      absent++;
      position += step.data.width;
    } else if (step.role === "data") {
      // An endless group that steps back would never reach the end of the text.
      if (count === Infinity && isEndless(items) && values.length > 16 * text.length) throw neverEnds();
      for (; absent > 0; absent--) values.push(null);
      const { end, next } = extentOf(step, bytes, position);
      values.push(readField(step, bytes, position, end, line, options));
      position = next;
    }
  }
  if (count < Infinity && values.length < count) {
    throw new FortableError("BAD_FORMAT", `the format has no field for value ${values.length + 1}`);
  }
  return values;
}

/** As a READ on a unit: a short line has blanks after it, and the format runs on to its next field. Gives the next line too. */
export function readFromUnit(
  items: Item[],
  lines: readonly string[],
  first: number,
  count: number,
  options: RecordOptions,
): { values: FieldValue[]; next: number } {
  const values: FieldValue[] = [];
  let line = first;
  const bytesOfLine = (): Uint8Array => {
    if (line >= lines.length) throw endOfFile(lines.length);
    return utf8Bytes(lines[line]);
  };
  let bytes = bytesOfLine();
  let position = 0;
  for (const step of walk(items)) {
    if (values.length === count && (step.role === "data" || step.role === "colon" || step.role === "revert")) break;
    if (step.role === "slash" || step.role === "revert") {
      line++;
      bytes = bytesOfLine();
      position = 0;
    } else if (step.role === "data") {
      const start = Math.min(position, bytes.length);
      const { end, next } = extentOf(step, bytes, start);
      values.push(readField(step, bytes, start, end, line, options));
      position = next + position - start;
    } else if (step.role !== "colon") position = positionAfter(step, position);
  }
  if (values.length < count)
    throw new FortableError("BAD_FORMAT", `the format has no field for value ${values.length + 1}`);
  return { values, next: line + 1 };
}

export function endOfFile(lineCount: number): FortableError {
  return new FortableError("END_OF_FILE", `the text ends after ${plural(lineCount, "line")}`, { line: lineCount + 1 });
}

export function finish(values: FieldValue[], count: number, place: ErrorDetails): FieldValue[] {
  if (count === Infinity || values.length === count) return values;
  throw new FortableError("SHORT_ROW", `the text ends after ${plural(values.length, "value")} of ${count}`, place);
}

function neverEnds(): FortableError {
  return new FortableError("BAD_FORMAT", "the format's *(…) never moves on through the text");
}

/** A separator ends a number's field early, so that `1,2,3` can be typed for `(3i5)`. */
function extentOf({ data, modes }: Edit, bytes: Uint8Array, start: number): { end: number; next: number } {
  if (data.width === 0 && data.kind !== "a") {
    throw new FortableError(
      "BAD_FORMAT",
      `${descriptorOf({ data, modes })} has no width, so it can write but not read`,
    );
  }
  const end = data.width === 0 ? bytes.length : Math.min(start + data.width, bytes.length);
  const separator = data.kind === "a" ? -1 : bytes.subarray(start, end).indexOf(modes.decimalComma ? SEMICOLON : COMMA);
  return separator < 0
    ? { end, next: Math.max(end, start + data.width) }
    : { end: start + separator, next: start + separator + 1 };
}

function readField(
  edit: Edit,
  bytes: Uint8Array,
  start: number,
  end: number,
  line: number,
  options: RecordOptions,
): FieldValue {
  const { kind } = edit.data;
  if (kind === "a" && options.trim === false) return decodeText(bytes.subarray(start, end));
  const { found, value } = decodeValue(bytes, start, end, kind, syntaxOf(edit, "fortran"));
  if (found === Found.Blank && options.blank === "zero" && kind !== "l") return 0;
  if (found === Found.Value || found === Found.Blank || found === Found.Stars) return value;
  const at = decodeText(bytes.subarray(start, end));
  throw new FortableError("BAD_VALUE", `cannot read ${quote(at.trim())} as ${descriptorOf(edit)}`, {
    line: line + 1,
    column: start + 1,
    text: at.trim(),
    excerpt: excerptOf(decodeText(bytes.subarray(0, start)), at, decodeText(bytes.subarray(end))),
  });
}

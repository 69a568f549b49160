import { COMMA, SEMICOLON, skipBlanks, trimmedEnd } from "../../core/bytes/ascii.js";
import { decodeText } from "../../core/bytes/text.js";
import { excerptOf, FortableError, quote } from "../../core/errors.js";
import { decodeInteger, type IntegerSlot } from "../numbers/integer.js";
import { decodeReal } from "../numbers/real-decode.js";
import { Found } from "../numbers/syntax.js";
import type { FieldValue } from "./descriptors.js";
import { descriptorOf } from "./fields.js";
import { decodeValue } from "./value.js";
import type { DataStep } from "./walk.js";

/** One line of a record, and the reading of its fields. */

/** How a format reads one record. */
export interface RecordOptions {
  /** Read exactly this many values, going on to further lines as Fortran does. */
  count?: number;
  /** What a field of blanks is read as: null by default, or zero as in Fortran. */
  blank?: "null" | "zero";
  /** `false` keeps the blanks around text. */
  trim?: boolean;
}

const encoder = new TextEncoder();
/** Serves every line that fits, since a record is read in one go. */
const SHARED = new Uint8Array(2 ** 14);
const real = new Float64Array(1);
const integer: IntegerSlot = { value: 0 };

export class LineReader {
  /** In bytes, as all places are. */
  length = 0;
  position = 0;
  private text = "";
  private bytes: Uint8Array = SHARED;
  /** From 0. */
  private line = 0;

  constructor(private readonly options: RecordOptions) {}

  load(text: string, line: number): void {
    this.bytes = 3 * text.length > SHARED.length ? new Uint8Array(3 * text.length) : SHARED;
    this.length = encoder.encodeInto(text, this.bytes).written;
    this.text = text;
    this.line = line;
    this.position = 0;
  }

  /** Reads the field at `position`, and moves on. Past the line's end it is blank. */
  read(step: DataStep): FieldValue {
    const { bytes, length } = this;
    const { kind, width } = step.data;
    const start = Math.min(this.position, length);
    const end = width === 0 ? length : Math.min(start + width, length);
    this.position += width || end - start;
    if (kind === "a") return this.textOf(start, end);
    if (width > 0 && kind === "i") {
      if (decodeInteger(bytes, start, end, step.syntax, 10, integer) === Found.Value) return integer.value;
    } else if (width > 0 && step.type === "real") {
      if (decodeReal(bytes, start, end, step.syntax, real, 0) === Found.Value) return real[0];
    }
    return this.readClosely(step, start, end);
  }

  private textOf(start: number, end: number): string {
    const { bytes, text } = this;
    if (this.options.trim !== false) {
      start = skipBlanks(bytes, start, end);
      end = trimmedEnd(bytes, start, end);
    }
    // Where each character is one byte, text can be cut from the string itself.
    return text.length === this.length ? text.slice(start, end) : decodeText(bytes.subarray(start, end));
  }

  private readClosely(step: DataStep, start: number, end: number): FieldValue {
    const { data, modes, syntax } = step;
    const { bytes } = this;
    if (data.width === 0)
      throw new FortableError("BAD_FORMAT", `${descriptorOf(step)} has no width, so it can write but not read`);
    // A separator ends a field early, so that `1,2,3` can be typed for `(3i5)`.
    for (let at = start; at < end; at++) {
      if (bytes[at] !== (modes.decimalComma ? SEMICOLON : COMMA)) continue;
      end = at;
      this.position = at + 1;
    }
    const { found, value } = decodeValue(bytes, start, end, data.kind, syntax);
    if (found === Found.Blank && this.options.blank === "zero" && data.kind !== "l") return 0;
    if (found === Found.Value || found === Found.Blank || found === Found.Stars) return value;
    const piece = (from: number, to: number): string => decodeText(bytes.subarray(from, to));
    const text = piece(start, end);
    throw new FortableError("BAD_VALUE", `cannot read ${quote(text.trim())} as ${descriptorOf(step)}`, {
      line: this.line + 1,
      column: start + 1,
      text: text.trim(),
      excerpt: excerptOf(piece(0, start), text, piece(end, this.length)),
    });
  }
}

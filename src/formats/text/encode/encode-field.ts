/** One column's values → the bytes of its field, by the rules for tables. */

import { asciiBytes, BLANK, CR, LF } from "../../../core/bytes/ascii.js";
import { cutUtf8, legacyBytes, utf8Bytes } from "../../../core/bytes/text.js";
import type { Value } from "../../../core/column.js";
import { describe, FortableError, placed, quote } from "../../../core/errors.js";
import type { Separator } from "../../../core/header.js";
import { advice, option } from "../../../core/hint.js";
import { missingRange } from "../../../core/missing.js";
import { isNull, type TextVector, type Vector, valueAt } from "../../../core/vector.js";
import { descriptorOf, type PlacedEdit } from "../../../fortran/format/fields.js";
import { realStyleOf, syntaxOf } from "../../../fortran/format/modes.js";
import { decodeValue, encodeValue } from "../../../fortran/format/value.js";
import { type QuickEncoder, quickIntegerEncoder, quickRealEncoder } from "../../../fortran/numbers/encode-quickly.js";
import { shortestText } from "../../../fortran/numbers/shortest.js";
import { type KernelEncoder, type KernelScratch, kernelEncoder } from "../../../kernel/encode.js";
import type { WriteSettings } from "../../write-options.js";
import { isCommentMark } from "../layout/layout.js";

export interface FieldRules extends Pick<WriteSettings, "fill" | "overflow" | "align"> {
  missing: number | undefined;
  /** Print all of a value's digits where the width has room, even past the descriptor's decimals. */
  keepsDigits: boolean;
  /** Where an `F` field cannot show the missing value, or a value's size, write it with an exponent, as READ allows. */
  spellsNull: boolean;
  spellsSize: boolean;
  /** Whether asterisks for a null are an error, since the file is for a program that stops at them. */
  refusesNull: boolean;
  /** What would end this text early when it is read. */
  forbidden: string | undefined;
  quotes: "always" | "if empty" | "never";
  /** Set where the rows have no format. */
  separator: Separator | undefined;
  /** Whether text that starts with `:` or `;` would comment the row out. */
  opensRow: boolean;
  encoding: string | undefined;
}

/** Where a run of rows goes: row `first` has its field at `at`, and each next row `stride` further on. */
export interface Target {
  out: Uint8Array;
  view: DataView;
  /** Set where `out` is in the kernel's memory. */
  scratch: KernelScratch | undefined;
  /** The validity of a vector that has no nulls. */
  allValid: Uint8Array;
  at: number;
  stride: number;
  first: number;
  end: number;
  /** How many rows of the table come before this batch. */
  rowsBefore: number;
}

/** A value that rounding would change by more than this share is written with an exponent instead. */
const LEAST_ACCURACY = 0.005;

export class FieldEncoder {
  private readonly quick: QuickEncoder | undefined;
  private readonly inKernel: KernelEncoder | undefined;
  private nullField: Uint8Array | undefined;

  constructor(
    private readonly name: string,
    private readonly field: PlacedEdit,
    private readonly rules: FieldRules,
  ) {
    const { type, data, modes, width } = field;
    this.inKernel = type === "real" ? kernelEncoder(realStyleOf(field), rules.keepsDigits) : undefined;
    if (type === "real") this.quick = quickRealEncoder(realStyleOf(field), rules.keepsDigits);
    else if (data.kind === "i" && data.digits === undefined && !modes.plus) this.quick = quickIntegerEncoder(width);
  }

  /** The fields must hold blanks. */
  encodeRows(vector: Vector, { out, view, scratch, allValid, at, stride, first, end, rowsBefore }: Target): void {
    const { field } = this;
    const quick = (scratch && this.inKernel?.(scratch)) ?? this.quick;
    const { values, validity = allValid } = vector;
    const origin = at - first * stride;
    const hasNumbers = values instanceof Float64Array || values instanceof Int32Array;
    const run = hasNumbers ? { values, validity, out: view, origin: origin + field.width, stride } : undefined;
    const isPlainText =
      vector.type === "text" && field.type === "text" && this.rules.quotes === "never" && !this.rules.forbidden;
    for (let row = first; row < end; row++) {
      if (quick && run) row = quick(run, row, end);
      if (
        row === end ||
        (isPlainText && !isNull(vector, row) && this.copyText(vector, row, out, origin + row * stride))
      )
        continue;
      out.set(this.bytesOf(valueAt(vector, row), rowsBefore + row + 1), origin + row * stride);
    }
  }

  /** The whole field. `row` numbers the row in an error. */
  bytesOf(value: Value, row: number): Uint8Array {
    try {
      if (this.field.type === "text") return this.textBytes(value);
      if (value !== null) return this.numberBytes(value);
      this.nullField ??= this.nullBytes();
      return this.nullField;
    } catch (error) {
      throw placed(error, { row, field: this.name });
    }
  }

  private copyText({ values, offsets }: TextVector, row: number, out: Uint8Array, at: number): boolean {
    const [start, length] = [offsets[row], offsets[row + 1] - offsets[row]];
    if (length > this.field.width || (this.rules.opensRow && isCommentMark(values[start]))) return false;
    if (this.rules.align === "right") at += this.field.width - length;
    for (let index = 0; index < length; index++) {
      const byte = values[start + index];
      if (byte < BLANK || byte > 0x7e) return false;
      out[at + index] = byte;
    }
    return true;
  }

  private textBytes(value: Value): Uint8Array {
    const { width } = this.field;
    const { quotes, encoding, overflow, align, opensRow, forbidden } = this.rules;
    if (typeof value === "boolean" && this.rules.separator !== undefined) value = String(value);
    if (value !== null && typeof value !== "string") encodeValue(value, this.field, `column ${quote(this.name)}`);
    const isQuoted = quotes === "always" || (quotes === "if empty" && value === "");
    const text = isQuoted ? `"${String(value ?? "").replaceAll('"', '""')}"` : String(value ?? "");
    const legacy = legacyBytes(text, encoding);
    let bytes = legacy ?? utf8Bytes(text);
    if (bytes.includes(LF) || bytes.includes(CR)) {
      throw new FortableError("DOES_NOT_FIT", `column ${quote(this.name)} has a line break, which no format can hold`, {
        text,
      });
    }
    if (forbidden && text.includes(forbidden)) {
      throw new FortableError(
        "DOES_NOT_FIT",
        `column ${quote(this.name)} cannot hold ${quote(forbidden)}, where its reader would end it`,
        { text },
      );
    }
    if (width > 0 && bytes.length > width) {
      if (overflow !== "stars") throw this.doesNotFit(value, `a${bytes.length}`);
      bytes = bytes === legacy ? bytes.subarray(0, width) : cutUtf8(bytes, width);
    }
    const padded = new Uint8Array(width || bytes.length).fill(BLANK);
    padded.set(bytes, align === "right" ? padded.length - bytes.length : 0);
    if (opensRow && isCommentMark(padded[0])) {
      const reason = `${describe(value)} in column ${quote(this.name)} would comment its row out; a format that starts with 1x would do`;
      throw new FortableError("DOES_NOT_FIT", reason, { text });
    }
    return padded;
  }

  private numberBytes(value: Exclude<Value, null>): Uint8Array {
    let text = encodeValue(value, this.field, `column ${quote(this.name)}`);
    if (this.rules.keepsDigits && this.field.type === "real" && typeof value === "number") {
      const isExact = (spelling: string | undefined): boolean => Object.is(this.readBack(spelling), value);
      if (!isExact(text)) text = this.otherSpellings(value).find(isExact) ?? text;
    }
    if (this.rules.spellsSize && typeof value === "number" && Number.isFinite(value)) {
      const isLost =
        text === undefined || Math.abs(Number(this.readBack(text)) - value) > LEAST_ACCURACY * Math.abs(value);
      if (isLost) text = this.withExponent(value);
    }
    if (text === undefined && this.rules.overflow !== "stars")
      throw this.doesNotFit(value, this.widerDescriptor(value));
    return text === undefined ? this.stars() : asciiBytes(text);
  }

  /** READ takes a point wherever it stands, so a field can hold more decimals than its descriptor prints. */
  private otherSpellings(value: number): string[] {
    const withPoint = (text: string): string => (text.includes(".") ? text : text.replace(/(E|$)/, ".$1"));
    const spellings = [shortestText(value), value.toExponential()].map((text) => withPoint(text.toUpperCase()));
    return [...spellings, spellings[0].replace(/^(-?)0\./, "$1."), shortestText(value)]
      .filter(({ length }) => length <= this.field.width)
      .map((text) => text.padStart(this.field.width));
  }

  private withExponent(value: number): string | undefined {
    const { data, modes, width } = this.field;
    return width < 12
      ? undefined
      : encodeValue(value, { data: { ...data, kind: "es", digits: width - 8 }, modes }, "the value");
  }

  private readBack(text: string | undefined): Value {
    return decodeValue(
      asciiBytes(text ?? ""),
      0,
      text?.length ?? 0,
      this.field.data.kind,
      syntaxOf(this.field, "table"),
    ).value;
  }

  private nullBytes(): Uint8Array {
    const { missing, fill, separator = " " } = this.rules;
    const { type, width } = this.field;
    if (missing !== undefined && (type === "real" || (type === "integer" && Number.isInteger(missing)))) {
      const text =
        encodeValue(missing, this.field, "the missing value") ??
        (this.rules.spellsNull && type === "real" ? this.withExponent(missing) : undefined);
      const [least, most] = missingRange(missing);
      // Rounded to a few digits, it would come back as a measurement.
      const back = Number(this.readBack(text) ?? Number.NaN);
      if (text !== undefined && back >= least && back <= most) return asciiBytes(text);
    }
    if (typeof fill === "number" && type !== "logical") return this.numberBytes(fill);
    if (fill === undefined && this.rules.refusesNull) {
      const hint = advice`give a number for it with ${option("fill")}`;
      throw new FortableError(
        "DOES_NOT_FIT",
        `column ${quote(this.name)} is null, and GGG stops at the asterisks that would stand for that`,
        { hint },
      );
    }
    if (typeof fill !== "string") return separator.includes(" ") ? this.stars() : asciiBytes(" ".repeat(width));
    const bytes = utf8Bytes(fill);
    if (width > 0 && bytes.length > width) throw this.doesNotFit(fill, `a width of ${bytes.length}`);
    return utf8Bytes(" ".repeat(Math.max(width - bytes.length, 0)) + fill);
  }

  private stars(): Uint8Array {
    return asciiBytes("*".repeat(this.field.width || 1));
  }

  private widerDescriptor(value: Value): string {
    const { data, modes } = this.field;
    const roomy = {
      data: { ...data, width: 400 + (data.digits ?? 0), exponentDigits: data.exponentDigits && 3 },
      modes,
    };
    const width = encodeValue(value, roomy, "the value")?.trimStart().length ?? 0;
    return width > 30 && data.kind === "f" ? "es25.16e3" : descriptorOf({ data: { ...roomy.data, width }, modes });
  }

  private doesNotFit(value: Value, better: string): FortableError {
    const reason = `${describe(value)} does not fit ${this.field.descriptor} in column ${quote(this.name)}; ${better} would do`;
    const hint = advice`give a wider format with ${option("format", undefined, "out-format")}, or let such values go with ${option("overflow", "stars")}`;
    return new FortableError("DOES_NOT_FIT", reason, { text: String(value), hint });
  }
}

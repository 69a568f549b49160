/** One column's values → the bytes of its field, by the rules for tables. */

import { asciiBytes, BLANK, byteString, STAR } from "../../../core/bytes/ascii.js";
import { cutUtf8, legacyBytes, utf8Bytes } from "../../../core/bytes/text.js";
import type { Value } from "../../../core/column.js";
import { describe, FortableError, placed, quote } from "../../../core/errors.js";
import { advice, option } from "../../../core/hint.js";
import { missingRange } from "../../../core/missing.js";
import { isNull, type TextVector, type Vector, valueAt } from "../../../core/vector.js";
import { descriptorOf, type PlacedEdit } from "../../../fortran/format/fields.js";
import { realStyleOf, syntaxOf } from "../../../fortran/format/modes.js";
import { decodeValue, encodeValue } from "../../../fortran/format/value.js";
import { type QuickEncoder, quickIntegerEncoder, quickRealEncoder } from "../../../fortran/numbers/encode-quickly.js";
import { spellNumber } from "../../../fortran/numbers/notation.js";
import { shortestText } from "../../../fortran/numbers/shortest.js";
import {
  type KernelEncoder,
  type KernelScratch,
  kernelIntegerEncoder,
  kernelRealEncoder,
} from "../../../kernel/encode.js";
import { isCommentMark } from "../layout/layout.js";
import { anchorIn } from "../layout/styles.js";
import { type Losses, refusingLineBreaks } from "./losses.js";
import type { OutputColumn } from "./output-layout.js";

/** Where a run of rows goes: row `first` has its field at `at`, and each next row `stride` further on. */
export interface Target {
  out: Uint8Array;
  view: DataView;
  /** Set where `out` is in the kernel's memory. */
  scratch?: KernelScratch;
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

  private readonly name: string;
  /** Whether text that starts with `:` or `;` would comment the row out. */
  private readonly opensRow: boolean;

  constructor(
    private readonly rules: OutputColumn,
    private readonly field: PlacedEdit,
    private readonly encoding: string | undefined,
    private readonly losses: Losses,
  ) {
    const { type, data, modes, width } = field;
    const { keepsDigits = false, style } = rules;
    this.name = rules.name;
    this.opensRow = field.line === 0 && field.start === 0;
    if (style) return;
    if (type === "real") {
      this.quick = quickRealEncoder(realStyleOf(field), keepsDigits);
      this.inKernel = kernelRealEncoder(realStyleOf(field), keepsDigits);
    } else if (data.kind === "i" && data.digits === undefined && !modes.plus) {
      this.quick = quickIntegerEncoder(width);
      this.inKernel = kernelIntegerEncoder(width);
    }
  }

  /** The fields must hold blanks. */
  encodeRows(vector: Vector, { out, view, scratch, allValid, at, stride, first, end, rowsBefore }: Target): void {
    const { field } = this;
    const quick = (scratch && this.inKernel?.(scratch)) ?? this.quick;
    const { values, validity = allValid } = vector;
    const origin = at - first * stride;
    const hasNumbers = values instanceof Float64Array || values instanceof Int32Array;
    const run = hasNumbers ? { values, validity, out: view, origin: origin + field.width, stride } : undefined;
    const isPlainText = vector.type === "text" && field.type === "text" && !this.rules.style;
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

  /** Whether null is written as asterisks. */
  get starsNull(): boolean {
    return this.field.type !== "text" && this.nullField?.[0] === STAR;
  }

  /** Counts the values that `F` turns into zero. No other descriptor does that. */
  countZeros(vector: Vector, numRows: number, rowsBefore: number): void {
    const { data, modes, descriptor } = this.field;
    if (data.kind !== "f" || vector.type !== "real") return;
    const [least, { values }] = [10 ** -((data.digits ?? 0) + modes.scale), vector];
    const tally = this.losses.zerosOf(this.name, descriptor);
    for (let row = 0; row < numRows; row++) {
      const size = Math.abs(values[row]);
      if (!(size > 0) || isNull(vector, row)) continue;
      tally.values++;
      if (size >= least || this.readBack(byteString(this.bytesOf(values[row], rowsBefore + row + 1))) !== 0) continue;
      if (tally.zeros++ === 0) [tally.row, tally.value] = [rowsBefore + row + 1, values[row]];
    }
  }

  /** Finds a value that is written as a number which stands for null. `among` marks the rows that are written anew. */
  findCodes(vector: Vector, numRows: number, rowsBefore: number, among: Uint8Array | undefined): void {
    const { values } = vector;
    if (!(values instanceof Float64Array || values instanceof Int32Array)) return;
    const reals = values instanceof Float64Array ? values : Float64Array.from(values);
    for (const code of this.rules.flags ?? []) {
      const [least, most] = missingRange(code);
      const reach = 0.5 + Math.abs(code) * LEAST_ACCURACY;
      const next = (from: number): number => nextNear(reals, from, numRows, code, reach);
      for (let row = next(0); row < numRows; row = next(row + 1)) {
        if (isNull(vector, row) || among?.[row] === 0) continue;
        const written = Number(this.readBack(byteString(this.bytesOf(values[row], rowsBefore + row + 1))));
        if (!(written >= least && written <= most)) continue;
        this.losses.addCode(this.name, rowsBefore + row + 1, values[row]);
        return;
      }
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
    if (length > this.field.width || (this.opensRow && isCommentMark(values[start]))) return false;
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
    const { overflow, align, style } = this.rules;
    if (value !== null && typeof value !== "string") encodeValue(value, this.field, `column ${quote(this.name)}`);
    const text = refusingLineBreaks(String(value ?? ""), this.name);
    const legacy = legacyBytes(text, this.encoding);
    let bytes = legacy ?? utf8Bytes(text);
    if (width > 0 && bytes.length > width) {
      if (overflow !== "stars") throw this.doesNotFit(value, `a${bytes.length}`);
      bytes = bytes === legacy ? bytes.subarray(0, width) : cutUtf8(bytes, width);
    }
    const padded = new Uint8Array(width || bytes.length).fill(BLANK);
    const start =
      style && !align ? style.at - (style.anchor === "end" ? bytes.length : 0) : align === "right" ? Infinity : 0;
    padded.set(bytes, Math.max(Math.min(start, padded.length - bytes.length), 0));
    if (this.opensRow && isCommentMark(padded[0])) {
      const reason = `${describe(value)} in column ${quote(this.name)} would comment its row out; a format that starts with 1x would do`;
      throw new FortableError("DOES_NOT_FIT", reason, { text });
    }
    return padded;
  }

  private numberBytes(value: Exclude<Value, null>): Uint8Array {
    let text = encodeValue(value, this.field, `column ${quote(this.name)}`);
    const isReal = this.field.type === "real" && typeof value === "number";
    const wanted = isReal && this.rules.isComputed ? this.rounded(value, text) : value;
    const styled = this.inStyle(wanted);
    if (styled) return asciiBytes(styled);
    if (this.rules.keepsDigits && isReal) {
      const isExact = (spelling: string | undefined): boolean => Object.is(this.readBack(spelling), wanted);
      const spellings = isExact(text) ? [] : this.otherSpellings(wanted as number).filter(isExact);
      const apart = spellings.find((spelling) => spelling[0] === " ");
      text = apart ?? (this.rules.isComputed ? undefined : spellings[0]) ?? text;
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

  /** As the descriptor says. A field with `.0` is one that is only read by, so it keeps the digits that leave a blank before them. */
  private rounded(value: number, byDescriptor: string | undefined): number {
    const plain = byDescriptor === undefined ? value : Number(this.readBack(byDescriptor));
    if (!this.rules.keepsDigits) return plain;
    for (let digits = Math.min(this.field.width, 17); digits > 0; digits--) {
      const shorter = Number(value.toPrecision(digits));
      if (Math.abs(shorter - value) > Math.abs(plain - value)) break;
      if (this.otherSpellings(shorter).some((text) => text[0] === " " && this.readBack(text) === shorter))
        return shorter;
    }
    return plain;
  }

  /** As the column's other cells are, if that fits the field and the descriptor reads it right. */
  private inStyle(value: Value): string | undefined {
    const [{ style }, { width }] = [this.rules, this.field];
    if (!style || typeof value !== "number") return undefined;
    const text = spellNumber(value, style);
    const start = Math.min(style.at - anchorIn(text, style.anchor), width - text.length);
    const field = (" ".repeat(Math.max(start, 0)) + text).padEnd(width);
    return field.length === width && Object.is(this.readBack(field), value) ? field : undefined;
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
    const { missing, fill } = this.rules;
    const { type, width } = this.field;
    if (typeof missing === "number" && (type === "real" || (type === "integer" && Number.isInteger(missing)))) {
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
    if (typeof fill !== "string") return this.stars();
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

/** Apart, so that V8 compiles this loop by itself. */
function nextNear(values: Float64Array, row: number, end: number, target: number, reach: number): number {
  while (row < end && !(Math.abs(values[row] - target) <= reach)) row++;
  return row;
}

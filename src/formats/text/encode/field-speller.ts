/** One value → the bytes of its field, by the rules for tables. */

import { asciiBytes, BLANK, STAR } from "../../../core/bytes/ascii.js";
import { cutUtf8, legacyBytes, utf8Bytes } from "../../../core/bytes/text.js";
import type { Value } from "../../../core/column.js";
import { describe, FortableError, placed, quote } from "../../../core/errors.js";
import { advice, option } from "../../../core/hint.js";
import { missingRange } from "../../../core/missing.js";
import { descriptorOf, type PlacedEdit } from "../../../fortran/format/fields.js";
import { syntaxOf } from "../../../fortran/format/modes.js";
import { decodeValue, encodeValue } from "../../../fortran/format/value.js";
import { spellNumber } from "../../../fortran/numbers/notation.js";
import { shortestText } from "../../../fortran/numbers/shortest.js";
import { isCommentMark } from "../layout/layout.js";
import { anchorIn } from "../layout/styles.js";
import { refusingLineBreaks } from "./losses.js";
import type { OutputColumn } from "./output-layout.js";

/** A value that rounding would change by more than this share is written with an exponent instead. */
export const LEAST_ACCURACY = 0.005;

export class FieldSpeller {
  protected readonly name: string;
  /** Whether text that starts with `:` or `;` would comment the row out. */
  protected readonly opensRow: boolean;
  private nullField: Uint8Array | undefined;

  constructor(
    protected readonly rules: OutputColumn,
    protected readonly field: PlacedEdit,
    private readonly encoding: string | undefined,
  ) {
    this.name = rules.name;
    this.opensRow = field.line === 0 && field.start === 0;
  }

  /** Whether null is written as asterisks. */
  get starsNull(): boolean {
    return this.field.type !== "text" && this.nullField?.[0] === STAR;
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

  protected readBack(text: string | undefined): Value {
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

/** What a column's values need, gathered before a format is derived for them. */

import type { Batch } from "../../../core/batch.js";
import { TypeOfValues } from "../../../core/build.js";
import { MINUS, POINT, ZERO } from "../../../core/bytes/ascii.js";
import { viewOf } from "../../../core/bytes/digits.js";
import { utf8Bytes } from "../../../core/bytes/text.js";
import type { Column, ColumnType } from "../../../core/column.js";
import type { ColumnStyle } from "../../../core/style.js";
import { isAllNull, isNull, type Vector, valueAt, valuesOf } from "../../../core/vector.js";
import { LONGEST_NUMBER, putShortest } from "../../../fortran/numbers/shortest.js";

/** Up to this many digits, every decimal comes back from its double unchanged. */
const SAFE_DIGITS = 15;
const ALL_DIGITS = 17;
const magnitude = new Float64Array(1);
const spelling = new Uint8Array(LONGEST_NUMBER);
const spellingView = viewOf(spelling);

export class Profile {
  hasNulls = false;
  /** For text: whether some value would leave its part of the row blank, or make it look like a rule. */
  mayVanish = false;
  private width = 1;

  /** For reals. */
  private wholeDigits = 1;
  private decimals = 0;
  private digits = 1;
  private exponent = 0;
  private isSigned = false;
  private isOdd = false;

  private readonly types: TypeOfValues;

  /** The column's own type holds if every value is null. */
  constructor(private readonly column: Column) {
    this.types = new TypeOfValues(column.name);
  }

  add(vector: Vector, numRows: number, firstRow: number): void {
    for (let row = 0; vector.validity && !this.hasNulls && row < numRows; row++) this.hasNulls = isNull(vector, row);
    if (isAllNull(vector, numRows)) {
      this.mayVanish ||= numRows > 0;
      return;
    }
    this.types.add(vector, numRows, firstRow);
    if (vector.type === "real") {
      for (let row = 0; row < numRows; row++) if (!isNull(vector, row)) this.addReal(vector.values[row]);
    } else if (vector.type === "integer") {
      for (let row = 0; row < numRows; row++) this.addInteger(valueAt(vector, row) as number | bigint | null);
    } else if (vector.type === "text") {
      for (const text of valuesOf(vector, numRows)) this.addText((text as string | null) ?? "");
    }
  }

  /** For values that must fit too, but have no say in the column's type. */
  makeRoom({ vectors, numRows }: Batch, index: number): void {
    for (const value of valuesOf(vectors[index], numRows)) {
      if (typeof value === "number") this.addReal(value);
      else if (typeof value === "string") this.width = Math.max(this.width, utf8Bytes(value).length);
    }
  }

  get columnType(): ColumnType {
    return this.types.storage?.type ?? this.column.type;
  }

  /** For separated rows: against the right of a column that every value fits, and at least `least` bytes wide. */
  style(missing: number | undefined, least: number): ColumnStyle {
    const [, letters, size, decimals] = /^(\D+)(\d+)(?:\.(\d+))?/.exec(this.descriptor(missing, true)) ?? [];
    const width = Math.max(1 + (letters === "l" ? "false".length : Number(size)), least);
    if (letters === "a") return { anchor: "start", at: 1, width };
    return {
      anchor: "end",
      at: width,
      width,
      ...(decimals && { decimals: Number(decimals) }),
      ...(letters === "es" && { exponent: "E+00" }),
    };
  }

  /**
   * The narrowest descriptor that gives every value back. `missing` must fit too if there are nulls. With
   * `separated`, whole numbers have no point, which an integer READ would refuse.
   */
  descriptor(missing: number | undefined, separated = false): string {
    const type = this.columnType;
    if (type === "logical") return "l1";
    // A lone `a1` could be taken for a marker.
    if (type === "text") return `a${Math.max(this.width, 2)}`;
    if (this.hasNulls && missing !== undefined && (type === "real" || Number.isSafeInteger(missing)))
      this.addReal(missing);
    const signs = Number(this.isSigned);
    const isWhole = this.decimals === 0 && !this.isOdd;

    if (isWhole && (type === "integer" || (separated && this.wholeDigits <= SAFE_DIGITS))) {
      return `i${signs + this.wholeDigits}`;
    }
    const least = this.isOdd ? "-Inf".length : 0;
    const fixedWidth = signs + this.wholeDigits + 1 + this.decimals;
    const digits = this.digits > SAFE_DIGITS ? ALL_DIGITS : Math.max(this.digits, 2);
    const isLongExponent = this.exponent > 99;
    const exponentWidth = signs + digits + 5 + Number(isLongExponent);
    if (this.wholeDigits + this.decimals <= SAFE_DIGITS && fixedWidth <= exponentWidth + 2) {
      return `f${Math.max(fixedWidth, least)}.${this.decimals}`;
    }
    return `es${exponentWidth}.${digits - 1}${isLongExponent ? "e3" : ""}`;
  }

  private addInteger(value: number | bigint | null): void {
    if (value === null) return;
    const length = String(value).length - Number(value < 0);

    this.isSigned ||= value < 0;
    this.wholeDigits = Math.max(this.wholeDigits, length);
    this.digits = Math.max(this.digits, length);
  }

  /** Reads the number's needs off its shortest spelling. */
  private addReal(value: number): void {
    this.isSigned ||= value < 0 || Object.is(value, -0);
    this.isOdd ||= !Number.isFinite(value) || Object.is(value, -0);
    if (!Number.isFinite(value) || value === 0) return;
    magnitude[0] = Math.abs(value);
    const end = putShortest(magnitude, 0, spellingView, 0);
    let [at, pointAt, first, last, exponent] = [0, -1, -1, -1, 0];
    for (let count = 0; at < end && spelling[at] <= ZERO + 9; at++) {
      if (spelling[at] === POINT) pointAt = count;
      else if (spelling[at] === ZERO) count++;
      else [first, last] = [first < 0 ? count : first, count++];
    }
    if (pointAt < 0) pointAt = at;
    for (let digit = at + 2; digit < end; digit++) exponent = exponent * 10 + spelling[digit] - ZERO;
    const decade = pointAt - first - 1 + (at < end && spelling[at + 1] === MINUS ? -exponent : exponent);
    this.digits = Math.max(this.digits, last - first + 1);
    this.wholeDigits = Math.max(this.wholeDigits, decade + 1);
    this.decimals = Math.max(this.decimals, last - first - decade);
    this.exponent = Math.max(this.exponent, Math.abs(decade));
  }

  private addText(text: string): void {
    const length = /^[ -~]*$/.test(text) ? text.length : utf8Bytes(text).length;
    this.width = Math.max(this.width, length);
    this.mayVanish ||= /^[-=_+| \t]*$/.test(text);
  }
}

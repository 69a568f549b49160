/** A column as a variable. Its fill value and the width of its text depend on all its values, which it is shown first. */

import type { Batch } from "../../core/batch.js";
import type { Column } from "../../core/column.js";
import { FortableError, quote } from "../../core/errors.js";
import { instantsOf } from "../../core/time.js";
import type { TextVector } from "../../core/vector.js";
import { countNulls, hasBit, isNull, realsOf } from "../../core/vector.js";
import type { Numbers } from "./dataset.js";
import { ARRAYS, DEFAULT_FILLS, LOGICAL_MEANINGS, OWN_ATTRIBUTES, RESERVED_ATTRIBUTE } from "./dataset.js";
import { writtenUnit } from "./units.js";

const TIME_ATTRIBUTES = {
  units: "seconds since 1970-01-01 00:00:00",
  calendar: "proleptic_gregorian",
  standard_name: "time",
};
const DTYPES = { i1: "<b", i4: "<i", i8: "<q", f8: "<d", char: "A1" };

export class StoredColumn {
  readonly type: keyof typeof DTYPES;
  /** How many characters a text has room for. */
  width = 1;
  /** For a time: whether it rises strictly and has no null, as a coordinate must. */
  isRising = true;
  private last = -Infinity;
  private readonly range = [Infinity, -Infinity];
  private hasNulls = false;
  private hasEmptyText = false;
  /** The default fill and a few like it, less those that turn out to be values. */
  private fills: (number | bigint)[];

  constructor(
    readonly column: Column,
    private readonly index: number,
    private readonly isGggs: boolean,
  ) {
    const { type, bits, isTime } = column;
    this.type =
      isTime || type === "real"
        ? "f8"
        : type === "text"
          ? "char"
          : type === "logical"
            ? "i1"
            : bits === 64
              ? "i8"
              : "i4";
    const fill = DEFAULT_FILLS[this.type === "char" ? "i1" : this.type];
    this.fills = [0, 1, 2, 3, 4, 5, 6, 7].map((step) =>
      typeof fill === "bigint" ? fill + BigInt(step) : fill > 0 ? fill * 2 ** step : fill + step,
    );
  }

  get dtype(): string {
    return DTYPES[this.type];
  }

  get rowBytes(): number {
    return this.type === "char" ? this.width : ARRAYS[this.type].BYTES_PER_ELEMENT;
  }

  /** What a row that was never written holds. Text needs none. */
  get fill(): Numbers | undefined {
    return this.type === "char" ? undefined : new ARRAYS[this.type]([this.fills[0]] as never);
  }

  survey(batch: Batch): void {
    const { vectors, numRows } = batch;
    const vector = vectors[this.index];
    for (const instant of this.column.isTime && this.isRising ? instantsOf(batch, this.index, this.column.name) : []) {
      this.isRising &&= instant > this.last;
      this.last = instant;
    }
    if (this.column.attributes?.actual_range && (vector.type === "real" || vector.type === "integer")) {
      for (const value of realsOf(vector, numRows)) {
        if (value < this.range[0]) this.range[0] = value;
        if (value > this.range[1]) this.range[1] = value;
      }
    }
    this.hasNulls ||= countNulls(vector, numRows) > 0;
    if (vector.type === "real" || vector.type === "integer") {
      const { values } = vector;
      // Few values lie where the fills do, at the end of their type's range.
      for (let row = 0; row < numRows; row++) {
        if (vector.type === "real" ? values[row] > 1e36 : values[row] < -2e9) this.ruleOut(values[row]);
      }
    }
    for (let row = 0; vector.type === "text" && this.type === "char" && row < numRows; row++) {
      if (isNull(vector, row)) continue;
      this.width = Math.max(this.width, vector.offsets[row + 1] - vector.offsets[row]);
      this.hasEmptyText ||= vector.offsets[row + 1] === vector.offsets[row];
    }
  }

  /** xarray turns integers that have a fill value into reals, so they get one only where they need it. */
  attributes(): Record<string, string | Numbers | undefined> {
    const { type, column, hasNulls } = this;
    const described = {
      units: writtenUnit(column, this.isGggs),
      long_name: column.description,
      ...this.otherAttributes(),
    };
    if (type === "char")
      return {
        ...described,
        _Encoding: "utf-8",
        [OWN_ATTRIBUTES.nulls]: hasNulls && !this.hasEmptyText ? "empty" : undefined,
      };
    const hasFill = hasNulls || column.type === "real" || this.fills[0] !== DEFAULT_FILLS[type];
    return {
      _FillValue: hasFill ? this.fill : undefined,
      ...described,
      ...(column.isTime && TIME_ATTRIBUTES),
      ...(type === "i1" && { flag_values: Int8Array.of(0, 1), flag_meanings: LOGICAL_MEANINGS }),
    };
  }

  /** The batch's values as they are stored. The result may be the batch's own memory. */
  bytesOf(batch: Batch): Uint8Array {
    const { numRows } = batch;
    const vector = batch.vectors[this.index];
    if (this.type === "char") return this.characters(vector as TextVector, numRows);
    let values: Numbers;
    if (vector.type === "text")
      values = instantsOf(batch, this.index, this.column.name).map((instant) =>
        Number.isNaN(instant) ? Number(this.fills[0]) : instant / 1000,
      );
    else if (vector.type === "logical")
      values = Int8Array.from({ length: numRows }, (_, row) => Number(hasBit(vector.values, row)));
    else values = (vector.validity ? vector.values.slice(0, numRows) : vector.values.subarray(0, numRows)) as Numbers;
    for (let row = 0; vector.validity && row < numRows; row++) if (isNull(vector, row)) values[row] = this.fills[0];
    return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  }

  /** Flags and ranges have the variable's own type. */
  private otherAttributes(): Record<string, string | Numbers> {
    const stored = (key: string, numbers: number[]): Numbers => {
      const isOwnType = /^(flag_(values|masks)|actual_range)$/.test(key);
      const areWhole = numbers.every((number) => number === (number | 0));
      if (isOwnType && this.type === "i8" && numbers.every(Number.isInteger))
        return BigInt64Array.from(numbers, BigInt);
      return areWhole && this.type !== "f8" ? Int32Array.from(numbers) : Float64Array.from(numbers);
    };
    // The range follows the rows that are written.
    const { actual_range, ...others } = this.column.attributes ?? {};
    const hasRange = actual_range && this.range[0] <= this.range[1];
    const entries = Object.entries(hasRange ? { ...this.column.attributes, actual_range: this.range } : others).filter(
      ([key]) => !RESERVED_ATTRIBUTE.test(key),
    );
    return Object.fromEntries(
      entries.map(([key, value]) => [key, typeof value === "string" ? value : stored(key, value)]),
    );
  }

  private ruleOut(value: number | bigint): void {
    this.fills = this.fills.filter((fill) => fill !== value);
    if (this.fills.length > 0) return;
    const field = this.column.name;
    throw new FortableError(
      "DOES_NOT_FIT",
      `column ${quote(field)} has every value that could stand for null in netCDF`,
      { field },
    );
  }

  private characters(vector: TextVector, numRows: number): Uint8Array {
    const bytes = new Uint8Array(numRows * this.width);
    for (let row = 0; row < numRows; row++) {
      if (!isNull(vector, row))
        bytes.set(vector.values.subarray(vector.offsets[row], vector.offsets[row + 1]), row * this.width);
    }
    return bytes;
  }
}

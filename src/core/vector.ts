/** One column of a run of rows, in Arrow's memory layout. */
import { decodeText } from "./bytes/text.js";
import type { Column, Value } from "./column.js";

/** The part of a vector that says which rows are null. */
export interface Nullable {
  /** A bit a row, set where the row has a value. Undefined when every row has one. */
  validity: Uint8Array | undefined;
}

/** Doubles. */
export type RealVector = Nullable & { type: "real"; values: Float64Array };
/** Integers of 32 or 64 bits. */
export type IntegerVector = Nullable & { type: "integer"; values: Int32Array | BigInt64Array };
/** `values` holds a bit a row. */
export type LogicalVector = Nullable & { type: "logical"; values: Uint8Array };
/** Row `i` is the UTF-8 in `values` from `offsets[i]` to `offsets[i + 1]`. */
export type TextVector = Nullable & {
  type: "text";
  values: Uint8Array;
  offsets: Int32Array;
  /** @internal Set where no text needs quotes or escapes. */
  isPlain?: boolean;
  /** @internal For ISO times that were made from these: milliseconds since 1970, which saves reading them back. */
  instants?: Float64Array;
};
/** One column of a batch, in Arrow's memory layout. */
export type Vector = RealVector | IntegerVector | LogicalVector | TextVector;

export function hasBit(bits: Uint8Array, index: number): boolean {
  return (bits[index >> 3] & (1 << (index & 7))) !== 0;
}

export function setBit(bits: Uint8Array, index: number): void {
  bits[index >> 3] |= 1 << (index & 7);
}

export function allSet(count: number): Uint8Array {
  return new Uint8Array((count + 7) >> 3).fill(0xff);
}

export function isNull({ validity }: Nullable, row: number): boolean {
  return validity !== undefined && !hasBit(validity, row);
}

export function setNull(vector: Nullable, row: number, numRows: number): void {
  vector.validity ??= allSet(numRows);
  vector.validity[row >> 3] &= ~(1 << (row & 7));
}

export function isAllNull(vector: Vector, numRows: number): boolean {
  for (let row = 0; row < numRows; row++) if (!isNull(vector, row)) return false;
  return true;
}

/** A vector of zeros or empty text. */
export function emptyVector({ type, bits }: Pick<Column, "type" | "bits">, numRows: number): Vector {
  const validity = undefined;
  if (type === "real") return { type, validity, values: new Float64Array(numRows) };
  if (type === "logical") return { type, validity, values: new Uint8Array((numRows + 7) >> 3) };
  if (type === "text") return { type, validity, values: new Uint8Array(0), offsets: new Int32Array(numRows + 1) };
  return { type, validity, values: bits === 64 ? new BigInt64Array(numRows) : new Int32Array(numRows) };
}

export function nullVector(column: Pick<Column, "type" | "bits">, numRows: number): Vector {
  return { ...emptyVector(column, numRows), validity: new Uint8Array((numRows + 7) >> 3) };
}

export function storageOf({ type, values }: Vector): Pick<Column, "type" | "bits"> {
  return type === "integer" ? { type, bits: values instanceof Int32Array ? 32 : 64 } : { type };
}

export function valueAt(vector: Vector, row: number): Value {
  if (isNull(vector, row)) return null;
  if (vector.type === "logical") return hasBit(vector.values, row);
  if (vector.type === "text") return decodeText(vector.values.subarray(vector.offsets[row], vector.offsets[row + 1]));
  const value = vector.values[row];
  return typeof value === "bigint" && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

export function valuesOf(vector: Vector, numRows: number): Value[] {
  const values: Value[] = new Array(numRows);
  if (vector.type === "text") {
    const { offsets } = vector;
    const bytes = vector.values.subarray(offsets[0], offsets[numRows]);
    const text = decodeText(bytes);
    // With one character a byte, slices of one string are far cheaper than a decoding each.
    if (text.length === bytes.length) {
      for (let row = 0; row < numRows; row++) {
        values[row] = isNull(vector, row) ? null : text.slice(offsets[row] - offsets[0], offsets[row + 1] - offsets[0]);
      }
      return values;
    }
  }
  for (let row = 0; row < numRows; row++) values[row] = valueAt(vector, row);
  return values;
}

export function countNulls(vector: Nullable, numRows: number): number {
  return nullRows(vector, 0, numRows).length;
}

/** Numbers as doubles, with NaN for null. The result may be the vector's own values. */
export function realsOf(vector: RealVector | IntegerVector, numRows: number): Float64Array {
  const { values, validity } = vector;
  if (values instanceof Float64Array && !validity) return values.subarray(0, numRows);
  const reals = new Float64Array(numRows);
  if (values instanceof BigInt64Array) for (let row = 0; row < numRows; row++) reals[row] = Number(values[row]);
  else reals.set(values.subarray(0, numRows));
  for (let row = 0; validity && row < numRows; row++) if (!hasBit(validity, row)) reals[row] = Number.NaN;
  return reals;
}

/** The null rows from `first`, a multiple of 8, up to `end`, counted from `first`. */
export function nullRows({ validity }: Nullable, first: number, end: number): number[] {
  const rows: number[] = [];
  for (let at = first >> 3; validity && 8 * at < end; at++) {
    for (let nulls = validity[at] ^ 0xff; nulls !== 0; nulls &= nulls - 1) {
      const row = 8 * at + 31 - Math.clz32(nulls & -nulls);
      if (row < end) rows.push(row - first);
    }
  }
  return rows;
}

export const BIT_COUNTS = Uint8Array.from({ length: 256 }, (_, byte) => byte.toString(2).replaceAll("0", "").length);

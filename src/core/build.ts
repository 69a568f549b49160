/** Vectors from JavaScript values. */

import { ByteBuffer } from "./bytes/byte-buffer.js";
import { utf8Bytes } from "./bytes/text.js";
import type { Column, ColumnType } from "./column.js";
import { isNumeric } from "./column.js";
import { describe, FortableError, quote } from "./errors.js";
import { emptyVector, isAllNull, isNull, setBit, setNull, storageOf, type Vector, valuesOf } from "./vector.js";

const WANTED: Record<ColumnType, string> = {
  real: "numbers",
  integer: "64-bit integers",
  logical: "true or false",
  text: "text",
};

/** The column that holds these values. Numbers are real unless one is a bigint; so is a column of nulls. */
export function columnOfValues(name: string, values: readonly unknown[]): Column {
  const first = values.find((value) => value !== null && value !== undefined);
  if (first instanceof Date) return { name, type: "text", isTime: true };
  if (typeof first === "string") return { name, type: "text" };
  if (typeof first === "boolean") return { name, type: "logical" };
  const isInteger = (value: unknown): boolean => typeof value !== "number" || Number.isSafeInteger(value);
  const integers = values.some((value) => typeof value === "bigint") && values.every(isInteger);
  return integers ? { name, type: "integer", bits: 64 } : { name, type: "real" };
}

/** `undefined` counts as null. `firstRow` numbers the first value in an error. */
export function vectorFromValues(column: Column, values: readonly unknown[], firstRow = 1): Vector {
  const vector = emptyVector(column, values.length);
  const text = new ByteBuffer(0);
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value === null || value === undefined) setNull(vector, row, values.length);
    else if (!store(vector, row, value, text)) {
      const reason = `column ${quote(column.name)} holds ${WANTED[column.type]}, but here is ${describe(value)}`;
      throw new FortableError("BAD_TYPE", reason, { row: firstRow + row, field: column.name });
    }
    if (vector.type === "text") vector.offsets[row + 1] = text.length;
  }
  if (vector.type === "text") vector.values = text.view();
  return vector;
}

function store(vector: Vector, row: number, value: unknown, text: ByteBuffer): boolean {
  switch (vector.type) {
    case "text": {
      const given = value instanceof Date && !Number.isNaN(value.getTime()) ? value.toISOString() : value;
      if (typeof given === "string") appendText(text, given);
      return typeof given === "string";
    }
    case "logical":
      if (value === true) setBit(vector.values, row);
      return typeof value === "boolean";
    case "real":
      if (typeof value !== "number" && !(typeof value === "bigint" && survivesAsReal(value))) return false;
      vector.values[row] = Number(value);
      return true;
    case "integer": {
      if (typeof value !== "bigint" && !Number.isInteger(value)) return false;
      const integer = value as number | bigint;
      vector.values[row] = vector.values instanceof Int32Array ? Number(integer) : BigInt(integer);
      return BigInt(vector.values[row]) === BigInt(integer);
    }
  }
}

/** For short ASCII, a loop beats the encoder, which is slow to call. */
function appendText(out: ByteBuffer, text: string): void {
  const bytes = out.reserve(text.length);
  let allBits = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    bytes[out.length + at] = code;
    allBits |= code;
  }
  if (allBits < 0x80) out.length += text.length;
  else out.append(utf8Bytes(text));
}

/** The vector as this column stores it. `firstRow` numbers the first value in an error. */
export function convertedTo(column: Column, vector: Vector, numRows: number, firstRow = 1): Vector {
  const isSame = vector.type === column.type && storageOf(vector).bits === column.bits;
  return isSame ? vector : vectorFromValues(column, valuesOf(vector, numRows), firstRow);
}

/** Whether a double holds the integer, or at least prints as it: 36268000000000000000 is a real's own spelling. */
export function survivesAsReal(integer: bigint): boolean {
  const real = Number(integer);
  if (!Number.isFinite(real)) return false;
  const [digits] = real.toExponential().replace(".", "").split("e");
  return BigInt(real) === integer || digits === String(integer).replace(/0+$/, "");
}

/** The type that `columnOfValues` would give for all of a column's values, which come a vector at a time. */
export class TypeOfValues {
  /** Undefined while there have been only nulls. */
  storage: Pick<Column, "type" | "bits"> | undefined;
  private hasFractions = false;

  constructor(readonly name: string) {}

  /** `firstRow` numbers the vector's first value in an error. */
  add(vector: Vector, numRows: number, firstRow: number): void {
    if (isAllNull(vector, numRows)) return;
    const [before, now] = [this.storage, storageOf(vector)];
    if (before && before.type !== now.type && !(isNumeric(before) && isNumeric(now))) {
      const reason = `column ${quote(this.name)} is ${before.type} in earlier rows, and ${now.type} from here on`;
      throw new FortableError("BAD_TYPE", reason, { row: firstRow, field: this.name });
    }
    for (let row = 0; vector.type === "real" && !this.hasFractions && row < numRows; row++)
      this.hasFractions = !isNull(vector, row) && !Number.isSafeInteger(vector.values[row]);
    this.storage = this.hasFractions ? { type: "real" } : before?.type === "integer" ? before : now;
    if (this.storage.bits === 32 && now.bits !== 32) this.storage = { type: "integer", bits: 64 };
  }
}

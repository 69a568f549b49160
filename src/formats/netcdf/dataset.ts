/** What a netCDF file holds, whether it is classic or netCDF-4. */

export const ARRAYS = {
  i1: Int8Array,
  u1: Uint8Array,
  i2: Int16Array,
  u2: Uint16Array,
  i4: Int32Array,
  u4: Uint32Array,
  i8: BigInt64Array,
  u8: BigUint64Array,
  f4: Float32Array,
  f8: Float64Array,
};

export type NumberType = keyof typeof ARRAYS;
export type Numbers = InstanceType<(typeof ARRAYS)[NumberType]>;

/** What the netCDF library leaves where nothing was written. */
export const DEFAULT_FILLS: Record<NumberType, number | bigint> = {
  i1: -127,
  u1: 255,
  i2: -32767,
  u2: 65535,
  i4: -2147483647,
  u4: 4294967295,
  i8: -9223372036854775806n,
  u8: 18446744073709551614n,
  f4: 9.969209968386869e36,
  f8: 9.969209968386869e36,
};

/** Attributes of our own, on a variable whose name was mended and on text whose empty values are nulls. */
export const OWN_ATTRIBUTES = { name: "fortable_name", nulls: "fortable_nulls" };
export const LOGICAL_MEANINGS = "false true";

export type Attributes = Map<string, string | Numbers>;

export interface Dimension {
  /** With its group, as `group/name`. */
  path: string;
  length: number;
  isUnlimited: boolean;
}

export interface Variable {
  name: string;
  /** Empty at the root. */
  group: string;
  dimensions: Dimension[];
  /** Undefined for a type that no column can hold. */
  type: NumberType | "char" | "string" | undefined;
  attributes: Attributes;
  /** Along each dimension, how many values are unpacked together. */
  chunk?: number[];
  /** A stretch along one dimension, as little-endian bytes or as texts. It is short where the variable ends early. */
  read(axis: number, first: number, count: number): Promise<Uint8Array<ArrayBuffer> | string[]>;
}

export interface Dataset {
  variables: Variable[];
  groups: string[];
  attributes: Attributes;
  close(): Promise<void>;
}

export function sizeOf(type: Variable["type"]): number {
  return type === "char" ? 1 : type && type !== "string" ? ARRAYS[type].BYTES_PER_ELEMENT : 8;
}

export function pathIn(group: string, name: string): string {
  return group ? `${group}/${name}` : name;
}

export function product(lengths: readonly number[]): number {
  return lengths.reduce((all, length) => all * length, 1);
}

import { shortestOfSingle } from "../../fortran/numbers/single.js";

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
/** Names that HDF5 and netCDF keep for themselves. */
export const RESERVED_ATTRIBUTE = /^(_|CLASS$|NAME$|\w+_LIST$)/;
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
  /** How far it has been written along each dimension. Past that, its values are null. */
  shape: number[];
  /** Along each dimension, how many values are unpacked together. */
  chunk?: number[];
  /** The values in a box within its shape, the last dimension varying fastest. */
  read(box: Box): Promise<Stored>;
}

/** Little-endian bytes, or texts. */
export type Stored = Uint8Array<ArrayBuffer> | string[];

/** A stretch along each dimension. */
export interface Box {
  starts: number[];
  counts: number[];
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

export function pathOf({ group, name }: Variable): string {
  return pathIn(group, name);
}

export function baseName({ path }: Dimension): string {
  return path.replace(/.*\//, "");
}

/** How far apart the neighbours along each dimension are. */
export function stridesOf(counts: readonly number[]): number[] {
  return counts.map((_, axis) => product(counts.slice(axis + 1)));
}

/** For each value of a box in turn, the sum of its steps along each dimension; -1 past `reach`. */
export function placesIn(
  counts: readonly number[],
  strides: readonly number[],
  origin = 0,
  reach = counts,
): Int32Array {
  let places = Int32Array.of(origin);
  for (const [axis, count] of counts.entries()) {
    const next = new Int32Array(places.length * count);
    for (let outer = 0, at = 0; outer < places.length; outer++) {
      for (let step = 0; step < count; step++)
        next[at++] = places[outer] < 0 || step >= reach[axis] ? -1 : places[outer] + step * strides[axis];
    }
    places = next;
  }
  return places;
}

/** The last dimension of characters is the length of their text. */
export function rowDimensions({ type, dimensions }: Variable): Dimension[] {
  return type === "char" && dimensions.length > 1 ? dimensions.slice(0, -1) : dimensions;
}

export function textOf(attribute: string | Numbers | undefined): string {
  if (typeof attribute !== "object") return attribute ?? "";
  const spell = (value: number | bigint): string =>
    String(attribute instanceof Float32Array ? shortestOfSingle(Number(value)) : value);
  return Array.from(attribute as ArrayLike<number | bigint>, spell).join(", ");
}

/** Classic netCDF. The library reads the header; the values lie at known places, and are read a slice at a time. */

import { NetCDFReader } from "netcdfjs";
import { asciiBytes } from "../../core/bytes/ascii.js";
import { decodeText } from "../../core/bytes/text.js";
import { FortableError, reasonOf } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import type { RandomAccess } from "../bytes.js";
import type { Attributes, Box, Dataset, Dimension, NumberType, Variable } from "./dataset.js";
import { ARRAYS, product, sizeOf, stridesOf } from "./dataset.js";

type ClassicHeader = NetCDFReader["header"];

const TYPES: Record<string, NumberType | "char"> = {
  byte: "i1",
  char: "char",
  short: "i2",
  int: "i4",
  float: "f4",
  double: "f8",
};
const UNCOUNTED = 2 ** 32 - 1;
const LARGEST_READ = 2 ** 24;

export async function openClassic(file: RandomAccess): Promise<Dataset> {
  const header = await headerOf(file);
  const listed = header.variables ?? [];
  const dimensions = (header.dimensions ?? []).map(
    ({ name, size }): Dimension => ({ path: unicode(name), length: size, isUnlimited: size === 0 }),
  );
  if (listed.some((one) => one.dimensions.some((id) => !dimensions[id])))
    throw new Error("a variable has a dimension that is not there");
  const bytesAfter = (at: number, ids: number[], type: string): number =>
    sizeOf(TYPES[type]) * product(ids.slice(at).map((id) => dimensions[id].length));
  const records = listed.filter(({ record }) => record);
  const sizes = records.map((one) => bytesAfter(1, one.dimensions, one.type));
  // A lone record variable is not padded.
  const step = sizes.length === 1 ? sizes[0] : sizes.reduce((sum, size) => sum + 4 * Math.ceil(size / 4), 0);
  const firstRecord = Math.min(...records.map(({ offset }) => offset));
  const stated = header.recordDimension.length;
  for (const dimension of dimensions) {
    if (dimension.isUnlimited)
      dimension.length = stated === UNCOUNTED ? Math.floor((file.size - firstRecord) / step) : stated;
  }

  // Each variable has a piece of every record, so the records that were read last serve the next variable too.
  let held = { start: -1, length: 0, bytes: new Uint8Array(0) };
  async function readRecords(
    offset: number,
    size: number,
    first: number,
    count: number,
  ): Promise<Uint8Array<ArrayBuffer>> {
    const out = new Uint8Array(count * size);
    for (let row = 0; row < count; ) {
      const rows = Math.min(count - row, Math.ceil(LARGEST_READ / step));
      const [start, length] = [firstRecord + (first + row) * step, rows * step];
      if (held.start !== start || held.length !== length)
        held = { start, length, bytes: await file.read(start, length) };
      const { bytes } = held;
      for (let from = offset - firstRecord, end = row + rows; row < end; row++, from += step) {
        for (let at = 0; at < size; at++) out[row * size + at] = bytes[from + at];
      }
    }
    return out;
  }

  const variables = listed.map(({ name, dimensions: ids, type, attributes, offset, record }): Variable => {
    const lastRecord = record ? dimensions[ids[0]].length - 1 : 0;
    if (!TYPES[type]) throw new Error(`${unicode(name)} has no known type`);
    if (lastRecord >= 0 && offset + lastRecord * step + bytesAfter(Number(record), ids, type) > file.size) {
      throw new Error(`${unicode(name)} lies past the end`);
    }
    const shape = ids.map((id) => dimensions[id].length);
    const size = sizeOf(TYPES[type]);
    const steps = stridesOf(shape).map((stride, axis) => (record && axis === 0 ? step : stride * size));
    async function read({ starts, counts }: Box): Promise<Uint8Array<ArrayBuffer>> {
      // Past the last dimension that is not taken whole, the values lie in one run.
      const last = Math.max(
        counts.findLastIndex((count, axis) => count < shape[axis]),
        Number(record),
      );
      const run = size * product(counts.slice(last));
      const origin = offset + starts.reduce((sum, start, axis) => sum + start * steps[axis], 0);
      let bytes: Uint8Array<ArrayBuffer>;
      if (record && last === 1 && step <= LARGEST_READ)
        bytes = await readRecords(origin - starts[0] * step, run, starts[0], counts[0]);
      else {
        const places = counts
          .slice(0, last)
          .reduce(
            (all, count, axis) =>
              all.flatMap((place) => Array.from({ length: count }, (_, at) => place + at * steps[axis])),
            [origin],
          );
        bytes = new Uint8Array(run * places.length);
        for (const [at, place] of places.entries()) bytes.set(await file.read(place, run), at * run);
      }
      swapBytes(bytes, size);
      return bytes;
    }
    return {
      name: unicode(name),
      group: "",
      dimensions: ids.map((id) => dimensions[id]),
      type: TYPES[type],
      attributes: attributesOf(attributes),
      shape,
      read,
    };
  });
  return { variables, groups: [], attributes: attributesOf(header.globalAttributes), close: file.close };
}

/** A header does not say how long it is. */
async function headerOf(file: RandomAccess): Promise<ClassicHeader> {
  for (let length = 2 ** 16; ; length *= 4) {
    const bytes = await file.read(0, Math.min(length, file.size));
    try {
      return new NetCDFReader(bytes).header;
    } catch (error) {
      const kind =
        bytes[3] === 5 ? "CDF-5" : /4GB/.test(reasonOf(error)) && file.size > 2 ** 32 && "classic netCDF of over 4 GB";
      if (kind)
        throw new FortableError("BAD_INPUT", `this is ${kind}, which is not read; nccopy -k nc4 makes netCDF-4 of it`);
      if (length >= Math.min(file.size, LIMITS.headerBytes.most))
        throw error instanceof RangeError ? new Error("its header has no end") : error;
    }
  }
}

/** The library gives a character for each byte. */
function unicode(text: string): string {
  return decodeText(asciiBytes(text.replace(/\0+$/, "")));
}

function attributesOf(listed: unknown): Attributes {
  const attributes: Attributes = new Map();
  for (const { name, type, value } of listed as { name: string; type: string; value: string | number | number[] }[]) {
    attributes.set(
      unicode(name),
      typeof value === "string" ? unicode(value) : new ARRAYS[TYPES[type] as "f8"]([value].flat()),
    );
  }
  return attributes;
}

/** Turns big-endian values into little-endian ones, in place. */
function swapBytes(bytes: Uint8Array, size: number): void {
  for (let start = 0; size > 1 && start < bytes.length; start += size) {
    for (let low = start, high = start + size - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}

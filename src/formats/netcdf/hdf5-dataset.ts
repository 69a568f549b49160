/** netCDF-4: HDF5 whose dimensions are scales. */

import type * as H5 from "h5wasm";
import { decodeText } from "../../core/bytes/text.js";
import { FortableError, quote } from "../../core/errors.js";
import { enforce, LIMITS } from "../../core/limits.js";
import type { RandomAccess } from "../bytes.js";
import { chunksAt } from "../bytes.js";
import type { Hdf5 } from "../host.js";
import type { Attributes, Box, Dataset, Dimension, NumberType, Stored, Variable } from "./dataset.js";
import { ARRAYS, pathIn, product } from "./dataset.js";
import { DIMENSION_ONLY, quietly, withMemory } from "./hdf5.js";

const CLASSES = { integer: 0, real: 1, text: 3, enumeration: 8 };
const BOOKKEEPING = /^(CLASS|NAME|REFERENCE_LIST|DIMENSION_LIST|_Netcdf4\w+|_NCProperties|_nc3_strict)$/;
/** Up to this, the netCDF library's own filters: deflate, shuffle, checksum, szip, n-bit and scale-offset. */
const LAST_BUILT_IN_FILTER = 6;

export async function openHdf5({ library, scratch }: Hdf5, source: RandomAccess): Promise<Dataset> {
  const copy = source.path === undefined ? scratch() : undefined;
  let file: H5.File | undefined;
  const close = async (): Promise<void> => {
    const opened = file;
    file = undefined;
    if (opened) quietly(library, () => opened.close());
    await copy?.close();
    await source.close();
  };
  try {
    await copy?.write(chunksAt(source));
    const opened = quietly(library, () => new library.File(copy?.path ?? (source.path as string), "r"));
    file = opened;
    copy?.unlink();
    return { ...quietly(library, () => new Survey(library).of(opened)), close };
  } catch (error) {
    await close();
    throw error;
  }
}

class Survey {
  private readonly variables: Variable[] = [];
  private readonly groups: string[] = [];
  private readonly dimensions = new Map<string, Dimension>();
  private hasScales = false;

  constructor(private readonly library: Hdf5["library"]) {}

  of(file: H5.File): Omit<Dataset, "close"> {
    this.walk(file, "");
    if (!this.hasScales && !("_NCProperties" in file.attrs)) {
      throw new FortableError("BINARY", "this is HDF5, but not netCDF: it names no dimensions");
    }
    return { variables: this.variables, groups: this.groups, attributes: attributesOf(this.library, file) };
  }

  private walk(group: H5.Group, path: string): void {
    // HDF5 lets a group hold itself.
    if (path.split("/").length > LIMITS.nesting.most || this.groups.length > LIMITS.columns.most)
      throw new Error("its groups have no end");
    for (const name of group.keys()) {
      const item = group.get(name);
      if (item instanceof this.library.Dataset) this.add(item, path, name);
      if (!(item instanceof this.library.Group)) continue;
      this.groups.push(pathIn(path, name));
      this.walk(item, pathIn(path, name));
    }
  }

  private add(item: H5.Dataset, group: string, name: string): void {
    const { metadata } = item;
    const isScale = item.attrs.CLASS?.value === "DIMENSION_SCALE";
    this.hasScales ||= isScale;
    const dimensions = (metadata.shape ?? []).map((length, axis) => {
      const scale = isScale ? (axis === 0 ? item.path : undefined) : item.get_attached_scales(axis)[0];
      const path = scale?.replace(/^\/+/, "") ?? `${pathIn(group, name)}_${axis}`;
      const dimension = this.dimensions.get(path) ?? { path, length, isUnlimited: false };
      // Along an unlimited dimension each variable has grown only as far as it was written.
      dimension.length = Math.max(dimension.length, length);
      dimension.isUnlimited ||= metadata.maxshape?.[axis] !== length;
      this.dimensions.set(path, dimension);
      return dimension;
    });
    if (isScale && String(item.attrs.NAME?.value).startsWith(DIMENSION_ONLY)) return;
    this.variables.push({
      name: name.replace(/^_nc4_non_coord_/, ""),
      group,
      dimensions,
      type: typeOf(metadata),
      attributes: attributesOf(this.library, item),
      shape: metadata.shape ?? [],
      chunk: metadata.chunks ?? undefined,
      read: async (box) => quietly(this.library, () => this.read(item, box)),
    });
  }

  private read(item: H5.Dataset, { starts, counts }: Box): Stored {
    const { Module } = this.library;
    const { size, chunks } = item.metadata;
    const field = item.path.slice(1);
    if (chunks && item.filters.length > 0)
      enforce("piece", size * product(chunks), {
        field,
        hint: `variable ${quote(field)} has such chunks; nccopy -c makes smaller ones`,
      });
    const filter = item.filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
    if (filter) {
      const reason = `variable ${quote(field)} is packed with the filter ${filter.name || filter.id}, which is not read; nccopy -F none unpacks it`;
      throw new FortableError("BAD_INPUT", reason);
    }
    if (typeOf(item.metadata) === "string") {
      const ranges = counts.map((count, index): [number, number] => [starts[index], starts[index] + count]);
      return [ranges.length > 0 ? item.slice(ranges) : item.value].flat() as string[];
    }
    const length = size * product(counts);
    type Range = bigint[] | null;
    const box = [counts, starts, counts.map(() => 1)].map((own) => (own.length > 0 ? own.map(BigInt) : null)) as [
      Range,
      Range,
      Range,
    ];
    return withMemory(this.library, length, (address) => {
      Module.get_dataset_data(item.file_id, item.path, ...box, BigInt(address));
      return Module.HEAPU8.slice(address, address + length);
    });
  }
}

function typeOf({ type, size, signed, vlen }: H5.Metadata): Variable["type"] {
  if (type === CLASSES.text) return size === 1 && !vlen ? "char" : "string";
  const letter =
    type === CLASSES.real ? "f" : type === CLASSES.integer || type === CLASSES.enumeration ? (signed ? "i" : "u") : "";
  return letter + size in ARRAYS ? ((letter + size) as NumberType) : undefined;
}

/** Read as bytes, since netCDF marks its UTF-8 as ASCII, which the library believes. */
function attributesOf(library: Hdf5["library"], item: H5.Group | H5.Dataset): Attributes {
  const { Module } = library;
  const attributes: Attributes = new Map();
  const { attrs } = item;
  for (const name of Object.keys(attrs).filter((one) => !BOOKKEEPING.test(one))) {
    const { metadata } = attrs[name];
    const type = metadata.shape ? typeOf(metadata) : undefined;
    if (type && metadata.vlen) attributes.set(name, [attrs[name].value].flat().join(", "));
    if (!type || metadata.vlen) continue;
    const length = metadata.size * metadata.total_size;
    const bytes = withMemory(library, length, (address) => {
      Module.get_attribute_data(item.file_id, item.path, name, BigInt(address));
      return Module.HEAPU8.slice(address, address + length);
    });
    const isText = type === "char" || type === "string";
    attributes.set(name, isText ? decodeText(bytes).replace(/\0+$/, "") : new ARRAYS[type](bytes.buffer));
  }
  return attributes;
}

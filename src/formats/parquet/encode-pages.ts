/** A column's plain values → its pages: by a dictionary where values repeat, and packed where that pays. */

import { snappyCompress } from "hyparquet-writer/src/snappy.js";
import { joinBytes } from "../../core/bytes/ascii.js";
import type { Kernel } from "../../kernel/kernel.js";
import type { PageBuilder } from "./page-builder.js";
import { statisticsOf } from "./page-builder.js";

export interface Page {
  /** They are valid until the kernel is next used. */
  parts: Uint8Array[];
  plainSize: number;
}

export interface Pages {
  dictionary?: Page & { count: number };
  data: Page;
  isPacked: boolean;
  extremes: PageBuilder["extremes"];
}

/** Packing is tried on this many bytes, and kept if it leaves at most this share. Measured reals hardly shrink. */
const TRIAL = { bytes: 2 ** 12, share: 0.8 };
const MOST_DISTINCT = 2 ** 16;
const SNAPPY_TABLE = 2 ** 16;

/** A temporary file is not worth making smaller. */
export function pagesOf(page: PageBuilder, kernel: Kernel | null, isTemporary: boolean): Pages {
  const [levels, values] = [page.levelBytes(), page.valueBytes()];
  const count = page.rows - page.nulls;
  const plain = { parts: [levels, values], plainSize: levels.length + values.length };
  if (isTemporary || count === 0) return { data: plain, isPacked: false, extremes: {} };
  if (!kernel) {
    const data = page.type === "real" ? plain : { ...plain, parts: [snappyCompress(joinBytes(plain.parts))] };
    return { data, isPacked: data !== plain, extremes: page.extremes };
  }

  kernel.reset(5 * plain.plainSize + 8 * count + 16 * MOST_DISTINCT + 2 * SNAPPY_TABLE);
  const { bytes, calls } = kernel;
  const table = kernel.allocate(SNAPPY_TABLE);
  const packed = (start: number, size: number): Uint8Array => {
    const out = kernel.allocate(size + Math.ceil(size / 6) + 64);
    return bytes.subarray(out, calls.snappy(start, size, out, table));
  };
  // The levels stand just before the values, so that the two can be packed in one go.
  const start = kernel.allocate(levels.length + 16 + values.length + 16) + 16 * Math.ceil(levels.length / 16);
  bytes.set(values, start);
  const extremes = page.type === "real" ? realExtremes(kernel, start, count) : page.extremes;
  const keyed =
    page.type === "logical"
      ? undefined
      : dictionaryOf(kernel, start, values.length, count, page.type === "text" ? 0 : values.length / count);
  const [from, size] = keyed ? [keyed.start, keyed.size] : [start, values.length];
  const tried = Math.min(size, TRIAL.bytes);
  const isPacked = packed(from + ((size - tried) >> 1), tried).length < TRIAL.share * tried;
  const pageAt = (address: number, plainSize: number): Page => ({
    parts: [isPacked ? packed(address, plainSize) : bytes.subarray(address, address + plainSize)],
    plainSize,
  });
  const dictionary = keyed && { ...pageAt(keyed.start, keyed.size), count: keyed.count };
  const end = keyed ? calls.packKeys(keyed.keys, count, keyed.bits, start + 1) : start + values.length;
  if (keyed) bytes[start] = keyed.bits;
  bytes.set(levels, start - levels.length);
  return { dictionary, data: pageAt(start - levels.length, levels.length + end - start), isPacked, extremes };
}

/** Undefined where a dictionary would not take less room than the values do. */
function dictionaryOf(
  kernel: Kernel,
  values: number,
  length: number,
  count: number,
  size: number,
): { start: number; size: number; count: number; keys: number; bits: number } | undefined {
  const most = Math.min(count >> 1, MOST_DISTINCT);
  const tableBits = 33 - Math.clz32(Math.max(most - 1, 1));
  const [keys, start, table] = [
    kernel.allocate(4 * count + 32),
    kernel.allocate(length + 32) + 16,
    kernel.allocate(8 << tableBits),
  ];
  const distinct = kernel.calls.dictionaryOf(values, count, size, most, keys, start, table, tableBits);
  if (distinct < 0) return undefined;
  const bits = Math.max(32 - Math.clz32(distinct - 1), 1);
  const used = new DataView(kernel.bytes.buffer).getInt32(start - 4, true);
  return used + ((bits + 2) * count) / 8 + 32 < length ? { start, size: used, count: distinct, keys, bits } : undefined;
}

function realExtremes(kernel: Kernel, values: number, count: number): Pages["extremes"] {
  const out = kernel.allocate(16);
  kernel.calls.findExtremes(values, count, out);
  const [least, most] = new Float64Array(kernel.bytes.buffer, out, 2);
  return statisticsOf(least, most);
}

/** The usual pages, straight into a vector. Plain values are nearly a Batch's own bytes. */

import type { CompressionCodec, Compressors, SchemaElement } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import { deltaBinaryUnpack } from "hyparquet/src/delta.js";
import { readRleBitPackedHybrid } from "hyparquet/src/encoding.js";
import { ByteBuffer } from "../../core/bytes/byte-buffer.js";
import { viewOf } from "../../core/bytes/digits.js";
import { decodeUtf8 } from "../../core/bytes/text.js";
import { takeRows } from "../../core/filter.js";
import { enforceUnpacked } from "../../core/limits.js";
import type { TextVector, Vector } from "../../core/vector.js";
import { BIT_COUNTS, hasBit } from "../../core/vector.js";

export interface ColumnChunk {
  bytes: Uint8Array;
  numRows: number;
  element: SchemaElement;
  codec: CompressionCodec;
  compressors: Compressors | undefined;
}

type PageHeader = ReturnType<typeof parquetHeader>;

/** More text than this is left to the path that gives it in pieces. */
const MOST_LOOKED_UP = 2 ** 24;

/** Values are moved as 32-bit words, so that one loop serves every type. */
const WORDS: Record<string, number> = { DOUBLE: 2, INT64: 2, INT32: 1 };

/** The numbers as they are stored. Undefined for a type or an encoding that is left to the library. */
export function storedNumbers(chunk: ColumnChunk, room?: Uint8Array): Vector | undefined {
  const { bytes, numRows, element } = chunk;
  const size = WORDS[element.type ?? ""];
  if (!size) return undefined;
  const words = room ? new Int32Array(room.buffer, room.byteOffset, size * numRows) : new Int32Array(size * numRows);
  const validity = new Uint8Array(((numRows + 7) >> 3) + 1);
  const reader = { view: viewOf(bytes), offset: 0 };
  let dictionary: Int32Array | undefined;
  let nulls = 0;
  for (let row = 0; row < numRows; ) {
    const header = parquetHeader(reader);
    const stored = bytes.subarray(reader.offset, reader.offset + header.compressed_page_size);
    reader.offset += header.compressed_page_size;
    if (header.type === "DICTIONARY_PAGE") {
      const page = decompressPage(stored, header.uncompressed_page_size, chunk.codec, chunk.compressors);
      dictionary = new Int32Array(page.slice().buffer, 0, page.length >> 2);
      continue;
    }
    const { num_values: count = 0, encoding = "" } = header.data_page_header ?? header.data_page_header_v2 ?? {};
    const isKeyed = encoding.endsWith("DICTIONARY");
    const isKnown = isKeyed ? dictionary : encoding === "PLAIN" || encoding === "DELTA_BINARY_PACKED";
    if (!isKnown || !(count > 0) || row + count > numRows) return undefined;
    const { levels, values } = partsOf(stored, header, chunk);
    const filled = readLevels(levels, validity, row, count);
    const target = words.subarray(size * row, size * (row + count));
    if (dictionary && isKeyed) lookUp(values, dictionary, target, size, filled);
    else if (encoding !== "PLAIN") addUp(values, target, size, filled);
    else if (values.length < 4 * size * filled) throw new Error("a page is too short");
    else new Uint8Array(words.buffer, target.byteOffset).set(values.subarray(0, 4 * size * filled));
    if (filled < count) spread(target, size, filled, validity, row);
    nulls += count - filled;
    row += count;
  }
  const nullable = { validity: nulls > 0 ? validity : undefined };
  if (element.type === "DOUBLE")
    return { ...nullable, type: "real", values: new Float64Array(words.buffer, words.byteOffset, numRows) };
  return {
    ...nullable,
    type: "integer",
    values: size === 1 ? words : new BigInt64Array(words.buffer, words.byteOffset, numRows),
  };
}

/** A chunk of UTF-8 that is one page, plain or with a dictionary, as our own are. Undefined for any other. */
export function plainTexts(chunk: ColumnChunk): Vector | undefined {
  const { bytes, numRows, codec, compressors } = chunk;
  const reader = { view: viewOf(bytes), offset: 0 };
  const nextPage = (): [PageHeader, Uint8Array] => {
    const own = parquetHeader(reader);
    reader.offset += own.compressed_page_size;
    return [own, bytes.subarray(reader.offset - own.compressed_page_size, reader.offset)];
  };
  const [first, firstBytes] = nextPage();
  const entries = first.dictionary_page_header?.num_values;
  const [header, stored] = entries === undefined ? [first, firstBytes] : nextPage();
  const { num_values, encoding = "" } = header.data_page_header ?? header.data_page_header_v2 ?? {};
  if (!(entries ? encoding.endsWith("DICTIONARY") : encoding === "PLAIN") || num_values !== numRows) return undefined;
  const { levels, values: page } = partsOf(stored, header, chunk);
  const validity = new Uint8Array(((numRows + 7) >> 3) + 1);
  const filled = readLevels(levels, validity, 0, numRows);
  if (!entries) return textsIn(page, numRows, filled < numRows ? validity : undefined);

  const dictionary = textsIn(
    decompressPage(firstBytes, first.uncompressed_page_size, codec, compressors),
    entries,
    undefined,
  );
  if (!dictionary) return undefined;
  const keys = new Int32Array(filled);
  if (page[0] > 0) readRleBitPackedHybrid({ view: viewOf(page), offset: 1 }, page[0], keys, page.length - 1);
  const rows = new Int32Array(numRows).fill(-1);
  let size = 0;
  for (let row = 0, at = 0; row < numRows; row++) {
    if (!hasBit(validity, row)) continue;
    rows[row] = keys[at++];
    size += dictionary.offsets[rows[row] + 1] - dictionary.offsets[rows[row]];
  }
  // A key that is not in the dictionary makes the size NaN.
  return size <= MOST_LOOKED_UP ? takeRows(dictionary, rows) : undefined;
}

function textsIn(page: Uint8Array, numRows: number, validity: Uint8Array | undefined): TextVector | undefined {
  const [view, text, offsets] = [viewOf(page), new ByteBuffer(page.length), new Int32Array(numRows + 1)];
  for (let row = 0, at = 0; row < numRows; offsets[++row] = text.length) {
    if (validity && !hasBit(validity, row)) continue;
    const end = at + 4 + view.getUint32(at, true);
    if (end > page.length) throw new Error("a page is too short");
    text.appendRange(page, at + 4, end);
    at = end;
  }
  const values = text.view();
  return decodeUtf8(values) === undefined ? undefined : { type: "text", validity, values, offsets };
}

function partsOf(
  stored: Uint8Array,
  header: PageHeader,
  { element, codec, compressors }: ColumnChunk,
): { levels?: Uint8Array; values: Uint8Array } {
  const isOptional = element.repetition_type !== "REQUIRED";
  const second = header.data_page_header_v2;
  if (second) {
    const end = second.repetition_levels_byte_length + second.definition_levels_byte_length;
    const isPacked = second.is_compressed && stored.length > end;
    const values = decompressPage(
      stored.subarray(end),
      header.uncompressed_page_size - end,
      isPacked ? codec : "UNCOMPRESSED",
      compressors,
    );
    return { levels: isOptional ? stored.subarray(second.repetition_levels_byte_length, end) : undefined, values };
  }
  const page = decompressPage(stored, header.uncompressed_page_size, codec, compressors);
  const end = isOptional ? 4 + viewOf(page).getUint32(0, true) : 0;
  return { levels: isOptional ? page.subarray(4, end) : undefined, values: page.subarray(end) };
}

/** Sets the bits of the rows from `first` on that have a value, and returns how many do. No levels means all. */
function readLevels(levels: Uint8Array | undefined, validity: Uint8Array, first: number, count: number): number {
  const end = first + count;
  let [at, row, filled] = [0, first, 0];
  const putByte = (byte: number, length: number): void => {
    const bits = byte & ((1 << length) - 1);
    validity[row >> 3] |= bits << (row & 7);
    validity[(row >> 3) + 1] |= bits >> (8 - (row & 7));
    filled += BIT_COUNTS[bits];
    row += length;
  };
  while (row < end) {
    let run = levels ? 0 : 2 * count;
    for (let weight = 1, more = !!levels; levels && more; weight *= 128) {
      if (at >= levels.length) throw new Error("a page has too few levels");
      run += (levels[at] & 0x7f) * weight;
      more = levels[at++] >= 0x80;
    }
    const isPacked = run % 2 === 1;
    const stop = Math.min(end, row + (isPacked ? 4 * (run - 1) : run / 2));
    const repeated = isPacked || !levels || levels[at++] ? 0xff : 0;
    while (row < stop) putByte(isPacked && levels ? levels[at++] : repeated, Math.min(8, stop - row));
  }
  return filled;
}

function lookUp(page: Uint8Array, dictionary: Int32Array, target: Int32Array, size: number, count: number): void {
  const keys = new Int32Array(count);
  if (page[0] > 0) readRleBitPackedHybrid({ view: viewOf(page), offset: 1 }, page[0], keys, page.length - 1);
  for (let at = 0; at < count; at++) {
    const from = size * keys[at];
    if (!(from >= 0 && from < dictionary.length)) throw new Error("a key is not in its dictionary");
    target[size * at] = dictionary[from];
    target[size * at + size - 1] = dictionary[from + size - 1];
  }
}

/** DuckDB gives 32-bit columns deltas of 33 bits, which the library's 32-bit decoder gets wrong. */
function addUp(page: Uint8Array, target: Int32Array, size: number, count: number): void {
  const sums = new BigInt64Array(count);
  if (count > 0) deltaBinaryUnpack({ view: viewOf(page), offset: 0 }, count, sums);
  const words = new Int32Array(sums.buffer);
  target.set(size === 2 ? words : words.filter((_, at) => at % 2 === 0));
}

/** Moves the first `filled` values to the rows that have one: from the back, and a run between nulls at a time. */
function spread(words: Int32Array, size: number, filled: number, validity: Uint8Array, first: number): void {
  for (let end = words.length / size; filled > 0 && filled < end; ) {
    let start = end;
    while (start > 0 && hasBit(validity, first + start - 1))
      start -= (first + start) % 8 === 0 && start >= 8 && validity[(first + start - 8) >> 3] === 0xff ? 8 : 1;
    filled -= end - start;
    if (start < end) words.copyWithin(size * start, size * filled, size * (filled + end - start));
    end = start - 1;
  }
}

/** Refuses pages that claim more than can be held, before any memory is set aside for them. */
export function checkPages({ bytes, numRows }: ColumnChunk, fileSize: number): void {
  const reader = { view: viewOf(bytes), offset: 0 };
  for (let [rows, size] = [0, 0]; rows < numRows; ) {
    const header = parquetHeader(reader);
    rows += (header.data_page_header ?? header.data_page_header_v2)?.num_values ?? 0;
    size += header.uncompressed_page_size;
    enforceUnpacked("piece", size, fileSize);
    const entries = header.dictionary_page_header?.num_values ?? 0;
    if (rows > numRows || entries > 8 * header.uncompressed_page_size || !(header.compressed_page_size >= 0))
      throw new Error("a page has the wrong size");
    reader.offset += header.compressed_page_size;
  }
}

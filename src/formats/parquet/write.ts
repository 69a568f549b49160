/** Batches → Parquet, a row group at a time. The library writes what describes the pages. */

import type { SchemaElement } from "hyparquet-writer";
import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";
import { serializeTCompactProtocol } from "hyparquet-writer/src/thrift.js";
import { asciiBytes } from "../../core/bytes/ascii.js";
import { ByteBuffer } from "../../core/bytes/byte-buffer.js";
import type { Column } from "../../core/column.js";
import type { BatchStream } from "../../core/source.js";
import { withTimestamps } from "../../core/time.js";
import { loadKernel } from "../../kernel/kernel.js";
import { METADATA_KEY, metadataOf } from "../metadata.js";
import type { Page } from "./encode-pages.js";
import { pagesOf } from "./encode-pages.js";
import { PageBuilder } from "./page-builder.js";

type RowGroup = Parameters<typeof writeMetadata>[1]["row_groups"][number];
type ChunkEntry = RowGroup["columns"][number];

const ROW_GROUP = { rows: 2 ** 17, cells: 2 ** 20 };
const MAGIC = asciiBytes("PAR1");
const CODES = { dataPage: 0, dictionaryPage: 2, plain: 0, rle: 3, keys: 8 };

export async function* parquetChunks(
  table: BatchStream,
  { isTemporary = false } = {},
): AsyncGenerator<Uint8Array, void> {
  const { columns } = table;
  const elements = columns.map(elementOf);
  const groupRows = Math.min(ROW_GROUP.rows, Math.ceil(ROW_GROUP.cells / Math.max(columns.length, 1)));
  const pages = columns.map(() => new PageBuilder());
  const groups: RowGroup[] = [];
  const out = new ByteBuffer();
  let [heldRows, position] = [0, MAGIC.length];

  function* writeGroup(): Generator<Uint8Array, void> {
    const [first, entries] = [position, [] as ChunkEntry[]];
    for (const [index, page] of pages.entries()) {
      const { parts, entry } = chunkOf(page, elements[index], position, isTemporary);
      // Another reader may use the kernel while a chunk is being written.
      out.length = 0;
      for (const part of parts) out.append(part);
      yield out.view();
      position += Number(entry.meta_data?.total_compressed_size);
      entries.push(entry);
      page.clear();
    }
    const total_byte_size = entries.reduce(
      (sum, { meta_data }) => sum + (meta_data?.total_uncompressed_size ?? 0n),
      0n,
    );
    groups.push({
      columns: entries,
      total_byte_size,
      num_rows: BigInt(heldRows),
      total_compressed_size: BigInt(position - first),
    });
    heldRows = 0;
  }

  yield MAGIC;
  for await (const batch of table.batches({ borrow: true })) {
    const vectors = withTimestamps(batch, columns);
    for (let first = 0; first < batch.numRows; ) {
      const end = Math.min(batch.numRows, first + groupRows - heldRows);
      for (const [index, vector] of vectors.entries()) pages[index].add(vector, first, end);
      heldRows += end - first;
      first = end;
      if (heldRows === groupRows) yield* writeGroup();
    }
  }
  if (heldRows > 0) yield* writeGroup();
  const footer = new ByteWriter();
  writeMetadata(footer, {
    version: 2,
    created_by: "fortable",
    schema: [{ name: "root", num_children: columns.length }, ...elements],
    num_rows: groups.reduce((sum, { num_rows }) => sum + num_rows, 0n),
    row_groups: groups,
    key_value_metadata: [{ key: METADATA_KEY, value: metadataOf(table) }],
    metadata_length: 0,
  });
  yield* [footer.getBytes(), MAGIC];
}

/** A column's pages in a row group, and its entry in the footer. */
function chunkOf(
  page: PageBuilder,
  { name, type = "BYTE_ARRAY" }: SchemaElement,
  position: number,
  isTemporary: boolean,
): { parts: Uint8Array[]; entry: ChunkEntry } {
  const { dictionary, data, isPacked, extremes } = pagesOf(page, loadKernel(), isTemporary);
  const headerOf = (kind: number, { parts, plainSize }: Page, details: object): Uint8Array => {
    const header = new ByteWriter(64);
    serializeTCompactProtocol(header, { field_1: kind, field_2: plainSize, field_3: sizeOf(parts), ...details });
    return header.getBytes();
  };
  const opening = dictionary
    ? [
        headerOf(CODES.dictionaryPage, dictionary, { field_7: { field_1: dictionary.count, field_2: CODES.plain } }),
        ...dictionary.parts,
      ]
    : [];
  const encoding = dictionary ? CODES.keys : CODES.plain;
  const header = headerOf(CODES.dataPage, data, {
    field_5: { field_1: page.rows, field_2: encoding, field_3: CODES.rle, field_4: CODES.rle },
  });
  const parts = [...opening, header, ...data.parts];
  const meta_data: ChunkEntry["meta_data"] = {
    type,
    encodings: dictionary ? ["PLAIN", "RLE", "RLE_DICTIONARY"] : ["PLAIN", "RLE"],
    path_in_schema: [name],
    codec: isPacked ? "SNAPPY" : "UNCOMPRESSED",
    num_values: BigInt(page.rows),
    total_compressed_size: BigInt(sizeOf(parts)),
    total_uncompressed_size: BigInt(
      header.length + data.plainSize + (dictionary ? opening[0].length + dictionary.plainSize : 0),
    ),
    data_page_offset: BigInt(position + sizeOf(opening)),
    ...(dictionary && { dictionary_page_offset: BigInt(position) }),
    statistics: { null_count: BigInt(page.nulls), ...extremes },
  };
  return { parts, entry: { meta_data, file_offset: BigInt(position) } };
}

function sizeOf(parts: readonly Uint8Array[]): number {
  return parts.reduce((sum, { length }) => sum + length, 0);
}

function elementOf({ name, type, bits, isTime }: Column): SchemaElement {
  const common = { name, repetition_type: "OPTIONAL" } as const;
  if (isTime)
    return {
      ...common,
      type: "INT64",
      converted_type: "TIMESTAMP_MILLIS",
      logical_type: { type: "TIMESTAMP", isAdjustedToUTC: true, unit: "MILLIS" },
    };
  if (type === "text")
    return { ...common, type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } };
  if (type === "integer") return { ...common, type: bits === 64 ? "INT64" : "INT32" };
  return { ...common, type: type === "real" ? "DOUBLE" : "BOOLEAN" };
}

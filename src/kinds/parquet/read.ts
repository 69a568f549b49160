/** Batch ↔ Parquet, a row group at a time. */
import type { FileMetaData, SchemaTree } from "hyparquet";
import type { SchemaElement } from "hyparquet-writer";
import type { Batch, BatchStream, Heading } from "../../table/batch.js";
import { vectorFromValues } from "../../table/build.js";
import type { Column, Value } from "../../table/column.js";
import { valueAt } from "../../table/vector.js";
import {
  damaged,
  dateText,
  decimalValue,
  type RandomAccess,
  type Select,
  selected,
  streamOf,
  unsupportedColumn,
} from "../foreign.js";
import { METADATA_KEY, metadataOf, withMetadata } from "../metadata.js";

const ROW_GROUP = { rows: 2 ** 17, cells: 2 ** 20 };

export async function* parquetChunks(
  heading: Heading,
  batches: AsyncIterable<Batch>,
): AsyncGenerator<Uint8Array, void> {
  const { ByteWriter, ParquetWriter } = await import("hyparquet-writer");
  const { columns } = heading;
  const bytes = new ByteWriter();
  const writer = new ParquetWriter({
    writer: bytes,
    schema: [{ name: "root", num_children: columns.length }, ...columns.map(elementOf)],
    kvMetadata: [{ key: METADATA_KEY, value: metadataOf(heading) }],
    createdBy: "fortable",
  });
  const groupRows = Math.min(ROW_GROUP.rows, Math.ceil(ROW_GROUP.cells / columns.length));
  const held = columns.map((): Value[] => []);
  let heldRows = 0;

  function* writeGroup(): Generator<Uint8Array, void> {
    // A dictionary of reals would take -0 for 0.
    const encodingOf = ({ type }: Column): "PLAIN" | undefined => (type === "real" ? "PLAIN" : undefined);
    const columnData = columns.map((column, index) => ({
      name: column.name,
      data: held[index],
      encoding: encodingOf(column),
      offsetIndex: false,
    }));
    void writer.write({ columnData, rowGroupSize: groupRows });
    for (const values of held) values.length = 0;
    heldRows = 0;
    yield bytes.getBytes();
    bytes.index = 0;
  }

  for await (const { vectors, numRows } of batches) {
    for (let first = 0; first < numRows; ) {
      const end = Math.min(numRows, first + groupRows - heldRows);
      for (const [index, vector] of vectors.entries()) {
        for (let row = first; row < end; row++) {
          const value = valueAt(vector, row);
          held[index].push(columns[index].bits === 64 && value !== null ? BigInt(value) : value);
        }
      }
      heldRows += end - first;
      first = end;
      if (heldRows === groupRows) yield* writeGroup();
    }
  }
  yield* writeGroup();
  void writer.finish();
  yield bytes.getBytes();
}

function elementOf({ name, type, bits }: Column): SchemaElement {
  const common = { name, repetition_type: "OPTIONAL" } as const;
  if (type === "text")
    return { ...common, type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } };
  if (type === "integer") return { ...common, type: bits === 64 ? "INT64" : "INT32" };
  return { ...common, type: type === "real" ? "DOUBLE" : "BOOLEAN" };
}

export async function openParquet(
  { size, read }: RandomAccess,
  source: string | undefined,
  close: () => Promise<void>,
  select: Select | undefined,
): Promise<BatchStream> {
  const { parquetMetadataAsync, parquetScan, parquetSchema } = await import("hyparquet");
  const file = {
    byteLength: size,
    slice: async (start: number, end = size) => (await read(start, Math.min(end, size) - start)).buffer,
  };
  const explain = (error: unknown): unknown => damaged(error, "Parquet", source);
  try {
    const metadata = await parquetMetadataAsync(file);
    const readings = parquetSchema(metadata).children.map(readingOf);
    const stored = metadata.key_value_metadata?.find(({ key }) => key === METADATA_KEY)?.value;
    const { header, columns } = withMetadata(
      readings.map(({ column }) => column),
      stored,
    );
    const indexes = selected(columns, select);
    const refused = indexes.map((index) => readings[index]).find(({ convert }) => !convert);
    if (refused) throw unsupportedColumn(refused.column.name, "list, map, struct or binary");

    async function* batches(): AsyncGenerator<Batch, void> {
      const scan = await parquetScan({ file, metadata, compressors: await compressorsFor(metadata) });
      for (const { rowStart, rowEnd } of scan.ranges) {
        const vectors: Batch["vectors"] = [];
        for (const index of indexes) {
          const { column, convert = (value: unknown): unknown => value } = readings[index];
          const values: ArrayLike<unknown> = await scan.readColumn({ column: column.name, rowStart, rowEnd });
          const converted = Array.from(values, (value) =>
            value === null || value === undefined ? null : convert(value),
          );
          vectors.push(vectorFromValues(column, converted, rowStart + 1));
        }
        if (rowEnd > rowStart) yield { numRows: rowEnd - rowStart, vectors };
      }
    }
    return streamOf({ header, columns: indexes.map((index) => columns[index]) }, batches(), close, explain);
  } catch (error) {
    throw explain(error);
  }
}

/** Snappy is built in; the others are loaded only for a file that has them. */
async function compressorsFor({
  row_groups,
}: FileMetaData): Promise<typeof import("hyparquet-compressors").compressors | undefined> {
  const codecs = row_groups.flatMap(({ columns }) => columns.map(({ meta_data }) => meta_data?.codec));
  return codecs.every((codec) => codec === "SNAPPY" || codec === "UNCOMPRESSED")
    ? undefined
    : (await import("hyparquet-compressors")).compressors;
}

/** A column that cannot be read has no `convert`. */
function readingOf({ element, children }: SchemaTree): { column: Column; convert?: (value: unknown) => unknown } {
  const { name, type, scale = 0 } = element;
  const annotation = element.converted_type ?? element.logical_type?.type ?? "";
  const as = (
    storage: Omit<Column, "name">,
    convert = (value: unknown): unknown => value,
  ): ReturnType<typeof readingOf> => ({
    column: { name, ...storage },
    convert,
  });
  if (children.length > 0 || element.repetition_type === "REPEATED") return { column: { name, type: "text" } };
  if (annotation === "DECIMAL") {
    // The library would multiply by a rounded power of ten, so it is told to leave the digits unscaled.
    Object.assign(element, { converted_type: "DECIMAL", scale: 0 });
    return as({ type: "real" }, (value) => decimalValue(BigInt(value as number), scale));
  }
  if (/^(DATE|TIMESTAMP)/.test(annotation) || type === "INT96")
    return as({ type: "text" }, (value) => dateText(Number(value), annotation === "DATE"));
  if (type === "INT32" || type === "INT64") {
    const isUnsigned32 =
      annotation === "UINT_32" || (element.logical_type?.type === "INTEGER" && !element.logical_type.isSigned);
    return as({ type: "integer", bits: type === "INT32" && !isUnsigned32 ? 32 : 64 });
  }
  if (type === "DOUBLE" || type === "FLOAT" || annotation === "FLOAT16") return as({ type: "real" });
  if (type === "BOOLEAN") return as({ type: "logical" });
  return type === "BYTE_ARRAY" || annotation === "UUID" ? as({ type: "text" }) : { column: { name, type: "text" } };
}

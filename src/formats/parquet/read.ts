/** Parquet → Batches, a row group at a time. */

import {
  type Compressors,
  type FileMetaData,
  parquetMetadataAsync,
  parquetSchema,
  type RowGroup,
  type SchemaTree,
} from "hyparquet";
import { readColumn } from "hyparquet/src/column.js";
import { DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import type { Batch } from "../../core/batch.js";
import { viewOf } from "../../core/bytes/digits.js";
import { decodeText } from "../../core/bytes/text.js";
import type { Column } from "../../core/column.js";
import { FortableError } from "../../core/errors.js";
import { enforceUnpacked } from "../../core/limits.js";
import type { Projection } from "../../core/source.js";
import { firstOf } from "../../core/source.js";
import type { Vector } from "../../core/vector.js";
import { valuesOf } from "../../core/vector.js";
import { Warnings } from "../../core/warnings.js";
import type { RandomAccess } from "../bytes.js";
import type { Input, OpenedTable } from "../file-format.js";
import type { LongText, TypeConversion } from "../foreign.js";
import { damaged, distinctFields, explained, storageFor, TextBudget } from "../foreign.js";
import { randomAccessTo, unavailable } from "../host.js";
import { METADATA_KEY, withMetadata } from "../metadata.js";
import type { ReadSettings } from "../read-options.js";
import type { ColumnChunk } from "./read-pages.js";
import { checkPages, plainTexts, storedNumbers } from "./read-pages.js";
import { parquetConversion } from "./types.js";

type ChunkMetadata = NonNullable<RowGroup["columns"][number]["meta_data"]>;

/** Chunks that lie this close are read in one go. */
const LARGEST_READ = 2 ** 20;

export async function openParquet(input: Input, settings: ReadSettings): Promise<OpenedTable> {
  const file = await randomAccessTo(input.bytes, settings.onProgress);
  const explain = (error: unknown): unknown => damaged(error, "Parquet");
  try {
    const slice = async (start: number, end = file.size): Promise<ArrayBuffer> =>
      (await file.read(start, Math.min(end, file.size) - start)).buffer;
    const metadata = await parquetMetadataAsync({ byteLength: file.size, slice });
    const root = parquetSchema(metadata);
    const allRows = metadata.row_groups.reduce((sum, { num_rows }) => sum + Number(num_rows), 0);
    enforceUnpacked("rows", allRows, file.size);
    if (allRows !== Number(metadata.num_rows)) throw new Error("its row groups do not have the rows that it counts");
    if (root.children.some(({ element }) => typeof element.name !== "string")) throw new Error("a column has no name");
    if (root.count !== metadata.schema.length) throw new Error("its schema does not have the columns that it lists");
    const log = new Warnings(input.bytes.name, settings);
    const names = distinctFields(
      root.children.map(({ element }) => element.name),
      log,
    );
    const conversions = root.children.map(parquetConversion);
    const plain = conversions.map(
      (conversion, index): Column => ({
        name: names[index],
        ...(typeof conversion === "string" ? { type: "text" } : storageFor(conversion)),
      }),
    );
    const schema = withMetadata(plain, metadata.key_value_metadata?.find(({ key }) => key === METADATA_KEY)?.value);
    const refused = new Map(
      conversions.flatMap((conversion, index) => (typeof conversion === "string" ? [[names[index], conversion]] : [])),
    );
    const firstLeaves = leafPlaces(root);

    async function* batches({ indexes, allocate }: Projection): AsyncGenerator<Batch, void> {
      const compressors = await compressorsFor(metadata);
      const readRoom = new Uint8Array(Math.min(LARGEST_READ, file.size));
      const budget = new TextBudget(() => file.size);
      let rowsBefore = 0;
      for (const group of metadata.row_groups) {
        const numRows = Number(group.num_rows);
        if (numRows === 0) continue;
        const chunks = indexes.map((index) => group.columns[firstLeaves[index]].meta_data as ChunkMetadata);
        // A value that the library decodes takes several times its 8 bytes, on the heap.
        enforceUnpacked("piece", 8 * numRows * Math.max(indexes.length, 2), file.size);
        const vectors: (Vector | LongText)[] = [];
        const room = allocate?.(8 * numRows * indexes.length);
        for await (const bytes of bytesOfChunks(file, chunks, readRoom)) {
          const index = indexes[vectors.length];
          const [column, tree, conversion] = [
            schema.columns[index],
            root.children[index],
            conversions[index] as TypeConversion,
          ];
          const chunk = { bytes, numRows, element: tree.element, codec: chunks[vectors.length].codec, compressors };
          checkPages(chunk, file.size);
          const isText = conversion.convert === decodeText;
          const stored = isText
            ? plainTexts(chunk)
            : storedNumbers(chunk, room?.subarray(8 * numRows * vectors.length));
          if (stored?.type === column.type && (isText || !conversion.convert)) vectors.push(stored);
          else {
            const values = stored ? valuesOf(stored, numRows) : storedValues(chunk, root);
            vectors.push(budget.converted(column, values, conversion, rowsBefore + 1));
          }
        }
        yield* budget.batches(vectors, numRows);
        rowsBefore += numRows;
      }
    }
    return {
      ...schema,
      kind: "parquet",
      log,
      refused,
      peek: (indexes) => firstOf(explained(batches({ indexes }), explain)),
      batches: (projection) => explained(batches(projection), explain),
      close: file.close,
    };
  } catch (error) {
    await file.close();
    throw explain(error);
  }
}

/** Where each column's chunk is in a row group, which has one for every leaf. */
function leafPlaces(root: SchemaTree): number[] {
  const leavesIn = ({ children }: SchemaTree): number =>
    children.length === 0 ? 1 : children.reduce((sum, child) => sum + leavesIn(child), 0);
  let place = 0;
  return root.children.map(leavesIn).map((leaves) => {
    place += leaves;
    return place - leaves;
  });
}

/** Each is valid until the next is asked for. */
async function* bytesOfChunks(
  file: RandomAccess,
  chunks: readonly ChunkMetadata[],
  room: Uint8Array<ArrayBuffer>,
): AsyncGenerator<Uint8Array, void> {
  const places = chunks.map((chunk) => {
    const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
    return { start, end: start + Number(chunk.total_compressed_size) };
  });
  const runs: (typeof places)[] = [];
  for (const place of places) {
    if (place.end > file.size) throw new Error("a column lies past the end");
    const run = runs.at(-1);
    if (run?.at(-1)?.end === place.start && place.end - run[0].start <= LARGEST_READ) run.push(place);
    else runs.push([place]);
  }
  for (const run of runs) {
    const [{ start }, { end }] = [run[0], run[run.length - 1]];
    const bytes = await file.read(start, end - start, end - start <= room.length ? room : undefined);
    for (const place of run) yield bytes.subarray(place.start - start, place.end - start);
  }
}

/** Any encoding, through the library. It is told of no annotation, so that it converts nothing. */
function storedValues(
  { bytes, numRows, element: annotated, codec, compressors }: ColumnChunk,
  root: SchemaTree,
): unknown[] {
  const { name, type = "BYTE_ARRAY", type_length, repetition_type } = annotated;
  const element = { name, type, type_length, repetition_type };
  const schemaPath = [root, { element, children: [], count: 1, path: [name] }];
  const decoder = {
    pathInSchema: [name],
    type,
    element,
    schemaPath,
    codec,
    compressors,
    parsers: DEFAULT_PARSERS,
    utf8: false,
  };
  const { data } = readColumn(
    { view: viewOf(bytes), offset: 0 },
    { groupStart: 0, groupRows: numRows, selectStart: 0, selectEnd: numRows },
    decoder,
  );
  const values = data.flatMap((page) => (Array.isArray(page) ? page : Array.from(page as ArrayLike<unknown>)));
  if (values.length !== numRows) throw new Error("a column has too few values");
  return values;
}

/** Our own files need none, but for text; others are loaded only for a file that has them. */
async function compressorsFor({ row_groups }: FileMetaData): Promise<Compressors | undefined> {
  const chunks = row_groups.flatMap(({ columns }) => columns.flatMap(({ meta_data }) => meta_data ?? []));
  if (chunks.some(({ codec }) => codec === "LZO"))
    throw new FortableError("BAD_INPUT", "this Parquet file is compressed with LZO, which is not read");
  const snappyBytes = chunks.reduce(
    (sum, chunk) => sum + (chunk.codec === "SNAPPY" ? Number(chunk.total_compressed_size) : 0),
    0,
  );
  const isBuiltIn =
    chunks.every(({ codec }) => codec === "SNAPPY" || codec === "UNCOMPRESSED") && snappyBytes < 2 ** 22;
  if (isBuiltIn) return undefined;
  try {
    return (await import("hyparquet-compressors")).compressors;
  } catch (error) {
    if (chunks.every(({ codec }) => codec === "SNAPPY" || codec === "UNCOMPRESSED")) return undefined;
    throw unavailable("this Parquet file's compression", error);
  }
}

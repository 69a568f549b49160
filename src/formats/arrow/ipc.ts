/** Reads and writes Arrow's file and stream formats. */

import type { Batch } from "../../core/batch.js";
import { byteString } from "../../core/bytes/ascii.js";
import { viewOf } from "../../core/bytes/digits.js";
import { FortableError, reasonOf } from "../../core/errors.js";
import { enforce, enforceUnpacked } from "../../core/limits.js";
import type { BatchStream, Projection } from "../../core/source.js";
import { Warnings } from "../../core/warnings.js";
import type { ByteSource, RandomAccess } from "../bytes.js";
import { chunksOf, peek } from "../bytes.js";
import type { Input, OpenedTable } from "../file-format.js";
import { damaged, explained } from "../foreign.js";
import { randomAccessTo } from "../host.js";
import type { ReadSettings } from "../read-options.js";
import { signatureOf } from "../signature.js";
import { readingOf } from "./from-arrow.js";
import { guardLibrary, refuseUnlisted } from "./guards.js";
import * as library from "./library.js";
import { arrowSchemaOf, recordBatchOf } from "./to-arrow.js";

const MAGIC = "ARROW1";

/** Of one place in a file. */
const MOST_READS = 16;
/** By their numbers in Arrow's schema. */
const UNKNOWN_TYPES: Record<string, string> = {
  19: "LargeBinary",
  21: "LargeList",
  22: "RunEndEncoded",
  25: "ListView",
  26: "LargeListView",
};

/** The library unpacks all of a batch's buffers in one go, so a count that ends with the turn is that batch's. */
const unpacking = { packed: 0, plain: 0 };

/** The eight bytes before a packed buffer give its plain size. */
function countUnpacked({ buffer, byteOffset, length }: Uint8Array): number {
  if (unpacking.packed === 0) queueMicrotask(() => Object.assign(unpacking, { packed: 0, plain: 0 }));
  const size = Number(new DataView(buffer).getBigInt64(byteOffset - 8, true));
  unpacking.packed += length;
  unpacking.plain += size;
  enforceUnpacked("piece", unpacking.plain, unpacking.packed);
  return size;
}

/** A decoded buffer must start at a multiple of 8, as the typed arrays over it do. */
const aligned = (bytes: Uint8Array): Uint8Array => (bytes.byteOffset % 8 === 0 ? bytes : bytes.slice());
library.compressionRegistry.set(library.CompressionType.LZ4_FRAME, {
  decode(frame): Uint8Array {
    // lz4js would take a block's checksum, or a dictionary's id, for data. No Arrow writer is known to use either.
    if (frame[4] & 0x11)
      throw new FortableError("BAD_INPUT", "this Arrow data has LZ4 block checksums, which are not read");
    countUnpacked(frame);
    return library.unpackLz4(frame);
  },
});
library.compressionRegistry.set(library.CompressionType.ZSTD, {
  decode: (bytes) => aligned(library.unpackZstd(bytes, new Uint8Array(countUnpacked(bytes)))),
});

guardLibrary();

/** Hands over what the writer has written, so that nothing queues up inside it. */
class Collector extends library.AsyncByteQueue {
  chunks: Uint8Array[] = [];

  override write(chunk: Uint8Array): void {
    this.chunks.push(chunk);
  }
}

export async function* arrowChunks(table: BatchStream): AsyncGenerator<Uint8Array, void> {
  const arrowSchema = arrowSchemaOf(library, table);
  const sink = new Collector();
  const writer = new library.RecordBatchFileWriter().reset(sink, arrowSchema);
  for await (const batch of table.batches({ borrow: true })) {
    if (batch.numRows > 0) writer.write(recordBatchOf(library, arrowSchema, table.columns, batch));
    yield* sink.chunks.splice(0);
  }
  writer.finish();
  yield* sink.chunks;
}

/** The file format has its schema and the places of its batches at its end; the stream format is read in order. */
export async function openArrow(input: Input, settings: ReadSettings): Promise<OpenedTable> {
  const file = signatureOf(input.head) === "Arrow" ? await randomAccessTo(input.bytes, settings.onProgress) : undefined;
  const { close } = file ?? input.bytes;
  try {
    const reader = await (file ? openFile(file) : openStream(input.bytes));
    await reader.open();
    const listed = reader.isFile() ? reader.numRecordBatches : 0;
    if (listed > 0 && reader.schema.fields.length === 0) throw new Error("it has batches and no columns");
    if (file && reader.isFile() && listed + reader.numDictionaries === 0) await refuseUnlisted(file);
    const log = new Warnings(input.bytes.name, settings);
    const { batchesOf, ...schema } = readingOf(reader.schema, log, file?.size);
    const recordBatches = explained(reader as AsyncIterable<library.RecordBatch>, explainFailure);
    let first: Promise<IteratorResult<library.RecordBatch, void>> | undefined;
    const firstBatch = async (): Promise<library.RecordBatch[]> => {
      first ??= recordBatches.next();
      const { value } = await first;
      return value ? [value] : [];
    };
    async function peek(indexes: readonly number[]): Promise<Batch | undefined> {
      const [recordBatch] = await firstBatch();
      return recordBatch && (batchesOf(recordBatch, indexes).next().value ?? undefined);
    }
    async function* batches({ indexes }: Projection): AsyncGenerator<Batch, void> {
      let filled = 0;
      for (const own of [await firstBatch(), recordBatches]) {
        for await (const recordBatch of own) {
          // The library makes up an empty batch where it finds none.
          filled += Number(recordBatch.constructor === library.RecordBatch);
          if (recordBatch.numRows > 0) yield* batchesOf(recordBatch, indexes);
        }
      }
      if (filled < listed) throw new Error("it has fewer batches than its footer lists");
    }
    return {
      ...schema,
      kind: "arrow",
      log,
      peek,
      batches: (projection) => explained(batches(projection), explainFailure),
      close,
    };
  } catch (error) {
    await close();
    throw explainFailure(error);
  }
}

function explainFailure(error: unknown): unknown {
  const type = /Unrecognized type: .*\((\d+)\)/.exec(reasonOf(error))?.[1];
  if (type === undefined) return damaged(error, "Arrow");
  return new FortableError(
    "BAD_TYPE",
    `a column is of Arrow's type ${UNKNOWN_TYPES[type] ?? type}, which cannot be read or passed over`,
  );
}

/** `field` is the place of the schema in the flatbuffer's root table. The library would read such numbers backwards. */
function refuseBigEndian(flatbuffer: Uint8Array, field: number): void {
  const view = viewOf(flatbuffer);
  const placeOf = (table: number, index: number): number | undefined => {
    const fields = table - view.getInt32(table, true);
    const offset = 4 + 2 * index < view.getUint16(fields, true) ? view.getUint16(fields + 4 + 2 * index, true) : 0;
    return offset === 0 ? undefined : table + offset;
  };
  const pointer = placeOf(view.getInt32(0, true), field);
  const endianness = pointer && placeOf(pointer + view.getInt32(pointer, true), 0);
  if (endianness && view.getInt16(endianness, true) !== 0)
    throw new FortableError("BAD_INPUT", "this Arrow data is big-endian, which is not read");
}

async function openStream(bytes: ByteSource): Promise<library.RecordBatchReader> {
  const start = await peek(bytes, 8);
  const length = viewOf(start.head).getInt32(4, true);
  enforce("headerBytes", length);
  const { head, source } = await peek(start.source, 8 + length);
  refuseBigEndian(head.subarray(8), 2);
  async function* copies(): AsyncGenerator<Uint8Array, void> {
    for await (const chunk of chunksOf(source)) yield chunk.slice();
  }
  return library.RecordBatchReader.from(copies());
}

async function openFile({ size, read }: RandomAccess): Promise<library.RecordBatchReader> {
  const end = await read(Math.max(size - MAGIC.length - 4, 0), MAGIC.length + 4);
  const footerLength = viewOf(end).getUint32(0, true);
  if (byteString(end, 4) !== MAGIC || footerLength > size - end.length) throw new Error("it has no footer");
  refuseBigEndian(await read(size - end.length - footerLength, footerLength), 1);
  let cursor = 0;
  // The library asks again for ever where the footer points at what is no batch.
  const timesRead = new Map<number, number>();
  // The reader takes anything that looks like Node's FileHandle.
  const handle = {
    fd: 0,
    stat: async () => ({ size }),
    close: async () => {},
    async read(buffer: Uint8Array, offset: number, length: number, position: number | null) {
      const times = (timesRead.get(position ?? cursor) ?? 0) + 1;
      timesRead.set(position ?? cursor, times);
      if (times > MOST_READS) throw new Error("its footer points at no batch");
      const bytes = await read(position ?? cursor, Math.min(length, size));
      if (bytes.length === 0 && length > 0) throw new Error("it points past its end");
      cursor = (position ?? cursor) + bytes.length;
      buffer.set(bytes, offset);
      return { bytesRead: bytes.length, buffer };
    },
  };
  return library.RecordBatchReader.from(handle as unknown as Promise<Uint8Array>);
}

/** Arrow's file and stream formats. */
import * as arrow from "apache-arrow";
import { FortableError, reasonOf } from "../../errors.js";
import { byteString } from "../../field/ascii.js";
import type { Batch, BatchStream, Heading } from "../../table/batch.js";
import { readerOf, recordBatchOf, schemaOf } from "./convert.js";
import { damaged, type RandomAccess, type Select, streamOf } from "../foreign.js";

/** Hands over what the writer has written, so that nothing queues up inside it. */
class Collector extends arrow.AsyncByteQueue {
  chunks: Uint8Array[] = [];

  override write(chunk: Uint8Array): void {
    this.chunks.push(chunk);
  }
}

export async function* arrowFileChunks(
  heading: Heading,
  batches: AsyncIterable<Batch>,
): AsyncGenerator<Uint8Array, void> {
  const schema = schemaOf(heading);
  const sink = new Collector();
  const writer = new arrow.RecordBatchFileWriter().reset(sink, schema);
  for await (const batch of batches) {
    if (batch.numRows > 0) writer.write(recordBatchOf(schema, batch));
    yield* sink.chunks.splice(0);
  }
  writer.finish();
  yield* sink.chunks;
}

const MAGIC = "ARROW1";

/** The file format has its schema and the places of its batches at its end; the stream format is read in order. */
export async function openArrow(
  input: RandomAccess | AsyncIterable<Uint8Array>,
  source: string | undefined,
  close: () => Promise<void>,
  select: Select | undefined,
): Promise<BatchStream> {
  const explain = (error: unknown): unknown => {
    if (!/compress|codec/i.test(reasonOf(error))) return damaged(error, "Arrow", source);
    const hint = 'write it with compression="uncompressed", or as Parquet';
    return new FortableError("BAD_INPUT", "this Arrow file is compressed, which is not supported", { source, hint });
  };
  try {
    const reader = await ("size" in input ? openFile(input) : arrow.RecordBatchReader.from(input));
    await reader.open();
    const { batchOf, ...heading } = readerOf(reader.schema, select);
    async function* batches(): AsyncGenerator<Batch, void> {
      for await (const recordBatch of reader) if (recordBatch.numRows > 0) yield batchOf(recordBatch);
    }
    return streamOf(heading, batches(), close, explain);
  } catch (error) {
    throw explain(error);
  }
}

async function openFile({ size, read }: RandomAccess): Promise<arrow.RecordBatchReader> {
  if (byteString(await read(Math.max(size - MAGIC.length, 0), MAGIC.length)) !== MAGIC)
    throw new Error("it has no footer");
  let cursor = 0;
  // The reader takes anything that looks like Node's FileHandle.
  const handle = {
    fd: 0,
    stat: async () => ({ size }),
    close: async () => {},
    async read(buffer: Uint8Array, offset: number, length: number, position: number | null) {
      const bytes = await read(position ?? cursor, Math.min(length, size));
      if (bytes.length === 0 && length > 0) throw new Error("it points past its end");
      cursor = (position ?? cursor) + bytes.length;
      buffer.set(bytes, offset);
      return { bytesRead: bytes.length, buffer };
    },
  };
  return arrow.RecordBatchReader.from(handle as unknown as Promise<Uint8Array>);
}

/**
 * The build puts these into one file, as a copy of our own. The caller's `apache-arrow` may be too old to read
 * compressed files, and its registry of codecs is not ours to fill.
 */
export {
  AsyncByteQueue,
  Bool,
  CompressionType,
  compressionRegistry,
  Data,
  Field,
  Float64,
  Int32,
  Int64,
  Message,
  makeData,
  RecordBatch,
  RecordBatchFileWriter,
  RecordBatchReader,
  Schema,
  Struct,
  TimestampMillisecond,
  Utf8,
} from "apache-arrow";
export { ByteBuffer as Flatbuffer } from "flatbuffers";
export { decompress as unpackZstd } from "fzstd";

export { decompress as unpackLz4 } from "lz4js";

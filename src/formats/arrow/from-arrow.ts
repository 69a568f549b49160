/** Arrow → Batch. It goes by type numbers and buffers alone, which every copy of `apache-arrow` has alike. */

import type { Schema as ArrowSchema, Data, DataType, RecordBatch } from "apache-arrow";
import type { Batch } from "../../core/batch.js";
import { viewOf } from "../../core/bytes/digits.js";
import { decodeText } from "../../core/bytes/text.js";
import type { Column } from "../../core/column.js";
import { positionalName } from "../../core/column.js";
import { enforceUnpacked } from "../../core/limits.js";
import type { Schema } from "../../core/schema.js";
import { DAY } from "../../core/time.js";
import type { Vector } from "../../core/vector.js";
import { hasBit } from "../../core/vector.js";
import type { Warnings } from "../../core/warnings.js";
import type { LongText, TypeConversion } from "../foreign.js";
import {
  dateConversion,
  decimalValue,
  distinctFields,
  halfFloat,
  storageFor,
  TextBudget,
  timeOfDayConversion,
  timestampConversion,
} from "../foreign.js";
import { METADATA_KEY, withMetadata } from "../metadata.js";

const TYPE = {
  dictionary: -1,
  null: 1,
  int: 2,
  float: 3,
  utf8: 5,
  bool: 6,
  decimal: 7,
  date: 8,
  time: 9,
  timestamp: 10,
  largeUtf8: 20,
  utf8View: 24,
};
const PER_SECOND = [1, 1e3, 1e6, 1e9];

type AnyType = DataType & {
  bitWidth: number;
  isSigned: boolean;
  precision: number;
  scale: number;
  unit: number;
  timezone?: string | null;
  dictionary: AnyType;
};

export interface ArrowReading extends Schema {
  refused: Map<string, string>;
  batchesOf(recordBatch: RecordBatch, indexes: readonly number[]): Generator<Batch, void>;
}

/** With no `fileSize`, the buffers that have come so far stand for it. */
export function readingOf(schema: ArrowSchema, log: Warnings, fileSize?: number): ArrowReading {
  const names = distinctFields(
    // The format allows a field with no name.
    schema.fields.map(({ name }, index) => name ?? positionalName(index)),
    log,
  );
  const conversions = schema.fields.map(({ type }) => conversionOf(type));
  const plain = names.map((name, index): Column => ({ name, ...storageFor(conversions[index] ?? { type: "text" }) }));
  const { header, columns: stored } = withMetadata(plain, schema.metadata.get(METADATA_KEY));
  // Another program that changes a unit does so in the field's own metadata.
  const columns = stored.map((column, index) => {
    const unit = schema.fields[index].metadata.get("unit");
    return column.unit && unit ? { ...column, unit } : column;
  });
  let [rows, seen] = [0, 0];
  let counted: unknown;
  const budget = new TextBudget(() => fileSize ?? seen);
  return {
    header,
    columns,
    refused: new Map(
      schema.fields.flatMap(({ type }, index) => (conversions[index] ? [] : [[names[index], String(type)]])),
    ),
    batchesOf({ numRows, data }, indexes): Generator<Batch, void> {
      // The first batch is looked at before it is read.
      if (data !== counted) [rows, seen] = [rows + numRows, seen + data.byteLength];
      counted = data;
      enforceUnpacked("rows", rows, fileSize ?? seen);
      const partOf = (index: number): Vector | LongText => {
        const own = shared(data.children[index]);
        // A value that is converted takes several times its 8 bytes, on the heap.
        if (!own) enforceUnpacked("piece", 32 * numRows, fileSize ?? seen);
        return (
          own ?? budget.converted(columns[index], rawValues(data.children[index]), conversions[index] as TypeConversion)
        );
      };
      return budget.batches(indexes.map(partOf), numRows);
    },
  };
}

function conversionOf(type: AnyType): TypeConversion | undefined {
  switch (type.typeId as number) {
    case TYPE.dictionary:
      return conversionOf(type.dictionary);
    case TYPE.int:
      return { type: "integer", bits: type.bitWidth < 32 || (type.bitWidth === 32 && type.isSigned) ? 32 : 64 };
    case TYPE.null:
    case TYPE.float:
      return {
        type: "real",
        convert: type.precision === 0 ? halfFloat : undefined,
        isSingle: type.precision === 1 || undefined,
      };
    case TYPE.decimal:
      return { type: "real", convert: (unscaled: bigint) => decimalValue(unscaled, type.scale) };
    case TYPE.bool:
      return { type: "logical" };
    case TYPE.utf8:
    case TYPE.largeUtf8:
    case TYPE.utf8View:
      return { type: "text" };
    case TYPE.date:
      return dateConversion(type.unit === 0 ? 1 : DAY);
    case TYPE.time:
      return timeOfDayConversion(PER_SECOND[type.unit]);
    case TYPE.timestamp:
      return timestampConversion(PER_SECOND[type.unit], !!type.timezone);
    default:
      return undefined;
  }
}

/** The data's own buffers, where a Batch has the same layout. */
function shared(data: Data): Vector | undefined {
  const { values, length, offset } = data;
  const typeId: number = data.type.typeId;
  const validity = data.nullCount > 0 ? data.nullBitmap : undefined;
  // A slice keeps its validity bits where they were, which need not be the start of a byte.
  if (offset !== 0 && validity) return undefined;
  if (typeId === TYPE.utf8 && data.valueOffsets[length] <= values.length)
    return { type: "text", values, offsets: data.valueOffsets, validity };
  if (!(values?.length >= length)) return undefined;
  if (typeId === TYPE.float && values instanceof Float64Array) return { type: "real", values, validity };
  const isStored = values instanceof Int32Array || values instanceof BigInt64Array;
  return typeId === TYPE.int && isStored ? { type: "integer", values, validity } : undefined;
}

/** Each value as it is stored, before its conversion. */
function rawValues(data: Data): unknown[] {
  const type = data.type as AnyType;
  const valueAt = readerOf(data, type);
  const hasNulls = data.nullCount > 0;
  return Array.from({ length: data.length }, (_, row) => {
    if (type.typeId === TYPE.null || (hasNulls && !hasBit(data.nullBitmap, data.offset + row))) return null;
    const value = valueAt(row);
    if (value === undefined) throw new Error("a buffer is too short");
    return value;
  });
}

function readerOf(data: Data, type: AnyType): (row: number) => unknown {
  const { values, valueOffsets, offset } = data;
  const shown = new Map<string, string>();
  switch (type.typeId as number) {
    case TYPE.dictionary: {
      const entries = data.dictionary?.data.flatMap(rawValues) ?? [];
      return (row) => entries[Number(values[row])];
    }
    case TYPE.bool:
      return (row) => hasBit(values, offset + row);
    case TYPE.utf8:
    case TYPE.largeUtf8:
      return (row) => decodeText(values.subarray(Number(valueOffsets[row]), Number(valueOffsets[row + 1])));
    case TYPE.utf8View:
      return (row) => {
        const view = viewOf(values.subarray(16 * row, 16 * row + 16));
        const length = view.getInt32(0, true);
        const [bytes, start] =
          length <= 12
            ? [values, 16 * row + 4]
            : [data.variadicBuffers[view.getInt32(8, true)], view.getInt32(12, true)];
        // Many rows may point at one long text.
        const key = length > 1024 ? `${view.getInt32(8, true)} ${start} ${length}` : undefined;
        if (!key) return decodeText(bytes.subarray(start, start + length));
        if (!shown.has(key)) shown.set(key, decodeText(bytes.subarray(start, start + length)));
        return shown.get(key);
      };
    case TYPE.decimal: {
      const words = type.bitWidth / 32;
      const joined = (sum: bigint, word: number): bigint => (sum << 32n) | BigInt(word);
      return (row) =>
        BigInt.asIntN(
          type.bitWidth,
          (values as Uint32Array).subarray(words * row, words * (row + 1)).reduceRight(joined, 0n),
        );
    }
    default:
      return (row) => values[row];
  }
}

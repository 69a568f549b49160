/** Batch ↔ Arrow. A Batch already has Arrow's layout, so its buffers are shared and not copied. */
import * as arrow from "apache-arrow";
import type { Batch, Heading } from "../../table/batch.js";
import { vectorFromValues } from "../../table/build.js";
import { type Column, distinctNames } from "../../table/column.js";
import type { Vector } from "../../table/vector.js";
import { dateText, decimalValue, type Select, selected, unsupportedColumn } from "../foreign.js";
import { METADATA_KEY, metadataOf, withMetadata } from "../metadata.js";

const { DataType } = arrow;

export function schemaOf(heading: Heading): arrow.Schema {
  const fields = heading.columns.map(({ name, descriptor, unit, description, ...storage }) => {
    const details = Object.entries({ descriptor, unit, description }).filter(
      (entry): entry is [string, string] => entry[1] !== undefined,
    );
    return new arrow.Field(name, arrowTypeOf(storage), true, new Map(details));
  });
  return new arrow.Schema(fields, new Map([[METADATA_KEY, metadataOf(heading)]]));
}

function arrowTypeOf({ type, bits }: Pick<Column, "type" | "bits">): arrow.DataType {
  if (type === "integer") return bits === 64 ? new arrow.Int64() : new arrow.Int32();
  if (type === "logical") return new arrow.Bool();
  return type === "real" ? new arrow.Float64() : new arrow.Utf8();
}

export function recordBatchOf(schema: arrow.Schema, { vectors, numRows }: Batch): arrow.RecordBatch {
  const UNCOUNTED = -1;
  const children = vectors.map((vector, index) => {
    const buffers = [
      vector.type === "text" ? vector.offsets : undefined,
      vector.values,
      vector.validity ?? new Uint8Array(0),
    ];
    return new arrow.Data(schema.fields[index].type, 0, numRows, vector.validity ? UNCOUNTED : 0, buffers as never);
  });
  const data = arrow.makeData({ type: new arrow.Struct(schema.fields), length: numRows, children });
  // The constructor would copy every field of the schema for each batch, a tenth of the time of a wide read.
  return Object.assign(new arrow.RecordBatch(new arrow.Schema([]), undefined), { schema, data });
}

/** How to read an Arrow schema's record batches. */
export function readerOf(
  schema: arrow.Schema,
  select?: Select,
): Heading & { batchOf(recordBatch: arrow.RecordBatch): Batch } {
  const names = distinctNames(schema.fields.map(({ name }) => name));
  const storages = schema.fields.map(({ type }) => storageOf(type));
  const plain = names.map((name, index): Column => ({ name, type: "text", ...storages[index] }));
  const { header, columns } = withMetadata(plain, schema.metadata.get(METADATA_KEY));
  const indexes = selected(columns, select);
  const refused = indexes.find((index) => !storages[index]);
  if (refused !== undefined) throw unsupportedColumn(names[refused], String(schema.fields[refused].type));
  return {
    header,
    columns: indexes.map((index) => columns[index]),
    batchOf: ({ numRows, data }) => ({
      numRows,
      vectors: indexes.map((index) => vectorOf(columns[index], data.children[index])),
    }),
  };
}

function storageOf(type: arrow.DataType): Pick<Column, "type" | "bits"> | undefined {
  if (DataType.isDictionary(type)) return storageOf(type.dictionary);
  if (DataType.isInt(type))
    return { type: "integer", bits: type.bitWidth < 32 || (type.bitWidth === 32 && type.isSigned) ? 32 : 64 };
  if (DataType.isFloat(type) || DataType.isDecimal(type) || DataType.isNull(type)) return { type: "real" };
  if (DataType.isBool(type)) return { type: "logical" };
  const isText = DataType.isUtf8(type) || DataType.isLargeUtf8(type) || DataType.isUtf8View(type);
  return isText || DataType.isDate(type) || DataType.isTimestamp(type) ? { type: "text" } : undefined;
}

function vectorOf(column: Column, data: arrow.Data): Vector {
  const { type, values, length } = data;
  const validity = data.nullCount > 0 ? data.nullBitmap : undefined;
  // A slice keeps its validity bits where they were, which need not be the start of a byte.
  if ((data.offset === 0 || !validity) && values?.length >= length) {
    if (DataType.isFloat(type) && values instanceof Float64Array) return { type: "real", values, validity };
    const isStored = values instanceof Int32Array || values instanceof BigInt64Array;
    if (DataType.isInt(type) && isStored) return { type: "integer", values, validity };
  }
  const convert = (value: unknown): unknown => {
    if (value === null) return null;
    if (DataType.isDecimal(type)) return decimalValue(String(value), type.scale);
    return DataType.isDate(type) || DataType.isTimestamp(type) ? dateText(Number(value), DataType.isDate(type)) : value;
  };
  return vectorFromValues(column, Array.from(new arrow.Vector([data]), convert));
}

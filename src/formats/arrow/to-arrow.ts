/** Batch → Arrow. A Batch already has Arrow's layout, so its buffers are shared and not copied. */

import type * as Arrow from "apache-arrow";
import type { Batch } from "../../core/batch.js";
import type { Column } from "../../core/column.js";
import type { Schema } from "../../core/schema.js";
import { withTimestamps } from "../../core/time.js";
import { METADATA_KEY, metadataOf } from "../metadata.js";

/** The classes of some copy of `apache-arrow`. */
export type ArrowClasses = Pick<
  typeof Arrow,
  | "Bool"
  | "Data"
  | "Field"
  | "Float64"
  | "Int32"
  | "Int64"
  | "makeData"
  | "RecordBatch"
  | "Schema"
  | "Struct"
  | "TimestampMillisecond"
  | "Utf8"
>;

export function arrowSchemaOf(arrow: ArrowClasses, schema: Schema): Arrow.Schema {
  const fields = schema.columns.map((column) => {
    const { name, descriptor, unit, description } = column;
    const details = Object.entries({ descriptor, unit, description }).filter(
      (entry): entry is [string, string] => entry[1] !== undefined,
    );
    return new arrow.Field(name, arrowTypeOf(arrow, column), true, new Map(details));
  });
  return new arrow.Schema(fields, new Map([[METADATA_KEY, metadataOf(schema)]]));
}

function arrowTypeOf(arrow: ArrowClasses, { type, bits, isTime }: Column): Arrow.DataType {
  if (isTime) return new arrow.TimestampMillisecond("UTC");
  if (type === "integer") return bits === 64 ? new arrow.Int64() : new arrow.Int32();
  if (type === "logical") return new arrow.Bool();
  return type === "real" ? new arrow.Float64() : new arrow.Utf8();
}

export function recordBatchOf(
  arrow: ArrowClasses,
  schema: Arrow.Schema,
  columns: readonly Column[],
  batch: Batch,
): Arrow.RecordBatch {
  const UNCOUNTED = -1;
  const { numRows } = batch;
  const children = withTimestamps(batch, columns).map((vector, index) => {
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

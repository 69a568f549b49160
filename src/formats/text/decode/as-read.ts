import type { TextVector, Vector } from "../../../core/vector.js";
import type { ReadSettings } from "../../read-options.js";
import type { Layout } from "../layout/layout.js";

/** What a batch's own text was read as. A writer that knows this need not read the text again to see what has changed. */

export interface AsRead {
  layout: Layout;
  /** For each of the layout's columns that was read. */
  vectors: (Vector | undefined)[];
}

/** The decoder notes it. The stream takes it back unless the batch is borrowed, and once the next batch is asked for. */
export const asRead = new WeakMap<TextVector, AsRead>();

/** Whether, under these options, a layout alone decides what a cell reads as. */
export function readsPlainly({ blank, trim, encoding, escapeFormulas, shortRows, markers }: ReadSettings): boolean {
  const keepsDefaults = trim !== false && escapeFormulas !== false && blank !== "zero" && shortRows !== "null";
  return keepsDefaults && !markers && encoding === undefined;
}

/** Whether the two give the same values for any sound row. */
export function readAlike(a: Layout, b: Layout): boolean {
  const essence = ({ rows, cells, columns, named, header }: Layout): string =>
    JSON.stringify([
      rows.kind === "fixed" ? rows.spans : [rows.separator, rows.kind === "separated" && [rows.isCsv, rows.spans]],
      cells,
      columns.map(({ type, bits }) => [type, bits]),
      [named, header.freeTail, header.unquoted],
    ]);
  return essence(a) === essence(b);
}

import { describe, FortableError } from "../../core/errors.js";
import { enforce } from "../../core/limits.js";
import type { FieldValue, Item } from "./descriptors.js";
import { type Field, placeFields } from "./fields.js";
import { readList, writeList } from "./list-directed.js";
import { parseItems } from "./parse.js";
import { printItems } from "./print.js";
import type { RecordOptions } from "./read-field.js";
import { readRecord } from "./read-record.js";
import { quickWriter } from "./write-quickly.js";
import { writeRecord } from "./write-record.js";

/** A format that reads and writes plain lists of values. */
export interface ValueFormat {
  /** Undefined for `*`. */
  readonly items: Item[] | undefined;
  /** The fields of one pass through the format. */
  readonly fields: Field[];
  read(text: string, options?: RecordOptions): FieldValue[];

  write(values: readonly unknown[]): string;
  /** The format in compact form. */
  toString(): string;
}

export function compileFormat(format: string): ValueFormat {
  const items = /^\s*(\*|\(\s*\*\s*\))\s*$/.test(format) ? undefined : parseItems(format);
  let fields: Field[] | undefined;
  const writeQuickly = items && quickWriter(items);
  return {
    items,
    get fields(): Field[] {
      fields ??= placeFields(items ?? []).map(({ data, modes, ...field }) => field);
      return fields;
    },
    read(text, options = {}): FieldValue[] {
      if (typeof text !== "string") throw new FortableError("BAD_TYPE", `read takes text, not ${describe(text)}`);
      checkCount(options.count);
      return items ? readRecord(items, text, options) : readList(text, options);
    },

    write(values): string {
      if (!Array.isArray(values) && !ArrayBuffer.isView(values)) {
        throw new FortableError("BAD_TYPE", `write takes an array of values, not ${describe(values)}`);
      }
      return items ? (writeQuickly?.(values) ?? writeRecord(items, values)) : writeList(values);
    },
    toString: () => (items ? printItems(items) : "*"),
  };
}

export function checkCount(count: number | undefined): void {
  if (count === undefined) return;
  if (!Number.isInteger(count) || count < 0) {
    throw new FortableError("BAD_OPTION", `count is a whole number, not ${describe(count)}`);
  }
  enforce("fields", count);
}

import { type ColumnType, positionalName, type Value } from "../core/column.js";
import { FortableError } from "../core/errors.js";
import type { Field } from "../fortran/format/fields.js";
import { placeFields } from "../fortran/format/fields.js";
import { compileFormat, type ValueFormat } from "../fortran/format/format.js";
import type { RecordOptions } from "../fortran/format/read-field.js";
import { type Bound, bindShape, Part, Scope, type Shape, type Shaped } from "./shape.js";

/** The options that map a record's values to a structure. */
export interface ShapedRecordOptions<S> {
  /** The structure that the values are mapped to. */
  shape: S;
  /** The values' names, for a shape that has names as leaves. */
  names?: readonly string[];
}

/** A Fortran format that has been parsed, for reading and writing single records. */
export interface Format {
  /** The fields of one pass through the format. */
  readonly fields: Field[];
  /** Reads a record as Fortran's READ does, as far as both the text and the format go. */
  read<const S extends Shape>(text: string, options: RecordOptions & ShapedRecordOptions<S>): Shaped<S>;
  /** Reads a record's values as Fortran's READ does, as far as both the text and the format go. */
  read(text: string, options?: RecordOptions): Value[];
  /** Writes as Fortran's WRITE does. Several records are joined by `\n`. */
  write<const S extends Shape>(record: NoInfer<Shaped<S>>, options: ShapedRecordOptions<S>): string;
  /** Writes values as Fortran's WRITE does. Several records are joined by `\n`. */
  write(values: ArrayLike<Value>): string;
  /** The format in compact form. */
  toString(): string;
}

/** Parses a Fortran FORMAT such as `(a5,i3,f8.2)`, or `*` for list-directed text. */
export function parseFormat(text: string): Format {
  const format = compileFormat(text);

  function read(record: string, options?: RecordOptions & Partial<ShapedRecordOptions<Shape>>): unknown {
    return shaped(format, format.read(record, options), options);
  }

  function write(record: unknown, options?: Partial<ShapedRecordOptions<Shape>>): string {
    if (options?.shape === undefined) return format.write(record as unknown[]);
    const names = [...(options.names ?? [])];
    const scope = new Scope(names, (index) => typesOf(format, index + 1)[index], !options.names);
    const values: unknown[] = [];
    bindShape(options.shape, scope, record).write(record, values);
    const unset = names.findIndex((_, index) => !(index in values));
    if (unset < 0) return format.write(values);
    throw new FortableError("SHORT_ROW", `the record gives nothing for value ${unset + 1}`, { field: names[unset] });
  }

  return {
    get fields(): Field[] {
      return format.fields;
    },
    read: read as Format["read"],
    write,
    toString: format.toString,
  };
}

function typesOf({ items }: ValueFormat, count: number): ColumnType[] {
  return items ? placeFields(items, count).map(({ type }) => type) : [];
}

/** A loop reads by one shape, but may make it anew for each record, or change it in place. So a copy of it is kept. */
const lastBound = new WeakMap<ValueFormat, { bound: Bound; asked: unknown }>();

function isContainer(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !(value instanceof Part);
}

/** A container as a list: whether it is an array, and then its keys and members in turn. */
function copyOf(value: unknown): unknown {
  if (!isContainer(value)) return value;
  return [Array.isArray(value), ...Object.entries(value).flatMap(([key, member]) => [key, copyOf(member)])];
}

function isCopyOf(copy: unknown, value: unknown): boolean {
  if (!isContainer(value) || !Array.isArray(copy)) return copy === value;
  if (Array.isArray(value))
    return (
      copy[0] && copy.length === 2 * value.length + 1 && value.every((member, at) => isCopyOf(copy[2 * at + 2], member))
    );
  let at = 1;
  for (const key in value) if (copy[at++] !== key || !isCopyOf(copy[at++], value[key])) return false;
  return !copy[0] && at === copy.length;
}

/** The values that a format has read, passed through the options' shape if they have one. */
export function shaped(format: ValueFormat, values: Value[], options?: Partial<ShapedRecordOptions<Shape>>): unknown {
  if (options?.shape === undefined) return values;
  const asked = [options.shape, options.names, values.length];
  let last = lastBound.get(format);
  if (!last || !isCopyOf(last.asked, asked)) {
    const types = typesOf(format, values.length);
    const names = values.map((_, index) => options.names?.[index] ?? positionalName(index));
    last = { bound: bindShape(options.shape, new Scope(names, (index) => types[index])), asked: copyOf(asked) };
    lastBound.set(format, last);
  }
  return last.bound.read(values);
}

/** The `rename` and `unit` options. */

import { type Column, indexesOf, namesOf } from "../core/column.js";
import { FortableError, quote } from "../core/errors.js";
import type { Schema } from "../core/schema.js";
import type { Step } from "./step.js";

export interface RenameOptions {
  /** New names, by old name. The other options use the old ones. */
  rename?: Readonly<Record<string, string>>;
  /** Units, by old or new name. No value is converted. */
  unit?: Readonly<Record<string, string>>;
}

/** The schema with this column in place of the one of its name, or else at the end. */
export function withColumn(schema: Schema, column: Column): Schema {
  const { columns, header } = schema;
  const at = namesOf(columns).indexOf(column.name);
  const old = columns[at]?.unit;
  // A text writer may copy the header's lines, which it cannot always mend.
  const isStale = header?.lineOf.units !== undefined || (header?.lines.length && header.dialect !== "ggg");
  const reason = `column ${quote(column.name)} is no longer in ${old}, as the header may still say`;
  const mismatches = [...(header?.mismatches ?? []), { field: column.name, reason }];
  return {
    ...schema,
    header: header && old && old !== column.unit && isStale ? { ...header, mismatches } : header,
    columns: at < 0 ? [...columns, column] : columns.with(at, column),
  };
}

export function unit(input: Schema, { unit: units = {}, rename: renamed = {} }: RenameOptions): Step[] {
  let schema = input;
  return Object.entries(units).map(([name, own]) => {
    const old = Object.keys(renamed).find((key) => renamed[key] === name) ?? name;
    const { unit: _, ...column } = schema.columns[indexesOf([old], namesOf(schema.columns))[0]];
    schema = withColumn(schema, own === "" ? column : { ...column, unit: own });
    return { schema };
  });
}

/** By way of names that no column has, so that two may swap. */
export function rename(input: Schema, { rename: renamed = {} }: RenameOptions): Step[] {
  const pairs = Object.entries(renamed);
  const nameOf = (name: string): string => (Object.hasOwn(renamed, name) ? renamed[name] : name);
  indexesOf(Object.keys(renamed), namesOf(input.columns));
  const columns = input.columns.map((column) => ({ ...column, name: nameOf(column.name) }));
  const clash = pairs.find(([, name]) => columns.filter((column) => column.name === name).length > 1);
  if (clash)
    throw new FortableError(
      "BAD_OPTION",
      `${quote(clash[0])} cannot be renamed ${quote(clash[1])}, which another column is called`,
    );
  const schema = { header: input.header, columns };
  const move = (from: string, to: string): Step => ({
    schema,
    inputs: [from],
    output: to,
    apply: ({ vectors }) => vectors[0],
  });
  return [...pairs.map(([old]) => move(old, `\0${old}`)), ...pairs.map(([old, name]) => move(`\0${old}`, name))];
}

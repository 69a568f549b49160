/** The `unit` option. */

import type { Column } from "../core/column.js";
import { columnNamed, namesOf } from "../core/column.js";
import { quote } from "../core/errors.js";
import type { Schema } from "../core/schema.js";
import type { RenameOptions } from "./rename.js";
import type { StepKind } from "./step.js";

export const unitStep: StepKind<Pick<RenameOptions, "unit">, RenameOptions> = {
  options: { unit: { kind: "pairs", value: "name=unit", help: "state a column's unit" } },
  stage: "rows",
  changesColumns: true,
  uses: () => [],
  make(input, options) {
    let schema = input;
    return Array.from(statedUnits(options), ([name, own]) => {
      const { unit: _, ...column } = columnNamed(schema.columns, name);
      schema = withColumn(schema, own === "" ? column : { ...column, unit: own });
      return { schema };
    });
  },
};

/** By the columns' names before any renaming. */
export function statedUnits({ unit, rename }: RenameOptions): Map<string, string> {
  const oldNames = new Map(Object.entries(rename ?? {}).map(([old, name]) => [name, old]));
  return new Map(Object.entries(unit ?? {}).map(([name, own]) => [oldNames.get(name) ?? name, own]));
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

/** The `missing` option: more values that stand for null. */

import { indexesOf, namesOf } from "../core/column.js";
import { type Missing, missingRange } from "../core/missing.js";
import type { Schema } from "../core/schema.js";
import { setNull, type Vector, valuesOf } from "../core/vector.js";
import { isNumber, numberOf } from "../fortran/numbers/words.js";
import type { SharingOptions, Step, StepKind } from "./step.js";

/** One or more values that stand for null. */
export type MissingValues = number | string | readonly (number | string)[];
/** Values that stand for null, by the name of their column. */
export type MissingByColumn = Readonly<Record<string, MissingValues>>;

/** The option that gives more values to read as null. */
export interface MissingOptions {
  /** More values to read as null: in every column, by column, or a list with both. */
  missing?: MissingValues | MissingByColumn | readonly (number | string | MissingByColumn)[];
}

/** The `missing` option for one column; with no name, what it gives for all of them. */
export function missingOption({ missing = [] }: MissingOptions, column?: string): Missing {
  const values = [missing].flat().flatMap((item) => {
    if (typeof item !== "object") return [item];
    return column !== undefined && Object.hasOwn(item, column) ? [(item as MissingByColumn)[column]].flat() : [];
  });
  const texts = values.filter((value) => typeof value === "string").map((text) => text.trim());
  const numbers = [...values.filter((value) => typeof value === "number"), ...texts.filter(isNumber).map(numberOf)];
  return { numbers, texts };
}

/** The columns that the `missing` option names. */
export function columnsWithMissing({ missing = [] }: MissingOptions): string[] {
  return [...new Set([missing].flat().flatMap((item) => (typeof item === "object" ? Object.keys(item) : [])))];
}

export const missingStep: StepKind<MissingOptions, SharingOptions> = {
  options: {
    missing: {
      kind: "missing",
      value: "a,x=b",
      help: "more values to read as null; x=b is for column x",
      demands: (value) =>
        [value].flat().includes(null) ? "a number, text, a list of them or an object of them by column" : undefined,
    },
  },
  stage: "input",
  changesColumns: false,
  uses: () => [],
  make: missing,
};

/** A step for each column that has such values. */
function missing(schema: Schema, options: MissingOptions & SharingOptions): Step[] {
  if (options.missing === undefined) return [];
  if (!options.isOneOfSeveral) indexesOf(columnsWithMissing(options), namesOf(schema.columns));
  return schema.columns.flatMap(({ name, type }): Step[] => {
    const values = missingOption(options, name);
    if (type === "logical" || (type === "text" ? values.texts : values.numbers).length === 0) return [];
    return [
      { schema, inputs: [name], output: name, apply: ({ vectors, numRows }) => withNulls(vectors[0], numRows, values) },
    ];
  });
}

function withNulls(vector: Vector, numRows: number, { texts, numbers }: Missing): Vector {
  const ranges = numbers.map(missingRange);
  const nulled = { ...vector, validity: vector.validity?.slice() };
  for (const [row, value] of (valuesOf(vector, numRows) as (string | number | bigint | null)[]).entries()) {
    const isMissing =
      typeof value === "string"
        ? texts.includes(value)
        : ranges.some(([least, most]) => value !== null && value >= least && value <= most);
    if (isMissing) setNull(nulled, row, numRows);
  }
  return nulled;
}

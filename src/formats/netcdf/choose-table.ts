/** Which of a file's variables make the table. */

import { FortableError, quote } from "../../core/errors.js";
import type { Contents } from "../file-format.js";
import type { Dataset, Dimension, Variable } from "./dataset.js";
import { pathIn } from "./dataset.js";

export interface ChosenTable {
  name: string;
  group: string;
  dimension: Dimension;
  variables: Variable[];
}

/** The last dimension of characters is the length of their text. */
export function rowDimensions({ type, dimensions }: Variable): Dimension[] {
  return type === "char" && dimensions.length > 1 ? dimensions.slice(0, -1) : dimensions;
}

function liesAlong(variable: Variable, dimension: Dimension): boolean {
  const own = rowDimensions(variable);
  return (
    variable.type !== undefined && own.every((other, axis) => other.length === 1 || axis === own.indexOf(dimension))
  );
}

function tablesIn({ variables }: Dataset): ChosenTable[] {
  const tables = new Map<string, ChosenTable>();
  for (const variable of variables) {
    const { group } = variable;
    for (const dimension of new Set(rowDimensions(variable))) {
      if (!liesAlong(variable, dimension)) continue;
      const name = pathIn(group, dimension.path.replace(/.*\//, ""));
      // A group that uses an outer dimension needs its coordinate too.
      const outer = (): Variable[] =>
        variables.filter(
          (one) => one.group !== group && pathIn(one.group, one.name) === dimension.path && liesAlong(one, dimension),
        );
      const table = tables.get(name) ?? { name, group, dimension, variables: outer() };
      if (table.dimension === dimension) table.variables.push(variable);
      tables.set(name, table);
    }
  }
  return [...tables.values()];
}

/** The first that differs between two tables decides. */
const MERITS: ((table: ChosenTable) => number | boolean)[] = [
  // Characters along one dimension are more likely one text than a column of letters.
  ({ variables }) => variables.some(({ type, dimensions }) => type !== "char" || dimensions.length > 1),
  ({ dimension }) => dimension.length !== 1 || dimension.isUnlimited,
  ({ group }) => group === "",
  ({ variables }) => variables.length,
  ({ dimension }) => dimension.length,
];

export function chooseTable(dataset: Dataset, asked: string | undefined): { table: ChosenTable; contents: Contents } {
  const tables = tablesIn(dataset).sort(
    (a, b) => MERITS.map((merit) => Number(merit(b)) - Number(merit(a))).find(Boolean) ?? 0,
  );
  if (tables.length === 0)
    throw new FortableError("EMPTY", "this netCDF file has no variable of one dimension, and so no table");
  const table = asked === undefined ? tables[0] : tables.find(({ name }) => name === String(asked).replace(/^\//, ""));
  if (!table) {
    throw new FortableError(
      "BAD_OPTION",
      `no variables lie along ${quote(String(asked))} alone; some do along ${tables.map(({ name }) => name).join(", ")}`,
    );
  }
  const dimensions = tables.map(({ name, dimension, variables }) => ({
    name,
    length: dimension.length,
    columns: variables.length,
  }));
  const listed = new Set(tables.map(({ dimension }) => dimension));
  for (const { path, length } of new Set(dataset.variables.flatMap(rowDimensions).filter((one) => !listed.has(one)))) {
    dimensions.push({ name: path, length, columns: 0 });
  }
  const leftOut = dataset.variables.filter((variable) => !table.variables.includes(variable));
  return {
    table,
    contents: {
      dimension: table.name,
      dimensions,
      groups: dataset.groups,
      leftOut: leftOut.map(({ group, name }) => pathIn(group, name)),
    },
  };
}

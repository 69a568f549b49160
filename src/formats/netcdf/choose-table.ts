/** Which of a file's variables make the table. */

import { FortableError, quote, quoteAll } from "../../core/errors.js";
import { advice, option } from "../../core/hint.js";
import { matchesPattern } from "../../steps/select.js";
import type { Contents } from "../file-format.js";
import type { Box, Dataset, Dimension, Stored, Variable } from "./dataset.js";
import { baseName, pathIn, pathOf, rowDimensions } from "./dataset.js";

/** The variables that lie along one dimension. */
interface PlainTable {
  name: string;
  group: string;
  dimension: Dimension;
  variables: Variable[];
}

function liesAlong(variable: Variable, dimension: Dimension): boolean {
  const own = rowDimensions(variable);
  return (
    variable.type !== undefined && own.every((other, axis) => other.length === 1 || axis === own.indexOf(dimension))
  );
}

function tablesIn({ variables }: Dataset): PlainTable[] {
  const tables = new Map<string, PlainTable>();
  for (const variable of variables) {
    const { group } = variable;
    for (const dimension of new Set(rowDimensions(variable))) {
      if (!liesAlong(variable, dimension)) continue;
      const name = pathIn(group, baseName(dimension));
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
const MERITS: ((table: PlainTable) => number | boolean)[] = [
  // Characters along one dimension are more likely one text than a column of letters.
  ({ variables }) => variables.some(({ type, dimensions }) => type !== "char" || dimensions.length > 1),
  ({ dimension }) => dimension.length !== 1 || dimension.isUnlimited,
  ({ group }) => group === "",
  ({ variables }) => variables.length,
  ({ dimension }) => dimension.length,
];

/** A table has a row for each combination of its dimensions, the last varying fastest. */
export interface ChosenTable {
  dimensions: Dimension[];
  /** The columns: variables, and dimensions that have none and are counted from 0. */
  members: { name: string; variable: Variable }[];
  /** Variables that were asked for, and are of a type that no column can hold. */
  refused: string[];
  contents: Contents;
}

export interface TableWish {
  dimension: string | readonly string[] | undefined;
  /** The names that pick the dimensions, and those that only need to be on offer. */
  columns: readonly string[];
  used: readonly string[];
}

export function chooseTable(dataset: Dataset, wish: TableWish): ChosenTable {
  const tables = tablesIn(dataset).sort(
    (a, b) => MERITS.map((merit) => Number(merit(b)) - Number(merit(a))).find(Boolean) ?? 0,
  );
  const whole = tables.find(({ name }) => name === String(wish.dimension).replace(/^\//, ""));
  const asked =
    wish.dimension === undefined
      ? undefined
      : whole
        ? [whole.name]
        : [wish.dimension].flat().flatMap((list) => String(list).split(","));
  const plain: PlainTable | undefined = asked ? whole : tables[0];
  const group = plain?.group ?? asked?.map((name) => name.replace(/^\/|\/?[^/]*$/g, "")).find(Boolean) ?? "";
  const nameOf = (variable: Variable): string =>
    variable.group === group || plain?.variables.includes(variable) ? variable.name : pathOf(variable);
  const named = (names: readonly string[]): Variable[] =>
    names.flatMap(
      (name) =>
        plain?.variables.find((one) => one.name === name) ??
        dataset.variables.find((one) => nameOf(one) === name) ??
        dataset.variables.find((one) => pathOf(one) === name) ??
        [],
    );

  // A pattern reaches past the usual table only if nothing in that matches.
  const matching = (pattern: string, variables: readonly Variable[] = []): string[] =>
    variables.map(nameOf).filter((name) => matchesPattern(pattern, name));
  const columns = wish.columns.flatMap((name) =>
    name.includes("*") && matching(name, plain?.variables).length === 0 ? matching(name, dataset.variables) : [name],
  );
  const used = [...columns, ...wish.used];
  const picked = named(columns);
  const areSingle =
    picked.length > 0 &&
    picked.length === columns.length &&
    named(used).every((one) => fits(one, []) && !plain?.variables.includes(one));
  const isPlain = plain && (asked || (!areSingle && picked.every((one) => fits(one, [plain.dimension]))));
  const dimensions = isPlain
    ? [plain.dimension]
    : asked
      ? asked.map((name) => dimensionNamed(dataset, name.trim(), tables))
      : dimensionsFor(dataset, picked);
  if (new Set(dimensions).size < dimensions.length)
    throw new FortableError("BAD_OPTION", "a dimension is asked for twice");
  const own = isPlain
    ? plain.variables
    : dataset.variables.filter(
        (one) =>
          one.group === group &&
          one.type &&
          rowDimensions(one).some((other) => dimensions.includes(other)) &&
          fits(one, dimensions),
      );
  const extra = named(used);
  const misfit = extra.find((one) => !fits(one, dimensions));
  if (misfit) throw misfitError(misfit, dimensions);
  const isWanted = (dimension: Dimension): boolean => !isPlain || used.includes(baseName(dimension));
  const coordinates = dimensions
    .filter(isWanted)
    .map(
      (dimension) =>
        dataset.variables.find((one) => pathOf(one) === dimension.path && one.type && fits(one, [dimension])) ??
        indexOf(dimension),
    );
  const variables = [...new Set([...(isPlain ? [] : coordinates), ...own, ...coordinates, ...extra])];
  const members = variables.map((variable) => ({
    name:
      used.find((name) => name === pathOf(variable)) ??
      (coordinates.includes(variable) ? variable.name : nameOf(variable)),
    variable,
  }));
  const contents = {
    dimension: isPlain ? plain.name : dimensions.map(({ path }) => path).join(","),
    dimensions: listed(dataset, tables),
    groups: dataset.groups,
    leftOut: dataset.variables.filter((variable) => !variables.includes(variable)).map(pathOf),
  };
  return {
    dimensions,
    members,
    refused: members.filter(({ variable }) => !variable.type).map(({ name }) => name),
    contents,
  };
}

function fits(variable: Variable, dimensions: readonly Dimension[]): boolean {
  return rowDimensions(variable).every((own) => own.length === 1 || dimensions.includes(own));
}

/** Those of the variable that has all the others' too. Variables that share none make no table. */
function dimensionsFor({ variables }: Dataset, picked: readonly Variable[]): Dimension[] {
  if (picked.length === 0) {
    const [first] = variables.filter(({ type }) => type);
    const hint = first && advice`${option("columns", [pathOf(first)])} reads one as a long table`;
    throw new FortableError("EMPTY", "this netCDF file has no variable of one dimension, and so no table", { hint });
  }
  const needed = new Set(picked.flatMap(rowDimensions).filter(({ length }) => length !== 1));
  const spanning = [...picked, ...variables].find((one) => [...needed].every((own) => one.dimensions.includes(own)));
  if (spanning) return rowDimensions(spanning).filter((own) => needed.has(own));
  const all = [...needed].map(({ path }) => path);
  throw new FortableError("BAD_OPTION", `these columns lie along ${quoteAll(all)}, and no variable along all of them`, {
    hint: advice`read them apart, or ask for every combination with ${option("dimension", all.join())}`,
  });
}

function misfitError(variable: Variable, dimensions: readonly Dimension[]): FortableError {
  const own = rowDimensions(variable).map(({ path }) => path);
  const all = [...new Set([...dimensions.map(({ path }) => path), ...own])];
  return new FortableError(
    "UNKNOWN_COLUMN",
    `variable ${quote(pathOf(variable))} lies along ${quoteAll(own)}, and so is not in this table`,
    {
      field: pathOf(variable),
      hint: advice`${option("dimension", all.join())} has it`,
    },
  );
}

function dimensionNamed({ variables }: Dataset, asked: string, tables: readonly PlainTable[]): Dimension {
  const name = asked.replace(/^\//, "");
  const all = [...new Set(variables.flatMap(rowDimensions))];
  const found = tables.find((table) => table.name === name)?.dimension ?? all.find(({ path }) => path === name);
  if (found) return found;
  const known = new Set([...tables.map((table) => table.name), ...all.map(({ path }) => path)]);
  throw new FortableError(
    "BAD_OPTION",
    `no variables lie along ${quote(asked)}; some do along ${[...known].join(", ")}`,
  );
}

function indexOf(dimension: Dimension): Variable {
  const isLong = dimension.length > 2 ** 31;
  const read = async ({ starts: [start], counts: [length] }: Box): Promise<Stored> =>
    new Uint8Array(new (isLong ? Float64Array : Int32Array)(length).map((_, at) => start + at).buffer);
  return {
    name: baseName(dimension),
    group: "",
    dimensions: [dimension],
    shape: [dimension.length],
    type: isLong ? "f8" : "i4",
    attributes: new Map(),
    read,
  };
}

function listed(dataset: Dataset, tables: readonly PlainTable[]): Contents["dimensions"] {
  const used = new Set(tables.map(({ dimension }) => dimension));
  const others = [...new Set(dataset.variables.flatMap(rowDimensions))].filter((one) => !used.has(one));
  return [
    ...tables.map(({ name, dimension, variables }) => ({ name, length: dimension.length, columns: variables.length })),
    ...others.map(({ path, length }) => ({ name: path, length, columns: 0 })),
  ];
}

/** A matrix has one dimension twice. The second becomes one of its own, `name_2`. */
export function withDistinctDimensions(dataset: Dataset): Dataset {
  const copies = new Map<string, Dimension>();
  const distinct = (dimension: Dimension, axis: number, all: Dimension[]): Dimension => {
    const turn = all.slice(0, axis + 1).filter((other) => other === dimension).length;
    const path = `${dimension.path}_${turn}`;
    if (turn > 1 && !copies.has(path)) copies.set(path, { ...dimension, path });
    return copies.get(path) ?? dimension;
  };
  return {
    ...dataset,
    variables: dataset.variables.map((one) => ({ ...one, dimensions: one.dimensions.map(distinct) })),
  };
}

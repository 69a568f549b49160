/** The `set` option: a column that is worked out from others. */

import type { Batch } from "../core/batch.js";
import { vectorFromValues } from "../core/build.js";
import { type Column, isNumeric } from "../core/column.js";
import { type Diagnostic, describe, FortableError, quote } from "../core/errors.js";
import { advice, option } from "../core/hint.js";
import type { Schema } from "../core/schema.js";
import { type RealVector, setNull, type Vector } from "../core/vector.js";
import type { RenameOptions } from "./rename.js";
import type { Step, StepContext, StepKind } from "./step.js";
import { timePartsOf } from "./time/recipe.js";
import { statedUnits, withColumn } from "./unit.js";
import { isInUnit } from "./units.js";
import { compileValue } from "./where/compile.js";
import { type Condition, calleeOf, literalOf, operandsOf, parseCondition, type Tree } from "./where/parse.js";
import type { Term } from "./where/terms.js";

/** The option that adds and changes columns. */
export interface SetOptions {
  /** Adds or changes columns, in turn and before `where`: `"ppm = xco2 * 1e6"`, a list of such, or `{ ppm: "xco2 * 1e6" }`. */
  set?: string | readonly string[] | Readonly<Record<string, string>>;
}

export const setStep: StepKind<SetOptions, RenameOptions> = {
  options: { set: { kind: "texts", value: "name=value", help: "add or change a column: 'ppm = xco2 * 1e6'" } },
  stage: "rows",
  changesColumns: true,
  uses: (options) => assignmentsOf(options).flatMap(({ expression }) => expression.names),
  changes: (options) => assignmentsOf(options).map(({ name }) => name),
  make: set,
};

const TYPES = { number: "real", text: "text", time: "text", truth: "logical" } as const;

function assignmentsOf({ set: given = [] }: SetOptions): { name: string; expression: Condition }[] {
  const pairs =
    typeof given === "object" && given && !Array.isArray(given) ? Object.entries(given) : [given].flat().map(sidesOf);
  return pairs.map(([name, text]) => ({ name, expression: inSet(() => parseCondition(String(text))) }));
}

function sidesOf(text: unknown): [string, string] {
  const [, quoted, plain, value] =
    (typeof text === "string" && /^\s*(?:`((?:[^`]|``)+)`|([^=<>!`]*[^=<>!`\s]))\s*=(?!=)(.*)$/s.exec(text)) || [];
  if (value === undefined)
    throw new FortableError(
      "BAD_OPTION",
      `set takes a name, = and a value, such as "ppm = xco2 * 1e6", not ${describe(text)}`,
    );
  return [plain ?? quoted.replaceAll("``", "`"), value.trim()];
}

function inSet<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof FortableError)) throw error;
    throw new FortableError(error.code, error.reason.replace("in the condition", "in the value to set"), error.details);
  }
}

function set(input: Schema, options: SetOptions & RenameOptions, { log, changed }: StepContext): Step[] {
  let schema = input;
  return assignmentsOf(options).map(({ name, expression }): Step => {
    const { columns } = schema;
    const { names, term, nulls } = inSet(() => compileValue(expression, schema, log));
    const old = columns.find((column) => column.name === name);
    const twin = old ? undefined : columns.find((other) => other.name.toLowerCase() === name.toLowerCase());
    if (twin) {
      const reason = `${quote(name)} is a new column, and ${quote(twin.name)} stays as it was, since names differ by their case`;
      log.add("REPEATED_NAME", [{ reason, field: name }]);
    }
    let column = columnFor(name, old, expression.tree, term, columns);
    if (old && isNumeric(column) && !onlyPicks(expression.tree, name)) column = asComputed(column);
    const newUnit = column.unit && otherScale(column, expression.tree);
    if (newUnit) {
      const { unit, ...unitless } = column;
      column = unitless;
      const reason = `column ${quote(name)} is no longer in ${unit}`;
      const hint = advice`state its unit with ${option("unit", { [name]: newUnit })}`;
      if (!statedUnits(options).has(name)) log.add("UNIT_DOUBT", [{ reason, hint, field: name }]);
    }
    if (old && term?.column?.name !== name) log.report(doubtsOnTime(input, name, changed));
    schema = { ...withColumn(schema, column), unlisted: schema.unlisted === name ? undefined : schema.unlisted };
    const apply = (batch: Batch): Vector =>
      term?.column ? copyOf(batch.vectors[0]) : vectorOf(column, term, nulls(batch), batch);
    return { schema, inputs: names, output: name, apply };
  });
}

/** The time is made before `set` runs, so that a value can be worked out from it. */
function doubtsOnTime(schema: Schema, field: string, changed: readonly string[]): Diagnostic[] {
  const time = schema.columns.find(({ isTime }) => isTime);
  if (!time || changed.includes(time.name) || !timePartsOf(schema).includes(field)) return [];
  const reason = `${quote(time.name)} was made before ${quote(field)} was changed, and does not follow it`;
  return [{ code: "TIME_DOUBT", reason, field, hint: "write the changed table first, and make the time from that" }];
}

/** The unit that a temperature is in once 273.15 has been added or taken away. */
function otherScale(column: Column, tree: Tree): string | undefined {
  const hasZeroCelsius = (node: Tree): boolean => {
    const value = literalOf(node);
    if (typeof value === "number") return Math.abs(Math.abs(value) - 273.15) < 0.2;
    return operandsOf(node)
      .slice(Number(calleeOf(node) === "if"))
      .some(hasZeroCelsius);
  };
  if (!hasZeroCelsius(tree)) return undefined;
  if (isInUnit(column, "K")) return "degC";
  return isInUnit(column, "degC") ? "K" : undefined;
}

function columnFor(
  name: string,
  old: Column | undefined,
  tree: Tree,
  term: Term | undefined,
  columns: readonly Column[],
): Column {
  if (term?.column) {
    if (old && term.column.name === name) return old;
    const { index, isAdded, formerName, errorOf, role, ...copied } = term.column;
    const place = old?.type === copied.type && placeOf(old);
    return { ...copied, name, ...(role && !errorOf && { role }), ...place };
  }
  const type = term ? TYPES[term.type] : (old?.type ?? "real");
  const staysWhole = old?.type === "integer" && isNumeric({ type }) && isWhole(tree, columns);
  const storage = staysWhole ? { type: old.type, bits: old.bits } : { type };
  if (!old || old.type !== storage.type)
    return { name, ...storage, ...(old?.unit && keepsMeaning(tree, name) && { unit: old.unit }) };
  const { isSingle, isDigits, isTime, ...kept } = old;
  const details = keepsMeaning(tree, name) ? kept : { name, ...storage, ...placeOf(old) };
  if (term?.type !== "time") return details;
  const { role, ...timeless } = details;
  return { ...timeless, isTime: true };
}

/** What the file said of the old values' range no longer holds. */
function asComputed({ attributes, ...column }: Column): Column {
  const { actual_range, valid_range, valid_min, valid_max, vmin, vmax, ...others } = attributes ?? {};
  return { ...column, ...(attributes && { attributes: others }), isComputed: true };
}

/** Whether every row keeps its value or gets null. */
function onlyPicks(tree: Tree, name: string): boolean {
  if (tree.type === "Identifier") return tree.name === name;
  return calleeOf(tree) === "if"
    ? operandsOf(tree)
        .slice(1)
        .every((branch) => onlyPicks(branch, name))
    : literalOf(tree) === null;
}

/** What a column keeps whatever its values are: its place in the file. */
function placeOf({ descriptor, formerName }: Column): Pick<Column, "descriptor" | "formerName" | "role"> {
  return { ...(descriptor && { descriptor }), ...(formerName && { formerName }) };
}

/** Whether the column is still the same quantity: moved by a constant, or made null in some rows. */
function keepsMeaning(tree: Tree, name: string): boolean {
  if (tree.type === "Identifier") return tree.name === name;
  if (calleeOf(tree) === "if")
    return operandsOf(tree)
      .slice(1)
      .every((branch) => keepsMeaning(branch, name));
  if (tree.type !== "BinaryExpression" || !/^[+-]$/.test(tree.operator)) return literalOf(tree) === null;
  const isConstant = (side: Tree): boolean => side.type !== "Identifier" && operandsOf(side).every(isConstant);
  return (
    (keepsMeaning(tree.left, name) && isConstant(tree.right)) ||
    (tree.operator === "+" && isConstant(tree.left) && keepsMeaning(tree.right, name))
  );
}

function isWhole(tree: Tree, columns: readonly Column[]): boolean {
  const [value, callee, operands] = [literalOf(tree), calleeOf(tree) ?? "", operandsOf(tree)];
  if (value !== undefined) return value === null || Number.isInteger(value);
  if (tree.type === "Identifier") return columns.some(({ name, type }) => name === tree.name && type === "integer");
  if (/^(floor|ceil|round)$/.test(callee) && operands.length === 1) return true;
  const isClosed = "operator" in tree ? /^[-+*%]$/.test(tree.operator) : /^(abs|min|max|if)$/.test(callee);
  return isClosed && operands.slice(Number(callee === "if")).every((operand) => isWhole(operand, columns));
}

/** Two columns must not share memory, since rows are dropped in place. */
function copyOf(vector: Vector): Vector {
  return { ...vector, values: vector.values.slice() } as Vector;
}

function vectorOf(column: Column, term: Term | undefined, nulls: Uint8Array, batch: Batch): Vector {
  const { numRows, lines, vectors } = batch;
  if (column.type === "real" && term?.numbers) {
    const values = term.numbers(batch);
    const isShared = vectors.some((other) => other.values.buffer === values.buffer);
    const vector: RealVector = { type: "real", validity: undefined, values: isShared ? values.slice() : values };
    for (let row = nulls.indexOf(1); row >= 0; row = nulls.indexOf(1, row + 1)) setNull(vector, row, numRows);
    return vector;
  }
  const values = term?.values(batch) ?? [];
  try {
    const isExact = (value: unknown): boolean => column.type !== "integer" || Number.isSafeInteger(value);
    return vectorFromValues(
      column,
      Array.from(nulls, (isNull, row) => (isNull ? null : isExact(values[row]) ? values[row] : String(values[row]))),
    );
  } catch (error) {
    const row = ((error as FortableError).row ?? 1) - 1;
    const reason = `${values[row]} does not fit the integers of column ${quote(column.name)}; divide by 1 to make them real`;
    throw new FortableError("BAD_VALUE", reason, { line: lines?.[row], field: column.name });
  }
}

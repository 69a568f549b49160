import { isNumeric } from "../../../../core/column.js";
import { type Diagnostic, FortableError, quote } from "../../../../core/errors.js";
import type { Header } from "../../../../core/header.js";
import { advice, option } from "../../../../core/hint.js";
import type { Schema } from "../../../../core/schema.js";
import { numberOf } from "../../../../fortran/numbers/words.js";
import type { ColumnSelection } from "../../encode/selection.js";
import type { ParsedModel } from "./model.js";
import { KEYWORDS, lackingKeywords } from "./rules.js";
import { LIMIT_FLAGS, type Variables, type WrittenVariable } from "./write-header.js";

/** A table's columns as the variables of a NASA Ames or ICARTT header. */

/** For a new column. ICARTT's is below every value, and that of NASA Ames above. */
const NEW_MISSING = { icartt: "-9999", ames: "9.9999E+35" };

/** A new one is a row's own, since a block's values hold for all its rows. */
export function variablesFor(
  columns: ColumnSelection["columns"],
  old: ParsedModel,
  model: Header,
  input: Schema,
  isIcartt: boolean,
): Variables {
  const declared = new Map([...old.own, ...old.block].map((variable, at) => [model.names[at], variable]));
  const changed = input.header?.mismatches?.map(({ field }) => field) ?? [];
  const isSameDialect = isIcartt === (model.dialect === "icartt");
  const missingText = NEW_MISSING[isIcartt ? "icartt" : "ames"];
  const flags = isIcartt ? (isSameDialect ? flagsOfNewVariable(old) : Object.values(LIMIT_FLAGS).map(Number)) : [];
  const newMissing = { missingText, missing: { numbers: [Number(missingText), ...flags] } };

  const variables = columns.map((column): WrittenVariable => {
    const variable = declared.get(column.name);
    if (!isNumeric(column) && !variable?.isText) {
      const hint = advice`leave it out with ${option("names", undefined, "columns")}`;
      const reason = `column ${quote(column.name)} is ${column.type}, and this kind of file holds only numbers`;
      throw new FortableError("BAD_TYPE", reason, { field: column.name, hint });
    }
    if (!variable) return { name: column.name, line: "", column, isNew: true, factor: "1", ...newMissing };
    const { isComputed } = input.columns[column.index];
    // A column that lacks a unit keeps the header's, unless it has been given other values.
    const isNew =
      (!!column.unit || changed.includes(column.name)) &&
      variable.unit !== column.unit &&
      (!!variable.unit || !!isComputed);
    const suitsDialect =
      isSameDialect ||
      variable.missingText === undefined ||
      variable.isText ||
      numberOf(variable.missingText) < 0 === isIcartt;
    // ICARTT's seconds count from midnight without saying so.
    const needsOrigin = !isSameDialect && !isIcartt && model.clock?.column === column.name;
    const described = needsOrigin ? { ...column, unit: column.unit ?? "seconds", description: "from 0 h UTC" } : column;
    return { ...variable, ...(!suitsDialect && newMissing), column: described, old: variable, isNew, isComputed };
  });

  // The variables that the rows run along, and a block's count of rows, have their own places.
  const needed = [old.own[0], ...old.block.slice(0, 2)].map((variable) => {
    const found = variables.find((one) => one.old === variable);
    if (found) return found;
    const field = model.names[[...declared.values()].indexOf(variable)];
    const hint = advice`keep it among ${option("names", undefined, "columns")}`;
    throw new FortableError(
      "BAD_OPTION",
      `the header lays its rows out by ${quote(field)}, so that column cannot be left out`,
      { field, hint },
    );
  });
  const others = variables.filter((variable) => !needed.includes(variable));
  const outer = others.filter((variable) => old.block.some((one) => one === variable.old));
  const own = [needed[0], ...others.filter((variable) => !outer.includes(variable))];
  if (own.length === 1)
    throw new FortableError(
      "BAD_OPTION",
      `this kind of file needs a column beside ${quote(own[0].column.name)}, its independent variable`,
    );
  return {
    own,
    block: [...needed.slice(1), ...outer.filter(({ isText }) => !isText), ...outer.filter(({ isText }) => isText)],
  };
}

/** A list of flags gives a new variable those of its first. */
function flagsOfNewVariable({ own }: ParsedModel): number[] {
  return own[1]?.missing?.numbers?.slice(1) ?? [];
}

/** What the header said of the variables, and the edit has made doubtful. */
export function doubtsOnVariables(
  variables: readonly WrittenVariable[],
  model: Header,
  isIcartt: boolean,
): Diagnostic[] {
  const doubts = variables.flatMap(({ column: { name: field, unit }, old, isNew, isComputed }): Diagnostic[] => {
    const place = model.names.indexOf(field) - 1;
    const limits =
      old && (isNew || isComputed) && place >= 0 ? model.lines.flatMap((line) => limitIn(line, place)) : [];
    const outcome = isNew ? "is N/A now, since it was in another unit" : "is still that of the old values";
    return [
      ...(old?.unit && isNew && !unit
        ? [
            {
              code: "UNIT_DOUBT" as const,
              reason: `column ${quote(field)} was in ${old.unit}, and is written with no unit`,
              field,
              hint: advice`state it with ${option("unit", { [field]: old.unit })}`,
            },
          ]
        : []),
      ...limits.map((key) => ({
        code: "STANDARD_RULE" as const,
        reason: `the ${key} of column ${quote(field)} ${outcome}`,
        field,
      })),
    ];
  });
  const lacking = isIcartt && model.dialect !== "icartt" ? lackingKeywords(model.lines) : [];
  const reason = "ICARTT's keywords are written as N/A, since a NASA Ames header has none: fill them in";
  return lacking.length === KEYWORDS.length ? [...doubts, { code: "STANDARD_RULE", reason }] : doubts;
}

/** The keyword of a line that gives this dependent variable a limit of detection. */
function limitIn(line: string, place: number): string[] {
  const [, key, listed] = /^\s*([UL]LOD_VALUE)\s*[:=](.*)$/i.exec(line) ?? [];
  const items = listed?.split(",") ?? [];
  return /^\s*[-+.\d]/.test(items[items.length === 1 ? 0 : place] ?? "") ? [key] : [];
}

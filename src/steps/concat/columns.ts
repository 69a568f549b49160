/** The columns of concatenated files: one for each name, with a type and a unit that hold for all. */

import { vectorFromValues } from "../../core/build.js";
import type { Column } from "../../core/column.js";
import { isNumeric, roleOf } from "../../core/column.js";
import { type Diagnostic, FortableError, quote } from "../../core/errors.js";
import { advice, option } from "../../core/hint.js";
import type { Schema } from "../../core/schema.js";
import { isAllNull, nullVector, storageOf, type Vector, valueAt, valuesOf } from "../../core/vector.js";
import type { Warnings } from "../../core/warnings.js";
import { isNumber, MISSING_WORD, numberOf } from "../../fortran/numbers/words.js";
import { hasUnit, unitClash, unitOf, unitsDiffer, withOrigin } from "../units.js";

/** A column of the result, and the file that gave it its type. Undefined while no file has shown a value. */
interface Member {
  column: Column;
  typedBy: string | undefined;
}

export class ConcatColumns {
  private readonly members = new Map<string, Member>();
  /** The first file that gives each column a unit. */
  private readonly measured = new Map<string, { column: Column; label: string; clashes: Set<string> }>();
  /** The same for the columns that count from a date, which their unit does not give. */
  private readonly dated: ConcatColumns["measured"] = new Map();
  private readonly timesAdded = new WeakMap<readonly Column[], number>();

  constructor(
    private readonly isNeeded: (name: string) => boolean,
    private readonly log: Warnings,
  ) {}

  get columns(): Column[] {
    return Array.from(this.members.values(), ({ column }) => column);
  }

  /** Files that share a layout share its list of columns. Once that has been merged with itself, it has no more to say. */
  isSettledFor(columns: readonly Column[]): boolean {
    return this.timesAdded.get(columns) === 2;
  }

  /** `blank` are the columns that show no value in this file, so that their type is only a guess. */
  add(columns: readonly Column[], blank: ReadonlySet<string>, label: string): void {
    const { members, isNeeded, timesAdded } = this;
    if (blank.size === 0) timesAdded.set(columns, (timesAdded.get(columns) ?? 0) + 1);
    for (const column of columns)
      merge(members, column, blank.has(column.name) || !isNeeded(column.name) ? undefined : label);
    for (const column of columns.filter((one) => hasUnit(one) && isNeeded(one.name)))
      this.log.report(newClashes(this.measured, column, label));
  }

  /** For a file whose seconds are not given beside a time, which would say what day they are of. */
  addClock({ columns, header }: Schema, label: string): void {
    const hint = advice`${option("time", true)} adds a time that holds for all the files`;
    for (const column of header?.time || header?.clock ? columns : []) {
      const dated = this.isNeeded(column.name) && withOrigin(column, header);
      if (dated) this.log.report(newClashes(this.dated, dated, label).map((clash) => ({ ...clash, hint })));
    }
  }
}

/** Each unit that differs from a column's first is told once. */
function newClashes(measured: ConcatColumns["measured"], column: Column, label: string): Diagnostic[] {
  const first = measured.get(column.name) ?? { column, label, clashes: new Set() };
  measured.set(column.name, first);
  const isNew = unitsDiffer(first.column, column) && !first.clashes.has(unitOf(column));
  first.clashes.add(unitOf(column));
  return isNew ? [unitClash(first.column, first.label, column, label)] : [];
}

function merge(members: Map<string, Member>, column: Column, file: string | undefined): void {
  const member = members.get(column.name);
  const givesWay = member?.column.isDigits && isNumeric(column) && file !== undefined;
  // Numerals that one file holds as text, for their leading zeros, take the type of the other files' numbers.
  if (!member?.typedBy || givesWay) members.set(column.name, { column, typedBy: file });
  if (!member?.typedBy || !file || givesWay || (column.isDigits && isNumeric(member.column))) return;
  const { name, descriptor, unit, description, type, bits, attributes, formerName } = member.column;
  const widest = Math.max(bits ?? 0, column.bits ?? 0);
  // Every 32-bit integer is also a real.
  const widens = widest === 32 && (type === "real" || column.type === "real");
  if (type !== column.type && !widens) throw clash(name, type, member.typedBy, column.type, file);
  member.column = {
    name,
    ...(widens ? { type: "real" } : { type, ...(widest > 0 && { bits: widest as 32 | 64 }) }),
    ...(member.column.isTime && column.isTime && { isTime: true }),
    ...(member.column.isAdded && column.isAdded && { isAdded: true }),
    ...(descriptor && descriptor === column.descriptor && { descriptor }),
    ...(unit && column.unit && !unitsDiffer(member.column, column) && { unit }),
    ...(!member.column.isTime || !column.isTime ? sharedRole(member.column, column) : {}),
    ...(formerName && formerName === column.formerName && { formerName }),
    ...(member.column.isSingle && column.isSingle && { isSingle: true }),
    ...(member.column.isDigits && column.isDigits && { isDigits: true }),
    ...(attributes && JSON.stringify(attributes) === JSON.stringify(column.attributes) && { attributes }),
    ...(description && description === column.description && { description }),
  };
}

/** A role that one file declares holds for the others too, but a time must be one in each. */
function sharedRole(a: Column, b: Column): Pick<Column, "role" | "errorOf"> {
  const { role, errorOf } = a.role ? a : b;
  if (roleOf(a) === "time" || roleOf(b) === "time") return roleOf(a) === roleOf(b) ? { role: "time" } : {};
  return { ...(role && { role }), ...(errorOf && { errorOf }) };
}

function clash(field: string, type: string, file: string, otherType: string, source: string): FortableError {
  const reason = `column ${quote(field)} is ${otherType} here, but ${type} in ${file}`;
  return new FortableError("BAD_TYPE", reason, {
    source,
    field,
    hint: advice`give it one type with ${option("types", { [field]: "text" })}, or leave it out with ${option("columns")}`,
  });
}

export function conformed(vector: Vector | undefined, column: Column, numRows: number, source: string): Vector {
  const storage = vector && storageOf(vector);
  if (vector && storage?.type === column.type && storage.bits === column.bits) return vector;
  if (!vector || isAllNull(vector, numRows)) return nullVector(column, numRows);
  if (vector.type === "integer") return vectorFromValues(column, valuesOf(vector, numRows));
  const misfit = (): never => {
    throw clash(column.name, column.type, "another file", vector.type, source);
  };
  if (vector.type !== "text") misfit();
  const numberIn = (text: string | null): number | bigint | null => {
    if (isNoValue(text)) return null;
    if (!isNumeric(column) || !isNumber(text)) return misfit();
    return /^\d+$/.test(text) ? BigInt(text) : numberOf(text);
  };
  return vectorFromValues(column, (valuesOf(vector, numRows) as (string | null)[]).map(numberIn));
}

function isNoValue(text: string | null): text is null {
  return text === null || text === "" || MISSING_WORD.test(text);
}

/** Whether these first rows say nothing of their column's type. */
export function showsNoValue(vector: Vector, numRows: number): boolean {
  if (vector.type !== "text") return isAllNull(vector, numRows);
  for (let row = 0; row < numRows; row++) if (!isNoValue(valueAt(vector, row) as string | null)) return false;
  return true;
}

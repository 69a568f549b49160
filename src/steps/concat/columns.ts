/** The columns of concatenated files: one for each name, with a type and a unit that hold for all. */

import { vectorFromValues } from "../../core/build.js";
import type { Column } from "../../core/column.js";
import { roleOf } from "../../core/column.js";
import { FortableError, quote } from "../../core/errors.js";
import { advice, option } from "../../core/hint.js";
import { isAllNull, nullVector, storageOf, type Vector, valuesOf } from "../../core/vector.js";
import type { Warnings } from "../../core/warnings.js";
import { hasUnit, unitClash, unitOf, unitsDiffer } from "../units.js";

/** A column of the result, and the file that gave it its type. Undefined while no file has shown a value. */
interface Member {
  column: Column;
  typedBy: string | undefined;
}

export class ConcatColumns {
  private readonly members = new Map<string, Member>();
  /** The first file that gives each column a unit. */
  private readonly measured = new Map<string, { column: Column; label: string; clashes: Set<string> }>();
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
    const { members, measured, isNeeded, timesAdded } = this;
    if (blank.size === 0) timesAdded.set(columns, (timesAdded.get(columns) ?? 0) + 1);
    for (const column of columns)
      merge(members, column, blank.has(column.name) || !isNeeded(column.name) ? undefined : label);
    for (const column of columns.filter((one) => hasUnit(one) && isNeeded(one.name))) {
      const first = measured.get(column.name) ?? { column, label, clashes: new Set() };
      measured.set(column.name, first);
      if (unitsDiffer(first.column, column) && !first.clashes.has(unitOf(column)))
        this.log.report([unitClash(first.column, first.label, column, label)]);
      first.clashes.add(unitOf(column));
    }
  }
}

function merge(members: Map<string, Member>, column: Column, file: string | undefined): void {
  const member = members.get(column.name);
  if (!member?.typedBy) members.set(column.name, { column, typedBy: file });
  if (!member?.typedBy || !file) return;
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
  if (vector.type !== "integer") throw clash(column.name, column.type, "another file", vector.type, source);
  return vectorFromValues(column, valuesOf(vector, numRows));
}

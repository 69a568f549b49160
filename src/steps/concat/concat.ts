/** Many inputs as one table, with their columns matched by name. Each is opened twice, and one at a time, unless it is small enough to keep. */

import type { Batch } from "../../core/batch.js";
import { vectorFromValues } from "../../core/build.js";
import type { Column } from "../../core/column.js";
import { indexesOf, namesOf } from "../../core/column.js";
import { FortableError, placed, quote } from "../../core/errors.js";
import { advice, option } from "../../core/hint.js";
import type { Projection, TableSource } from "../../core/source.js";
import { firstOf } from "../../core/source.js";
import type { Vector } from "../../core/vector.js";
import { isAllNull, nullVector, storageOf, valuesOf } from "../../core/vector.js";
import { type WarningOptions, Warnings } from "../../core/warnings.js";
import { hasUnit, unitClash, unitOf, unitsDiffer } from "../units.js";
import { ConcatHeader } from "./header.js";

export interface ConcatInput {
  /** Its number. That is its rows' value in the source column, unless it is a file with a name. */
  label: string;
  isFile: boolean;
  /** A pipe cannot, and stays open from the first look to the reading. */
  canReopen: boolean;
  open(isFirstLook: boolean): Promise<TableSource>;
}

/** A column of the result, and the file that gave it its type. Undefined while no file has shown a value. */
interface Member {
  column: Column;
  typedBy: string | undefined;
  /** Files that share a layout share its columns, which need merging only once. */
  last?: Column;
}

/** The bytes of small files that are kept from the first look. They take about three times as much memory. */
const MOST_HELD = 40 * 2 ** 20;

/** `isNeeded` keeps columns that no one asks for from clashing. */
export async function concatInputs(
  inputs: readonly ConcatInput[],
  settings: WarningOptions & { sourceColumn?: string },
  isNeeded: (name: string) => boolean,
): Promise<TableSource> {
  const members = new Map<string, Member>();
  const refused = new Map<string, string>();
  /** The first file that gives each column a unit. */
  const measured = new Map<string, { column: Column; label: string; clashes: Set<string> }>();
  const headers = new ConcatHeader();
  const log = new Warnings(undefined, settings);
  const waiting = new Map<ConcatInput, TableSource>();
  const close = async (): Promise<void> => {
    for (const opened of waiting.values()) await opened.close();
    waiting.clear();
  };
  let held = 0;
  let leading: string[] | undefined;
  const unlisted = new Set<string | undefined>();
  try {
    for (const input of inputs) {
      const opened = await input.open(input.canReopen);
      waiting.set(input, opened);
      const label = opened.log.source ?? input.label;
      held += opened.heldBytes ?? 0;
      const isKept = !input.canReopen || (opened.heldBytes !== undefined && held <= MOST_HELD);
      const blank = input.canReopen ? await blankColumns(opened, isNeeded, isKept) : new Set();
      for (const column of opened.columns)
        merge(members, column, blank.has(column.name) || !isNeeded(column.name) ? undefined : label);
      for (const column of opened.columns.filter((one) => hasUnit(one) && isNeeded(one.name))) {
        const first = measured.get(column.name) ?? { column, label, clashes: new Set() };
        measured.set(column.name, first);
        if (unitsDiffer(first.column, column) && !first.clashes.has(unitOf(column)))
          log.report([unitClash(first.column, first.label, column, label)]);
        first.clashes.add(unitOf(column));
      }
      for (const [name, type] of opened.refused ?? []) refused.set(name, type);
      headers.add(opened.header, label);
      leading ??= opened.leading?.filter(
        (name) => !opened.columns.some((column) => column.isTime && column.name === name),
      );
      if (opened.unlisted || namesOf(opened.columns).includes("time")) unlisted.add(opened.unlisted);
      if (!isKept && waiting.delete(input)) await opened.close();
    }
    if (settings.sourceColumn !== undefined && members.has(settings.sourceColumn)) {
      throw new FortableError("BAD_OPTION", `there is already a column ${quote(settings.sourceColumn)}`, {
        hint: advice`give ${option("sourceColumn")} another name`,
      });
    }
  } catch (error) {
    await close();
    throw error;
  }
  const added: Column[] = settings.sourceColumn === undefined ? [] : [{ name: settings.sourceColumn, type: "text" }];
  const columns = [...Array.from(members.values(), ({ column }) => column), ...added];

  async function* batches({ indexes, allocate }: Projection): AsyncGenerator<Batch, void> {
    const wanted = indexes.map((index) => columns[index]);
    for (const input of inputs) {
      const opened = waiting.get(input) ?? (await input.open(false));
      waiting.set(input, opened);
      const label = opened.log.source ?? input.label;
      const own = namesOf(opened.columns);
      const read = namesOf(wanted).filter((name) => own.includes(name));
      try {
        for await (const batch of opened.batches({ indexes: indexesOf(read, own), allocate })) {
          const vectorOf = (column: Column): Vector =>
            column === added[0]
              ? vectorFromValues(column, Array(batch.numRows).fill(input.isFile ? label : input.label))
              : conformed(batch.vectors[read.indexOf(column.name)], column, batch.numRows, label);
          // A blank line at a file's end would come to stand among the rows.
          const comments = batch.comments?.filter(({ isOther }) => !isOther);
          yield { ...batch, vectors: wanted.map(vectorOf), comments };
        }
      } catch (error) {
        throw placed(error, { source: label });
      } finally {
        log.absorb(opened.log.list);
        if (waiting.delete(input)) await opened.close();
      }
    }
  }
  return {
    header: headers.result(namesOf(columns)),
    columns,
    log,
    refused,
    leading,
    unlisted: unlisted.size === 1 ? [...unlisted][0] : undefined,
    batches,
    close,
  };
}

/** The columns whose type is only a guess, since their first rows hold no value. */
async function blankColumns(
  opened: TableSource,
  isNeeded: (name: string) => boolean,
  isKept: boolean,
): Promise<Set<string>> {
  const guessed = opened.columns.filter(
    ({ name, descriptor, isTime }) => !descriptor && !isTime && isNeeded(name) && !opened.refused?.has(name),
  );
  const names = namesOf(guessed);
  if (names.length === 0) return new Set();
  try {
    const indexes = indexesOf(names, namesOf(opened.columns));
    const first = await (isKept ? opened.peek?.(indexes) : firstOf(opened.batches({ indexes })));
    return new Set(names.filter((_, index) => !first || isAllNull(first.vectors[index], first.numRows)));
  } catch (error) {
    throw placed(error, { source: opened.log.source });
  }
}

function merge(members: Map<string, Member>, column: Column, file: string | undefined): void {
  const member = members.get(column.name);
  if (!member?.typedBy) members.set(column.name, { column, typedBy: file });
  if (!member?.typedBy || !file || member.last === column) return;
  member.last = column;
  const { name, descriptor, unit, description, type, bits, attributes } = member.column;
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
    ...(member.column.isSingle && column.isSingle && { isSingle: true }),
    ...(member.column.isDigits && column.isDigits && { isDigits: true }),
    ...(attributes && JSON.stringify(attributes) === JSON.stringify(column.attributes) && { attributes }),
    ...(description && description === column.description && { description }),
  };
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

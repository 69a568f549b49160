/** Many inputs as one table, joined by column name. Each file is opened twice, and one at a time. */

import { FortableError, quote } from "../errors.js";
import type { Batch, BatchStream, Heading } from "../table/batch.js";
import { vectorFromValues } from "../table/build.js";
import { type Column, indexesOf, namesOf } from "../table/column.js";
import { isAllNull, nullVector, storageOf, type Vector, valuesOf } from "../table/vector.js";
import { openAsking } from "../cli/ask-format.js";
import { type InputSettings, isRegularFile, nameOf } from "../cli/input.js";
import { JoinedHeader } from "./joined-header.js";
import { progress } from "../cli/progress.js";

export interface Joined extends Heading {
  batches: AsyncIterable<Batch>;
}

/** A column of the result, and the file that gave it its type. Undefined while no file has shown a value. */
interface Member {
  column: Column;
  typedBy: string | undefined;
}

export async function joinInputs(
  paths: readonly string[],
  settings: InputSettings,
  sourceColumn: string | undefined,
): Promise<Joined> {
  const wanted = settings.columns && [
    ...(settings.markers && !settings.columns.includes("marker") ? ["marker"] : []),
    ...settings.columns,
  ];
  const offered = new Set<string>();
  const select = (columns: Column[]): string[] => {
    for (const { name } of columns) offered.add(name);
    return namesOf(columns).filter((name) => !wanted || wanted.includes(name));
  };
  const each: InputSettings = { ...settings, columns: undefined, select };
  const members = new Map<string, Member>();
  const pipes = new Map<number, BatchStream>();
  const headers = new JoinedHeader();

  for (const [index, path] of paths.entries()) {
    const reopens = isRegularFile(path);
    const { stream } = await openAsking(path, reopens ? { ...each, onWarning: undefined, leastBlock: 0 } : each);
    const blank = reopens ? await blankColumns(stream) : [];
    if (!reopens) pipes.set(index, stream);
    for (const [at, column] of stream.columns.entries()) merge(members, column, blank[at] ? undefined : nameOf(path));
    headers.add(stream.header, nameOf(path));
  }
  progress.rewind();

  const found = [...members.values()].map(({ column }) => column);
  if (wanted) indexesOf(wanted, [...offered]);
  const columns = wanted ? indexesOf(wanted, namesOf(found)).map((index) => found[index]) : found;
  if (sourceColumn !== undefined && members.has(sourceColumn)) {
    throw new FortableError(
      "BAD_OPTION",
      `there is already a column ${quote(sourceColumn)}; give --source-column another name`,
    );
  }
  const added: Column[] = sourceColumn === undefined ? [] : [{ name: sourceColumn, type: "text" }];

  async function* batches(): AsyncGenerator<Batch, void> {
    for (const [index, path] of paths.entries()) {
      const stream = pipes.get(index) ?? (await openAsking(path, each)).stream;
      const places = new Map(stream.columns.map(({ name }, at) => [name, at]));
      for await (const batch of stream.batches()) {
        const own = columns.map((column) =>
          conformed(batch.vectors[places.get(column.name) ?? -1], column, batch.numRows, path),
        );
        const source = added.map((column) => vectorFromValues(column, Array(batch.numRows).fill(nameOf(path))));
        yield { ...batch, vectors: [...own, ...source] };
      }
    }
  }
  return {
    header: headers.result(namesOf([...columns, ...added])),
    columns: [...columns, ...added],
    batches: batches(),
  };
}

/** The columns whose type is only a guess, since their first rows hold no value. Closes the stream. */
async function blankColumns(stream: BatchStream): Promise<boolean[]> {
  if (stream.columns.every(({ descriptor }) => descriptor)) return stream.close().then(() => []);
  for await (const { vectors, numRows } of stream.batches()) {
    return stream.columns.map(({ descriptor }, index) => !descriptor && isAllNull(vectors[index], numRows));
  }
  return stream.columns.map(({ descriptor }) => !descriptor);
}

function merge(members: Map<string, Member>, column: Column, file: string | undefined): void {
  const member = members.get(column.name);
  if (!member?.typedBy) {
    members.set(column.name, { column, typedBy: file });
    return;
  }
  if (!file) return;
  const { name, descriptor, unit, description, type, bits } = member.column;
  const widest = Math.max(bits ?? 0, column.bits ?? 0);
  // Every 32-bit integer is also a real.
  const widens = widest === 32 && (type === "real" || column.type === "real");
  if (type !== column.type && !widens) throw clash(name, type, member.typedBy, column.type, file);
  member.column = {
    name,
    ...(widens ? { type: "real" } : { type, ...(widest > 0 && { bits: widest as 32 | 64 }) }),
    ...(descriptor && descriptor === column.descriptor && { descriptor }),
    ...(unit && unit === column.unit && { unit }),
    ...(description && description === column.description && { description }),
  };
}

function clash(field: string, type: string, file: string, otherType: string, source: string): FortableError {
  const reason = `column ${quote(field)} is ${otherType} here, but ${type} in ${file}`;
  return new FortableError("BAD_TYPE", reason, {
    source,
    field,
    hint: `give it one type with --types ${field}=text, or leave it out with --columns`,
  });
}

function conformed(vector: Vector | undefined, column: Column, numRows: number, path: string): Vector {
  const storage = vector && storageOf(vector);
  if (vector && storage?.type === column.type && storage.bits === column.bits) return vector;
  if (!vector || isAllNull(vector, numRows)) return nullVector(column, numRows);
  if (vector.type !== "integer") throw clash(column.name, column.type, "another file", vector.type, nameOf(path));
  return vectorFromValues(column, valuesOf(vector, numRows));
}

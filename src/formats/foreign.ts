/** What the readers of Arrow, Parquet and netCDF share. */

import type { Batch } from "../core/batch.js";
import { vectorFromValues } from "../core/build.js";
import type { Column } from "../core/column.js";
import { distinctNames } from "../core/column.js";
import { FortableError, quote, reasonOf } from "../core/errors.js";
import { takeRows } from "../core/filter.js";
import { enforceUnpacked } from "../core/limits.js";
import { DAY, isoText } from "../core/time.js";
import type { Vector } from "../core/vector.js";
import type { Warnings } from "../core/warnings.js";

/** How a column of another writer's type is read: its storage, and what becomes of each value that is not null. */
export interface TypeConversion<Raw = never> extends Pick<Column, "type" | "bits" | "isTime" | "isSingle"> {
  convert?: (value: Raw, field: string) => unknown;
}

export function decimalValue(unscaled: bigint | number, scale: number): number {
  return Number(`${unscaled}e${-scale}`);
}

/** Cut, and not rounded, so that a time stays in its second. `perSecond` is how many of the units make one. */
export function millisecondsOf(count: bigint | number, perSecond: number): number {
  const [scaled, divisor] = [BigInt(count) * 1000n, BigInt(perSecond)];
  return Number(scaled / divisor - (scaled % divisor < 0n ? 1n : 0n));
}

/** With no zone, a timestamp is what some clock showed, and no instant. */
export function timestampConversion(perSecond: number, hasZone: boolean): TypeConversion<bigint | number> {
  const convert = (count: bigint | number, field: string): string =>
    isoText(millisecondsOf(count, perSecond), field).slice(0, hasZone ? undefined : -1);
  return { type: "text", ...(hasZone && { isTime: true }), convert };
}

export function dateConversion(perDay: number): TypeConversion<bigint | number> {
  return { type: "text", convert: (count, field) => isoText(Number(count) * (DAY / perDay), field).split("T")[0] };
}

export function timeOfDayConversion(perSecond: number): TypeConversion<bigint | number> {
  const convert = (count: bigint | number, field: string): string => {
    const milliseconds = millisecondsOf(count, perSecond);
    return milliseconds === DAY ? "24:00:00.000" : isoText(milliseconds, field).slice(11, -1);
  };
  return { type: "text", convert };
}

export function halfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 0x1f, (bits & 0x3ff) / 1024];
  const size =
    exponent === 0x1f
      ? fraction
        ? Number.NaN
        : Infinity
      : exponent === 0
        ? fraction * 2 ** -14
        : (1 + fraction) * 2 ** (exponent - 15);
  return bits & 0x8000 ? -size : size;
}

/** `firstRow` numbers the first value in an error. */
export function converted(
  column: Column,
  values: ArrayLike<unknown>,
  { convert }: TypeConversion,
  firstRow = 1,
): Vector {
  const each = (value: unknown): unknown =>
    value === null || value === undefined || !convert ? value : convert(value as never, column.name);
  return vectorFromValues(column, Array.from(values, each), firstRow);
}

/** Text that is too long to spell out at once, as when one long value is repeated. */
export interface LongText {
  column: Column;
  values: readonly unknown[];
  conversion: TypeConversion;
}

const TEXT_PIECE = 2 ** 24;

function lengthOf(value: unknown): number {
  return typeof value === "string" || value instanceof Uint8Array ? value.length : 0;
}

/** Keeps count of the text that a file unpacks to, and gives it in pieces. */
export class TextBudget {
  private total = 0;

  constructor(private readonly fileSize: () => number) {}

  converted(column: Column, values: readonly unknown[], conversion: TypeConversion, firstRow = 1): Vector | LongText {
    const length = column.type === "text" ? values.reduce((sum: number, value) => sum + lengthOf(value), 0) : 0;
    this.total += length;
    enforceUnpacked("unpacked", this.total, this.fileSize());
    return length > TEXT_PIECE ? { column, values, conversion } : converted(column, values, conversion, firstRow);
  }

  *batches(parts: (Vector | LongText)[], numRows: number): Generator<Batch, void> {
    const long = parts.filter((part) => "column" in part);
    if (long.length === 0) return yield { numRows, vectors: parts as Vector[] };
    for (let first = 0, end = 0; first < numRows; first = end) {
      for (let size = 0; end < numRows && size < TEXT_PIECE; end++)
        for (const { values } of long) size += lengthOf(values[end]);
      const rows = new Int32Array(end - first).map((_, at) => first + at);
      const vectorOf = (part: Vector | LongText): Vector =>
        "column" in part
          ? converted(part.column, part.values.slice(first, end), part.conversion)
          : takeRows(part, rows);
      yield { numRows: rows.length, vectors: parts.map(vectorOf) };
    }
  }
}

export function storageFor({
  type,
  bits,
  isTime,
  isSingle,
}: TypeConversion): Pick<Column, "type" | "bits" | "isTime" | "isSingle"> {
  return { type, ...(bits && { bits }), ...(isTime && { isTime }), ...(isSingle && { isSingle }) };
}

/** Other writers allow a name twice. */
export function distinctFields(names: readonly string[], log: Warnings): string[] {
  return distinctNames(names, (name, field) =>
    log.add("REPEATED_NAME", [{ reason: `the name ${quote(name)} is repeated, and becomes ${quote(field)}`, field }]),
  );
}

/** Whatever a library throws on a bad file, as one of our errors. */
export function damaged(error: unknown, format: string): unknown {
  if (error instanceof FortableError || (error instanceof Error && /Abort|Timeout/.test(error.name))) return error;
  if (/allocation failed|out of memory|Cannot allocate|could not allocate/i.test(reasonOf(error)))
    return new FortableError("LIMIT", `there is too little memory to read this ${format} data (${reasonOf(error)})`, {
      cause: error,
    });
  return new FortableError("BAD_INPUT", `the ${format} data is damaged or cut short (${reasonOf(error)})`, {
    cause: error,
  });
}

export async function* explained<Item>(
  items: AsyncIterable<Item>,
  explain: (error: unknown) => unknown,
): AsyncGenerator<Item, void> {
  try {
    yield* items;
  } catch (error) {
    throw explain(error);
  }
}

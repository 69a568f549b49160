/** What the readers of Arrow, Parquet and JSON share. */
import { FortableError, placed, quote, reasonOf } from "../errors.js";
import type { Batch, BatchStream, Heading } from "../table/batch.js";
import { type Column, indexesOf, namesOf } from "../table/column.js";

/** Picks, from all of a file's columns, those to read. */
export type Select = (columns: Column[]) => readonly string[];

export function selected(columns: Column[], select: Select | undefined): number[] {
  return select ? indexesOf(select(columns), namesOf(columns)) : [...columns.keys()];
}

/** Reads bytes from anywhere in a file. */
export interface RandomAccess {
  size: number;
  read(position: number, length: number): Promise<Uint8Array<ArrayBuffer>>;
}

export function unsupportedColumn(field: string, type: string): FortableError {
  const reason = `column ${quote(field)} is of type ${type}, which a table of numbers and text cannot hold`;
  return new FortableError("BAD_TYPE", reason, { field, hint: "leave it out with --columns" });
}

export function decimalValue(unscaled: bigint | string, scale: number): number {
  return Number(`${unscaled}e${-scale}`);
}

/** Dates and times become ISO text. */
export function dateText(milliseconds: number, isDay: boolean): string {
  const text = new Date(milliseconds).toISOString();
  return isDay ? text.slice(0, text.indexOf("T")) : text;
}

/** Whatever a library throws on a bad file, as one of our errors. */
export function damaged(error: unknown, kind: string, source: string | undefined): unknown {
  if (error instanceof FortableError) return placed(error, { source });
  return new FortableError("BAD_INPUT", `the ${kind} data is damaged or cut short (${reasonOf(error)})`, {
    source,
    cause: error,
  });
}

export function streamOf(
  heading: Heading,
  batches: AsyncIterable<Batch>,
  close: () => Promise<void>,
  explain: (error: unknown) => unknown,
): BatchStream {
  async function* closing(): AsyncGenerator<Batch, void> {
    try {
      yield* batches;
    } catch (error) {
      throw explain(error);
    } finally {
      await close();
    }
  }
  return { ...heading, warnings: [], batches: closing, close };
}

/** The public ways to join, sum up, compare and check tables. */

import { describe, FortableError } from "../core/errors.js";
import type { Table } from "../core/table.js";
import { isBlankHeader, isTable } from "../core/table.js";
import { isBytes } from "../formats/bytes.js";
import type { Host, Opened } from "../formats/file-format.js";
import type { RecordOf } from "../records/typed.js";
import type { JoinSettings } from "../steps/concat/concat.js";
import { joinInputs } from "../steps/concat/concat.js";
import type { DiffOptions, TableDiff } from "../steps/diff/diff.js";
import { diffStreams } from "../steps/diff/diff.js";
import { namesUsed, offeringTime } from "../steps/query.js";
import type { TableSummary } from "../steps/stats/stats.js";
import { summarizeStream } from "../steps/stats/stats.js";
import { openedOf } from "../steps/stream.js";
import type { InputOptions, InputSettings, Opener } from "./open.js";
import { openInput, orClosed, queried } from "./open.js";
import type { AnySchema, AnyShape, ReadOptions, TableReader } from "./reader.js";
import { readerOf, STREAMS, typedStream } from "./reader.js";
import type { Source } from "./source.js";
import { canReopenSource } from "./source.js";

/** A table in any form: where it is stored, in memory, or being read. */
export type AnyTable = Source | Table<unknown> | TableReader<unknown>;

export interface JoinOptions<S = undefined, Schema = undefined> extends ReadOptions<S, Schema> {
  /** Adds a column of this name, with each row's file, or else its source's number from 1. */
  sourceColumn?: string;
}

export function isReader(value: unknown): value is TableReader<unknown> {
  const { batches, columns } = (value ?? {}) as Partial<TableReader>;
  return typeof batches === "function" && Array.isArray(columns);
}

/** A table or a reader as an input. */
export function openedOfRows(rows: Table<unknown> | TableReader<unknown>): Opened {
  const stream = STREAMS.get(rows);
  const heading = stream ?? { header: isBlankHeader(rows.header) ? undefined : rows.header, columns: rows.columns };
  return isTable(rows)
    ? openedOf(heading, () => rows.batches)
    : openedOf(
        heading,
        () => rows.batches(),
        () => rows.close(),
      );
}

export function openerOn(host: Host): Opener {
  return (source, settings) => openInput(host, source, settings);
}

async function openAny(open: Opener, table: AnyTable, settings: InputSettings): Promise<Opened> {
  return isTable(table) || isReader(table) ? openedOfRows(table) : open(table, settings);
}

function canReopenTable(host: Host, table: AnyTable): boolean {
  return isTable(table) || (!isReader(table) && canReopenSource(host, table));
}

export async function openJoined(
  host: Host,
  open: Opener,
  tables: Iterable<AnyTable>,
  settings: InputSettings & JoinSettings,
): Promise<Opened> {
  const list =
    typeof tables === "object" && tables !== null && Symbol.iterator in tables && !isBytes(tables) ? [...tables] : [];
  if (list.length === 0)
    throw new FortableError("BAD_OPTION", `the sources to join are a list of one or more, not ${describe(tables)}`);
  const inputs = list.map((table, index) => ({
    label: String(index + 1),
    canReopen: canReopenTable(host, table),
    async open(isFirstLook: boolean): Promise<Opened> {
      const own = {
        ...settings,
        onWarning: undefined,
        ...(isFirstLook && { leastBlock: 0, threads: 1, onProgress: undefined }),
      };
      const opened = await openAny(open, table, own);
      return orClosed(opened, () => offeringTime(opened, settings));
    },
  }));
  const used = [...namesUsed(settings), "marker", "time"];
  return joinInputs(inputs, settings, (name) => !settings.columns || used.includes(name));
}

/** The source column is given whichever others are picked. */
export function withSourceColumn<Options extends JoinOptions<AnyShape, AnySchema>>(options: Options): Options {
  const { columns, sourceColumn } = options;
  return columns && sourceColumn !== undefined && !columns.includes(sourceColumn)
    ? { ...options, columns: [...columns, sourceColumn] }
    : options;
}

export async function joinTables<const S extends AnyShape = undefined, Schema extends AnySchema = undefined>(
  host: Host,
  sources: Iterable<AnyTable>,
  options: JoinOptions<S, Schema> = {},
): Promise<TableReader<RecordOf<S, Schema>>> {
  const joined = await openJoined(host, openerOn(host), sources, options);
  return readerOf(await typedStream(joined, withSourceColumn(options)), options.signal);
}

export async function summarize(host: Host, table: AnyTable, options: InputOptions = {}): Promise<TableSummary> {
  const { numRows, columns } = await summarizeStream(
    await queried(await openAny(openerOn(host), table, options), options),
  );
  return { numRows, columns };
}

export function diffTables(
  host: Host,
  a: AnyTable,
  b: AnyTable,
  options: InputOptions & DiffOptions = {},
): Promise<TableDiff> {
  return diffOpening(host, openerOn(host), [a, b], options);
}

export async function diffOpening(
  host: Host,
  open: Opener,
  tables: AnyTable[],
  options: InputSettings & DiffOptions,
): Promise<TableDiff> {
  const { key, columns, rtol = 0, atol = 0 } = options;
  if (!(rtol >= 0 && atol >= 0)) throw new FortableError("BAD_OPTION", "rtol and atol are numbers, 0 or more");
  const settings = {
    ...options,
    columns: columns && key !== undefined && !columns.includes(key) ? [key, ...columns] : columns,
  };
  const sides: Opened[] = [];
  // CSV does not say whether `007` is text, so it takes its types from the other side.
  const openSide = (side: number, other?: Opened): Promise<Opened> => {
    const isText = (name: string): boolean =>
      other?.kind !== "csv" && !!other?.columns.some((column) => column.name === name && column.type === "text");
    return openAny(open, tables[side], {
      ...settings,
      expectedTypes: (names) => names.map((name) => (isText(name) ? "text" : undefined)),
    });
  };
  try {
    sides.push(await openSide(0));
    sides.push(await openSide(1, sides[0]));
    if (sides[0].kind === "csv" && sides[1].kind !== "csv" && canReopenTable(host, tables[0])) {
      await sides[0].close();
      sides[0] = await openSide(0, sides[1]);
    }
    return await diffStreams([await queried(sides[0], settings), await queried(sides[1], settings)], options);
  } finally {
    for (const side of sides) await side.close();
  }
}

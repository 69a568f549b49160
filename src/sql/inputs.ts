/** The tables that a query reads. */

import { host } from "../api/host.js";
import { afterConcat, openConcatenated } from "../api/join.js";
import { type AnyTable, type Opener, openAny } from "../api/open.js";
import { queried, type TableStream } from "../api/stream.js";
import type { Column } from "../core/column.js";
import { FortableError } from "../core/errors.js";
import type { Schema } from "../core/schema.js";
import type { TableSource } from "../core/source.js";
import { isPath } from "../formats/bytes.js";
import type { ReadSettings } from "../formats/read-options.js";
import { stepsThen } from "../steps/query.js";
import { selectStep } from "../steps/select.js";
import type { QueryOptions } from "../steps/steps.js";
import { stepsOf, withoutSteps } from "../steps/steps.js";
import type { Plan } from "./run.js";
import { sqlFiles, sqlName } from "./text.js";

export interface SqlSettings extends ReadSettings {
  sourceColumn?: string;
  /** The command has its own way to open a file. */
  open?: Opener;
}

export interface Input {
  opened: TableSource;
  /** The options that are still to be applied. */
  settings: ReadSettings;
  /** How SQL names it. */
  sql: string;
}

/** One table, or several concatenated. `name` is for those that are no files. */
export async function openTables(
  given: AnyTable | readonly AnyTable[],
  asked: SqlSettings,
  name: string,
): Promise<Input> {
  const tables = (Array.isArray(given) ? given : [given]) as AnyTable[];
  const settings = { ...asked, onWarning: undefined, strict: false };
  const sql = tables.every(isPath) ? sqlFiles(tables.map(String)) : sqlName(name);
  const isOne =
    tables.length === 1 &&
    asked.sourceColumn === undefined &&
    !(typeof tables[0] === "string" && host.filesIn?.(tables[0]));
  if (isOne) return { opened: await openAny(tables[0], settings, asked.open), settings, sql };
  return { opened: await openConcatenated(tables, settings, asked.open), settings: afterConcat(settings), sql };
}

/** The input's rows after the steps that run before a table step, with only the columns that `pick` names. */
export function rowsOf({ opened, settings }: Input, pick: (schema: Schema) => readonly string[]): Promise<TableStream> {
  return queried(opened, settings, stepsThen(pick, stepsOf("input", "rows")));
}

/** The steps that run after such a table step. It has picked its columns already. */
export function afterRows(settings: QueryOptions): Plan["after"] {
  return { options: withoutSteps(settings, (kind) => kind === selectStep), steps: stepsOf("result") };
}

/** The time that `time: true` has made or found. It comes first. */
export function timeAmong(columns: readonly Column[]): string {
  const time = columns.find(({ isTime }) => isTime);
  if (!time) throw new FortableError("UNKNOWN_COLUMN", "the table has no time");
  return time.name;
}

/** A list that may be given as one text with commas. */
export function listOf(names: string | readonly string[] | undefined): string[] {
  return typeof names === "string" ? names.split(",").map((name) => name.trim()) : [...(names ?? [])];
}

/** Many inputs as one table, with their columns matched by name. Each is opened twice, and one at a time, unless it is small enough to keep. */

import type { Batch, CommentLine } from "../../core/batch.js";
import { byteString } from "../../core/bytes/ascii.js";
import { utf8Bytes } from "../../core/bytes/text.js";
import type { Column } from "../../core/column.js";
import { indexesOf, namesOf } from "../../core/column.js";
import { FortableError, placed, quote } from "../../core/errors.js";
import { advice, option } from "../../core/hint.js";
import type { Schema } from "../../core/schema.js";
import type { Projection, TableSource } from "../../core/source.js";
import { firstOf } from "../../core/source.js";
import type { Vector } from "../../core/vector.js";
import { type WarningOptions, Warnings } from "../../core/warnings.js";
import { ConcatColumns, conformed, showsNoValue } from "./columns.js";
import { ConcatHeader } from "./header.js";

export interface ConcatInput {
  /** Its number. That is its rows' value in the source column, unless it is a file with a name. */
  label: string;
  isFile: boolean;
  /** A pipe cannot, and stays open from the first look to the reading. */
  canReopen: boolean;
}

/** Opens these inputs, each when it is asked for. */
export type OpenEach<Input> = (inputs: readonly Input[], isFirstLook: boolean) => AsyncGenerator<TableSource, void>;

/** The bytes of small files that are kept from the first look. They take about three times as much memory. */
const MOST_HELD = 40 * 2 ** 20;

/** `isNeeded` keeps columns that no one asks for from clashing. */
export async function concatInputs<Input extends ConcatInput>(
  inputs: readonly Input[],
  openEach: OpenEach<Input>,
  settings: WarningOptions & { sourceColumn?: string },
  isNeeded: (name: string) => boolean,
): Promise<TableSource> {
  const log = new Warnings(undefined, settings);
  const merged = new ConcatColumns(isNeeded, log);
  const refused = new Map<string, string>();
  let madeTime: Schema["madeTime"];
  const headers = new ConcatHeader();
  const waiting = new Map<Input, TableSource>();
  /** The inputs that were not kept, opened for their rows. */
  let reopened: AsyncGenerator<TableSource, void> | undefined;
  const close = async (): Promise<void> => {
    await reopened?.return();
    for (const opened of waiting.values()) await opened.close();
    waiting.clear();
  };
  let [at, held] = [0, 0];
  let leading: string[] | undefined;
  const unlisted = new Set<string | undefined>();
  try {
    for await (const opened of openEach(inputs, true)) {
      const input = inputs[at++];
      waiting.set(input, opened);
      const label = opened.log.source ?? input.label;
      const { heldBytes = Infinity } = opened;
      const isHeld = held + heldBytes <= MOST_HELD;
      if (isHeld) held += heldBytes;
      if (!merged.isSettledFor(opened.columns))
        merged.add(opened.columns, input.canReopen ? await blankColumns(opened, isNeeded) : new Set(), label);
      if (!opened.columns.some(({ name, isTime }) => isTime && name !== opened.unlisted))
        merged.addClock(opened, label);
      if (opened.madeTime)
        madeTime = { ...opened.madeTime, from: [...new Set([...(madeTime?.from ?? []), ...opened.madeTime.from])] };
      for (const [name, type] of opened.refused ?? []) refused.set(name, type);
      headers.add(opened.header, label);
      leading ??= opened.leading?.filter(
        (name) => !opened.columns.some((column) => column.isTime && column.name === name),
      );
      if (opened.unlisted || opened.columns.some(({ name }) => name === "time")) unlisted.add(opened.unlisted);
      if (input.canReopen && !isHeld && waiting.delete(input)) await opened.close();
    }
    if (settings.sourceColumn !== undefined && namesOf(merged.columns).includes(settings.sourceColumn)) {
      throw new FortableError("BAD_OPTION", `there is already a column ${quote(settings.sourceColumn)}`, {
        hint: advice`give ${option("sourceColumn")} another name`,
      });
    }
  } catch (error) {
    await close();
    throw error;
  }
  const added: Column[] = settings.sourceColumn === undefined ? [] : [{ name: settings.sourceColumn, type: "text" }];
  const columns = [...merged.columns, ...added];

  async function* batches({ indexes, allocate }: Projection): AsyncGenerator<Batch, void> {
    const wanted = indexes.map((index) => columns[index]);
    reopened = openEach(
      inputs.filter((input) => !waiting.has(input)),
      false,
    );
    let match: Match | undefined;
    try {
      for (const input of inputs) {
        const opened = waiting.get(input) ?? ((await reopened.next()).value as TableSource);
        waiting.set(input, opened);
        const label = opened.log.source ?? input.label;
        if (match?.own !== opened.columns) match = matchOf(wanted, opened.columns);
        const { places } = match;
        const origin = { source: label, entries: opened.header?.entries ?? {} };
        try {
          for await (const batch of opened.batches({ indexes: match.indexes, allocate })) {
            const vectorOf = (column: Column, index: number): Vector =>
              column === added[0]
                ? repeatedText(input.isFile ? label : input.label, batch.numRows)
                : conformed(batch.vectors[places[index]], column, batch.numRows, label);
            // A blank line at a file's end would come to stand among the rows.
            const isStray = ({ row, bytes }: CommentLine): boolean =>
              row === batch.numRows && byteString(bytes).trim() === "";
            const comments = inputs.length === 1 ? batch.comments : batch.comments?.filter((line) => !isStray(line));
            yield {
              ...batch,
              vectors: wanted.map(vectorOf),
              comments,
              ...(inputs.length > 1 && !opened.header?.variedEntries && { origin }),
            };
          }
        } catch (error) {
          throw placed(error, { source: label });
        } finally {
          log.absorb(opened.log.list);
          if (waiting.delete(input)) await opened.close();
        }
      }
    } finally {
      await reopened.return();
    }
  }
  return {
    header: headers.result(namesOf(columns)),
    columns,
    log,
    refused,
    leading,
    madeTime,
    unlisted: unlisted.size === 1 ? [...unlisted][0] : undefined,
    batches,
    close,
  };
}

/** Which of a file's columns to read, and where among those each wanted column is. */
interface Match {
  own: readonly Column[];
  indexes: number[];
  places: number[];
}

function matchOf(wanted: readonly Column[], own: readonly Column[]): Match {
  const indexOf = new Map(own.map(({ name }, index) => [name, index]));
  const indexes: number[] = [];
  const places = wanted.map(({ name }) => (indexOf.has(name) ? indexes.push(indexOf.get(name) as number) - 1 : -1));
  return { own, indexes, places };
}

export function repeatedText(text: string, numRows: number): Vector {
  const bytes = utf8Bytes(text);
  const values = new Uint8Array(bytes.length * numRows);
  const offsets = new Int32Array(numRows + 1);
  for (let row = 0; row < numRows; row++) {
    values.set(bytes, offsets[row]);
    offsets[row + 1] = offsets[row] + bytes.length;
  }
  return { type: "text", validity: undefined, values, offsets };
}

/** The columns whose type is only a guess, since their first rows hold no value. */
async function blankColumns(opened: TableSource, isNeeded: (name: string) => boolean): Promise<Set<string>> {
  const guessed = opened.columns.filter(
    ({ name, descriptor, isTime }) => !descriptor && !isTime && isNeeded(name) && !opened.refused?.has(name),
  );
  const names = namesOf(guessed);
  if (names.length === 0) return new Set();
  try {
    const indexes = indexesOf(names, namesOf(opened.columns));
    const first = await (opened.heldBytes !== undefined
      ? opened.peek?.(indexes)
      : firstOf(opened.batches({ indexes })));
    return new Set(names.filter((_, index) => !first || showsNoValue(first.vectors[index], first.numRows)));
  } catch (error) {
    throw placed(error, { source: opened.log.source });
  }
}

/** Rows in any form → the bytes of any kind. Each chunk is valid until the next is asked for. */

import type { Batch, Heading } from "../core/batch.js";
import { withVectors } from "../core/batch.js";
import { indexesOf, namesOf } from "../core/column.js";
import { FortableError } from "../core/errors.js";
import { isCsvHeader } from "../core/header.js";
import type { Table } from "../core/table.js";
import { isTable } from "../core/table.js";
import { abortable } from "../formats/bytes.js";
import type { Host, Output, OutputName, WriteSettings } from "../formats/file-format.js";
import { outputNamed } from "../formats/formats.js";
import type { TextForm } from "../formats/print/printing-writer.js";
import { Frame } from "../formats/print/printing-writer.js";
import { RowPrinter } from "../formats/print/row-printer.js";
import { encodeAll, encodeStream } from "../formats/text/encode/table-encoder.js";
import { checkEncodeOptions, likeOf } from "../formats/write-options.js";
import type { Shape } from "../records/shape.js";
import type { TableStream } from "../steps/stream.js";
import { openedOf } from "../steps/stream.js";
import { gatherAll, gatherStream, settleTypes } from "./gather.js";
import { queried } from "./open.js";
import type { TableReader } from "./reader.js";
import { STREAMS } from "./reader.js";
import { isReader, openedOfRows } from "./steps.js";

export interface EncodeSettings extends WriteSettings {
  to?: OutputName;
  shape?: Shape;
  signal?: AbortSignal;
}

export type AnyRows = Table<unknown> | TableReader<unknown> | Iterable<unknown> | AsyncIterable<unknown>;

export function outputFor(settings: EncodeSettings): Output {
  checkEncodeOptions(settings);
  const output = outputNamed(settings.to);
  const misplaced = (["format", "as", "fill", "overflow", "align", "missing"] as const).find(
    (option) => settings[option] !== undefined,
  );
  if (misplaced && !("isFixed" in output))
    throw new FortableError("BAD_OPTION", `${misplaced} is for fixed-width output, not ${output.name}`);
  return output;
}

export async function* encodeRows(
  host: Host,
  rows: AnyRows,
  settings: EncodeSettings,
  destination?: unknown,
): AsyncGenerator<Uint8Array, void> {
  const output = outputFor(settings);
  if (isTable(rows) && "isFixed" in output) return yield* encodeNow(rows, settings);
  if (isTable(rows) || isReader(rows)) {
    const stream = STREAMS.get(rows) ?? (await queried(openedOfRows(rows), {}));
    return yield* encodeTable(host, stream, settings, destination);
  }
  const { input, batches, close } = await gatherStream(rows, settings);
  const names = input.columns.map(({ name }) => name);
  const spool = "write" in output ? host.openSpool(destination) : undefined;
  try {
    if ("isFixed" in output) yield* encodeStream(input, batches, settings, () => host.openSpool(destination));
    else if ("form" in output) yield* printStream(output.form(untypedHeading(names), settings), batches);
    else if (spool) {
      const like = likeOf(settings);
      const settled = await settleTypes(names, batches, like?.columns ?? [], spool);
      const opened = openedOf({ header: like?.header, columns: settled.columns }, () => settled.batches);
      yield* encodeTable(host, await queried(opened, {}), { to: settings.to, signal: settings.signal }, destination);
    }
  } finally {
    await spool?.close();
    await close();
  }
}

export async function* encodeTable(
  host: Host,
  stream: TableStream,
  settings: EncodeSettings,
  destination?: unknown,
): AsyncGenerator<Uint8Array, void> {
  try {
    const output = outputFor(settings);
    const isFixed = "isFixed" in output;
    const { heading, indexes } = isFixed ? withoutAdded(stream, settings) : picked(stream, settings);
    // These two hold rows back, so they need batches that last.
    const isFleeting = !isFixed && output.name !== "netcdf";
    async function* batches(): AsyncGenerator<Batch, void> {
      for await (const batch of abortable(stream.batches(isFleeting ? "fleeting" : "lasting"), settings.signal))
        yield withVectors(batch, indexes);
    }
    if (isFixed) yield* encodeStream(heading, batches(), settings, () => host.openSpool(destination));
    else if ("form" in output) {
      const { escapeFormulas, forTerminal, signal } = settings;
      const form = output.form(heading, settings);
      const rows = stream.printed?.({ to: output.name, escapeFormulas, forTerminal, printed: indexes });
      yield* rows ? framed(form, abortable(rows, signal)) : printStream(form, batches());
    } else if (isFleeting) yield* output.write(heading, batches(), host, destination);
    else {
      const timed = await queried({ ...openedOf(heading, batches), log: stream.log }, { welcomesTime: true });
      yield* output.write(timed, timed.batches(), host, destination);
    }
  } finally {
    await stream.close();
  }
}

export function* encodeNow(
  rows: Table<unknown> | Iterable<unknown>,
  settings: EncodeSettings,
): Generator<Uint8Array, void> {
  const output = outputFor(settings);
  if ("write" in output) throw new FortableError("BAD_OPTION", `${output.name} is not text; writeTable writes it`);
  if (isTable(rows) && "isFixed" in output) {
    const { heading, indexes } = withoutAdded(rows, settings);
    return yield* encodeAll(
      heading,
      rows.batches.map((batch) => withVectors(batch, indexes)),
      settings,
    );
  }
  const { input, batches } = isTable(rows) ? { input: rows, batches: rows.batches } : gatherAll(rows, settings);
  if ("isFixed" in output) return yield* encodeAll(input, batches, settings);
  const { heading, indexes } = picked(
    isTable(rows) ? rows : untypedHeading(input.columns.map(({ name }) => name)),
    settings,
  );
  const form = output.form(heading, settings);
  const [frame, printer] = [new Frame(form), new RowPrinter(form.syntax)];
  for (const batch of batches) for (const chunk of printer.print(withVectors(batch, indexes))) yield* frame.pass(chunk);
  yield frame.end();
}

function printStream(form: TextForm, batches: AsyncIterable<Batch>): AsyncGenerator<Uint8Array, void> {
  const printer = new RowPrinter(form.syntax);
  async function* rows(): AsyncGenerator<Uint8Array, void> {
    for await (const batch of batches) yield* printer.print(batch);
  }
  return framed(form, rows());
}

async function* framed(form: TextForm, rows: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void> {
  const frame = new Frame(form);
  for await (const chunk of rows) yield* frame.pass(chunk);
  yield frame.end();
}

/** CSV and JSON go by each value's own type. */
function untypedHeading(names: readonly string[]): Heading {
  return { header: undefined, columns: names.map((name) => ({ name, type: "text" })) };
}

/** The columns that `names` or `like` picks. A CSV's own header says nothing that is worth carrying along. */
function picked({ header, columns }: Heading, settings: EncodeSettings): { heading: Heading; indexes: number[] } {
  const like = likeOf(settings);
  const indexes = indexesOf(settings.names ?? like?.names ?? namesOf(columns), namesOf(columns));
  const kept = like?.header ?? (header && !isCsvHeader(header) ? header : undefined);
  return { heading: { header: kept, columns: indexes.map((index) => columns[index]) }, indexes };
}

/** Fixed-width output gives the original back, so a time that netCDF added goes unless it is named. */
function withoutAdded(
  { header, columns }: Heading,
  { names }: EncodeSettings,
): { heading: Heading; indexes: number[] } {
  const indexes = [...columns.keys()].filter(
    (index) => !columns[index].isAdded || names?.includes(columns[index].name),
  );
  return { heading: { header, columns: indexes.map((index) => columns[index]) }, indexes };
}

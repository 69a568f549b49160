import { openInput } from "../api/open.js";
import { openBytes } from "../api/source.js";
import type { TableStream } from "../api/stream.js";
import type { Batch } from "../core/batch.js";
import { FortableError, plural, quoteAll } from "../core/errors.js";
import { isCsvHeader } from "../core/header.js";
import type { BatchOptions } from "../core/source.js";
import { editedCsvWriter } from "../formats/csv/edit.js";
import type { Writer } from "../formats/file-format.js";
import type { ReadSettings } from "../formats/read-options.js";

/** An output that takes the place of an input loses nothing that was not asked for. */

export function refuseLoss(what: string): never {
  const hint = "give -o another name, or replace the input all the same with --force";
  throw new FortableError("BAD_OPTION", `the output would replace its input, and lack ${what}`, { hint });
}

/** What reading has passed over, as far as is known before the first row. */
export function unreadParts(
  { contents, layout }: TableStream,
  { columns, skipLines, skipFooter }: ReadSettings,
): string[] {
  const leftOut = columns ? [] : (contents?.leftOut ?? []);
  return [
    leftOut.length > 0 && `${plural(leftOut.length, "variable")} (${quoteAll(leftOut)})`,
    !!skipLines && `the ${plural(skipLines, "line")} that --skip-lines passes over`,
    !!skipFooter && "its footer",
    !!layout?.lines.match && "the lines that do not match",
  ].filter((part) => part !== false);
}

/** Only a text table has a place for commented rows. */
export function refusingComments(stream: TableStream): TableStream {
  async function* batches(options?: BatchOptions): AsyncGenerator<Batch, void> {
    for await (const batch of stream.batches(options)) {
      if (batch.comments?.some(({ isRow }) => !isRow)) refuseLoss("its commented rows, which --markers keeps");
      yield batch;
    }
  }
  return { ...stream, batches };
}

/** The writer that keeps the form of the CSV at this path. Undefined for any other file. */
export async function writerOfOwnForm(path: string, settings: ReadSettings): Promise<Writer | undefined> {
  const { layout, saved, close } = await openInput(path, {
    ...settings,
    strict: false,
    onWarning: undefined,
    threads: 1,
  });
  await close?.();
  if (!layout || !isCsvHeader(layout.header)) return undefined;
  if (layout.header.separator === "||" || (saved && (saved.unitBytes > 1 || saved.endsAtCr))) return undefined;
  const bytes = await openBytes(path, {});
  const start = await bytes
    .next()
    .then((chunk) => chunk?.slice())
    .finally(bytes.close);
  return editedCsvWriter(layout, start ?? new Uint8Array(0));
}

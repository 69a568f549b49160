/** What goes into a page: the file itself where it can, so that the page can read it anew, and otherwise the table. */

import { basename } from "node:path";
import { isUsageError } from "../api/check.js";
import { encodeTable } from "../api/encode.js";
import { afterConcat, openConcatenated } from "../api/join.js";
import { descriptionOf, openInput } from "../api/open.js";
import { openBytes, sourceOfFile } from "../api/source.js";
import type { TableStream } from "../api/stream.js";
import { orClosed, queried } from "../api/stream.js";
import type { Batch } from "../core/batch.js";
import { LF } from "../core/bytes/ascii.js";
import type { Column } from "../core/column.js";
import { indexesOf, namesOf } from "../core/column.js";
import { FortableError, plural, printable, quote, withPlace } from "../core/errors.js";
import { Warnings } from "../core/warnings.js";
import type { ByteChunks, RandomAccess, Source } from "../formats/bytes.js";
import { chunksAt } from "../formats/bytes.js";
import type { OpenedTable } from "../formats/file-format.js";
import { randomAccessTo } from "../formats/host.js";
import type { ReadSettings } from "../formats/read-options.js";
import { SIGNATURE_LENGTH, signatureOf } from "../formats/signature.js";
import { PlainText } from "../formats/text/decode/plain-text.js";
import { gzipped } from "../hosts/node/gzip.js";
import { Query } from "../steps/query.js";
import { reshapes } from "../steps/steps.js";
import type { Payload } from "../view/payload.js";
import { MOST_VALUES, TOO_LARGE, TOO_LARGE_HINT } from "../view/payload.js";
import { settingsOf } from "./flags.js";
import { isStdin, nameOf, sourceOf } from "./input.js";
import { tell } from "./report.js";
import { painterFor, STDERR } from "./terminal.js";

const LARGEST_FILE = 2 ** 27;
const EXCERPT = { lines: 40, bytes: 2 ** 22 };

export async function payloadOf(paths: string[], flags: ReadSettings, chart: Payload["chart"]): Promise<Payload> {
  const [options, settings] = [await plainOptions(flags), settingsOf(flags)];
  const layoutPath = flags.layout as string | undefined;
  if (paths.length > 1) {
    const name = `${basename(paths[0])} and ${plural(paths.length - 1, "other file")}`;
    return {
      name,
      options,
      ...(await tableOf(
        await openConcatenated(paths.map(sourceOf), { ...settings, timeIfAny: true }),
        afterConcat(settings),
        chart,
      )),
    };
  }
  const bytes = await openBytes(sourceOf(paths[0]), {});
  const file = await randomAccessTo(bytes);
  const common = { name: basename(nameOf(paths[0])).replace(/\.gz$/i, ""), options, layoutPath };
  const source: Source = bytes.random && !isStdin(paths[0]) ? sourceOf(paths[0]) : sourceOfFile(file, bytes.name);
  try {
    const opened = await openInput(source, { ...settings, describesTime: true });
    // What was left out on purpose is not mailed along.
    if (file.size > LARGEST_FILE || reshapes(flags) || flags.where !== undefined) {
      const table = await tableOf(opened, settings, chart);
      return {
        ...common,
        ...table,
        file: opened.layout && (await packed([await firstLines(file, opened.layout.linesBefore + EXCERPT.lines)])),
      };
    }
    const stream = await queried(opened, settings);
    await orClosed(stream, () => checkChart(stream.columns, chart));
    for await (const _ of limited(stream));
    return { ...common, file: await packed(chunksAt(file)) };
  } catch (error) {
    const isMendable =
      error instanceof FortableError && !isUsageError(error) && !/^(BINARY|IO|LIMIT)$/.test(error.code);
    if (!isMendable || file.size > LARGEST_FILE || signatureOf(await file.read(0, SIGNATURE_LENGTH))) throw error;
    tell([
      `${painterFor(STDERR)("yellow", "warning:")} ${printable(withPlace(error, error.reason))}; the page shows the file's text`,
    ]);
    return { ...common, file: await packed(chunksAt(file)) };
  } finally {
    await file.close();
  }
}

export async function plainOptions({ layout, threads, ...flags }: ReadSettings): Promise<Payload["options"]> {
  return { ...flags, hintsAs: "flags", keepText: false, layout: layout && `${await descriptionOf(layout)}\n` };
}

async function tableOf(
  opened: OpenedTable,
  settings: ReadSettings,
  chart: Payload["chart"],
): Promise<Pick<Payload, "table" | "names" | "warnings">> {
  const {
    schema: { columns },
  } = await orClosed(opened, () => new Query({ ...opened, log: new Warnings(undefined) }, settings));
  const stream = await queried(opened, { ...settings, timeIfAny: true });
  await orClosed(stream, () => checkChart(stream.columns, chart));
  const chunks = encodeTable({ ...stream, batches: () => limited(stream, columns.length) }, { to: "parquet" });
  const table = await packed(chunks);
  // A page may be mailed, and need not say where its files are kept.
  const warnings = stream.log.list.map(({ message, source = "" }) =>
    message.replace(printable(source), () => basename(source)),
  );
  return { table, names: namesOf(columns), warnings };
}

/** The page makes a `time` where it can. */
function checkChart(columns: readonly Column[], { x, y = [] }: Payload["chart"] = {}): void {
  if (x !== undefined && x !== "time") indexesOf([x], namesOf(columns));
  const text = indexesOf(y, namesOf(columns))
    .map((index) => columns[index])
    .find(({ type }) => type === "text");
  if (text) throw new FortableError("BAD_OPTION", `column ${quote(text.name)} is text, and --y takes numbers`);
}

async function* limited(stream: TableStream, width = stream.columns.length): AsyncGenerator<Batch, void> {
  let rows = 0;
  for await (const batch of stream.batches({ borrow: true })) {
    rows += batch.numRows;
    if (rows * width > MOST_VALUES)
      throw new FortableError("LIMIT", TOO_LARGE, { source: stream.log.source, hint: TOO_LARGE_HINT });
    yield batch;
  }
}

async function firstLines(file: RandomAccess, count: number): Promise<Uint8Array> {
  const bytes = new PlainText(undefined).push(await file.read(0, Math.min(file.size, EXCERPT.bytes)), true);
  let end = 0;
  for (let line = 0; line < count; line++) end = bytes.indexOf(LF, end) + 1 || end;
  return bytes.subarray(0, end);
}

/** The quickest level, since someone is waiting for the page. */
async function packed(chunks: ByteChunks): Promise<string> {
  const parts: Uint8Array[] = [];
  for await (const chunk of gzipped(chunks, 1)) parts.push(chunk);
  return Buffer.concat(parts).toString("base64");
}

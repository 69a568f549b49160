/** What goes into a page: the file itself where it can, so that the page can read it anew, and otherwise the table. */

import { basename } from "node:path";
import { isUsageError } from "../api/check.js";
import { encodeTable } from "../api/encode.js";
import { descriptionOf, openInput } from "../api/open.js";
import { openBytes, sourceOfFile } from "../api/source.js";
import type { TableStream } from "../api/stream.js";
import { orClosed, queried } from "../api/stream.js";
import { type ChartSettings, openForChart, timeNeedOf } from "../chart/open.js";
import { type ChartOptions, checkColumns } from "../chart/request.js";
import { Kept } from "../chart/whole.js";
import type { Batch } from "../core/batch.js";
import { LF } from "../core/bytes/ascii.js";
import type { Column } from "../core/column.js";
import { namesOf } from "../core/column.js";
import { FortableError, plural, printable, withPlace } from "../core/errors.js";
import type { ByteChunks, RandomAccess, Source } from "../formats/bytes.js";
import { chunksAt } from "../formats/bytes.js";
import { randomAccessTo } from "../formats/host.js";
import type { ReadSettings } from "../formats/read-options.js";
import { SIGNATURE_LENGTH, signatureOf } from "../formats/signature.js";
import { PlainText } from "../formats/text/decode/plain-text.js";
import { gzipped } from "../hosts/node/gzip.js";
import { reshapes } from "../steps/steps.js";
import { TIME } from "../steps/time/recipe.js";
import type { Payload } from "../view/payload.js";
import { MOST_VALUES, TOO_LARGE, TOO_LARGE_HINT } from "../view/payload.js";
import { settingsOf } from "./flags.js";
import { isStdin, nameOf, sourceOf } from "./input.js";
import { tell } from "./report.js";
import { painterFor, STDERR } from "./terminal.js";

const LARGEST_FILE = 2 ** 27;
const EXCERPT = { lines: 40, bytes: 2 ** 22 };

export type Contents = Pick<Payload, "name" | "file" | "table" | "names" | "rowNumbers" | "warnings">;

export async function contentsOf(paths: string[], flags: ChartSettings, chart: ChartOptions): Promise<Contents> {
  const settings = settingsOf(flags);
  const first = basename(nameOf(paths[0])).replace(/\.gz$/i, "");
  if (paths.length > 1 || flags.sourceColumn !== undefined) {
    const name = paths.length > 1 ? `${first} and ${plural(paths.length - 1, "other file")}` : first;
    const { layout: _, ...table } = await packedTable(paths.map(sourceOf), settings, chart);
    return { name, ...table };
  }
  const bytes = await openBytes(sourceOf(paths[0]), {});
  const file = await randomAccessTo(bytes);
  const source: Source = bytes.random && !isStdin(paths[0]) ? sourceOf(paths[0]) : sourceOfFile(file, bytes.name);
  try {
    // What was left out on purpose is not mailed along.
    if (file.size > LARGEST_FILE || reshapes(flags) || flags.where !== undefined) {
      const { layout, ...table } = await packedTable([source], settings, chart);
      const excerpt = layout && (await packed([await firstLines(file, layout.linesBefore + EXCERPT.lines)]));
      return { name: first, ...table, file: excerpt };
    }
    const stream = await queried(await openInput(source, settings), settings);
    await orClosed(stream, () => checkChart(stream, chart));
    for await (const _ of limited(stream));
    return { name: first, file: await packed(chunksAt(file)) };
  } catch (error) {
    const isMendable =
      error instanceof FortableError && !isUsageError(error) && !/^(BINARY|IO|LIMIT)$/.test(error.code);
    if (!isMendable || file.size > LARGEST_FILE || signatureOf(await file.read(0, SIGNATURE_LENGTH))) throw error;
    tell([
      `${painterFor(STDERR)("yellow", "warning:")} ${printable(withPlace(error, error.reason))}; the page shows the file's text`,
    ]);
    return { name: first, file: await packed(chunksAt(file)) };
  } finally {
    await file.close();
  }
}

export async function plainOptions({ layout, threads, ...flags }: ReadSettings): Promise<Payload["options"]> {
  return { ...flags, hintsAs: "flags", keepText: false, layout: layout && `${await descriptionOf(layout)}\n` };
}

async function packedTable(
  sources: Source[],
  settings: ChartSettings,
  chart: ChartOptions,
): Promise<Omit<Contents, "name" | "file"> & Pick<TableStream, "layout">> {
  const kept = new Kept();
  const stream = await openForChart(sources, settings, {
    time: timeNeedOf(chart),
    keepsColumns: true,
    before: [kept.step],
  });
  await orClosed(stream, () => checkChart(stream, chart));
  const chunks = encodeTable({ ...stream, batches: () => limited(stream, kept.names.length) }, { to: "parquet" });
  const table = await packed(chunks);

  // The page says only the files' names in its own warnings too.
  const warnings = stream.log.list.map((warning) => {
    const { message, source = "" } = warning;
    return { ...warning, message: message.replace(printable(source), () => printable(basename(source))) };
  });
  const { names, rowNumbers } = kept;
  const packedNumbers = rowNumbers && (await packed([new Uint8Array(rowNumbers.buffer)]));
  return { table, names, rowNumbers: packedNumbers, warnings, layout: stream.layout };
}

/** The page makes a `time` where it can. */
function checkChart({ columns, contents }: TableStream, chart: ChartOptions): void {
  const time: Column[] = namesOf(columns).includes(TIME) ? [] : [{ name: TIME, type: "text", isTime: true }];
  checkColumns([...columns, ...time], chart, contents);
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

import { extname } from "node:path";
import { FortableError, printable } from "../errors.js";
import { decodeText, utf8Bytes } from "../field/text.js";
import { isNumber, numberOf } from "../layout/lines/numbers.js";
import { missingOption } from "../layout/options.js";
import { openSpool } from "../node/spool.js";
import { writeTo } from "../node/write-file.js";
import type { EncodeOptions } from "../write/options.js";
import { openAsking } from "./ask-format.js";
import { type ReadFlags, settingsOf } from "./flags.js";
import { type InputSettings, openInput } from "./input.js";
import type { Joined } from "../steps/join.js";
import { OUTPUT_KINDS, type OutputKind } from "./output-kinds.js";
import { progress } from "./progress.js";
import { reportWarning } from "./report.js";
import { isTerminal, STDOUT } from "./terminal.js";

export interface ConvertFlags extends ReadFlags {
  output?: string;
  to?: OutputKind;
  sourceColumn?: string;
  like?: string;
  as?: EncodeOptions["as"];
  outFormat?: string;
  fill?: string;
  overflow?: "fail" | "stars";
  rowsOnly?: boolean;
}

/** Arrow pays for every batch in metadata, so it gets large ones. */
const ARROW_BLOCK = 2 ** 21;

export async function convert(paths: string[], flags: ConvertFlags): Promise<number> {
  const toStdout = flags.output === undefined || flags.output === "-";
  const destination = toStdout ? "/dev/stdout" : (flags.output as string);
  const kind = flags.to ?? outputKindOf(destination, flags);
  const forTerminal = (toStdout || destination === "/dev/stdout") && isTerminal(STDOUT);
  if (forTerminal && (kind === "arrow" || kind === "parquet")) {
    throw new FortableError("BAD_OPTION", `${kind} is binary: give a file with -o, or pipe it on`);
  }
  if (kind !== "fixed" && asksForFixed(flags)) {
    throw new FortableError(
      "BAD_OPTION",
      `--like, --as, --out-format, --fill, --overflow and --rows-only are for fixed-width output, not ${kind}`,
    );
  }

  const settings: InputSettings = { ...settingsOf(flags), leastBlock: kind === "arrow" ? ARROW_BLOCK : undefined };
  const writing = kind === "fixed" ? await fixedOptions(flags) : undefined;
  if (writing) {
    // The writer may hold batches until it has seen them all.
    settings.allocate = undefined;
    const { expectedTypes } = await import("../write/pairing.js");
    settings.expectedTypes = (names) => expectedTypes({ ...writing, names: flags.columns }, names);
  }
  if (!forTerminal) progress.start(paths);
  const table = await openAll(paths, settings, flags.sourceColumn);
  const chunks = writing
    ? fixedChunks(table, writing, flags, destination, forTerminal)
    : await otherChunks(table, kind, flags, forTerminal);
  await writeTo(destination, chunks);
  return 0;
}

function asksForFixed({ like, as, outFormat, fill, overflow, rowsOnly }: ConvertFlags): boolean {
  return [like, as, outFormat, fill, overflow, rowsOnly].some((flag) => flag !== undefined);
}

function outputKindOf(destination: string, flags: ConvertFlags): OutputKind {
  if (/^\/dev\/(?!shm\/)/.test(destination)) return asksForFixed(flags) ? "fixed" : "csv";
  const extension = extname(destination.replace(/\.gz$/i, "")).slice(1).toLowerCase();
  return OUTPUT_KINDS.find((kind) => kind === extension) ?? "fixed";
}

async function openAll(paths: string[], settings: InputSettings, sourceColumn: string | undefined): Promise<Joined> {
  if (paths.length > 1 || sourceColumn !== undefined)
    return (await import("../steps/join.js")).joinInputs(paths, settings, sourceColumn);
  const { stream } = await openAsking(paths[0], settings);
  return { header: stream.header, columns: stream.columns, batches: stream.batches() };
}

async function fixedOptions({
  like,
  as,
  outFormat,
  fill,
  overflow,
  rowsOnly,
  escapeFormulas,
}: ConvertFlags): Promise<EncodeOptions> {
  const model = like === undefined ? undefined : (await openInput(like, { escapeFormulas })).stream;
  await model?.close();
  return {
    like: model,
    as,
    onWarning: reportWarning,
    format: outFormat,
    fill: fill !== undefined && isNumber(fill) ? numberOf(fill) : fill,
    overflow,
    header: !rowsOnly,
  };
}

async function* fixedChunks(
  table: Joined,
  options: EncodeOptions,
  flags: ConvertFlags,
  destination: string,
  forTerminal: boolean,
): AsyncGenerator<Uint8Array, void> {
  const { encodeStream } = await import("../write/table-encoder.js");
  const picked = flags.columns !== undefined || flags.sourceColumn !== undefined;
  const model = options.like ? (options.like as Pick<Joined, "header">).header : table.header;
  const [extraMissing] = missingOption(flags).numbers;
  const completed: EncodeOptions = {
    ...options,
    names: picked ? table.columns.map(({ name }) => name) : undefined,
    // What --missing made null would otherwise come out as asterisks.
    missing: model?.missing.length ? undefined : extraMissing,
  };
  const chunks = encodeStream(table, table.batches, completed, () => openSpool(destination));
  for await (const chunk of chunks) {
    yield forTerminal ? utf8Bytes(decodeText(chunk).split("\n").map(printable).join("\n")) : chunk;
  }
}

async function otherChunks(
  table: Joined,
  kind: OutputKind,
  { escapeFormulas }: ConvertFlags,
  forTerminal: boolean,
): Promise<AsyncIterable<Uint8Array>> {
  const { batches } = table;
  if (kind === "arrow") return (await import("../kinds/arrow/ipc.js")).arrowFileChunks(table, batches);
  if (kind === "parquet") return (await import("../kinds/parquet/read.js")).parquetChunks(table, batches);
  if (kind === "json" || kind === "ndjson")
    return (await import("../kinds/json/json.js")).jsonChunks(table, batches, kind === "ndjson");
  const { csvChunks } = await import("../kinds/csv.js");
  return csvChunks(table, batches, { separator: kind === "tsv" ? "\t" : ",", escapeFormulas, forTerminal });
}

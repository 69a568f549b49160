import { encodeTable } from "../api/encode.js";
import { openConcatenated, withSourceColumn } from "../api/join.js";
import { openInput } from "../api/open.js";
import type { TableStream } from "../api/stream.js";
import { queried } from "../api/stream.js";
import { namesOf } from "../core/column.js";
import { FortableError } from "../core/errors.js";
import { extensionOf, WRITERS, writerNamed, writerOfPath } from "../formats/formats.js";
import type { ReadSettings } from "../formats/read-options.js";
import { expectedTypes } from "../formats/text/encode/pairing.js";
import type { OutputName } from "../formats/write-options.js";
import { likeOf, type WriteSettings } from "../formats/write-options.js";
import { isNumber, numberOf } from "../fortran/numbers/words.js";
import { writeTo } from "../hosts/node/write-file.js";
import { missingOption } from "../steps/missing.js";
import { openAsking } from "./ask-format.js";
import { settingsOf } from "./flags.js";
import { sourceOf } from "./input.js";
import { destinationOf, shownSafely } from "./output.js";
import { progress } from "./progress.js";
import { reportWarning } from "./report.js";
import { isTerminal, STDOUT } from "./terminal.js";

export interface ConvertFlags extends ReadSettings {
  output?: string;
  to?: OutputName;
  sourceColumn?: string;
  like?: string;
  as?: WriteSettings["as"];
  outFormat?: string;
  fill?: string;
  overflow?: "fail" | "stars";
  rowsOnly?: boolean;
}

/** Text under such a name would only puzzle the program that opens it. */
const NOT_WRITTEN =
  /^(xls[xmb]?|ods|h5|hdf[45]?|he5|zip|tar|tgz|7z|bz2|xz|zst|mat|npy|npz|pkl|pickle|rds|rdata|dta|sas7bdat|sqlite3?|db|duckdb|orc|avro|zarr|fits|grib2?|pdf|docx?|html?|xml|png)$/;

export async function convert(paths: string[], flags: ConvertFlags): Promise<number> {
  const destination = destinationOf(flags.output);
  const to = flags.to ?? outputNameOf(destination, flags);
  const writer = writerNamed(to);
  const forTerminal = destination === "/dev/stdout" && isTerminal(STDOUT);
  if (forTerminal && !writer.writeSync) {
    throw new FortableError("BAD_OPTION", `${to} is binary: give a file with -o, or pipe it on`);
  }
  if (to !== "fixed" && asksForFixed(flags)) {
    throw new FortableError(
      "BAD_OPTION",
      `--like, --as, --out-format, --fill, --overflow and --rows-only are for fixed-width output, not ${to}`,
    );
  }

  const fixed = to === "fixed" ? await fixedOptions(flags) : undefined;
  const settings = {
    ...writer.readWith,
    ...flags,
    ...settingsOf(flags),
    expectedTypes: fixed && ((names: string[]) => expectedTypes({ ...fixed, names: flags.columns }, names)),
  };
  if (!forTerminal) progress.start(paths);
  const sources = paths.map(sourceOf);
  const isJoin = paths.length > 1 || flags.sourceColumn !== undefined;
  const opened = await (isJoin ? openConcatenated(sources, settings, openAsking) : openAsking(sources[0], settings));
  const stream = await queried(opened, withSourceColumn(settings));
  const writing = {
    to,
    escapeFormulas: flags.escapeFormulas,
    forTerminal,
    onWarning: reportWarning,
    hintsAs: "flags" as const,
    ...(fixed && completed(fixed, stream, flags)),
  };
  const chunks = encodeTable(stream, writing, destination);
  await writeTo(destination, fixed && forTerminal ? shownSafely(chunks) : chunks);
  return 0;
}

function asksForFixed({ like, as, outFormat, fill, overflow, rowsOnly }: ConvertFlags): boolean {
  return [like, as, outFormat, fill, overflow, rowsOnly].some((flag) => flag !== undefined);
}

function outputNameOf(destination: string, flags: ConvertFlags): OutputName {
  if (/^\/dev\/(?!shm\/)/.test(destination)) return asksForFixed(flags) ? "fixed" : "csv";
  const extension = extensionOf(destination);
  if (NOT_WRITTEN.test(extension)) {
    const hint = `end the name in .csv or .parquet, or say what it should hold with --to (${WRITERS.map(({ name }) => name).join(", ")})`;
    throw new FortableError("BAD_OPTION", `a .${extension} file cannot be written`, { hint });
  }
  return writerOfPath(destination)?.name ?? "fixed";
}

async function fixedOptions({
  like,
  as,
  outFormat,
  fill,
  overflow,
  rowsOnly,
  escapeFormulas,
}: ConvertFlags): Promise<WriteSettings> {
  const model = like === undefined ? undefined : await openInput(sourceOf(like), { escapeFormulas });
  await model?.close();
  return {
    like: model,
    as,
    format: outFormat,
    fill: fill !== undefined && isNumber(fill) ? numberOf(fill) : fill,
    overflow,
    header: !rowsOnly,
  };
}

/** With what the read flags mean for the writer. */
function completed(options: WriteSettings, stream: TableStream, flags: ConvertFlags): WriteSettings {
  const isPicked = flags.columns !== undefined || flags.sourceColumn !== undefined;
  const model = likeOf(options)?.header ?? stream.header;
  return {
    ...options,
    names: isPicked ? namesOf(stream.columns) : undefined,
    // What --missing made null would otherwise come out as asterisks.
    missing: model?.missing.length ? undefined : missingOption(flags).numbers[0],
  };
}

import { encodeTable } from "../api/encode.js";
import { openInput, queried } from "../api/open.js";
import { openJoined, withSourceColumn } from "../api/steps.js";
import { namesOf } from "../core/column.js";
import { FortableError } from "../core/errors.js";
import type { OutputName } from "../formats/file-format.js";
import { OUTPUTS, outputNamed } from "../formats/formats.js";
import { expectedTypes } from "../formats/text/encode/pairing.js";
import { missingOption } from "../formats/text/layout/options.js";
import type { EncodeOptions } from "../formats/write-options.js";
import { likeOf } from "../formats/write-options.js";
import { isNumber, numberOf } from "../fortran/numbers/words.js";
import { nodeHost } from "../hosts/node/host.js";
import { writeTo } from "../hosts/node/write-file.js";
import type { TableStream } from "../steps/stream.js";
import { openAsking } from "./ask-format.js";
import { type ReadFlags, settingsOf } from "./flags.js";
import { sourceOf } from "./input.js";
import { destinationOf, extensionOf, shownSafely } from "./output.js";
import { progress } from "./progress.js";
import { reportWarning } from "./report.js";
import { isTerminal, STDOUT } from "./terminal.js";

export interface ConvertFlags extends ReadFlags {
  output?: string;
  to?: OutputName;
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

/** Text under such a name would only puzzle the program that opens it. */
const NOT_WRITTEN =
  /^(xls[xmb]?|ods|h5|hdf[45]?|he5|zip|tar|tgz|7z|bz2|xz|zst|mat|npy|npz|pkl|pickle|rds|rdata|dta|sas7bdat|sqlite3?|db|duckdb|orc|avro|zarr|fits|grib2?|pdf|docx?|html?|xml|png)$/;

export async function convert(paths: string[], flags: ConvertFlags): Promise<number> {
  const destination = destinationOf(flags.output);
  const to = flags.to ?? outputNameOf(destination, flags);
  const forTerminal = destination === "/dev/stdout" && isTerminal(STDOUT);
  if (forTerminal && "write" in outputNamed(to)) {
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
    ...flags,
    ...settingsOf(flags),
    // The HDF5 library is the slow part, so a worker would only take memory.
    threads: flags.threads ?? (to === "netcdf" ? 1 : undefined),
    welcomesTime: to === "netcdf",
    leastBlock: to === "arrow" ? ARROW_BLOCK : undefined,
    expectedTypes: fixed && ((names: string[]) => expectedTypes({ ...fixed, names: flags.columns }, names)),
  };
  if (!forTerminal) progress.start(paths);
  const sources = paths.map(sourceOf);
  const isJoin = paths.length > 1 || flags.sourceColumn !== undefined;
  const opened = await (isJoin
    ? openJoined(nodeHost, openAsking, sources, settings)
    : openAsking(sources[0], settings));
  const stream = await queried(opened, withSourceColumn(settings));
  const writing = {
    to,
    escapeFormulas: flags.escapeFormulas,
    forTerminal,
    ...(fixed && completed(fixed, stream, flags)),
  };
  const chunks = encodeTable(nodeHost, stream, writing, destination);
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
    const hint = `end the name in .csv or .parquet, or say what it should hold with --to (${OUTPUTS.map(({ name }) => name).join(", ")})`;
    throw new FortableError("BAD_OPTION", `a .${extension} file cannot be written`, { hint });
  }
  return OUTPUTS.find(({ extensions }) => extensions.includes(extension))?.name ?? "fixed";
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
  const model = like === undefined ? undefined : await openInput(nodeHost, sourceOf(like), { escapeFormulas });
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

/** With what the read flags mean for the writer. */
function completed(options: EncodeOptions, stream: TableStream, flags: ConvertFlags): EncodeOptions {
  const isPicked = flags.columns !== undefined || flags.sourceColumn !== undefined;
  const model = likeOf(options)?.header ?? stream.header;
  return {
    ...options,
    names: isPicked ? namesOf(stream.columns) : undefined,
    // What --missing made null would otherwise come out as asterisks.
    missing: model?.missing.length ? undefined : missingOption(flags).numbers[0],
  };
}

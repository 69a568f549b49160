/** `convert --out-dir`: one output for each input. */

import fs from "node:fs";
import { availableParallelism } from "node:os";
import path from "node:path";
import { openSmallFile } from "../api/open.js";
import { queried } from "../api/stream.js";
import { FortableError, placed, plural, printable } from "../core/errors.js";
import { writerNamed } from "../formats/writers.js";
import { sizeOf } from "../hosts/node/file-source.js";
import { ioError } from "../hosts/node/io-error.js";
import { SmallFileLoader } from "../hosts/node/small-files.js";
import { isHelper, serve, shared } from "./helpers.js";
import { isStdin, listed, openPaths } from "./input.js";
import { progress } from "./progress.js";
import { errorLines, tell, warningLines } from "./report.js";
import { painterFor, STDERR, widthOf } from "./terminal.js";
import { asksForFixed, type OutputFlags, prepareOutput } from "./write-output.js";

interface Job {
  input: string;
  output: string;
}

/** What is to be said of a job. */
interface Outcome {
  lines: string[];
  isFailed: boolean;
}

/** Starting a process, and compiling its code, takes as long as converting about half as many small files. */
const FILES_WORTH_A_PROCESS = 400;

export async function convertEach(given: readonly string[], folder: string, flags: OutputFlags): Promise<number> {
  if (flags.output !== undefined) throw new FortableError("BAD_OPTION", "give -o or --out-dir, not both");
  if (given.some(isStdin)) throw new FortableError("BAD_OPTION", "standard input has no name for --out-dir to use");
  const to = flags.to ?? (asksForFixed(flags) ? "fixed" : "csv");
  const jobs = jobsFor(given, folder, writerNamed(to).extensions[0], flags);
  const { settings } = await prepareOutput([], { ...flags, to, output: jobs[0].output });
  if (!isHelper()) progress.start(jobs.map(({ input }) => input));
  // Other writers keep the header, with styles that only a file's own layout has.
  const dropsHeader = !writerNamed(to).storesHeader && flags.sourceColumn === undefined;
  const loader = dropsHeader ? new SmallFileLoader(settings) : undefined;
  const work = (job: Job): Promise<Outcome> => outcomeOf(job, { ...flags, to }, loader);
  if (isHelper()) return serve(work);
  const failed: string[] = [];
  const most = flags.threads ?? Math.min(availableParallelism(), Math.ceil(jobs.length / FILES_WORTH_A_PROCESS));
  for await (const [job, { lines, isFailed }] of shared(jobs, work, most)) {
    if (lines.length > 0) tell(lines);
    if (isFailed) failed.push(job.input);
  }
  if (failed.length === 0) return 0;
  tell([
    `${failed.length} of ${plural(jobs.length, "file")} could not be converted:`,
    ...failed.map((name) => `  ${printable(name)}`),
  ]);
  return 1;
}

async function outcomeOf(
  { input, output }: Job,
  flags: OutputFlags,
  loader: SmallFileLoader | undefined,
): Promise<Outcome> {
  const lines: string[] = [];
  try {
    const prepared = await prepareOutput([input], {
      ...flags,
      output,
      onWarning: (warning) => lines.push(...warningLines(warning)),
    });
    fs.mkdirSync(path.dirname(output), { recursive: true });
    const { settings } = prepared;
    const file = loader?.read({ path: input, size: sizeOf(input) ?? Infinity });
    await prepared.write(
      await (file ? queried(await openSmallFile(input, file, settings), settings) : openPaths([input], settings)),
    );
    return { lines, isFailed: false };
  } catch (thrown) {
    const error = placed(ioError(thrown, output, "write"), { source: input });
    if (!(error instanceof FortableError)) throw error;
    return { lines: [...lines, ...errorLines(error, painterFor(STDERR), widthOf(STDERR))], isFailed: true };
  }
}

/** `pa.vav` gives `pa.csv`, or `pa.vav.csv` beside a `pa.vsw`. A folder's files keep their places in it. */
function jobsFor(given: readonly string[], folder: string, extension: string | undefined, flags: OutputFlags): Job[] {
  const real = (name: string): string => (fs.existsSync(name) ? fs.realpathSync(name) : path.resolve(name));
  const isBelow = (inner: string, outer: string): boolean => real(inner).startsWith(real(outer) + path.sep);
  // Outputs that lie within an input folder are those of an earlier run.
  const isWritten = (input: string, root: string): boolean =>
    !root.includes("*") && isBelow(folder, root) && isBelow(input, folder);
  const nameIn = (root: string, input: string): string =>
    root.includes("*") ? path.basename(input) : path.relative(root, input);
  const inputs = given.flatMap(
    (root) =>
      listed(root, flags)
        ?.filter((input) => !isWritten(input, root))
        .map((input) => ({ input, name: nameIn(root, input) })) ?? [{ input: root, name: path.basename(root) }],
  );
  if (inputs.length === 0) throw new FortableError("EMPTY", "there are no files to convert");
  const named = (strip: RegExp): Job[] =>
    inputs.map(({ input, name }) => ({
      input,
      output: path.join(folder, extension ? `${name.replace(/\.gz$/i, "").replace(strip, "")}.${extension}` : name),
    }));
  const clashIn = (jobs: Job[]): Job | undefined => {
    const owners = new Map(jobs.map(({ input }) => [real(input), input]));
    return jobs.find(({ input, output }) => {
      const owner = owners.get(real(output));
      owners.set(real(output), "");
      return owner !== undefined && owner !== input;
    });
  };
  const short = named(/(?<=[^/])\.[^./]*$/);
  const jobs = clashIn(short) ? named(/^$/) : short;
  const clash = clashIn(jobs);
  if (clash)
    throw new FortableError("BAD_OPTION", `its output ${clash.output} would replace another input or output`, {
      source: clash.input,
    });
  return jobs;
}

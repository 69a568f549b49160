/** `convert --out-dir`: one output for each input. */

import fs from "node:fs";
import path from "node:path";
import { FortableError, placed, plural, printable } from "../core/errors.js";
import { writerNamed } from "../formats/formats.js";
import { filesIn } from "../hosts/node/folders.js";
import { ioError } from "../hosts/node/io-error.js";
import { isStdin, openPaths } from "./input.js";
import { progress } from "./progress.js";
import { reportError, tell } from "./report.js";
import { asksForFixed, type OutputFlags, prepareOutput } from "./write-output.js";

interface Job {
  input: string;
  output: string;
}

export async function convertEach(given: readonly string[], folder: string, flags: OutputFlags): Promise<number> {
  if (flags.output !== undefined) throw new FortableError("BAD_OPTION", "give -o or --out-dir, not both");
  if (given.some(isStdin)) throw new FortableError("BAD_OPTION", "standard input has no name for --out-dir to use");
  const to = flags.to ?? (asksForFixed(flags) ? "fixed" : "csv");
  const jobs = jobsFor(given, folder, writerNamed(to).extensions[0]);
  await prepareOutput([], { ...flags, to, output: jobs[0].output });
  progress.start(jobs.map(({ input }) => input));
  const failed: string[] = [];
  for (const job of jobs) {
    try {
      await convertOne(job, { ...flags, to });
    } catch (thrown) {
      const error = placed(ioError(thrown, job.output, "write"), { source: job.input });
      if (!(error instanceof FortableError)) throw error;
      reportError(error);
      failed.push(job.input);
    }
  }
  if (failed.length === 0) return 0;
  tell([
    `${failed.length} of ${plural(jobs.length, "file")} could not be converted:`,
    ...failed.map((name) => `  ${printable(name)}`),
  ]);
  return 1;
}

async function convertOne({ input, output }: Job, flags: OutputFlags): Promise<void> {
  const prepared = await prepareOutput([input], { ...flags, output });
  fs.mkdirSync(path.dirname(output), { recursive: true });
  await prepared.write(await openPaths([input], prepared.settings));
}

/** `pa.vav` gives `pa.csv`, or `pa.vav.csv` beside a `pa.vsw`. A folder's files keep their places in it. */
function jobsFor(given: readonly string[], folder: string, extension: string | undefined): Job[] {
  const isWritten = (input: string, root: string): boolean =>
    path.resolve(root) !== path.resolve(folder) && path.resolve(input).startsWith(path.resolve(folder) + path.sep);
  const inputs = given.flatMap(
    (root) =>
      filesIn(root)
        ?.filter((input) => !isWritten(input, root))
        .map((input) => ({ input, name: path.relative(root, input) })) ?? [{ input: root, name: path.basename(root) }],
  );
  if (inputs.length === 0) throw new FortableError("EMPTY", "there are no files to convert");
  const named = (strip: RegExp): Job[] =>
    inputs.map(({ input, name }) => ({
      input,
      output: path.join(folder, extension ? `${name.replace(/\.gz$/i, "").replace(strip, "")}.${extension}` : name),
    }));
  const clashIn = (jobs: Job[]): Job | undefined => {
    const owners = new Map(jobs.map(({ input }) => [path.resolve(input), input]));
    return jobs.find(({ input, output }) => {
      const owner = owners.get(path.resolve(output));
      owners.set(path.resolve(output), "");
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

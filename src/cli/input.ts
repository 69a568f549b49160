/** The command's inputs, as sources for the library. */

import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { afterConcat, openConcatenated } from "../api/join.js";
import type { TableStream } from "../api/stream.js";
import { queried } from "../api/stream.js";
import { FortableError, plural } from "../core/errors.js";
import { type WarningOptions, Warnings } from "../core/warnings.js";
import type { Source } from "../formats/bytes.js";
import type { ReadSettings } from "../formats/read-options.js";
import { filesIn } from "../hosts/node/folders.js";
import type { StepMaker } from "../steps/steps.js";
import { openAsking } from "./ask-format.js";
import { settingsOf } from "./flags.js";
import { isHelper } from "./helpers.js";
import { reportWarning } from "./report.js";

export function isStdin(path: string): boolean {
  return path === "-" || path === "/dev/stdin";
}

export function nameOf(path: string): string {
  return path === "-" ? "<stdin>" : path;
}

export function sourceOf(path: string): Source {
  if (!isStdin(path)) return path.includes("\n") ? pathToFileURL(path) : path;
  const { stdin } = process;
  return {
    path: nameOf(path),
    destroy: () => stdin.destroy(),
    [Symbol.asyncIterator]: () => stdin[Symbol.asyncIterator](),
  } as Source;
}

/** A folder is read as its files, concatenated. */
export function openPath(path: string, flags: ReadSettings, steps?: StepMaker[]): Promise<TableStream> {
  return openPaths(inputsOf([path], flags), settingsOf(flags), steps);
}

/** The files of a folder or a pattern, with a word on those that are left out. Undefined for any other path. */
export function listed(path: string, { strict }: WarningOptions): string[] | undefined {
  const listing = filesIn(path);
  const log = new Warnings(undefined, { onWarning: reportWarning, placesKept: 20, strict });
  if (!isHelper()) log.report(listing?.leftOut ?? []);
  log.failIfStrict();
  log.tell();
  return listing?.files;
}

/** With the files of each folder and pattern in its place, but for an output that lies among them. */
export function inputsOf(paths: readonly string[], flags: WarningOptions & { output?: string }): string[] {
  const { output } = flags;
  const isOutput = (file: string): boolean => output !== undefined && resolve(file) === resolve(output);
  // A pattern stands for what a shell would make of it.
  return paths.flatMap(
    (path) => listed(path, flags)?.filter((file) => path.includes("*") || !isOutput(file)) ?? [path],
  );
}

/** For a command that takes one file here, which a pattern may name. */
export function onlyInput(path: string): string {
  const files = path.includes("*") ? inputsOf([path], {}) : [path];
  if (files.length === 1) return files[0];
  throw new FortableError("BAD_OPTION", `${plural(files.length, "file")} match, and this command takes one`, {
    source: path,
  });
}

/** One input, or several concatenated. `settings` are ready for the library. */
export async function openPaths(
  paths: readonly string[],
  settings: ReadSettings & { sourceColumn?: string },
  steps?: StepMaker[],
): Promise<TableStream> {
  const sources = paths.map(sourceOf);
  if (paths.length === 1 && settings.sourceColumn === undefined)
    return queried(await openAsking(sources[0], settings), settings, steps);
  return queried(await openConcatenated(sources, settings, openAsking), afterConcat(settings), steps);
}

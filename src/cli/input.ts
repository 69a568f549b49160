/** The command's inputs, as sources for the library. */

import { pathToFileURL } from "node:url";
import { afterConcat, openConcatenated } from "../api/join.js";
import { warnNow } from "../api/slips.js";
import type { TableStream } from "../api/stream.js";
import { queried } from "../api/stream.js";
import { FortableError, plural } from "../core/errors.js";
import { type WarningOptions, Warnings } from "../core/warnings.js";
import type { Source } from "../formats/bytes.js";
import { extensionOf } from "../formats/paths.js";
import type { ReadSettings } from "../formats/read-options.js";
import { stampOf } from "../hosts/node/file-source.js";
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

/** With the files of each folder and pattern in its place. A pattern stands for what a shell would make of it. */
export function inputsOf(
  paths: readonly string[],
  flags: WarningOptions & { output?: string; force?: boolean },
): string[] {
  return paths.flatMap((path) => {
    const files = listed(path, flags);
    return files && !path.includes("*") ? withoutOutput(files, flags) : (files ?? [path]);
  });
}

/** An output in a folder of other kinds of file is that of an earlier run. Among its own kind it may well be an input. */
function withoutOutput(
  files: string[],
  { output, force, strict }: WarningOptions & { output?: string; force?: boolean },
): string[] {
  const stamp = output === undefined ? undefined : stampOf(output);
  const others = stamp === undefined ? files : files.filter((file) => stampOf(file) !== stamp);
  if (output === undefined || others.length === files.length || force) return others;
  if (others.length === 0 || others.some((file) => extensionOf(file) === extensionOf(output))) {
    const hint = "give -o a name outside the folder, or leave this file out and replace it with --force";
    throw new FortableError("BAD_OPTION", "the output is a file of the input folder, and would be replaced unread", {
      source: output,
      hint,
    });
  }
  const reason = "this file of the input folder is the output, so it is replaced and not read";
  warnNow({ onWarning: reportWarning, strict }, [{ code: "LEFT_OUT", reason, source: output }]);
  return others;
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

/** The command's inputs, as sources for the library. */

import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { afterConcat, openConcatenated } from "../api/join.js";
import type { TableStream } from "../api/stream.js";
import { queried } from "../api/stream.js";
import type { Source } from "../formats/bytes.js";
import type { ReadSettings } from "../formats/read-options.js";
import { filesIn } from "../hosts/node/folders.js";
import type { StepMaker } from "../steps/steps.js";
import { openAsking } from "./ask-format.js";
import { settingsOf } from "./flags.js";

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
  return openPaths(inputsOf([path]), settingsOf(flags), steps);
}

/** With each folder's files in its place, but for an output that lies among them. */
export function inputsOf(paths: readonly string[], output?: string): string[] {
  return paths.flatMap(
    (path) => filesIn(path)?.filter((file) => output === undefined || resolve(file) !== resolve(output)) ?? [path],
  );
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

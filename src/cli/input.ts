/** The command's inputs, as sources for the library. */

import { pathToFileURL } from "node:url";
import type { TableStream } from "../api/stream.js";
import { queried } from "../api/stream.js";
import type { Source } from "../formats/bytes.js";
import type { ReadSettings } from "../formats/read-options.js";
import type { StepMaker } from "../steps/query.js";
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

export async function openPath(path: string, flags: ReadSettings, steps?: StepMaker[]): Promise<TableStream> {
  const settings = settingsOf(flags);
  return queried(await openAsking(sourceOf(path), settings), settings, steps);
}

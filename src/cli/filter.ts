import { stampIfSame } from "../api/destination.js";
import { filterInput } from "../api/filter.js";
import { FortableError } from "../core/errors.js";
import { extensionOf } from "../formats/paths.js";
import type { ReadSettings } from "../formats/read-options.js";
import { writerOfPath } from "../formats/writers.js";
import { writeTo } from "../hosts/node/write-file.js";
import { settingsOf } from "./flags.js";
import { isStdin, onlyInput, sourceOf } from "./input.js";
import { destinationOf, refuseUnwritten, shownSafely } from "./output.js";
import { progress } from "./progress.js";
import { isTerminal, STDOUT } from "./terminal.js";

export async function filter(given: string, flags: ReadSettings & { output?: string }): Promise<number> {
  const path = onlyInput(given);
  const destination = destinationOf(flags.output);
  const forTerminal = destination === "/dev/stdout" && isTerminal(STDOUT);
  const kind = writerOfPath(destination);
  if (kind && !kind.isTextTable && extensionOf(destination) !== extensionOf(path) && !isStdin(path)) {
    throw new FortableError("BAD_OPTION", `filter keeps the input's own text; for ${kind.name}, use convert --where`);
  }
  if (extensionOf(destination) !== extensionOf(path)) refuseUnwritten(destination, "filter keeps the input's own text");
  if (!forTerminal) progress.start([path]);
  const stamp = stampIfSame(path, destination);
  await filterInput(sourceOf(path), settingsOf(flags), extensionOf(destination) === extensionOf(path), (chunks) =>
    writeTo(destination, forTerminal ? shownSafely(chunks) : chunks, { stamp }),
  );
  return 0;
}

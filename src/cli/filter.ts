import { filterOpening } from "../api/filter.js";
import { FortableError } from "../core/errors.js";
import { OUTPUTS } from "../formats/formats.js";
import { nodeHost } from "../hosts/node/host.js";
import { writeTo } from "../hosts/node/write-file.js";
import type { ReadFlags } from "./flags.js";
import { settingsOf } from "./flags.js";
import { isStdin, sourceOf } from "./input.js";
import { destinationOf, extensionOf, shownSafely } from "./output.js";
import { progress } from "./progress.js";
import { isTerminal, STDOUT } from "./terminal.js";

export async function filter(path: string, flags: ReadFlags & { output?: string }): Promise<number> {
  const destination = destinationOf(flags.output);
  const forTerminal = destination === "/dev/stdout" && isTerminal(STDOUT);
  const kind = OUTPUTS.find(({ extensions }) => extensions.includes(extensionOf(destination)));
  if (kind && extensionOf(destination) !== extensionOf(path) && !isStdin(path)) {
    throw new FortableError("BAD_OPTION", `filter keeps the input's own text; for ${kind.name}, use convert --where`);
  }
  if (!forTerminal) progress.start([path]);
  await filterOpening(nodeHost, sourceOf(path), settingsOf(flags), (chunks) =>
    writeTo(destination, forTerminal ? shownSafely(chunks) : chunks),
  );
  return 0;
}

/** Arrow's file and stream formats, which Feather 2 is too. */

import type { Kind } from "../file-format.js";
import { binaryKindOf } from "../signature.js";

export const arrow: Kind = {
  title: "Arrow",
  knows: (head) => binaryKindOf(head)?.startsWith("Arrow") === true,
  open: async (input, settings) => (await import("./ipc.js")).openArrow(input, settings),
  outputs: [
    {
      name: "arrow",
      extensions: ["arrow", "feather", "ipc"],
      async *write(heading, batches) {
        yield* (await import("./ipc.js")).arrowChunks(heading, batches);
      },
    },
  ],
};

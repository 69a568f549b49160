/** Arrow's file and stream formats, which Feather 2 is too. */

import type { FileFormat } from "../file-format.js";
import { BINARY } from "../file-format.js";
import { picked } from "../pick.js";
import { signatureOf } from "../signature.js";

export const arrow: FileFormat = {
  title: "Arrow",
  detect: (head) => signatureOf(head)?.startsWith("Arrow") === true,
  read: async (input, settings) => (await import("./ipc.js")).openArrow(input, settings),
  writers: [
    {
      ...BINARY,
      name: "arrow",
      extensions: ["arrow", "feather", "ipc"],
      // Arrow pays for every batch in metadata, so it gets large ones.
      readWith: { minBlockBytes: 2 ** 21 },
      async *write(table, settings) {
        yield* (await import("./ipc.js")).arrowChunks(picked(table, settings));
      },
    },
  ],
};

/** Arrow's file and stream formats, which Feather 2 is too. */

import type { FileFormat } from "../file-format.js";
import { signatureOf } from "../signature.js";

export const arrow: FileFormat = {
  title: "Arrow",
  detect: (head) => signatureOf(head)?.startsWith("Arrow") === true,
  read: async (input, settings) => (await import("./ipc.js")).openArrow(input, settings),
};

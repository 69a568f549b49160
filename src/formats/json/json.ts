/** JSON: one array of objects, or an object a line. */

import type { FileFormat } from "../file-format.js";
import { givesFields } from "../text/layout/options.js";
import { looksLikeJson } from "./items.js";
import { openJson, openJsonSync } from "./read.js";

export const json: FileFormat = {
  title: "JSON",
  detect: (head, settings) => !givesFields(settings) && !settings.description && looksLikeJson(head, settings.encoding),
  read: openJson,
  readSync: openJsonSync,
};

/** JSON: one array of objects, or an object a line. */

import type { Kind } from "../file-format.js";
import { givesFields } from "../text/layout/options.js";
import { looksLikeJson } from "./items.js";
import { openJson, openJsonNow } from "./read.js";
import { JSON_OUTPUTS } from "./write.js";

export const json: Kind = {
  title: "JSON",
  knows: (head, settings) => !givesFields(settings) && !settings.description && looksLikeJson(head, settings.encoding),
  open: openJson,
  openNow: openJsonNow,
  outputs: JSON_OUTPUTS,
};

/** JSON: one array of objects, or an object a line. */

import { givesFields } from "../../layout/options.js";
import type { Kind } from "../kind.js";
import { JSON_OUTPUTS } from "./form.js";
import { looksLikeJson } from "./items.js";
import { openJson, openJsonNow } from "./read.js";

export const json: Kind = {
  title: "JSON",
  knows: (head, settings) => !givesFields(settings) && !settings.description && looksLikeJson(head, settings.encoding),
  open: openJson,
  openNow: openJsonNow,
  outputs: JSON_OUTPUTS,
};

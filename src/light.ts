/** What works on single records. It needs no host and no table, and the build keeps it apart so that it bundles alone. */
export { FortableError } from "./core/errors.js";
export { createCursor } from "./records/cursor.js";
export { parseFormat } from "./records/format.js";
export { bigint, convert, list, logical, number, oneOf, optional, required, rest, text } from "./records/helpers.js";
export { template } from "./records/template.js";

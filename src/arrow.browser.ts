/** `fortable/arrow` for bundlers. */

export * from "./api/arrow-functions.js";

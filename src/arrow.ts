/** `fortable/arrow` for Node. */

export * from "./api/arrow-functions.js";

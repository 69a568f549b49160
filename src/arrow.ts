/** `fortable/arrow` for Node. */
import "./index.js";

export * from "./api/arrow-functions.js";

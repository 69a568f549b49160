/** `fortable/arrow` for bundlers. */
import "./browser.js";

export * from "./api/arrow-functions.js";

/** The entry for bundlers: everything but Node's paths and streams. */
export * from "./common.js";

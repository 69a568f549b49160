import "./node/host.js";

export * from "./browser.js";
export { createTableParser, createTableWriter } from "./node/streams.js";

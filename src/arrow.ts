import "./node/host.js";

export * from "./arrow.browser.js";

import { useHost } from "./formats/host.js";
import { nodeHost } from "./hosts/node/host.js";

/** The entry for Node. */
export * from "./common.js";
export { createTableParser, createTableWriter } from "./streams.js";

useHost(nodeHost);

import { useHost } from "./formats/host.js";
import { webHost } from "./hosts/web/host.js";

/** The entry for bundlers: everything but Node's paths and streams. */
export * from "./common.js";

useHost(webHost);

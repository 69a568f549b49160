import { platformHost } from "#host";
import { type Host, useHost } from "../formats/host.js";

/** Every function on tables uses this, so a bundle has the host just when it has one of them. */
export const host: Host = useHost(platformHost);

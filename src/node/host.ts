import type { Host } from "../kinds/host.js";
import { canReopen, openFile, readNow } from "./file-source.js";
import { gunzip, gunzipNow } from "./gzip.js";
import { openSpool, store } from "./spool.js";
import { writeTo } from "./write-file.js";

/** Paths, zlib and temporary files. */
export const nodeHost: Host = { openFile, readNow, canReopen, gunzip, gunzipNow, store, writeTo, openSpool };

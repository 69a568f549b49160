/** Importing this gives the library paths, zlib and temporary files. */

import { type Host, host } from "../kinds/host.js";
import { openFile, readNow } from "./file-source.js";
import { gunzip, gunzipNow } from "./gzip.js";
import { openSpool } from "./spool.js";
import { writeTo } from "./write-file.js";

Object.assign(host, { openFile, readNow, gunzip, gunzipNow, writeTo, openSpool } satisfies Host);

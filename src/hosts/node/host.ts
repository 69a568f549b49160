import type { Hdf5, Host } from "../../formats/host.js";
import { canReopen, openFile, readSync } from "./file-source.js";
import { gunzip, gunzipSync } from "./gzip.js";
import { openSpool, scratch, store } from "./spool.js";
import { shareText } from "./threads/share.js";
import { writeTo } from "./write-file.js";

async function loadHdf5(): Promise<Hdf5> {
  const library = await import("h5wasm/node");
  await library.ready;
  return { library, scratch };
}

/** Paths, zlib and temporary files. */
export const nodeHost: Host = {
  openFile,
  readSync,
  canReopen,
  gunzip,
  gunzipSync,
  store,
  writeTo,
  openSpool,
  loadHdf5,
  shareText,
  warn: (message) => process.emitWarning(message, "FortableWarning"),
};

import type { Hdf5, Host } from "../../formats/file-format.js";
import { canReopen, openFile, readNow } from "./file-source.js";
import { gunzip, gunzipNow } from "./gzip.js";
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
  readNow,
  canReopen,
  gunzip,
  gunzipNow,
  store,
  writeTo,
  openSpool,
  loadHdf5,
  shareText,
};

import type { Hdf5, Host } from "../../formats/host.js";
import { unavailable } from "../../formats/host.js";
import { openFile, readSync, sizeOf, stampOf } from "./file-source.js";
import { filesIn } from "./folders.js";
import { gunzip, gunzipSync } from "./gzip.js";
import { openSpool, scratch, store } from "./spool.js";
import { readMany } from "./threads/many-files.js";
import { shareText } from "./threads/share.js";
import { inTurn, writeTo } from "./write-file.js";

let hasStarted = false;

async function loadHdf5(): Promise<Hdf5> {
  try {
    // The library would print its own failure to start, and end the process.
    if (typeof WebAssembly === "undefined") throw new Error("no WebAssembly");
    if (!hasStarted) new WebAssembly.Memory({ initial: 1 });
    const library = await import("h5wasm/node");
    await library.ready;
    hasStarted = true;
    return { library, scratch };
  } catch (error) {
    throw unavailable("netCDF-4", error);
  }
}

/** Paths, zlib and temporary files. */
export const platformHost: Host = {
  openFile,
  readSync,
  sizeOf,
  filesIn,
  gunzip,
  gunzipSync,
  store,
  writeTo,
  openSpool,
  loadHdf5,
  shareText,
  readMany,
  inTurn,
  stampOf,
  warn: (message, code) => process.emitWarning(message, { type: "FortableWarning", code }),
};

/** Where a command's data goes. */

import { statSync } from "node:fs";
import { decodeText, utf8Bytes } from "../core/bytes/text.js";
import { FortableError, printable } from "../core/errors.js";
import { extensionOf } from "../formats/paths.js";

export const OUT_SEPARATORS = { commas: ",", semicolons: ";", tabs: "\t", bars: "|" } as const;

export function destinationOf(output: string | undefined): string {
  return output === undefined || output === "-" ? "/dev/stdout" : output;
}

export async function* shownSafely(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void> {
  for await (const chunk of chunks) yield utf8Bytes(decodeText(chunk).split(/\r?\n/).map(printable).join("\n"));
}

/** What we write would only puzzle the program that opens a file of such a name. */
const NOT_WRITTEN = [
  "xls xlsx xlsm xlsb ods doc docx odt rtf ppt pptx pdf ps eps html htm xml",
  "png jpg jpeg gif svg tif tiff bmp webp avif ico mp4",
  "h5 hdf hdf4 hdf5 he5 mat npy npz pkl pickle rds rdata dta sas7bdat orc avro zarr fits grib grib2",
  "sqlite sqlite3 db duckdb zip tar tgz 7z bz2 xz zst",
].flatMap((kind) => kind.split(" "));

/** `hint` says what the command does write. */
export function refuseUnwritten(destination: string, hint: string): void {
  const extension = extensionOf(destination);
  if (NOT_WRITTEN.includes(extension))
    throw new FortableError("BAD_OPTION", `a .${extension} file cannot be written`, { hint });
}

export function isAmong(destination: string, inputs: readonly string[]): boolean {
  const identity = (path: string): string | undefined => {
    try {
      const stats = statSync(path);
      return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
    } catch {
      return undefined;
    }
  };
  const own = identity(destination);
  return own !== undefined && inputs.some((path) => identity(path === "-" ? "/dev/stdin" : path) === own);
}

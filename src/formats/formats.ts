import { byteString } from "../core/bytes/ascii.js";
import { arrow } from "./arrow/arrow.js";
import type { FileFormat } from "./file-format.js";
import { json } from "./json/json.js";
import { netcdf } from "./netcdf/netcdf.js";
import { parquet } from "./parquet/parquet.js";
import type { ReadSettings } from "./read-options.js";
import { SIGNATURE_LENGTH } from "./signature.js";
import { text } from "./text/text.js";

/** The first that detects a file reads it. Text, which CSV is read as, takes any. */
const FORMATS: FileFormat[] = [json, arrow, parquet, netcdf, text];

/** Enough for a signature, or for JSON behind a comment. */
export function headLengthFor(start: Uint8Array): number {
  return /^[\s\0\xef\xbb\xbf\xfe\xff]*([[{/#`]|$)/.test(byteString(start.subarray(0, 64))) ? 2 ** 12 : SIGNATURE_LENGTH;
}

export function detectFormat(head: Uint8Array, settings: ReadSettings): FileFormat {
  return FORMATS.find((format) => format.detect(head, settings)) ?? text;
}

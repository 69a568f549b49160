import { byteString } from "../core/bytes/ascii.js";
import { checkChoices } from "../core/errors.js";
import { arrow } from "./arrow/arrow.js";
import { CSV_WRITERS } from "./csv/csv.js";
import type { FileFormat, Writer } from "./file-format.js";
import { json } from "./json/json.js";
import { netcdf } from "./netcdf/netcdf.js";
import { parquet } from "./parquet/parquet.js";
import { extensionOf } from "./paths.js";
import type { ReadSettings } from "./read-options.js";
import { SIGNATURE_LENGTH } from "./signature.js";
import { text } from "./text/text.js";
import type { OutputName } from "./write-options.js";

/** The first that detects a file reads it. Text, which CSV is read as, takes any. */
const FORMATS: FileFormat[] = [json, arrow, parquet, netcdf, text];

export const WRITERS: Writer[] = [...CSV_WRITERS, ...FORMATS.flatMap(({ writers }) => writers)];

/** Enough for a signature, or for JSON behind a comment. */
export function headLengthFor(start: Uint8Array): number {
  return /^[\s\0\xef\xbb\xbf\xfe\xff]*([[{/#`]|$)/.test(byteString(start.subarray(0, 64))) ? 2 ** 12 : SIGNATURE_LENGTH;
}

export function detectFormat(head: Uint8Array, settings: ReadSettings): FileFormat {
  return FORMATS.find((format) => format.detect(head, settings)) ?? text;
}

export function writerNamed(name: OutputName = "fixed"): Writer {
  checkChoices({ to: name }, { to: WRITERS.map((writer) => writer.name) });
  return WRITERS.find((writer) => writer.name === name) as Writer;
}

/** The writer that a file's name stands for, if any. */
export function writerOfPath(path: string): Writer | undefined {
  return WRITERS.find(({ extensions }) => extensions.includes(extensionOf(path)));
}

import { byteString } from "../core/bytes/ascii.js";
import { arrow } from "./arrow/arrow.js";
import { CSV_OUTPUTS } from "./csv/csv.js";
import type { Kind, OpenSettings, Output, OutputName } from "./file-format.js";
import { json } from "./json/json.js";
import { netcdf } from "./netcdf/netcdf.js";
import { parquet } from "./parquet/parquet.js";
import { SIGNATURE_LENGTH } from "./signature.js";
import { checkChoices } from "./text/decode/options.js";
import { text } from "./text/text.js";

/** The first that knows a file reads it. Text, which CSV is read as, knows them all. */
const KINDS: Kind[] = [arrow, parquet, netcdf, json, text];

export const OUTPUTS: Output[] = [
  ...CSV_OUTPUTS,
  ...[json, arrow, parquet, netcdf, text].flatMap(({ outputs }) => outputs),
];

/** Enough for a signature, or for JSON behind a comment. */
export function headLengthFor(start: Uint8Array): number {
  return /^[\s\0\xef\xbb\xbf\xfe\xff]*([[{/#`]|$)/.test(byteString(start.subarray(0, 64))) ? 2 ** 12 : SIGNATURE_LENGTH;
}

export function kindOf(head: Uint8Array, settings: OpenSettings): Kind {
  return KINDS.find((kind) => kind.knows(head, settings)) ?? text;
}

export function outputNamed(name: OutputName = "fixed"): Output {
  checkChoices({ to: name }, { to: OUTPUTS.map((output) => output.name) });
  return OUTPUTS.find((output) => output.name === name) as Output;
}

/** Mistakes in a call that would pass in silence. They are warnings, since a program that made them must still run. */

import { nearestName } from "../core/column.js";
import { type Diagnostic, quote, type Warning, withPlace } from "../core/errors.js";
import { advice, option } from "../core/hint.js";
import { type WarningOptions, Warnings } from "../core/warnings.js";
import { type Destination, isPath } from "../formats/bytes.js";
import { writerOfPath } from "../formats/formats.js";
import { host } from "../formats/host.js";
import { extensionOf } from "../formats/paths.js";
import type { OutputOptions } from "../formats/write-options.js";

const READ = [
  ...[
    "columns",
    "drop",
    "rename",
    "set",
    "unit",
    "where",
    "time",
    "timeFrom",
    "timeFormat",
    "timeZone",
    "dimension",
    "missing",
    "keepMissing",
    "markers",
    "keepText",
    "blank",
    "trim",
  ],
  ...["format", "widths", "charWidths", "separator", "layout", "names", "types", "header", "decimalComma", "encoding"],
  ...["skipLines", "skipFooter", "comment", "match", "shortRows", "onError", "escapeFormulas", "threads"],
];
const WRITE = [
  "to",
  "like",
  "as",
  "format",
  "names",
  "header",
  "missing",
  "fill",
  "overflow",
  "align",
  "escapeFormulas",
];
const SHARED = ["onWarning", "hintsAs", "signal"];
/** Tests and benchmarks steer the reader with these. */
const UNLISTED = ["sharing", "kernel", "minBlockBytes"];

const OPTIONS = {
  read: [...READ, "shape", "schema"],

  join: [...READ, "shape", "schema", "sourceColumn"],
  check: [...READ, "maxProblems"],
  diff: [...READ, "rtol", "atol", "key"],
  sql: [...READ, "tables"],
  resample: [...READ, "sourceColumn", "every", "stat", "weighted", "by", "offset"],
  merge: [...READ, "on", "nearest", "inner"],
  sort: [...READ, "sourceColumn", "by", "unique", "descending"],
  plain: READ,
  write: [...WRITE, "shape"],
};

/** Tells of options that the function does not have, and gives the warnings. */
export function warnOfUnknown(options: WarningOptions, use: keyof typeof OPTIONS): Warning[] {
  const known = [...OPTIONS[use], ...SHARED];
  const unknown = Object.entries(options ?? {}).filter(
    ([name, value]) => value !== undefined && !known.includes(name) && !UNLISTED.includes(name),
  );
  return warnNow(
    options,
    unknown.map(([name]): Diagnostic => {
      const isElsewhere = Object.values(OPTIONS).flat().includes(name);
      const help = isElsewhere
        ? "it belongs to another function"
        : `the nearest is ${quote(nearestName(name, known) ?? "")}`;
      return { code: "UNKNOWN_OPTION", reason: `there is no option ${quote(name)} here, so it is ignored; ${help}` };
    }),
  );
}

/** `writeTable` goes by `to` alone, whatever a path ends in. */
export function warnOfExtension(destination: Destination, options: OutputOptions): void {
  const name = isPath(destination) && options.to === undefined ? writerOfPath(String(destination))?.name : undefined;
  if (name === undefined) return;
  const reason = `the name ends in .${extensionOf(String(destination))}, but fixed-width text is written`;
  warnNow(options, [
    { code: "WRONG_EXTENSION", reason, hint: advice`give ${option("to", name)}`, source: String(destination) },
  ]);
}

/** A program that takes no warnings would never see these, so the host shows them. */
function warnNow(options: WarningOptions, diagnostics: Diagnostic[]): Warning[] {
  if (diagnostics.length === 0) return [];
  const show = ({ places }: Warning): void =>
    host.warn(places.map((place) => withPlace(place, place.message)).join("\n"));
  const log = new Warnings(undefined, { ...options, onWarning: options.onWarning ?? show });
  log.report(diagnostics);
  log.tell();
  return log.list;
}

/** Mistakes in a call that would pass in silence. They are warnings, since a program that made them must still run. */

import { nearestName } from "../core/column.js";
import { type Diagnostic, quote, type Warning, withPlace } from "../core/errors.js";
import { advice, option } from "../core/hint.js";
import { type AnyOptionSpecs, type OptionSpecs, publicNames } from "../core/options.js";
import { type WarningOptions, Warnings } from "../core/warnings.js";
import { type Destination, isPath } from "../formats/bytes.js";
import { writerOfPath } from "../formats/formats.js";
import { host } from "../formats/host.js";
import { extensionOf } from "../formats/paths.js";
import { READ_OPTIONS } from "../formats/read-options.js";
import type { OutputOptions } from "../formats/write-options.js";
import { WRITE_OPTIONS } from "../formats/write-options.js";
import type { TypingOptions } from "../records/typed.js";

/** The options of the functions that give records. */
export const TYPING_OPTIONS: OptionSpecs<TypingOptions<unknown, unknown>> = {
  shape: { kind: "other", isLocal: true },
  schema: { kind: "other", isLocal: true },
};

/** Tells of options that are neither read options nor the function's `own`, and gives the warnings. */
export function warnOfUnknown(options: WarningOptions, ...own: AnyOptionSpecs[]): Warning[] {
  return warnOfOthers(options, Object.assign({}, READ_OPTIONS, ...own));
}

export function warnOfUnknownToWrite(options: WarningOptions): Warning[] {
  return warnOfOthers(options, { ...WRITE_OPTIONS, shape: TYPING_OPTIONS.shape });
}

function warnOfOthers(options: WarningOptions, specs: AnyOptionSpecs): Warning[] {
  const known = publicNames(specs);
  const unknown = Object.entries(options ?? {}).filter(
    ([name, value]) => value !== undefined && !Object.hasOwn(specs, name),
  );
  return warnNow(
    options,
    unknown.map(([name]): Diagnostic => {
      const isElsewhere = [READ_OPTIONS, WRITE_OPTIONS, TYPING_OPTIONS].some((others) => Object.hasOwn(others, name));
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

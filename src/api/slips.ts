/** Mistakes in a call that would pass in silence. They are warnings, since a program that made them must still run. */

import { nearestName } from "../core/column.js";
import { type Diagnostic, quote, type Warning, withPlace } from "../core/errors.js";
import { type AnyOptionSpecs, type OptionSpecs, publicNames } from "../core/options.js";
import { type WarningOptions, Warnings } from "../core/warnings.js";
import { READ_OPTIONS } from "../formats/read-options.js";
import type { OutputOptions } from "../formats/write-options.js";
import { isColumnList, WRITE_OPTIONS } from "../formats/write-options.js";
import type { TypingOptions } from "../records/typed.js";
import { host } from "./host.js";

/** The options of the functions that give records. */
export const TYPING_OPTIONS: OptionSpecs<TypingOptions<unknown, unknown>> = {
  shape: { kind: "other", isLocal: true },
  schema: { kind: "other", isLocal: true },
};

/** Tells of options that are neither read options nor the function's `own`, and gives the warnings. */
export function warnOfUnknown(options: WarningOptions, ...own: AnyOptionSpecs[]): Warning[] {
  return warnOfOthers(options, Object.assign({}, READ_OPTIONS, ...own));
}

export function warnOfUnknownToWrite(options: OutputOptions): Warning[] {
  const { columns, ...others } = WRITE_OPTIONS;
  return warnOfOthers(options, {
    ...others,
    ...(isColumnList(options?.columns) && { columns }),
    shape: TYPING_OPTIONS.shape,
  });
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

/** For a function whose result has no `warnings`: those that nobody listens for are shown by the host. */
export function heard<Options extends WarningOptions>(options: Options): Options {
  return options?.onWarning ? options : { ...options, onWarning: showWarning };
}

export function showWarning({ code, message, places }: Warning): void {
  host.warn([message, ...places.slice(1).map((place) => withPlace(place, place.message))].join("\n"), code);
}

export function warnNow(options: WarningOptions, diagnostics: Diagnostic[]): Warning[] {
  if (diagnostics.length === 0) return [];
  const log = new Warnings(undefined, heard(options));
  log.report(diagnostics);
  log.failIfStrict();
  log.tell();
  return log.list;
}

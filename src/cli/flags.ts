/** Flags, from the declarations of their options. */

import { Command, InvalidArgumentError, Option } from "commander";
import type { Separator } from "../core/header.js";
import { SEPARATOR_NAMES } from "../core/header.js";
import { option } from "../core/hint.js";
import type { AnyOptionSpecs, OptionKind, OptionSpec } from "../core/options.js";
import type { ReadSettings } from "../formats/read-options.js";
import { READ_OPTIONS } from "../formats/read-options.js";
import type { TypeName } from "../formats/text/layout/options.js";
import type { MissingByColumn } from "../steps/missing.js";
import { stepOptions } from "../steps/steps.js";
import { progress } from "./progress.js";
import { reportWarning } from "./report.js";

/** `\,` is a comma inside an item. */
export function commaList(text: string): string[] {
  return text.split(/(?<!\\),/).map((item) => item.replaceAll("\\,", ",").trim());
}

export function wholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number.");
}

function tolerance(text: string): number {
  if (text.trim() !== "" && Number(text) >= 0) return Number(text);
  throw new InvalidArgumentError("It must be a number, 0 or more.");
}

function widths(text: string): number[] {
  return commaList(text).map((width) => (width.startsWith("-") ? -wholeNumber(width.slice(1)) : wholeNumber(width)));
}

function types(text: string): TypeName[] | Record<string, TypeName> {
  const items = commaList(text);
  if (!text.includes("=")) return items as TypeName[];
  return Object.fromEntries(
    items.map((item) => [item.slice(0, item.lastIndexOf("=")), item.slice(item.lastIndexOf("=") + 1) as TypeName]),
  );
}

/** `speed=99` is for that column alone. */
function missing(text: string, earlier: (string | MissingByColumn)[] = []): (string | MissingByColumn)[] {
  const items = commaList(text).map((item) => {
    const [, column, value] = /^(.*[^=<>])=([^=]*)$/.exec(item) ?? [];
    return column === undefined ? item : { [column]: value };
  });
  return [...earlier, ...items];
}

/** `a=b,c=d`, in one flag or several. */
function pairs(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const items = commaList(text).map((item) => /^(.+?)\s*=\s*(.*)$/s.exec(item)?.slice(1));
  if (items.includes(undefined)) throw new InvalidArgumentError("It must be a column's name, =, and a value.");
  return { ...earlier, ...Object.fromEntries(items as string[][]) };
}

function separator(text: string): Separator {
  const found = Object.entries(SEPARATOR_NAMES).find((spellings) => spellings.includes(text === "\\t" ? "\t" : text));
  if (found) return found[0] as Separator;
  throw new InvalidArgumentError(`It is one of ${Object.values(SEPARATOR_NAMES).join(", ")}, or the character itself.`);
}

/** Splits as a shell does at blanks and quotes. A backslash stays, for `\,` and for Windows. */
function shellWords(text: string): string[] {
  const word = /(?:'[^']*'|"[^"]*"|[^\s'"])+/g;
  if (/['"]/.test(text.replace(word, ""))) throw new InvalidArgumentError("A quote in it is never closed.");
  return (text.match(word) ?? []).map((quoted) => quoted.replace(/'([^']*)'|"([^"]*)"/g, "$1$2"));
}

/** Read flags inside one flag's value. A second such flag adds to the first. */
function options(text: string, earlier: ReadSettings = {}): ReadSettings {
  const command = new Command().helpOption(false).configureOutput({ writeErr: () => {} });
  command.exitOverride(({ message }) => {
    throw new InvalidArgumentError(`In it: ${message.replace(/^error: /, "")}`);
  });
  for (const flag of readFlags()) command.addOption(flag);
  for (const [name, value] of Object.entries(earlier)) command.setOptionValue(name, value);
  const given = Object.entries(command.parse(shellWords(text), { from: "user" }).opts());
  // A default would override the flag that is given for both tables.
  return Object.fromEntries(given.filter(([name]) => command.getOptionValueSource(name) !== "default"));
}

const PARSERS: Partial<Record<OptionKind, (text: string, earlier: never) => unknown>> = {
  count: wholeNumber,
  tolerance,
  names: commaList,
  texts: (text, earlier: string[] = []) => [...earlier, text],
  pairs,
  widths,
  types,
  missing,
  separator,
  options,
};

function flagOf(name: string, { kind, choices, help, value, repeats, isRequired }: OptionSpec): Option {
  const long = option(name, kind === "off" ? false : undefined).flags;
  const flag = new Option(value === undefined ? long : `${long} <${value}>`, help).makeOptionMandatory(!!isRequired);
  const parse = PARSERS[kind];
  if (repeats) return flag.argParser((text, earlier: string[] = []) => [...earlier, ...commaList(text)]);
  if (parse) return flag.argParser((text, earlier) => parse(text, earlier as never));
  return choices ? flag.choices(choices) : flag;
}

export function flagsOf(specs: AnyOptionSpecs): Option[] {
  return Object.entries(specs).flatMap(([name, spec]) => (spec.help === undefined ? [] : [flagOf(name, spec)]));
}

/** The `unused` ones are still taken, so that the command can say why it has no use for them. */
export function readFlags(unused: readonly string[] = []): Option[] {
  const ofSteps = stepOptions();
  return flagsOf(READ_OPTIONS).map((flag) => {
    const name = flag.attributeName();
    const usual = Object.hasOwn(ofSteps, name) ? "Rows and columns:" : "Reading:";
    return flag
      .helpGroup(READ_OPTIONS[name].isRare ? "Reading, rarely needed:" : usual)
      .hideHelp(unused.includes(name));
  });
}

export function settingsOf(flags: ReadSettings): ReadSettings {
  return {
    keepText: false,
    ...flags,
    hintsAs: "flags",
    onWarning: flags.onWarning ?? reportWarning,
    onProgress: (bytes) => progress.advance(bytes),
  };
}

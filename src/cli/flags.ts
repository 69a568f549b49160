/** The flags that say how to read an input, which every command shares. */

import { InvalidArgumentError, Option } from "commander";
import type { Separator } from "../core/header.js";
import { SEPARATOR_NAMES } from "../core/header.js";
import type { ReadSettings } from "../formats/read-options.js";
import type { TypeName } from "../formats/text/layout/options.js";
import type { MissingByColumn } from "../steps/missing.js";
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

export function tolerance(text: string): number {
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

export function readOptions(): Option[] {
  const options = [
    new Option("--columns <a,b>", "read only these columns, in this order; * is any characters").argParser(commaList),
    new Option("--drop <a,b>", "leave these columns out; * is any characters").argParser(
      (text, earlier: string[] = []) => [...earlier, ...commaList(text)],
    ),
    new Option("--set <name=value>", "add or change a column: 'ppm = xco2 * 1e6'").argParser(
      (text, earlier: string[] = []) => [...earlier, text],
    ),
    new Option("--rename <old=new>", "give a column another name").argParser(pairs),
    new Option("--unit <name=unit>", "state a column's unit").argParser(pairs),
    new Option("--where <condition>", "keep the rows for which it holds: 'flag == 0 and solzen < 70'"),
    new Option("--time", "add a leading UTC time column"),
    new Option("--time-from <a,b>", "the columns that the time is made from").argParser(commaList),
    new Option("--time-format <format>", "how they are written: '%d/%m/%Y %H:%M', or 'hours since 2020-01-01'"),
    new Option("--time-zone <zone>", "for times that state none: Europe/Berlin, or -07:00"),
    new Option("--dimension <a,b>", "in netCDF, the dimensions that the rows lie along"),
    new Option("--format <format>", "the rows' Fortran format").conflicts("widths"),
    new Option("--widths <8,-1,5>", "field widths; a negative one skips").argParser(widths),
    new Option("--char-widths", "widths count characters, not bytes"),
    new Option("--separator <name>", "what parts the values: blanks, commas, tabs, bars…").argParser(separator),
    new Option("--layout <file>", "a CDS ReadMe or a csvkit schema that describes the input"),
    new Option("--names <a,b>", "the columns' names").argParser(commaList),
    new Option("--types <a=text,b=real>", "real, integer, text or logical, by name or in turn").argParser(types),
    new Option("--skip-lines <n>", "lines to pass over first").argParser(wholeNumber),
    new Option("--no-header", "the rows start at once"),
    new Option("--skip-footer <n>", "lines to pass over at the end").argParser(wholeNumber),
    new Option("--comment <mark>", "what a comment starts with"),
    new Option("--match <pattern>", "only lines that match are rows"),
    new Option("--missing <a,x=b>", "more values to read as null; x=b is for column x").argParser(missing),
    new Option("--keep-missing", "leave the header's missing values as numbers"),
    new Option("--markers", "give commented rows too, and a marker column"),
    new Option("--blank <as>", "what a blank number is").choices(["null", "zero"]),
    new Option("--short-rows <do>", "for rows that end early").choices(["fail", "null"]),
    new Option("--no-trim", "keep the blanks around text"),
    new Option("--on-error <do>", "for bad rows").choices(["fail", "skip", "null"]),
    new Option("--encoding <name>", "the text's encoding, if it is not found"),
    new Option("--decimal-comma", "numbers have a comma for a point"),
    new Option("--threads <n>", "how many may read a large file").argParser(wholeNumber),
    new Option("--no-escape-formulas", "in CSV, neither add nor take off the ' before =, +, - and @"),
  ];
  return options.map((option) => option.helpGroup("Reading:"));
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

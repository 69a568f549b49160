/** The flags that say how to read an input, which every command shares. */

import { InvalidArgumentError, Option } from "commander";
import type { TypeName } from "../layout/options.js";
import { reusingAllocator } from "../read/options.js";
import type { InputSettings } from "./input.js";
import { reportWarning } from "./report.js";

/** Their names are those of the library's options, so commander's values can be passed on as they are. */
export type ReadFlags = InputSettings;

function commaList(text: string): string[] {
  return text.split(",").map((item) => item.trim());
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

export function readOptions(): Option[] {
  const options = [
    new Option("--columns <a,b>", "read only these columns, in this order").argParser(commaList),
    new Option("--format <format>", "the rows' Fortran format").conflicts("widths"),
    new Option("--widths <8,-1,5>", "field widths; a negative one skips").argParser(widths),
    new Option("--names <a,b>", "the columns' names").argParser(commaList),
    new Option("--types <a=text,b=real>", "real, integer, text or logical, by name or in turn").argParser(types),
    new Option("--skip-lines <n>", "lines to pass over first").argParser(wholeNumber),
    new Option("--no-header", "the rows start at once"),
    new Option("--missing <a,b>", "more values to read as null").argParser((text, earlier: string[] = []) => [
      ...earlier,
      ...commaList(text),
    ]),
    new Option("--keep-missing", "leave the header's missing values as numbers"),
    new Option("--markers", "give commented rows too, and a marker column"),
    new Option("--blank <as>", "what a blank number is").choices(["null", "zero"]),
    new Option("--short-rows <do>", "for rows that end early").choices(["fail", "null"]),
    new Option("--no-trim", "keep the blanks around text"),
    new Option("--on-error <do>", "for bad rows").choices(["fail", "skip", "null"]),
    new Option("--encoding <name>", "the text's encoding, if it is not found"),
    new Option("--decimal-comma", "numbers have a comma for a point"),
    new Option("--no-escape-formulas", "in CSV, neither add nor take off the ' before =, +, - and @"),
  ];
  return options.map((option) => option.helpGroup("Reading:"));
}

/** For a command that is done with each batch before it asks for the next. */
export function settingsOf(flags: ReadFlags): InputSettings {
  return { ...flags, onWarning: reportWarning, allocate: reusingAllocator() };
}

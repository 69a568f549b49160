/** Options as data. Their checks, their flags and what goes to another thread all follow from these declarations. */

import { checkChoices, describe, FortableError } from "./errors.js";

/** What an option's value is. `on` and `off` are switches, whose flags are `--name` and `--no-name`. */
export type OptionKind =
  | "on"
  | "off"
  | "text"
  | "count"
  | "tolerance"
  | "names"
  | "texts"
  | "pairs"
  | "widths"
  | "types"
  | "missing"
  | "separator"
  | "options"
  | "other";

export interface OptionSpec {
  kind: OptionKind;
  choices?: readonly string[];
  /** In place of the kind's own check: what the option must be, if this value is not that. */
  demands?(value: unknown): string | undefined;
  /** The option's line in `--help`. Without one it has no flag. */
  help?: string;
  /** How `--help` shows the flag's value. */
  value?: string;
  isRequired?: true;
  /** Set where a second flag adds to the first. */
  repeats?: true;
  /** Set where `--help` lists the flag last. */
  isRare?: true;
  /** Set where the value cannot go to another thread, as a function or a stream cannot. */
  isLocal?: true;
  /** Set where only fortable's own code gives it. */
  isInternal?: true;
}

/** A declaration for each of the options, so that the compiler refuses a list that lacks one. */
export type OptionSpecs<Options> = { readonly [Name in keyof Required<Options>]: OptionSpec };

export type AnyOptionSpecs = Readonly<Record<string, OptionSpec>>;

const isText = (value: unknown): value is string => typeof value === "string";

function isTextByName(value: unknown): boolean {
  return typeof value === "object" && !Array.isArray(value) && Object.values(value ?? {}).every(isText);
}

const DEMANDS: Partial<Record<OptionKind, OptionSpec["demands"]>> = {
  text: (value) => (isText(value) ? undefined : "text"),
  count: (value) => (Number.isInteger(value) && Number(value) >= 0 ? undefined : "a whole number"),
  names: (value) => (Array.isArray(value) && value.every(isText) ? undefined : "an array of names"),
  pairs: (value) => (isTextByName(value) ? undefined : "an object with a text for each column"),
  widths: (value) => (Array.isArray(value) ? undefined : "an array of numbers"),
};

/** For a list that may also be given as a single text. */
export function demandsNames(value: unknown): string | undefined {
  return [value].flat().every(isText) ? undefined : "one or more names";
}

export function checkAgainst(specs: AnyOptionSpecs, options: object): void {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || !Object.hasOwn(specs, name)) continue;
    const { kind, choices, demands = DEMANDS[kind] } = specs[name];
    if (choices) checkChoices(options, { [name]: choices });
    const demand = demands?.(value);
    if (demand) throw new FortableError("BAD_OPTION", `${name} is ${demand}, not ${describe(value)}`);
  }
}

/** The names of those options that callers may give. */
export function publicNames(specs: AnyOptionSpecs): string[] {
  return Object.keys(specs).filter((name) => !specs[name].isInternal);
}

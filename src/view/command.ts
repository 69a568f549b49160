/** The command that gives what Save CSV gives. */

import type { JoinOptions } from "../browser.js";
import { visible } from "../chart/text.js";

/** The files, and the options that they were read with. */
export interface Origin {
  inputs: readonly string[];
  options: JoinOptions;
}

/** What is typed in the Set and Where boxes. */
export interface PageQuery {
  set: string[];
  where: string | undefined;
  onError?: "null";
}

/** What the page has made of them. */
export interface Edits extends PageQuery {
  /** The new columns. */
  added: readonly string[];
  /** Set where the query names a time that only the chart has. */
  needsTime: boolean;
}

const ON_BY_DEFAULT = ["header", "trim", "escapeFormulas"];
/** They say how the page is to work, and not how the file is laid out. */
const NO_FLAGS = ["hintsAs", "keepText"];

export function commandFor({ inputs, options }: Origin, edits?: Edits): string {
  const paths = inputs.map((path) => (/^-./.test(path) ? `./${path}` : path));
  if (!edits) return convert(paths, options);
  const { set, where, needsTime } = edits;
  const own = { ...options, onError: options.onError ?? edits.onError };
  if (canBeJoined(options, edits)) return convert(paths, joined(own, edits));
  // The page's Set and Where come after all of the first command, and Parquet keeps the types on the way.
  const first = convert(paths, { ...own, time: needsTime || own.time, to: "parquet" });
  const { escapeFormulas } = options;
  const drop = needsTime ? ["time"] : undefined;
  return `${first} | ${convert(["-"], { set, where, drop, onError: edits.onError, escapeFormulas })}`;
}

/** The name that `name = value` sets. */
export function nameSetBy(assignment: string): string {
  const [, quoted, plain = ""] = /^\s*(?:`((?:[^`]|``)+)`|([^=]*))/.exec(assignment) ?? [];
  return quoted?.replaceAll("``", "`") ?? plain.trim();
}

/** One command sets before it filters, and drops and renames last. */
function canBeJoined({ where = "", drop = [], rename }: JoinOptions, edits: Edits): boolean {
  if (edits.set.length === 0 && edits.where === undefined) return true;
  const isTouched = (name: string): boolean =>
    where.includes(name.replaceAll("`", "``")) || drop.some((dropped) => dropped === name || dropped.includes("*"));
  return rename === undefined && !edits.set.map(nameSetBy).some(isTouched);
}

function joined(options: JoinOptions, { set, where, added }: Edits): JoinOptions {
  const { columns, sourceColumn } = options;
  const conditions = [options.where, where].filter((condition) => condition !== undefined);
  // The source column follows the picked ones, and the new ones follow it.
  const picked = columns && added.length > 0 ? [...new Set([...columns, sourceColumn ?? [], added].flat())] : columns;
  return {
    ...options,
    set: [...([options.set ?? []].flat() as string[]), ...set],
    where: conditions.length > 1 ? conditions.map((condition) => `(${condition})`).join(" and ") : conditions[0],
    columns: picked,
  };
}

function convert(paths: readonly string[], options: object): string {
  return ["fortable convert", ...paths.map(shellWord), ...flagsFor(options)].join(" ");
}

export function flagsFor(options: object): string[] {
  return Object.entries(options).flatMap(([option, value]) => {
    const flag = option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    const isDefault = value === true && ON_BY_DEFAULT.includes(option);
    if (value === undefined || isDefault || NO_FLAGS.includes(option)) return [];
    if (typeof value === "boolean") return [value ? `--${flag}` : `--no-${flag}`];
    if (option === "set") return [value].flat().map((text) => `--set ${shellWord(text)}`);
    return [`--${flag} ${shellWord(typeof value === "object" ? listed([value].flat()) : String(value))}`];
  });
}

export function listed(items: readonly unknown[]): string {
  const texts = items.flatMap((item) =>
    typeof item === "object" ? Object.entries(item ?? {}).map((pair) => pair.join("=")) : [String(item)],
  );
  return texts.map((text) => text.replaceAll(",", "\\,")).join();
}

/** What cannot be shown is spelled as its bytes, so that the command still holds when it is copied. */
function shellWord(text: string): string {
  if (/^[\w,.=/+-]+$/.test(text)) return text;
  const hexOf = (byte: number): string => `\\x${byte.toString(16).padStart(2, "0")}`;
  const spelled = (character: string): string => {
    if (character === "'") return "'\\''";
    if (visible(character) === character) return character;
    return `'$'${Array.from(new TextEncoder().encode(character), hexOf).join("")}''`;
  };
  return `'${Array.from(text, spelled).join("")}'`;
}

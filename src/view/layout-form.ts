/** The boxes that say how to read a text file, and the command that reads it so. */

import type { ReadOptions } from "../browser.js";
import { afterTyping, byId } from "./dom.js";

const [format, widths, names, skipLines, skipFooter, noHeader, shortRows] = [
  "format",
  "widths",
  "names",
  "skip-lines",
  "skip-footer",
  "no-header",
  "short-rows",
].map((id) => byId(id));

export function onLayoutTyped(work: () => void): void {
  byId("layout").addEventListener("input", afterTyping(work));
  // Only one of the two can hold.
  format.addEventListener("input", () => Object.assign(widths, { value: "" }));
  widths.addEventListener("input", () => Object.assign(format, { value: "" }));
}

export function fillLayout(options: ReadOptions): void {
  format.value = options.format ?? "";
  widths.value = options.widths?.join() ?? "";
  names.value = listed(options.names ?? []);
  skipLines.value = String(options.skipLines ?? "");
  skipFooter.value = String(options.skipFooter ?? "");
  noHeader.checked = options.header === false;
  shortRows.checked = options.shortRows === "null";
}

export function typedLayout(): ReadOptions {
  const items = ({ value }: HTMLInputElement, separator: RegExp): string[] | undefined =>
    value.trim()
      ? value
          .trim()
          .replace(/,$/, "")
          .split(separator)
          .map((item) => item.replaceAll("\\,", ",").trim())
      : undefined;
  return {
    format: format.value.trim() || undefined,
    widths: items(widths, /[\s,]+/)?.map(Number),
    names: items(names, /(?<!\\),/),
    skipLines: skipLines.value === "" ? undefined : Number(skipLines.value),
    skipFooter: skipFooter.value === "" ? undefined : Number(skipFooter.value),
    shortRows: shortRows.checked ? "null" : undefined,
    header: noHeader.checked ? false : undefined,
  };
}

const ON_BY_DEFAULT = ["header", "trim", "escapeFormulas"];

/** They say how the page is to work, and not how the file is laid out. */
const NO_FLAGS = ["hintsAs", "keepText"];

export function flagsFor(options: object): string[] {
  return Object.entries(options).flatMap(([option, value]) => {
    const flag = option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (value === undefined || NO_FLAGS.includes(option) || (value === true && ON_BY_DEFAULT.includes(option)))
      return [];
    if (typeof value === "boolean") return [value ? `--${flag}` : `--no-${flag}`];
    if (option === "set") return [value].flat().map((text) => `--set ${shellWord(text)}`);
    return [`--${flag} ${shellWord(typeof value === "object" ? listed([value].flat()) : String(value))}`];
  });
}

export function commandFor(name: string, options: object): string {
  return ["fortable convert", shellWord(name.startsWith("-") ? `./${name}` : name), ...flagsFor(options)].join(" ");
}

function listed(items: readonly unknown[]): string {
  const texts = items.flatMap((item) =>
    typeof item === "object" ? Object.entries(item ?? {}).map((pair) => pair.join("=")) : [String(item)],
  );
  return texts.map((text) => text.replaceAll(",", "\\,")).join();
}

function shellWord(text: string): string {
  return /^[\w,.=/+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

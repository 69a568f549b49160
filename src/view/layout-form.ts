/** The boxes that say how to read a text file. */

import type { ReadOptions } from "../browser.js";
import { listed } from "./command.js";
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

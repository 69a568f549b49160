/** Names and units that a header lists after a key, such as `/fields=depth,temp`. */

import type { Line } from "../lines/sample.js";
import { lineWith } from "../lines/sample.js";
import type { Token } from "../lines/split.js";
import { tokensOf } from "../lines/split.js";
import type { Titles } from "./titles.js";

const NAMES_KEY = /^[\s#/*!%]*((column|field|variable|data)[ _]?)?(columns?|fields?|names|variables|labels)\s*[:=]/i;
const UNITS_KEY = /^[\s#/*!%]*((column|field|variable|data)[ _]?)?units\s*[:=]/i;

/** Only a list of `count` items is taken. */
export function listedTitles(header: readonly Line[], count: number): Titles | undefined {
  const find = (key: RegExp): { line: Line; items: Token[] } | undefined =>
    header
      .filter(({ text }) => key.test(text))
      .map((line) => {
        const list = lineWith(
          line,
          line.text.replace(key, (found) => " ".repeat(found.length)),
        );
        return { line, items: tokensOf(list, list.text.includes(",") ? "," : list.text.includes(";") ? ";" : " ") };
      })
      .findLast(({ items }) => items.length === count);
  const [names, units] = [find(NAMES_KEY), find(UNITS_KEY)];
  return names && { line: names.line, names: names.items, unitsLine: units?.line, units: units?.items ?? [] };
}

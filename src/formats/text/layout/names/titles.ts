/** Finds the names, and any units, at the end of a header. */

import type { Diagnostic } from "../../../../core/errors.js";
import { plural } from "../../../../core/errors.js";
import type { Separator } from "../../../../core/header.js";
import { isByBlanks } from "../../../../core/header.js";
import { isNumber } from "../../../../fortran/numbers/words.js";
import { isWorded, type Line } from "../lines/sample.js";
import type { Stretch } from "../lines/split.js";
import { opensRemark, type Token, tokensOf, withoutEmptyEnd } from "../lines/split.js";
import { unitShare } from "./units.js";

export interface Titles {
  line: Line;
  names: Token[];
  unitsLine?: Line;
  units: Token[];
}

/** Names split on blanks, tabs and commas, unless the rows' separator or blanks alone give just `expected` names. */
export function splitNames(line: Line, separator: Separator, expected: number): Token[] {
  const strict = !isByBlanks(separator) && line.text.includes(separator[0]);
  const ways = [
    ...(strict ? [(): Token[] => withoutEmptyEnd(tokensOf(line, separator))] : []),
    (): Token[] => withoutLeadingHash(tokensOf(line, ", ").filter(({ start, end }) => end > start)),
    (): Token[] => tokensOf(line, " "),
  ];
  const usual = ways[0]();
  if (usual.length === expected || (strict && usual.length > 1)) return usual;
  return ways.map((way) => way()).find((names) => names.length === expected) ?? usual;
}

function withoutLeadingHash(tokens: Token[]): Token[] {
  return tokens[0]?.text === "#" && tokens[0].start === 0 && !tokens[0].quoted ? tokens.slice(1) : tokens;
}

/** Names with single blanks inside them, set apart by wider gaps. */
export function phrasesOf({ text }: Line): Token[] {
  return Array.from(text.matchAll(/[^ \t]+(?: [^ \t]+)*/g), (match) => ({
    start: match.index,
    end: match.index + match[0].length,
    text: match[0],
    quoted: false,
  }));
}

/** The last line that has words holds the names, or else their units: a `.map` has those below, a `.mod` above. */
export function findTitles(header: readonly Line[], separator: Separator, expected: number): Titles | undefined {
  const worded = header.filter(isWorded);
  const [last, before] = worded.slice(-2).reverse();
  if (!last) return undefined;
  const lastTokens = splitNames(last, separator, expected);
  const beforeTokens = before ? splitNames(before, separator, expected) : [];
  const [lastShare, beforeShare] = [unitShare(lastTokens), unitShare(beforeTokens)];

  const standsUnderName = (unit: Token): boolean => beforeTokens.some((name) => overlap(name, unit));
  const someLackUnits =
    beforeTokens.length > lastTokens.length &&
    (beforeTokens.length === expected ||
      (lastShare === 1 && lastTokens.length !== expected && lastTokens.every(standsUnderName)));
  const namesAbove = beforeTokens.length === lastTokens.length || someLackUnits;
  if (
    namesAbove &&
    lastShare > 0.5 &&
    beforeShare < lastShare &&
    beforeTokens.every(({ text }) => !/[:=]/.test(text) && !isNumber(text))
  ) {
    return { line: before, names: beforeTokens, unitsLine: last, units: lastTokens };
  }
  const unitsAbove = beforeShare > 0.5 && beforeShare > lastShare && beforeTokens.length > 1;
  return {
    line: last,
    names: lastTokens,
    ...(unitsAbove ? { unitsLine: before, units: beforeTokens } : { units: [] }),
  };
}

/** Each column's unit: in turn where there is one for each, and otherwise by the name that it stands under. */
export function unitsOf({ names, units }: Titles, columnCount: number): (Token | undefined)[] {
  if (units.length === names.length || units.length === columnCount) return units;
  return names.map((name) => units.find((unit) => overlap(name, unit)));
}

export function overlap(a: Stretch, b: Stretch): boolean {
  return a.start < b.end && a.end > b.start;
}

/** `Comments (not read)` names one column: what follows that word is a remark. */
export function withoutRemark(names: readonly string[]): readonly string[] {
  const bang = names.findIndex((name, index) => index > 0 && opensRemark(name));
  const comment = names.findIndex((name, index) => isTailName(name) && /^\(/.test(names[index + 1] ?? ""));
  return comment >= 0 ? names.slice(0, comment + 1) : bang >= 0 ? names.slice(0, bang) : names;
}

/** A name for free text at the end of a row, which any row may leave out. */
export function isTailName(name: string): boolean {
  return /^(comments?|descriptions?|diagnostics?|remarks?)$/i.test(name);
}

export function nameCountWarning(names: number, columns: number, line: Line | undefined): Diagnostic {
  const reason = `${plural(names, "name")} for ${plural(columns, "column")}: they are paired from the left`;
  return { code: "NAME_COUNT", reason, line: line && line.index + 1 };
}

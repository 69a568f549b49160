/** The header lines of a GGG file: those at hand, mended where needed, or new ones as GGG2020 writes them. */

import { sameNames } from "../../../../../core/column.js";
import type { Header } from "../../../../../core/header.js";
import type { Warnings } from "../../../../../core/warnings.js";
import { shortestText } from "../../../../../fortran/numbers/shortest.js";
import type { RowCounts } from "../../../encode/output-layout.js";
import { refuseSplitNames, titlesLine } from "../../../encode/titles-line.js";
import { isRule } from "../../../layout/lines/sample.js";
import { blockLabelIn, COUNTS_WIDTHS, countsByPosition } from "../counts.js";
import { auxiliaryCount, DEFAULT_MISSING, factorsAt, isPostproc } from "../postproc.js";
import { LEAST_BLANKS } from "../rules/postproc.js";
import { factorsFor, postprocMissingLine } from "./postproc.js";

/** What the header must say of the rows. */
export interface Statement {
  names: readonly string[];
  missing: readonly number[];
  /** Undefined where the rows are separated, or the header's own format still holds. */
  format: string | undefined;
  counts: RowCounts;
  /** The caller's free lines. */
  ownLines: readonly string[];
}

export function newHeader(
  model: Header | undefined,
  { names, missing, format, counts, ownLines }: Statement,
): string[] {
  // Other dialects have names that only quotes can hold together.
  const mayQuote = isOtherDialect(model);
  if (!mayQuote) refuseSplitNames(names);
  const words = names.map((name) =>
    mayQuote && /[\s,"']|^[#!]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name,
  );
  const lines = [
    ...freeLinesOf(model),
    ...ownLines,
    missingLine(missing.length > 0 ? missing : [DEFAULT_MISSING]),
    `format:${format}`,
    titlesLine(words, names, " "),
  ];
  return [countsLine([lines.length + 1, names.length, counts.live + counts.commented, 0]), ...lines];
}

/** Whether another dialect's header this is. Above GGG's rows it would scale or place them wrongly. */
export function isOtherDialect(header: Header | undefined): boolean {
  return header?.dialect !== undefined && header.dialect !== "ggg";
}

/** What is worth keeping of a header that cannot itself be kept. */
function freeLinesOf(header: Header | undefined): string[] {
  if (!header) return [];
  if (isOtherDialect(header))
    return header.lines.filter((line) => line.trim() !== "").map((line) => (line[0] === "#" ? line : `# ${line}`));
  const { units, ...structural } = header.lineOf;
  const firstBlock = header.lines.findIndex((line) => blockLabelIn(line) !== undefined);
  const lines = firstBlock < 0 ? header.lines : header.lines.slice(0, firstBlock);
  return lines.filter(
    (line, index) => !Object.values(structural).includes(index) && !isRule(line) && line.trim() !== "",
  );
}

/** `units` are the columns' own, for a header that has a line of them. */
export function mendedHeader(
  header: Header,
  stated: Statement,
  units: readonly (string | undefined)[],
  log: Warnings,
): string[] {
  const { lineOf } = header;
  const { names, missing, format, ownLines } = stated;
  const hasOwnColumns = sameNames(names, header.names);
  const lines: (string | undefined)[] = [...header.lines];
  const titlesAt = Math.min(lineOf.names ?? lines.length, lineOf.units ?? Infinity);
  const above = Array.from({ length: lines.length + 1 }, (): string[] => []);

  const factorsLineAt = isPostproc(header) ? factorsAt(header) : -1;
  if (factorsLineAt >= 0 && factorsAt({ lines: [...ownLines] }) >= 0) lines[factorsLineAt] = undefined;
  else if (factorsLineAt >= 0 && !hasOwnColumns) lines[factorsLineAt] = factorsFor(names, header, log);

  const missingAt = lineOf.missing ?? lineOf.format ?? titlesAt;
  above[Math.min(missingAt, lineOf.format ?? titlesAt)].push(...ownLines);
  if (missing.some((value) => !header.missing.includes(value)) || missing.length < header.missing.length) {
    const line = isPostproc(header) && missing.length === 1 ? postprocMissingLine(missing[0]) : missingLine(missing);
    if (lineOf.missing === undefined) above[missingAt].push(line);
    else lines[missingAt] = line;
  }

  if (format !== undefined && lineOf.format === undefined) above[titlesAt].push(`format=${format}`);
  else if (format !== undefined && lineOf.format !== undefined) {
    const old = header.lines[lineOf.format];
    lines[lineOf.format] = old.slice(0, old.indexOf("(")).replace(/['"]$/, "") + format;
  }

  if (!hasOwnColumns || (header.overridden && !header.unquoted)) {
    const separator = format === undefined && header.layout === "separated" ? (header.separator ?? " ") : " ";
    const lineOfWords = (words: readonly string[], at = -1): string =>
      titlesLine(words, names, separator, { line: header.lines[at], names: header.names });
    refuseSplitNames(names);
    const line = lineOfWords(names, lineOf.names);
    lines[lineOf.names ?? lines.length] = isPostproc(header) ? withBlanksBeforeValues(line, names) : line;
    if (lineOf.units !== undefined)
      lines[lineOf.units] = units.some(Boolean) ? lineOfWords(unitWords(units), lineOf.units) : undefined;
  } else if (lineOf.units !== undefined && header.mismatches?.some(({ field }) => field)) {
    const model = { line: header.lines[lineOf.units], names };
    lines[lineOf.units] = titlesLine(unitWords(units), names, header.separator ?? " ", model);
  }

  return withCounts(
    above.flatMap((added, index) => [...added, lines[index]]).filter((line) => line !== undefined),
    header,
    stated,
  );
}

/** One word for each column, or the units would stand under the wrong names. */
function unitWords(units: readonly (string | undefined)[]): string[] {
  return units.map((unit) => unit?.replace(/[\s,]+/g, "_") || "-");
}

function withBlanksBeforeValues(line: string, names: readonly string[]): string {
  const [words, first] = [line.match(/ *\S+/g) ?? [], auxiliaryCount(names)];
  return words.map((word, at) => (at === first ? word.padStart(word.trim().length + LEAST_BLANKS) : word)).join("");
}

/** The lines, with the counts line counting them, the columns and the rows. */
export function withCounts(
  lines: string[],
  header: Header,
  { names, counts: rows }: Pick<Statement, "names" | "counts">,
): string[] {
  const { counts, lineOf, blankLines = 0 } = header;
  const blank = Array<string>(blankLines).fill("");
  if (!counts || lineOf.counts === undefined) return [...blank, ...lines];
  const hasOwnColumns = sameNames(names, header.names);
  const auxiliary = new Set(header.names.slice(0, counts.auxiliaryColumns));
  const firstOther = names.findIndex((name) => !auxiliary.has(name));
  const leading = isPostproc(header) ? auxiliaryCount(names) : firstOther < 0 ? names.length : firstOther;
  const line = recounted(header.lines[lineOf.counts], [
    lines.length - lineOf.counts,
    hasOwnColumns ? counts.columns : names.length,
    counts.rows === rows.live ? rows.live : rows.live + rows.commented,
    hasOwnColumns ? (counts.auxiliaryColumns ?? 0) : leading,
  ]);
  return [...blank, ...lines.with(lineOf.counts, line)];
}

/** By position where the numbers fit their fields, since that is how GGG reads them back. */
function countsLine(numbers: number[]): string {
  const fields = numbers.map((number, index) => String(number).padStart(COUNTS_WIDTHS[index]));
  return fields.every(({ length }, index) => length === COUNTS_WIDTHS[index]) ? fields.join("") : numbers.join(" ");
}

/** Puts new numbers in the places of a counts line's old ones. */
function recounted(line: string, numbers: number[]): string {
  const [, counted, rest] = /^([^!]*\d)(.*)$/s.exec(line) ?? [];
  const fields = countsByPosition(counted);
  if (fields) return countsLine(numbers.slice(0, fields.length)) + rest;
  let index = 0;
  const replace = (old: string, blanks: string, digits: string): string => {
    const number = numbers[index++];
    return Number(digits) === number
      ? old
      : `${index > 1 ? blanks.slice(0, 1) : ""}${number}`.padStart(blanks ? old.length : 0);
  };
  return counted.replace(/( *)(\d+)/g, replace) + rest;
}

function missingLine(missing: readonly number[]): string {
  const spelled = missing.map((value) => shortestText(value).toUpperCase());
  return `missing:  ${spelled.join("  ")}`.trimEnd();
}

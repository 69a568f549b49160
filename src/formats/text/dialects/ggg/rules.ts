/** What GGG's own programs need of a file that they read, and what they make of one that lacks it. */

import { plural, quote } from "../../../../core/errors.js";
import type { Header } from "../../../../core/header.js";
import { numberOf } from "../../../../fortran/numbers/words.js";
import { COUNTS_WIDTHS, countsByPosition } from "./counts.js";
import { isRunlog } from "./implied.js";

export const LONGEST_FORMAT = 40;
const FACTORS_KEY = "sf=";
const FACTOR_WIDTH = 8;

export interface Breach {
  /** An index into the header's lines. */
  at: number | undefined;
  reason: string;
}

/** A `.vsw`, `.tsw`, `.vav`, `.tav`, `.ada` or `.aia`. */
export function isPostproc(header: Header | undefined): header is Header {
  if (!header?.counts || header.layout !== "fixed" || isOtherDialect(header)) return false;
  const hasValues = factorsAt(header) >= 0 || header.names.some((name) => name.endsWith("_error"));
  const startsRight = header.names.slice(0, 2).some((name) => /^(spectrum|year)$/i.test(name));
  return (
    startsRight &&
    (!!header.counts.auxiliaryColumns ||
      (hasValues && header.counts.rows !== undefined && header.counts.auxiliaryColumns === undefined))
  );
}

/** How many columns come before the first pair of `NAME` and `NAME_error`. */
export function auxiliaryCount(names: readonly string[]): number {
  const first = names.findIndex((name, index) => names[index + 1] === `${name}_error`);
  return first < 0 ? names.length : first;
}

/** The columns after the auxiliary ones: the first name of each pair, and those that are in no pair. */
export function pairsIn(names: readonly string[]): { paired: string[]; single: string[] } {
  const [paired, single]: string[][] = [[], []];
  for (let index = auxiliaryCount(names); index < names.length; index++) {
    if (names[index + 1] === `${names[index]}_error`) paired.push(names[index++]);
    else single.push(names[index]);
  }
  return { paired, single };
}

export function factorsAt({ lines }: Pick<Header, "lines">): number {
  return lines.findIndex((line) => line.startsWith(FACTORS_KEY));
}

/** The fields of an `sf=` line, as they stand. */
export function factorsIn(line: string): string[] {
  return (
    line
      .slice(FACTORS_KEY.length)
      .trimEnd()
      .match(new RegExp(`.{1,${FACTOR_WIDTH}}`, "g")) ?? []
  );
}

export function factorsLine(factors: readonly string[]): string {
  return FACTORS_KEY + factors.map((factor) => factor.padStart(FACTOR_WIDTH)).join("");
}

/** A window is a gas and a wavenumber. */
export function isWindowName(name: string): boolean {
  return /_\d{3,5}[a-z]?$/.test(name);
}

export function listed(names: readonly string[]): string {
  return names.slice(0, 6).map(quote).join(", ") + (names.length > 6 ? ` and ${names.length - 6} more` : "");
}

/** The rules that a post-processing file or a runlog breaks. Other files have none. */
export function breachesOf(header: Header, isMeantAsPostproc = isPostproc(header)): Breach[] {
  const namesLine = header.lines[header.lineOf.names ?? -1];
  const names = namesLine?.trim().split(/[\s,]+/) ?? [];
  if (isMeantAsPostproc)
    return [
      ...inCounts(header, names),
      ...inFactors(header, names),
      ...inLastLines(header),
      ...inColumns(header, names),
    ];
  return header.dialect === "ggg" && isRunlog(names[0]) && !/^obj$/i.test(names[1]) ? inRunlog(header, names) : [];
}

function inRunlog(header: Header, names: readonly string[]): Breach[] {
  const { lines, lineOf } = header;
  const isAstray = lineOf.format !== undefined && !lines[lineOf.format].startsWith("format=");
  const reason = 'GGG finds a runlog\'s format only behind "format=" in column 1, and will read these rows by another';
  return [...inColumnCount(header, names), ...(isAstray ? [{ at: lineOf.format, reason }] : [])];
}

function inColumnCount({ counts, lineOf }: Header, names: readonly string[]): Breach[] {
  const reason = `the counts line gives ${plural(counts?.columns ?? 0, "column")} for ${plural(names.length, "name")}: GGG will stop, or misread the rows`;
  return counts?.columns === names.length ? [] : [{ at: lineOf.counts, reason }];
}

function inCounts(header: Header, names: readonly string[]): Breach[] {
  const {
    counts,
    lines,
    lineOf: { counts: at },
  } = header;
  const breaches = inColumnCount(header, names);
  if (countsByPosition(lines[at ?? 0].trimEnd())?.length !== COUNTS_WIDTHS.length) {
    breaches.push({ at, reason: "GGG reads the counts as (i2,i5,i7,i4), and these do not stand so" });
  } else if (counts?.auxiliaryColumns !== auxiliaryCount(names)) {
    const reason = `the counts line gives ${plural(counts?.auxiliaryColumns ?? 0, "auxiliary column")}, but ${auxiliaryCount(names)} come before the first pair: GGG will stop`;
    breaches.push({ at, reason });
  }
  return breaches;
}

function inFactors(header: Header, names: readonly string[]): Breach[] {
  const at = factorsAt(header);
  const { paired } = pairsIn(names);
  if (at < 0) {
    const areWindows = paired.length > 0 && paired.every((name) => isWindowName(name) && name[0] !== "x");
    return areWindows
      ? [
          {
            at: header.lineOf.names,
            reason: "the columns are windows, but no sf= line gives their factors, which GGG needs to average them",
          },
        ]
      : [];
  }
  const factors = factorsIn(header.lines[at]);
  const odd = factors.find((factor) => !/^ *-?\d*\.\d* *$/.test(factor));
  if (odd !== undefined) return [{ at, reason: `GGG reads each factor as f8.3, and will misread ${quote(odd)}` }];
  const reason = `sf= has ${plural(factors.length, "factor")} for ${plural(paired.length, "window")}: GGG takes them by position, and will give wrong numbers with no message`;
  return factors.length === paired.length ? [] : [{ at, reason }];
}

function inLastLines({ lines, lineOf, format = "", missing }: Header): Breach[] {
  const [missingLine = "", formatLine = ""] = lines.slice(-3);
  const breaches: Breach[] = [];
  if (!/^missing:/i.test(missingLine) || !/^format[:=]/i.test(formatLine) || lineOf.names !== lines.length - 1) {
    breaches.push({
      at: lines.length - 1,
      reason: '"missing:", "format:" and the names must be the last three header lines, or GGG will misread them',
    });
  } else if (!missingLine.slice(8, 20).includes(".") || numberOf(missingLine.slice(8, 20).trim()) !== missing[0]) {
    breaches.push({
      at: lines.length - 3,
      reason: "GGG reads the missing value as (8x,d12.5), and will get another number",
    });
  }
  if (format.length > LONGEST_FORMAT) {
    breaches.push({
      at: lineOf.format,
      reason: `the format has ${format.length} characters, but GGG keeps only ${LONGEST_FORMAT}: it will crash, or fill the memory`,
    });
  }
  return breaches;
}

function inColumns({ lineOf: { names: at } }: Header, names: readonly string[]): Breach[] {
  const { single } = pairsIn(names);
  const first = names[/^spectrum$/i.test(names[0]) ? 1 : 0] ?? "";
  const breaches: Breach[] = [];
  if (!/^year$/i.test(first))
    breaches.push({
      at,
      reason: `GGG takes the first field after the marker for the year, but here it is ${first ? quote(first) : "lacking"}`,
    });
  if (single.length > 0)
    breaches.push({
      at,
      reason: `only pairs of NAME and NAME_error may follow the auxiliary columns: GGG will stop at ${listed(single)}`,
    });
  return breaches;
}

/** The missing value of GGG2020. */
export const DEFAULT_MISSING = 9.8765e35;

/** Whether another dialect's header this is. Above GGG's rows it would scale or place them wrongly. */
export function isOtherDialect(header: Header | undefined): boolean {
  return header?.dialect !== undefined && header.dialect !== "ggg";
}

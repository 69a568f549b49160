/** The parts of a post-processing file: auxiliary columns, pairs of a value and its error, and a factor for each window. */
import type { Header } from "../../../../core/header.js";

/** The missing value of GGG2020. */
export const DEFAULT_MISSING = 9.8765e35;
const FACTORS_KEY = "sf=";

const FACTOR_WIDTH = 8;

/** A `.vsw`, `.tsw`, `.vav`, `.tav`, `.ada` or `.aia`. */
export function isPostproc(header: Header | undefined): header is Header {
  if (!header?.counts || header.layout !== "fixed" || header.dialect !== "ggg") return false;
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

/** A window is a gas and a wavenumber. With a leading x it is a dry-air fraction. */
export function isWindowName(name: string): boolean {
  return /^[^x].*_\d{3,5}[a-z]?$/.test(name);
}

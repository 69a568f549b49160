import { wordsOf } from "./bytes/text.js";
import { type Diagnostic, quote } from "./errors.js";
import type { Header } from "./header.js";

/**
 * The first line of `other` that `header` lacks, or the reverse, among those that bear on the values: `sf=`,
 * correction factors and the like. Program versions may differ.
 */
export function findDifference(header: Header, other: Header): Omit<Diagnostic, "code"> | undefined {
  if (!header.counts || !other.counts) return undefined;
  const bearing = ({ lines, lineOf }: Header): (string | undefined)[] =>
    lines.map((line, at) =>
      Object.values(lineOf).includes(at) || /\bversion\b/i.test(line) || !/\d/.test(line) ? undefined : wordsOf(line),
    );
  const [own, others] = [bearing(header), bearing(other)];
  const at = others.findIndex((line) => line !== undefined && !own.includes(line));
  const lacking = own.find((line) => line !== undefined && !others.includes(line));
  if (at < 0 && lacking === undefined) return undefined;
  const what =
    at < 0
      ? `this file lacks the header line ${quote(lacking ?? "")}`
      : `the header line ${quote(others[at] ?? "")} differs`;
  return {
    line: at < 0 ? undefined : at + 1,
    reason: `${what}: the header that is written does not hold for this file's rows`,
  };
}

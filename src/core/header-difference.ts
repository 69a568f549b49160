import { wordsOf } from "./bytes/text.js";
import { type Diagnostic, quote } from "./errors.js";
import type { Header } from "./header.js";

/**
 * The first line of `other` that `header` lacks, or the reverse, among those that bear on the values: the date that
 * times count from, scale factors, correction factors and the like. Program versions may differ.
 */
export function findDifference(header: Header, other: Header): Omit<Diagnostic, "code"> | undefined {
  const outcome = "the header that is written does not hold for this file's rows";
  const [ownTime, otherTime] = [header, other].map(
    ({ time, clock }) => time?.format ?? (clock && `seconds since ${clock.date}`),
  );
  if (ownTime && otherTime && ownTime !== otherTime)
    return { reason: `times are in ${otherTime}, and not in ${ownTime}: ${outcome}` };
  if (!header.counts || !other.counts) return undefined;
  const bearing = ({ lines, lineOf }: Header): (string | undefined)[] =>
    lines.map((line, at) =>
      Object.values(lineOf).includes(at) || /\bversion\b/i.test(line) || !/\d/.test(line) ? undefined : wordsOf(line),
    );
  const [own, others] = [bearing(header), bearing(other)];
  const at = others.findIndex((line) => line !== undefined && !own.includes(line));
  const lacking = own.find((line) => line !== undefined && !others.includes(line));
  if (at >= 0) return { line: at + 1, reason: `the header line ${quote(others[at] ?? "")} differs: ${outcome}` };
  return lacking === undefined
    ? undefined
    : { reason: `this file lacks the header line ${quote(lacking)}: ${outcome}` };
}

/** The keys of the entries that the two headers do not have alike. */
export function entriesThatDiffer(header: Header | undefined, other: Header | undefined): string[] {
  const [own, others] = [header?.entries ?? {}, other?.entries ?? {}];
  if (own === others) return [];
  return Object.keys({ ...own, ...others }).filter(
    (key) => own[key] !== others[key] && wordsOf(String(own[key])) !== wordsOf(String(others[key])),
  );
}

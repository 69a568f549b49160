import { sameNames } from "../../core/column.js";
import type { Header } from "../../core/header.js";
import { isCsvHeader } from "../../core/header.js";
import { entriesThatDiffer, findDifference } from "../../core/header-difference.js";
import { blankHeader } from "../../core/table.js";
import { zoneIn } from "../time/zone.js";

const MISMATCHES_KEPT = 5;

/** The header of joined files: the first one's if all have its layout, with a note of where it does not hold. */
export class ConcatHeader {
  private first: { header: Header | undefined; source: string | undefined } | undefined;
  private lostAt: { source: string | undefined; line?: number } | undefined;
  private hasAny = false;
  private clock: string | undefined;
  private clocksDiffer = false;
  private hasOtherMissing = false;
  private readonly variedEntries = new Set<string>();
  private readonly mismatches: NonNullable<Header["mismatches"]> = [];

  add(other: Header | undefined, source: string | undefined): void {
    this.hasAny ||= !!other?.lines.length && !isCsvHeader(other);
    this.first ??= { header: other, source };
    const { header } = this.first;
    const isAlike = header && other && other.format === header.format && sameNames(other.names, header.names);
    if (!isAlike && other !== header) {
      const at = header && other && sameNames(other.names, header.names) ? other.lineOf.format : other?.lineOf.names;
      this.lostAt ??= { source, line: at === undefined ? undefined : at + 1 };
    }
    for (const key of [...entriesThatDiffer(header, other), ...(other?.variedEntries ?? [])])
      this.variedEntries.add(key);
    this.hasOtherMissing ||= String(other?.missing) !== String(header?.missing);
    this.clock ??= clockOf(header);
    this.clocksDiffer ||= clockOf(other) !== this.clock;
    const difference = isAlike && this.mismatches.length < MISMATCHES_KEPT ? findDifference(header, other) : undefined;
    const found = [...(other?.mismatches ?? [])];
    if (difference) found.push({ source, line: difference.line, reason: difference.reason });
    this.mismatches.push(...found.slice(0, MISMATCHES_KEPT - this.mismatches.length));
  }

  result(names: string[]): Header | undefined {
    const { first, lostAt, mismatches } = this;
    if (!lostAt && !first?.header) return undefined;
    if (!lostAt && first?.header) {
      const { clock, time, ...timeless } = first.header;
      return {
        ...(this.clocksDiffer ? timeless : first.header),
        ...(mismatches.length > 0 && { mismatches }),
        ...(this.hasOtherMissing && { hasOtherMissing: true }),
        ...(this.variedEntries.size > 0 && { variedEntries: [...this.variedEntries] }),
      };
    }
    const reason = `this file's names or format differ from those of ${first?.source ?? "the first"}, so no header is kept, nor any factors in one`;
    return this.hasAny ? { ...blankHeader(names), mismatches: [{ ...lostAt, reason }] } : undefined;
  }
}

function clockOf(header: Header | undefined): string {
  return JSON.stringify([header?.time, header?.clock, zoneIn(header)]);
}

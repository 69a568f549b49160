/** Whether a file's header declares what an earlier file's did. */

import { byteString, LF } from "../../../core/bytes/ascii.js";
import type { Header } from "../../../core/header.js";
import { dialectOf } from "../dialects/dialects.js";
import type { Layout } from "../layout/layout.js";
import { textEnd } from "../layout/lines/sample.js";
import { entriesIn } from "../layout/lines/statements.js";

const NUMBER = /(?<! ) *[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/gi;
/** A line with these may declare something in any header. */
const DECLARING = /missing|format|null|fill|no.?data|undef|bad|invalid|_detection_limit|[^ -~]/i;

export interface MatchedHeader {
  header: Header;
  /** The byte at which the rows start. */
  rowsStart: number;
  statedRows: number | undefined;
}

export class HeaderPattern {
  /** For each line whose numbers may differ, the line without them. */
  private readonly keys: (string | undefined)[];
  private readonly skipped: number;

  constructor(private readonly layout: Layout) {
    const { header, linesBefore } = layout;
    const { lines, lineOf, dialect } = header;
    const isRemark = dialect ? dialectOf(header)?.isRemark : (line: string): boolean => line[0] === "#";
    // A number alone above the format can be the missing value.
    const parts = [...Object.values(lineOf), (lineOf.format ?? 0) - 1];
    this.skipped = linesBefore - lines.length;
    this.keys = lines.map((line, at) =>
      isRemark?.(line) && !parts.includes(at) && !DECLARING.test(line) ? withoutNumbers(line) : undefined,
    );
  }

  match(bytes: Uint8Array): MatchedHeader | undefined {
    const { header, statedRows: count } = this.layout;
    let { lines } = header;
    let statedRows = count?.rows;
    let start = 0;
    for (let at = -this.skipped; at < lines.length; at++) {
      const end = bytes.indexOf(LF, start);
      if (end < 0) return undefined;
      const [from, to] = [start, textEnd(bytes, start, end)];
      start = end + 1;
      if (at < 0 || spells(bytes, from, to, lines[at])) continue;
      const line = byteString(bytes, from, to);
      if (count?.line === this.skipped + at + 1) {
        const [before, after] = [lines[at].slice(0, count.start).trimEnd(), lines[at].slice(count.end)];
        const number = line.slice(before.length, line.length - after.length);
        if (!/^ +\d{1,6}$/.test(number) || line !== before + number + after) return undefined;
        statedRows = Number(number);
      } else if (this.keys[at] === undefined || withoutNumbers(line) !== this.keys[at]) return undefined;
      if (lines === header.lines) lines = [...lines];
      lines[at] = line;
    }
    if (lines === header.lines) return { header, rowsStart: start, statedRows };
    const counts = count && header.counts && { counts: { ...header.counts, rows: statedRows } };
    return { header: { ...header, lines, entries: entriesIn(lines), ...counts }, rowsStart: start, statedRows };
  }
}

function withoutNumbers(line: string): string {
  return line.replace(NUMBER, " 0");
}

function spells(bytes: Uint8Array, start: number, end: number, line: string): boolean {
  if (end - start !== line.length) return false;
  for (let at = start; at < end; at++) if (bytes[at] !== line.charCodeAt(at - start)) return false;
  return true;
}

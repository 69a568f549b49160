/** Which of a text file's lines go with the rows that are dropped, and which counts change. */

import { ByteBuffer } from "../../../core/bytes/byte-buffer.js";
import type { Outline, StatedCount } from "../decode/outline.js";

/** A line's flags. A line with none is header, or passed over. */
const FLAGS = { row: 1, goesOn: 2, comment: 4, kept: 8, inLostBlock: 16 };

interface Section {
  first: number;
  last: number;
  isBlock: boolean;
  count?: StatedCount;
}

/** A byte a line, so that memory stays small beside the file. */
export class LinePlan implements Outline {
  /** By line: the counts to write, once `settle` has run. */
  readonly counts = new Map<number, StatedCount>();
  private readonly flags = new ByteBuffer();
  private readonly sections: Section[] = [{ first: 1, last: 0, isBlock: false }];

  block(line: number): void {
    this.sections.push({ first: line, last: line, isBlock: true });
  }

  count(count: StatedCount): void {
    this.current.count = count;
  }

  row(first: number, last: number): void {
    for (let line = first; line <= last; line++) this.mark(line, line === first ? FLAGS.row : FLAGS.goesOn);
    this.current.last = last;
  }

  comment(line: number): void {
    this.mark(line, FLAGS.comment);
    this.current.last = line;
  }

  /** Keeps the row that starts on this line. */
  keep(line: number): void {
    do this.flags.bytes[line] |= FLAGS.kept;
    while (this.flags.bytes[++line] & FLAGS.goesOn);
  }

  drops(line: number): boolean {
    const flags = this.flags.bytes[line];
    return (flags & FLAGS.inLostBlock) !== 0 || ((flags & (FLAGS.row | FLAGS.goesOn)) !== 0 && !(flags & FLAGS.kept));
  }

  /** `sawAllRows` is false where a pattern picked the rows, so that a count also covers lines that were passed over. */
  settle(sawAllRows: boolean): void {
    const emptied: Section[] = [];
    for (const section of this.sections) {
      const { live, commented } = this.tally(section);
      if (live.left + commented.left === live.all + commented.all) continue;
      const { count, isBlock } = section;
      const countsComments = count?.rows === live.all + commented.all;
      const unseen = sawAllRows || !count ? 0 : Math.max(count.rows - live.all, 0);
      const rows = live.left + (countsComments ? commented.left : unseen);
      if (count) this.counts.set(count.line, { ...count, rows });
      if (isBlock && live.left + unseen === 0) emptied.push(section);
    }
    // With no block at all, the file would no longer say what its columns are.
    for (const { first, last } of emptied.slice(emptied.length === this.sections.length - 1 ? 1 : 0)) {
      for (let line = first; line <= last; line++) this.mark(line, FLAGS.inLostBlock);
    }
  }

  private get current(): Section {
    return this.sections[this.sections.length - 1];
  }

  private mark(line: number, flag: number): void {
    const { flags } = this;
    flags.reserve(line + 1 - flags.length)[line] |= flag;
    flags.length = Math.max(flags.length, line + 1);
  }

  private tally({ first, last }: Section): Record<"live" | "commented", { all: number; left: number }> {
    const [live, commented] = [
      { all: 0, left: 0 },
      { all: 0, left: 0 },
    ];
    for (let line = first; line <= last; line++) {
      const flags = this.flags.bytes[line];
      if (!(flags & (FLAGS.row | FLAGS.comment))) continue;
      const rows = flags & FLAGS.comment ? commented : live;
      rows.all++;
      if (!this.drops(line)) rows.left++;
    }
    return { live, commented };
  }
}

/** One thread's work on one range of a file: the lines that start in it, decoded and perhaps printed. */

import fs from "node:fs";
import type { Batch } from "../../../core/batch.js";
import { withVectors } from "../../../core/batch.js";
import { LF } from "../../../core/bytes/ascii.js";
import { indexesOf } from "../../../core/column.js";
import type { Warning } from "../../../core/errors.js";
import { LIMITS } from "../../../core/limits.js";
import type { Allocator } from "../../../core/source.js";
import { reusingAllocator } from "../../../core/source.js";
import { Warnings } from "../../../core/warnings.js";
import { CSV_WRITERS } from "../../../formats/csv/csv.js";
import type { Printing } from "../../../formats/file-format.js";
import { JSON_WRITERS } from "../../../formats/json/write.js";
import type { PrintingWriter } from "../../../formats/print/printing-writer.js";
import { RowPrinter } from "../../../formats/print/row-printer.js";
import type { ReadSettings } from "../../../formats/read-options.js";
import type { Text } from "../../../formats/text/decode/block.js";
import { emptyText } from "../../../formats/text/decode/block.js";
import type { Progress } from "../../../formats/text/decode/row-decoder.js";
import { RowDecoder } from "../../../formats/text/decode/row-decoder.js";
import { schemaOfLayout } from "../../../formats/text/decode/table-decoder.js";
import type { Layout } from "../../../formats/text/layout/layout.js";
import { Query, stepsThen } from "../../../steps/query.js";

/** Plain data, the same for every thread. */
export interface RangeJob {
  descriptor: number;
  source: string | undefined;
  rowsStart: number;
  rangeBytes: number;
  layout: Layout;
  settings: ReadSettings;
  indexes: readonly number[];
  printing?: Printing;
  /** A borrowed result is put in an arena, which is used again once it is given back. */
  isBorrowed: boolean;
}

/** Lines count from the range's start. */
export interface RangeResult {
  /** Where the next range's first line starts. */
  end: number;
  progress: Progress;
  warnings: Warning[];
  batches: Batch[];
  printed: Uint8Array[];
  arena?: ArrayBuffer;
}

const FIRST_OVERSHOOT = 2 ** 13;
/** Printed JSON can be several times its text. Memory that is never touched costs nothing. */
const ARENA_PER_BYTE = 4;

export class RangeReader {
  private readonly log: Warnings;
  private readonly decoder: RowDecoder;
  private readonly print: ((batch: Batch, allocate?: Allocator) => Iterable<Uint8Array>) | undefined;
  /** What is left of the arena for this range's result. */
  private arena: Uint8Array | undefined;
  private overshoot = FIRST_OVERSHOOT;

  constructor(private readonly job: RangeJob) {
    const { layout, settings, indexes, printing } = job;
    this.log = new Warnings(job.source, settings);
    this.print = printing && printerFor(job, printing, this.log);
    const allocate: Allocator = printing ? reusingAllocator() : (size) => this.take(size);
    this.decoder = new RowDecoder(
      layout,
      settings,
      { indexes, allocate, allocateText: printing ? undefined : allocate },
      this.log,
    );
  }

  /** Undefined on any fault, and where a row goes past the range: only a reader that knows what came before can tell. */
  read(index: number, usedArena: ArrayBuffer | undefined): RangeResult | undefined {
    const { decoder, print, job } = this;
    const arena = !job.isBorrowed ? undefined : (usedArena ?? new ArrayBuffer(ARENA_PER_BYTE * job.rangeBytes));
    this.arena = arena && new Uint8Array(arena);
    try {
      const loaded = this.load(index);
      if (!loaded) return undefined;
      decoder.resume({ line: 0, liveRows: 0, commentedRows: 0 });
      const [batches, printed]: [Batch[], Uint8Array[]] = [[], []];
      const use = (batch: Batch): void => {
        if (print) printed.push(...print(batch, (size) => this.take(size)));
        else batches.push(batch);
      };
      for (const batch of decoder.pushText(loaded.text)) use(batch);
      return decoder.isInsideRow
        ? undefined
        : { end: loaded.end, progress: decoder.progress, warnings: this.log.list, batches, printed, arena };
    } catch {
      return undefined;
    } finally {
      this.log.drain();
    }
  }

  private take(size: number): Uint8Array {
    const { arena } = this;
    if (!arena || size > arena.length) return new Uint8Array(Buffer.allocUnsafeSlow(size).buffer, 0, size);
    this.arena = arena.subarray((size + 7) & ~7);
    return arena.subarray(0, size);
  }

  /** Reads straight to where the kernel works. The byte before a range tells whether a line starts with it. */
  private load(index: number): { text: Text; end: number } | undefined {
    const { descriptor, rowsStart, rangeBytes, settings } = this.job;
    const before = index === 0 ? 0 : 1;
    const position = rowsStart + index * rangeBytes - before;
    for (; this.overshoot <= LIMITS.lineLength.most; this.overshoot *= 2) {
      const wanted = rangeBytes + this.overshoot;
      const text = emptyText(wanted, settings.kernel);
      const bytes = text.bytes.subarray(
        text.start,
        text.start + fs.readSync(descriptor, text.bytes, text.start, wanted, position),
      );
      const [start, end] = [before && bytes.indexOf(LF) + 1, bytes.indexOf(LF, before + rangeBytes - 1) + 1];
      if (end > 0) return { text: { ...text, start: text.start + start, end: text.start + end }, end: position + end };
      if (bytes.length < wanted) break;
    }
    return undefined;
  }
}

export function printerFor(
  { layout, settings }: RangeJob,
  printing: Printing,
  log: Warnings,
): (batch: Batch, allocate?: Allocator) => Iterable<Uint8Array> {
  const own = new Warnings(log.source, settings);
  const query = new Query(
    { ...schemaOfLayout(layout, own, settings), sample: printing.sample },
    settings,
    stepsThen(() => printing.read),
  );
  // Those so far were given when the file was opened.
  own.drain();
  const indexes = indexesOf(printing.names, printing.read);
  const columns = indexes.map((index) => query.schema.columns[index]);
  const { form } = [...CSV_WRITERS, ...JSON_WRITERS].find(({ name }) => name === printing.to) as PrintingWriter;
  const printer = new RowPrinter(form({ header: undefined, columns }, printing).syntax);
  return (batch, allocate) => {
    const kept = withVectors(query.apply(batch), indexes);
    log.absorb(own.drain());
    return printer.print(kept, allocate);
  };
}

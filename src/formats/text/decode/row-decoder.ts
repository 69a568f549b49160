/** The bytes after a header → Batches. */

import type { Batch } from "../../../core/batch.js";
import { joinBytes, LF } from "../../../core/bytes/ascii.js";
import { ByteBuffer } from "../../../core/bytes/byte-buffer.js";
import { plural } from "../../../core/errors.js";
import { isCsvHeader } from "../../../core/header.js";
import { enforce } from "../../../core/limits.js";
import type { Projection } from "../../../core/source.js";
import type { Warnings } from "../../../core/warnings.js";
import type { ReadSettings } from "../../read-options.js";
import type { BlockReader } from "../dialects/dialect.js";
import { dialectOf } from "../dialects/dialects.js";
import type { Layout } from "../layout/layout.js";
import { asRead, readsPlainly } from "./as-read.js";
import { loadText, type Text, textOfBlock } from "./block.js";
import { FixedRowChecker } from "./check-fixed.js";
import { BlockDecoder } from "./decode-block.js";
import type { Scanned } from "./scan.js";
import { RowScanner } from "./scan.js";
import { ListedScanner } from "./scan-listed.js";
import { LineSorter } from "./sort-lines.js";
import { RowSplitter } from "./split-rows.js";
import type { Unread } from "./unread.js";
import { MOST_UNREAD } from "./unread.js";

/** How much of a chunk is decoded at once. */
const BLOCK_BYTES = { least: 2 ** 16, most: 2 ** 22 };

/** How far a decoder has come. */
export interface Progress {
  line: number;
  liveRows: number;
  commentedRows: number;
}

export class RowDecoder {
  /** After an error: the text from a little before it. */
  unread: Unread | undefined;
  private readonly blocks: BlockDecoder;
  private readonly blockHeaders: BlockReader | undefined;
  private readonly scanner: RowScanner | ListedScanner;
  private readonly checker: FixedRowChecker | RowSplitter | undefined;
  /** What earlier chunks left: part of a row, or rows that are too few to decode yet. */
  private held = new ByteBuffer();
  private reach = BLOCK_BYTES.most;
  /** For how many more bytes the batches get their rows' text. */
  private readonly keepsText: boolean;

  constructor(
    private readonly layout: Layout,
    private readonly settings: ReadSettings,
    private readonly projection: Projection,
    private readonly warnings: Warnings,
  ) {
    const { header, rows } = layout;
    const { outline } = settings;
    this.blocks = new BlockDecoder(layout, settings, projection, warnings);
    this.blockHeaders = dialectOf(header)?.blocks?.(layout, warnings, outline);
    if (layout.statedRows) outline?.count(layout.statedRows);
    const sorter = new LineSorter(layout, warnings);
    this.scanner =
      rows.kind === "listed"
        ? new ListedScanner(layout, rows, sorter, outline)
        : new RowScanner(layout, settings.markers === true, sorter, this.blockHeaders, outline);
    const isWanted =
      settings.keepText !== false && (!isCsvHeader(header) || settings.keepsCsvText) && !this.blockHeaders;
    // A later step may find a row bad.
    this.keepsText = (isWanted || warnings.wantsBadRows) && !this.scanner.tidies;
    this.checker = rowCheckerOf(layout, settings.shortRows === "null", warnings);
  }

  get progress(): Progress {
    const { line, liveRows, commentedRows } = this.scanner;
    return { line, liveRows, commentedRows };
  }

  /** How many rows have needed a closer look, such as short ones. */
  get unusualRows(): number {
    return this.checker?.unusualRows ?? 0;
  }

  /** Whether the bytes so far end inside a row. */
  get isInsideRow(): boolean {
    return this.held.length > 0;
  }

  /** Goes on from the start of some row, as if it had read those before. */
  resume(progress: Progress): void {
    Object.assign(this.scanner, progress);
    if (this.checker instanceof FixedRowChecker) this.checker.rowsSeen = progress.liveRows;
    this.held.length = 0;
  }

  /** As `push`, for lines that are already where they are decoded. */
  *pushText(text: Text): Generator<Batch, void> {
    const scanned = this.scanner.scan(text, false, this.keepsText);
    const rest = text.bytes.slice(text.start + scanned.used, text.end);
    yield* this.decode(scanned);
    if (rest.length > 0) yield* this.push(rest, false);
  }

  /** Holds on to bytes without decoding them yet. */
  hold(bytes: Uint8Array): void {
    this.held.append(bytes);
  }

  /** Nothing of `chunk` is kept by reference, so its memory may be used again once the batches are taken. */
  *push(chunk: Uint8Array, isLast: boolean): Generator<Batch, void> {
    const isTooLittle = this.held.length + chunk.length < (this.settings.minBlockBytes ?? 0);
    let held = this.held.view();
    let wantsMore = !isLast && (isTooLittle || (chunk.length > 0 && chunk.lastIndexOf(LF) < 0));
    while (!wantsMore && held.length + chunk.length > 0) {
      const pieces = [held.subarray(0, this.reach), chunk.subarray(0, Math.max(this.reach - held.length, 0))];
      const loaded = pieces[0].length + pieces[1].length;
      const isAll = loaded === held.length + chunk.length;
      const linesBefore = this.scanner.line;
      const scanned = this.scanner.scan(loadText(pieces, this.settings.kernel), isLast && isAll, this.keepsText);
      const { used, isFull } = scanned;
      try {
        yield* this.decode(scanned);
      } catch (error) {
        this.unread = {
          linesBefore,
          chunks: [held.slice(), chunk.slice(0, MOST_UNREAD)],
          isWhole: isLast && chunk.length <= MOST_UNREAD,
        };
        throw error;
      }

      chunk = chunk.subarray(Math.max(used - held.length, 0));
      held = held.subarray(used);
      if (used === 0) enforce("lineLength", loaded, { line: this.scanner.line + 1, hint: this.longRowHint });
      // Short lines fill a block long before its bytes do; loading the rest again and again would be quadratic.
      const next = used === 0 ? 2 * this.reach : Math.min(Math.max(2 * used, BLOCK_BYTES.least), BLOCK_BYTES.most);
      wantsMore = isAll && !isFull;
      this.reach = wantsMore ? BLOCK_BYTES.most : next;
    }
    this.keep(held, chunk);
    if (isLast) this.checkRowCount();
  }

  private *decode({ block, error }: Scanned): Generator<Batch, void> {
    const text = this.keepsText ? textOfBlock(block, this.projection.allocateText) : undefined;

    const decoded = this.blocks.decode(block, text, (problems) => this.checker?.check(block, problems));
    const { layout, projection } = this;
    if (text && decoded.isSound && projection.allocate && !this.blockHeaders && readsPlainly(this.settings)) {
      const vectors = new Array(layout.columns.length);
      for (const [at, index] of projection.indexes.entries()) vectors[index] = decoded.batch.vectors[at];
      asRead.set(text, { layout, vectors });
    }
    if (decoded.batch.numRows > 0 || decoded.batch.comments) yield decoded.batch;
    if (decoded.error ?? error) throw decoded.error ?? error;
  }

  private get longRowHint(): string | undefined {
    const { rows } = this.layout;
    return rows.kind === "separated" && rows.isCsv ? "a quote on this line may never be closed" : undefined;
  }

  private keep(held: Uint8Array, chunk: Uint8Array): void {
    if (held.length === this.held.length) this.held.append(chunk);
    else {
      const rest = joinBytes([held, chunk]);
      this.held.length = 0;
      this.held.append(rest);
    }
    const most = this.settings.minBlockBytes ?? 0;
    if (this.held.length > most) enforce("lineLength", this.held.length - most, { line: this.scanner.line + 1 });
  }

  private checkRowCount(): void {
    const { liveRows, commentedRows, line } = this.scanner;
    const { statedRows } = this.layout;
    this.blockHeaders?.end(line);
    if (this.scanner instanceof ListedScanner) this.scanner.end();
    if (this.layout.lines.match) return;
    if (this.blockHeaders || !statedRows || [liveRows, liveRows + commentedRows].includes(statedRows.rows)) return;
    const reason = `the counts line gives ${plural(statedRows.rows, "row")}, but the file has ${liveRows}`;
    this.warnings.add("ROW_COUNT", [{ reason, line: statedRows.line }]);
  }
}

/** What looks at whole rows before their cells are decoded. Listed rows were checked as they were scanned. */
export function rowCheckerOf(
  layout: Layout,
  acceptsShortRows: boolean,
  warnings?: Warnings,
): FixedRowChecker | RowSplitter | undefined {
  const { rows } = layout;
  if (rows.kind === "listed") return undefined;
  return rows.kind === "fixed"
    ? new FixedRowChecker(layout, rows, acceptsShortRows)
    : new RowSplitter(layout, rows, acceptsShortRows, warnings);
}

/** The synchronous core under every way of reading text: byte chunks in, Batches out. */

import type { Batch } from "../../../core/batch.js";
import { joinBytes, LF } from "../../../core/bytes/ascii.js";
import { attempt, placed } from "../../../core/errors.js";
import { isCsvHeader } from "../../../core/header.js";
import type { Projection } from "../../../core/source.js";
import { Warnings } from "../../../core/warnings.js";
import { LULL } from "../../bytes.js";
import type { OpenedTableSync } from "../../file-format.js";
import type { ReadSettings } from "../../read-options.js";
import { chooseLayout } from "../layout/choose.js";
import type { Layout } from "../layout/layout.js";
import type { Resumable } from "../layout/lines/sample.js";
import { isLive, Sample } from "../layout/lines/sample.js";
import { mayHaveRemedy, withTriedHint, withTriedHints } from "../readings/hints.js";
import { columnsOffered } from "./decode-block.js";
import { FooterCutter } from "./footer.js";
import { PlainText } from "./plain-text.js";
import { RowDecoder } from "./row-decoder.js";
import type { Unread } from "./unread.js";

/** The sample takes a large chunk a slice at a time, so that it copies little more than it needs. */
const SAMPLE_SLICE = 2 ** 16;
const NOTHING = new Uint8Array(0);

/** Chunks go to `find` until that gives a layout. Then `start` decodes what has come so far, and `push` the rest. */
export class TableDecoder {
  readonly warnings: Warnings;
  readonly text: PlainText;
  private readonly footer: FooterCutter | undefined;
  private readonly sample = new Sample();
  private readonly choice: Resumable<Layout>;
  /** What the sample has not taken of the last chunk. */
  private rest: Uint8Array = NOTHING;
  private sampled = 0;
  private isEnded = false;
  private layout: Layout | undefined;
  private rows: RowDecoder | undefined;

  constructor(
    private readonly source: string | undefined,
    private readonly settings: ReadSettings,
  ) {
    this.choice = chooseLayout(this.sample, settings);
    this.text = new PlainText(settings.encoding);
    this.footer = settings.skipFooter ? new FooterCutter(settings.skipFooter) : undefined;
    this.warnings = new Warnings(source, settings);
  }

  /** No chunk means the end, at which there is always a layout or an error. The chunk must stay valid until `start`. */
  find(chunk: Uint8Array | undefined, isLast = !chunk): Layout | undefined {
    try {
      this.rest = this.plain(chunk, isLast);
      while (this.rest.length > 0 || isLast) {
        this.sample.push(this.rest.subarray(0, SAMPLE_SLICE));
        this.sampled += Math.min(this.rest.length, SAMPLE_SLICE);
        this.rest = this.rest.subarray(SAMPLE_SLICE);
        if (isLast && this.rest.length === 0) this.sample.end();
        const { done, value } = this.choice.next();
        if (!done) continue;
        this.layout = { ...value, diagnostics: withTriedHints(value, this.sample.seen, this.settings) };
        this.warnings.report(this.layout.diagnostics);
        return this.layout;
      }
      if (chunk === LULL) this.layout = this.knownLayout();
      return this.layout;
    } catch (error) {
      throw placed(this.explained(error, undefined), { source: this.source });
    }
  }

  /** The layout of the whole lines so far, if the header or the caller has said all that more rows could show. */
  private knownLayout(): Layout | undefined {
    const { settings } = this;
    const bytes = this.sample.bytesFrom(0);
    const lines = new Sample();
    lines.push(bytes.subarray(0, bytes.lastIndexOf(LF) + 1));
    lines.end();
    const layout = attempt(() => chooseLayout(lines, settings).next().value ?? undefined);
    if (!layout || layout.diagnostics.length > 0 || layout.cells.some(({ guessed }) => guessed)) return undefined;
    const isStated = layout.header.dialect || settings.header === false || settings.names || settings.types;
    return isStated && lines.seen.lines.slice(layout.linesBefore).some((line) => isLive(line)) ? layout : undefined;
  }

  /** After an error among the rows: the text from a little before it. */
  get unread(): Unread | undefined {
    return this.rows?.unread;
  }

  /** Adds a chunk that follows the error to `unread`. */
  readPast(chunk: Uint8Array | undefined, unread: Unread): void {
    unread.chunks.push(this.plain(chunk, !chunk).slice());
    unread.isWhole = !chunk;
  }

  /** The error, with a hint that was tried if there is one. */
  explained(error: unknown, unread: Unread | undefined): unknown {
    return mayHaveRemedy(error) ? withTriedHint(error, this.layout, this.sample.seen, unread, this.settings) : error;
  }

  /** Where the rows start in the file. It holds where the text is the file's own bytes. */
  rowsStart({ linesBefore }: Layout): number {
    return this.text.saved.markBytes + this.sampled - this.sample.bytesFrom(linesBefore).length;
  }

  /** The first rows among the bytes that have come so far. */
  peek(layout: Layout, indexes: readonly number[]): Batch | undefined {
    const bytes = joinBytes([this.sample.bytesFrom(layout.linesBefore), this.rest.subarray(0, SAMPLE_SLICE)]);
    const settings = {
      ...this.settings,
      onError: "null",
      outline: undefined,
      minBlockBytes: 0,
      keepText: false,
    } as const;
    const decoder = new RowDecoder(layout, settings, { indexes }, new Warnings(undefined));
    const isAll = this.isEnded && this.rest.length <= SAMPLE_SLICE;
    // Whatever is wrong with these rows is told when they are read.
    return attempt(() => decoder.push(bytes, isAll).next().value ?? undefined);
  }

  *start(layout: Layout, projection: Projection): Generator<Batch, void> {
    this.rows = new RowDecoder(layout, this.settings, projection, this.warnings);
    this.rows.hold(this.sample.bytesFrom(layout.linesBefore));
    yield* this.decode(() => this.rest);
  }

  /** Rows are decoded as the result is iterated, which must be done before the next call. */
  push(chunk: Uint8Array | undefined): Generator<Batch, void> {
    return this.decode(() => this.plain(chunk, !chunk));
  }

  private plain(chunk: Uint8Array = NOTHING, isLast: boolean): Uint8Array {
    this.isEnded = isLast;
    const bytes = this.text.push(chunk, isLast);
    return this.footer?.push(bytes) ?? bytes;
  }

  private *decode(bytesOf: () => Uint8Array): Generator<Batch, void> {
    try {
      const bytes = bytesOf();
      if (this.rows) yield* this.rows.push(bytes, this.isEnded);
    } catch (error) {
      throw placed(error, { source: this.source });
    }
  }
}

export function schemaOfLayout(
  layout: Layout,
  log: Warnings,
  settings: ReadSettings,
): Omit<OpenedTableSync, "batches"> {
  const { header } = layout;
  const columns = columnsOffered(layout, settings);
  return {
    kind: isCsvHeader(header) ? "csv" : "text",
    header,
    columns,
    log,
    layout,
    leading: settings.markers ? [columns[0].name] : undefined,
    ownership: "owned",
    appliesMissing: true,
  };
}

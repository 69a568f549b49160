/** The synchronous core under every way of reading: byte chunks in, Batches out. */

import { placed } from "../errors.js";
import { chooseLayout } from "../layout/choose.js";
import type { Layout } from "../layout/layout.js";
import { Sample, type Waiting } from "../layout/lines/sample.js";
import type { Batch } from "../table/batch.js";
import type { Column } from "../table/column.js";
import type { Header } from "../table/header.js";
import { Warnings } from "../warnings.js";
import { FooterCutter } from "./footer.js";
import { checkOptions, type DecodeSettings } from "./options.js";
import { PlainText } from "./plain-text.js";
import { RowDecoder } from "./row-decoder.js";

/** The sample takes a large chunk a slice at a time, so that it copies little more than it needs. */
const SAMPLE_SLICE = 2 ** 16;
const NOTHING = new Uint8Array(0);

export class TableDecoder {
  readonly warnings: Warnings;
  /** Known once the header and the first rows have come. */
  heading: { header: Header; columns: Column[]; layout: Layout } | undefined;
  private readonly text: PlainText;
  private readonly footer: FooterCutter | undefined;
  private sampling: { sample: Sample; choice: Waiting<Layout> } | undefined;
  private rows: RowDecoder | undefined;

  constructor(
    private readonly source: string | undefined,
    private readonly settings: DecodeSettings,
  ) {
    checkOptions(settings);
    const sample = new Sample();
    this.sampling = { sample, choice: chooseLayout(sample, settings) };
    this.text = new PlainText(settings.encoding);
    this.footer = settings.skipFooter ? new FooterCutter(settings.skipFooter) : undefined;
    this.warnings = new Warnings(source, settings);
  }

  /**
   * Takes a chunk, and sets `heading` if it can. Rows are decoded as the result is iterated, which must be done
   * before the next call; after that the chunk's memory is free.
   */
  push(chunk: Uint8Array, isLast = false): Iterable<Batch> {
    try {
      let bytes = this.text.push(chunk, isLast);
      bytes = this.footer?.push(bytes) ?? bytes;
      while (this.sampling && (bytes.length > 0 || isLast)) {
        this.sampling.sample.push(bytes.subarray(0, SAMPLE_SLICE));
        bytes = bytes.subarray(SAMPLE_SLICE);
        if (isLast && bytes.length === 0) this.sampling.sample.end();
        const { done, value } = this.sampling.choice.next();
        if (done) this.start(value, this.sampling.sample);
      }
      return this.rows ? this.decode(this.rows, bytes, isLast) : [];
    } catch (error) {
      throw placed(error, { source: this.source });
    }
  }

  end(): Iterable<Batch> {
    return this.push(NOTHING, true);
  }

  private start(layout: Layout, sample: Sample): void {
    for (const note of layout.notes) this.warnings.add(note.code, [note]);
    this.rows = new RowDecoder(layout, this.settings, this.warnings);
    this.rows.hold(sample.bytesFrom(layout.linesBefore));
    this.heading = { header: layout.header, columns: this.rows.columns, layout };
    this.sampling = undefined;
  }

  private *decode(rows: RowDecoder, bytes: Uint8Array, isLast: boolean): Generator<Batch, void> {
    try {
      yield* rows.push(bytes, isLast);
    } catch (error) {
      throw placed(error, { source: this.source });
    }
  }
}

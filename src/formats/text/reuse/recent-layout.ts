/**
 * Among many small files, choosing a layout takes ten times as long as reading the rows. So the last file's layout is tried
 * on the next. It is taken only where that file, read alone, must give the same table.
 */

import type { Batch } from "../../../core/batch.js";
import { APOSTROPHE, byteString, LF, QUOTE } from "../../../core/bytes/ascii.js";
import { attempt } from "../../../core/errors.js";
import { Warnings } from "../../../core/warnings.js";
import { isNumber } from "../../../fortran/numbers/words.js";
import type { ReadSettings } from "../../read-options.js";
import { RowDecoder } from "../decode/row-decoder.js";
import type { Layout } from "../layout/layout.js";
import { textEnd } from "../layout/lines/sample.js";
import { entriesIn } from "../layout/lines/statements.js";

/** Numbers that make a column one of long integers or of codes, unless it also has a number with a point. */
const NOT_REAL = /\d{16}|(?<![.\d])\d+[de]\d/i;
/** A header line with these may declare something, so it must be the same to the byte. */
const DECLARING = /missing|format|[("!]|[^ -~]/i;
const NUMBER = / *[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/gi;
/** The options that could make a layout depend on more than is checked here. */
const LAYOUT_OPTIONS = [
  "format",
  "widths",
  "description",
  "names",
  "types",
  "header",
  "skipLines",
  "skipFooter",
  "comment",
  "match",
  "markers",
  "keepText",
  "encoding",
  "decimalComma",
  "outline",
] as const;

export class RecentLayout {
  private recent: { layout: Layout; decoder: RowDecoder; keys: (string | undefined)[] } | undefined;
  private readonly log = new Warnings(undefined);

  /** Keeps a layout of numbers between blanks, under a header with a counts line that nothing is wrong with. */
  offer(layout: Layout, settings: ReadSettings): void {
    const { header, rows, columns, cells, diagnostics, required, linesBefore } = layout;
    const isPlain =
      header.counts &&
      header.layout === "separated" &&
      header.format === undefined &&
      header.lines.length === linesBefore &&
      diagnostics.length === 0 &&
      required === columns.length &&
      columns.every(({ type, name }) => type === "real" && !isNumber(name)) &&
      cells.every(({ missing }) => !missing?.texts.length) &&
      !LAYOUT_OPTIONS.some((name) => (name === "header" ? settings.header === false : settings[name]));
    this.recent = undefined;
    if (!isPlain || rows.kind !== "separated" || rows.separator !== " ") return;
    // With no places for its cells, a row that has too few is an error, and is not put under its names.
    const strict = { ...layout, rows: { ...rows, spans: undefined } };
    const own = {
      ...settings,
      onError: "fail",
      shortRows: "fail",
      keepText: false,
      minBlockBytes: 0,
      kernel: settings.kernel ?? true,
    } as const;
    const parts = Object.values(header.lineOf);
    const keys = header.lines.map((line, at) =>
      parts.includes(at) || DECLARING.test(line) ? undefined : line.replace(NUMBER, " 0"),
    );
    this.recent = { layout, keys, decoder: new RowDecoder(strict, own, { indexes: [...columns.keys()] }, this.log) };
  }

  /** A whole file's layout and rows, or undefined if it must be read by itself. */
  read(bytes: Uint8Array): { layout: Layout; batches: Batch[] } | undefined {
    if (!this.recent || bytes.at(-1) !== LF) return undefined;
    const { layout, decoder, keys } = this.recent;

    const lines: string[] = [];
    let start = 0;
    for (const [at, known] of layout.header.lines.entries()) {
      const end = bytes.indexOf(LF, start);
      const line = byteString(bytes, start, textEnd(bytes, start, end));
      const isAlike =
        line === known || (keys[at] !== undefined && !DECLARING.test(line) && line.replace(NUMBER, " 0") === keys[at]);
      if (end < 0 || !isAlike) return undefined;
      lines.push(line === known ? known : line);
      start = end + 1;
    }
    const rows = bytes.subarray(start);
    const first = byteString(rows, 0, rows.indexOf(LF));
    const allHavePoints = /^[-+.\de \r]+$/i.test(first) && first.split(".").length > layout.columns.length;
    if (rows.includes(QUOTE) || rows.includes(APOSTROPHE) || (!allHavePoints && NOT_REAL.test(byteString(rows))))
      return undefined;
    decoder.resume({ line: lines.length, liveRows: 0, commentedRows: 0 });
    const batches = attempt(() => [...decoder.push(rows, true)]);
    if (this.log.drain().length > 0 || !batches?.length) return undefined;
    return { layout: { ...layout, header: { ...layout.header, lines, entries: entriesIn(lines) } }, batches };
  }
}

/** Tells CSV from other text tables, by letting the core choose a layout. */

import { BLANK, byteString, LF, QUOTE } from "../field/ascii.js";
import { ByteBuffer } from "../field/byte-buffer.js";
import { chooseLayout } from "../layout/choose.js";
import { blockLabelIn, parseCounts } from "../layout/dialects/ggg/counts.js";
import type { Layout, SeparatedRows } from "../layout/layout.js";
import { isNumber } from "../layout/lines/numbers.js";
import { Sample } from "../layout/lines/sample.js";
import type { LayoutHints } from "../layout/options.js";
import { givesFields } from "../layout/options.js";

/** A quick look that spares GGG's own files a second choice of layout. */
export function mayBeCsv(head: Uint8Array, hints: LayoutHints): boolean {
  const lines = firstLines(head);
  if (givesFields(hints) || lines.some((line) => blockLabelIn(line) !== undefined)) return false;
  return !parseCounts(lines[0] ?? "") && (lines.some((line) => /[,;\t]/.test(line)) || isOneColumn(lines));
}

function firstLines(head: Uint8Array): string[] {
  const lines = byteString(head.subarray(0, 2 ** 14)).split("\n");
  return lines
    .map((line) => line.trimEnd())
    .filter(Boolean)
    .slice(0, 16);
}

/** One name, over lines that are not several numbers or names side by side. */
function isOneColumn([first = "", ...others]: string[]): boolean {
  const isOneCell = (line: string): boolean =>
    /^".*"$/.test(line) || !(/[,;\t]| {2}/.test(line) || line.split(" ").filter(isNumber).length > 1);
  return /^([^\s,;]+|"[^"]*")$/.test(first) && !isNumber(first) && others.every(isOneCell);
}

export interface Sniffed {
  /** Undefined if this is not CSV after all. */
  layout: (Layout & { rows: SeparatedRows }) | undefined;
  /** All that was read, and where in it the rows start. */
  bytes: Uint8Array;
  rowsAt: number;
}

export async function sniffCsv(
  next: () => Promise<Uint8Array | undefined>,
  head: Uint8Array,
  hints: LayoutHints,
): Promise<Sniffed> {
  const sample = new Sample();
  const choice = chooseLayout(sample, { ...hints, separator: isOneColumn(firstLines(head)) ? "," : undefined });
  const joinQuotedLines = quotedLineJoiner();
  const seen = new ByteBuffer();
  for (;;) {
    const chunk = await next();
    if (chunk) {
      seen.append(chunk);
      sample.push(joinQuotedLines(chunk));
    } else {
      sample.end();
    }
    const { done, value } = choice.next();
    if (!done) continue;
    const { rows, header } = value;
    const isCsv = rows.kind === "separated" && rows.separator.length === 1 && rows.separator !== " " && !header.counts;
    return {
      layout: isCsv ? { ...value, rows } : undefined,
      bytes: seen.view(),
      rowsAt: sample.offsetOf(value.linesBefore),
    };
  }
}

/** Blanks the line feeds inside quoted cells, so that the sample has one line a row. */
function quotedLineJoiner(): (chunk: Uint8Array) => Uint8Array {
  const CELL_STARTS = [...",;\t\n"].map((character) => character.charCodeAt(0));
  let isInside = false;
  let mayOpen = true;
  return (chunk) =>
    chunk.map((byte) => {
      const closes = isInside && byte === QUOTE;
      if (byte === QUOTE) isInside = !isInside && mayOpen;
      mayOpen = closes || CELL_STARTS.includes(byte);
      return isInside && byte === LF ? BLANK : byte;
    });
}

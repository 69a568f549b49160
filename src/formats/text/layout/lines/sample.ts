import { asciiBytes, byteString, CR, LF } from "../../../../core/bytes/ascii.js";
import { ByteBuffer } from "../../../../core/bytes/byte-buffer.js";
import { decodeUtf8, textReader } from "../../../../core/bytes/text.js";
import type { Separator } from "../../../../core/header.js";
import { enforce } from "../../../../core/limits.js";

export interface Line {
  /** From 0. */
  index: number;
  bytes: Uint8Array;
  /** A character a byte, so that positions in it are Fortran's. */
  text: string;
}

/** A step that may have to wait for more input: it yields each time the sample runs dry. */
export type Resumable<Result> = Generator<void, Result>;

const CTRL_Z = 0x1a;
const LEAST_ROWS = 6;
const MOST_UNWANTED = 100_000;
const MOST_BYTES = 2 ** 23;

/** Where a line's text ends: before its CRs, and before the Ctrl-Z with which DOS ended a file. */
export function textEnd(bytes: Uint8Array, start: number, end: number): number {
  while (end > start && (bytes[end - 1] === CR || bytes[end - 1] === CTRL_Z)) end--;
  return end;
}

/**
 * The start of a file, from which its layout is chosen. Lines are split off only as they are asked for,
 * so the choice never depends on how much happened to arrive at once.
 */
export class Sample {
  private readonly buffer = new ByteBuffer(1 << 14);
  private readonly lines: Line[] = [];
  private readonly offsets = [0];
  private searched = 0;
  private ended = false;
  private isExhausted = false;

  push(chunk: Uint8Array): void {
    this.buffer.append(chunk);
  }

  end(): void {
    this.ended = true;
  }

  /** The lines that have been asked for, and whether the file has no more. */
  get seen(): { lines: readonly Line[]; isWhole: boolean } {
    return { lines: this.lines, isWhole: this.isExhausted };
  }

  /** Everything that has arrived from the start of this line on. */
  bytesFrom(index: number): Uint8Array {
    return this.buffer.view().subarray(this.offsetOf(index));
  }

  offsetOf(index: number): number {
    return this.offsets[Math.min(index, this.offsets.length - 1)];
  }

  /** Undefined past the end of the file. */
  *line(index: number): Resumable<Line | undefined> {
    while (this.lines.length <= index) {
      if (this.splitLine()) continue;
      this.isExhausted = this.ended;
      if (this.ended) return undefined;
      yield;
    }
    return this.lines[index];
  }

  /** Lines from `index` on, until `count` of them are `wanted`, they fill `bytes`, or the file ends. */
  *take(index: number, count: number, bytes: number, wanted: (line: Line) => boolean): Resumable<Line[]> {
    const taken: Line[] = [];
    for (let found = 0; found < count && taken.length < count + MOST_UNWANTED; ) {
      const line = yield* this.line(index + taken.length);
      if (!line) break;
      taken.push(line);
      if (wanted(line)) found++;
      // Rows matter more than the budget: a long run of comments must not leave the layout with none.
      if (this.offsetOf(line.index + 1) - this.offsetOf(index) > (found < LEAST_ROWS ? MOST_BYTES : bytes)) break;
    }
    return taken;
  }

  private splitLine(): boolean {
    const all = this.buffer.view();
    const start = this.offsets[this.lines.length];
    const lineFeed = all.indexOf(LF, this.searched);
    const end = lineFeed < 0 ? all.length : lineFeed;
    enforce("lineLength", end - start, { line: this.lines.length + 1 });
    this.searched = Math.min(end + 1, all.length);
    if (lineFeed < 0 && (!this.ended || start === end)) return false;
    const bytes = all.subarray(start, textEnd(all, start, end));
    this.lines.push({ index: this.lines.length, bytes, text: byteString(bytes) });
    this.offsets.push(this.searched);
    return true;
  }
}

export function isBlankLine({ text }: Line): boolean {
  return !/[^ \t]/.test(text);
}

/** A rule of dashes or the like, as listings have above and below their names. */
export function isRule(text: string): boolean {
  return /^[-=_+|: \t]*$/.test(text) && /---|===|___|\|[-: ]*--[-: ]*\|/.test(text);
}

/** A line with other text in its place. */
export function lineWith({ index }: Line, text: string): Line {
  return { index, text, bytes: asciiBytes(text) };
}

/** The line with one byte for each character, so that places in it are those that an editor shows. */
export function narrowed(line: Line): Line {
  const isWide = /[\xc2-\xf4][\x80-\xbf]/.test(line.text) && decodeUtf8(line.bytes) !== undefined;
  return isWide ? lineWith(line, line.text.replace(/[\x80-\xbf]/g, "")) : line;
}

/** Text that was pasted from a page has no-break spaces, in UTF-8 or in Windows-1252. */
export function withPlainBlanks(line: Line): Line {
  if (!line.text.includes("\xa0")) return line;
  return lineWith(line, line.text.replace(decodeUtf8(line.bytes) === undefined ? /\xa0/g : /\xc2\xa0/g, " "));
}

/** Whether a line has anything on it but blanks, separators or a rule. */
export function isWorded(line: Line): boolean {
  return /[^,;\t ]/.test(line.text) && !isRule(line.text);
}

/** The same, and it is not commented out as Fortran programs have it. */
export function isLive(line: Line, separator: Separator = " "): boolean {
  return isWorded(line) && line.text[0] !== ":" && (line.text[0] !== ";" || separator === ";");
}

export function enforceHeaderSize(sample: Sample, index: number): void {
  enforce("headerLines", index, { line: index + 1 });
  enforce("headerBytes", sample.offsetOf(index + 1), { line: index + 1 });
}

/** A piece of a header line, as text. */
export function decoded(text: string, { encoding }: { encoding?: string }): string {
  return textReader(encoding)(asciiBytes(text)).trim();
}

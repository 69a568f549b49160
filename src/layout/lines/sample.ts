import { byteString, CR, LF } from "../../field/ascii.js";
import { ByteBuffer } from "../../field/byte-buffer.js";
import { enforce } from "../../limits.js";

export interface Line {
  /** From 0. */
  index: number;
  bytes: Uint8Array;
  /** A character a byte, so that positions in it are Fortran's. */
  text: string;
}

/** A step that may have to wait for more input: it yields each time the sample runs dry. */
export type Waiting<Result> = Generator<void, Result>;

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

  push(chunk: Uint8Array): void {
    this.buffer.append(chunk);
  }

  end(): void {
    this.ended = true;
  }

  /** Everything that has arrived from the start of this line on. */
  bytesFrom(index: number): Uint8Array {
    return this.buffer.view().subarray(this.offsetOf(index));
  }

  offsetOf(index: number): number {
    return this.offsets[Math.min(index, this.offsets.length - 1)];
  }

  /** Undefined past the end of the file. */
  *line(index: number): Waiting<Line | undefined> {
    while (this.lines.length <= index) {
      if (this.splitLine()) continue;
      if (this.ended) return undefined;
      yield;
    }
    return this.lines[index];
  }

  /** Lines from `index` on, until `count` of them are `wanted`, they fill `bytes`, or the file ends. */
  *take(index: number, count: number, bytes: number, wanted: (line: Line) => boolean): Waiting<Line[]> {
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
  return /^[-=_+| \t]*$/.test(text) && /---|===|___/.test(text);
}

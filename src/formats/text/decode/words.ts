import { BLANK } from "../../../core/bytes/ascii.js";
import { viewOf } from "../../../core/bytes/digits.js";

/** The cells of a number column that are no numbers, such as `nan` and `NA`. The kernel repeats what they were first read as. */

/** The words of so many fit into the kernel's working memory, beside all else that the widest table needs. */
export const MOST_COLUMNS_WITH_WORDS = 4096;
const MOST_WORDS = 4;
const LONGEST = 16;
/** As `WORD` in the kernel's source: the text with blanks before it, the value, and whether it is null. */
const WORD_BYTES = 32;

export class KnownWords {
  private readonly all = new Uint8Array(MOST_WORDS * WORD_BYTES);
  count = 0;

  get bytes(): Uint8Array {
    return this.all.subarray(0, this.count * WORD_BYTES);
  }

  /** For a cell that was read with no error and no warning. */
  add(bytes: Uint8Array, start: number, end: number, value: number | null): void {
    if (this.count === MOST_WORDS || end <= start || end - start > LONGEST || this.has(bytes, start, end)) return;
    const word = this.all.subarray(WORD_BYTES * this.count++);
    word.fill(BLANK, 0, LONGEST).set(bytes.subarray(start, end), LONGEST - (end - start));
    viewOf(word).setFloat64(LONGEST, value ?? 0, true);
    word[LONGEST + 8] = Number(value === null);
  }

  private has(bytes: Uint8Array, start: number, end: number): boolean {
    for (let word = 0; word < this.count; word++) {
      const last = WORD_BYTES * word + LONGEST;
      let back = 1;
      while (back <= LONGEST && this.all[last - back] === (end - back < start ? BLANK : bytes[end - back])) back++;
      if (back > LONGEST) return true;
    }
    return false;
  }
}

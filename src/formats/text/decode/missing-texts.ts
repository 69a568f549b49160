import { BLANK } from "../../../core/bytes/ascii.js";
import { decodeText, utf8Bytes } from "../../../core/bytes/text.js";
import { setNull, type TextVector } from "../../../core/vector.js";

/** The texts that stand for null in a column. */

export class MissingTexts {
  /** For each first byte, a bit for each length. */
  private readonly lengths: Int32Array | undefined;

  private readonly areAscii: boolean;

  constructor(readonly texts: readonly string[]) {
    this.areAscii = texts.every((text) => /^[ -~]*$/.test(text));
    if (texts.length === 0) return;
    this.lengths = new Int32Array(256);
    for (const bytes of texts.map(utf8Bytes)) this.lengths[bytes[0] ?? 0] |= 1 << bytes.length;
  }

  has(bytes: Uint8Array, start: number, end: number): boolean {
    if (!this.lengths) return false;
    // Nearly every cell is settled without decoding it.
    const isPlain = start < end && isVisible(bytes[start]) && isVisible(bytes[end - 1]) && this.areAscii;
    if (isPlain && !(this.lengths[bytes[start]] & (1 << (end - start)))) return false;
    return this.texts.includes(decodeText(bytes.subarray(start, end)).trim());
  }

  /** Makes null the rows that have one of these texts. */
  nullIn(vector: TextVector, numRows: number): void {
    const { values, offsets } = vector;
    for (let row = 0; this.lengths && row < numRows; row++)
      if (this.has(values, offsets[row], offsets[row + 1])) setNull(vector, row, numRows);
  }
}

function isVisible(byte: number): boolean {
  return byte > BLANK && byte < 0x7f;
}

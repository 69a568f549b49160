/** Whether a file's first rows, which a layout has read without a fault, would also lead to that layout. */

import type { Batch } from "../../../core/batch.js";
import { byteString, LF } from "../../../core/bytes/ascii.js";
import { isNull, type TextVector } from "../../../core/vector.js";
import { isFigure, isNumberLike, isPlaceholder } from "../../../fortran/numbers/words.js";
import { loadKernel } from "../../../kernel/kernel.js";
import { TOTAL } from "../decode/late-doubts.js";
import type { Layout } from "../layout/layout.js";
import { textEnd } from "../layout/lines/sample.js";
import { tokensOf } from "../layout/lines/split.js";
import { SAMPLE_SIZES } from "../layout/rows/sample-rows.js";

const PLAIN_BYTES = /[\w .:/+\r\n-]/;
/** One such cell makes a column of numbers real, whatever the others are. */
const SURELY_REAL = /^[-+]?(\d{0,14}\.\d*|\d{0,3}\.\d*[de][-+]?\d+|nan)$/i;
const WHOLE_NUMBER = /^[-+]?\d+(e[-+]\d+)?$/i;
/** Without such a cell, these make a column one of long integers or of codes. In CSV, so does a leading zero. */
const NOT_REAL = /(?<![.\d])(\d{16}|\d+[de]\d)/i;
const LEADING_ZERO = /(^|[,;\t|])[ "]*0\d+[ "]*([,;\t|]|$)/m;
/** Text that could be logical, a mark, several values, or values that touch. */
const DOUBTFUL_TEXT =
  /^(true|false)$|^[^a-z\d]|^\d+\.\d+[^.\d]|^\d\S{23}|\s([-+.\d]+(e[-+]?\d+)?|nan|inf\w*)(\s|$)|\s\s/i;

export class RowPattern {
  /** A set, as the kernel takes it. */
  private readonly plainBytes = new Uint8Array(16);
  /** For each column of guessed text: whether it has figures, such as dates, and not words. */
  private readonly hasFigures: boolean[];

  /** `first` is a batch of the file that the layout was chosen for. */
  constructor(
    private readonly layout: Layout,
    first: Batch,
  ) {
    const { rows } = layout;
    const own = rows.kind === "separated" ? rows.separator + (rows.isCsv ? '"' : "") : "";
    for (let byte = 0; byte < 0x80; byte++) {
      const character = String.fromCharCode(byte);
      if (PLAIN_BYTES.test(character) || own.includes(character)) this.plainBytes[byte & 15] |= 1 << (byte >> 4);
    }
    this.hasFigures = first.vectors.map((vector) => vector.type === "text" && isFigure(textAt(vector, 0)));
  }

  /** `text` starts with the rows, and `batch` is the first that was read from it. */
  matches(text: Uint8Array, batch: Batch): boolean {
    const { columns, cells, rows } = this.layout;
    const sample = text.subarray(0, sampleEnd(text));
    if (!holdsOnly(sample, this.plainBytes)) return false;
    const [first] = batch.vectors;
    if (first.type === "text" && TOTAL.test(textAt(first, batch.numRows - 1))) return false;
    if (rows.kind !== "separated") return true;
    const bytes = text.subarray(0, textEnd(text, 0, text.indexOf(LF)));
    const tokens = tokensOf({ index: 0, bytes, text: byteString(bytes) }, rows.separator);
    let hasWholeNumbers = false;
    for (let index = 0; index < columns.length; index++) {
      const vector = batch.vectors[index];
      if (vector.type === "text") {
        if (cells[index].guessed && !isText(vector, batch.numRows, this.hasFigures[index])) return false;
      } else if (cells[index].guessed && !SURELY_REAL.test(tokens[index].text)) {
        if (!WHOLE_NUMBER.test(tokens[index].text)) return false;
        hasWholeNumbers = true;
      }
    }
    const all = hasWholeNumbers ? byteString(sample) : "";
    return !NOT_REAL.test(all) && !(rows.isCsv && LEADING_ZERO.test(all));
  }
}

/** Where the rows end from which types are guessed. */
function sampleEnd(text: Uint8Array): number {
  const { rows, bytes } = SAMPLE_SIZES.guessing;
  if (text.length <= bytes) return text.length;
  let end = 0;
  for (let row = 0; row < rows && end < text.length; row++) end = text.indexOf(LF, end) + 1;
  return end;
}

/** False on a host that has no kernel, where each file then gets its own layout. */
function holdsOnly(bytes: Uint8Array, set: Uint8Array): boolean {
  const kernel = loadKernel();
  if (!kernel) return false;
  kernel.reset(bytes.length + 2 * set.length);
  const start = kernel.store(bytes);
  return kernel.calls.holdsOnly(start, start + bytes.length, kernel.store(set)) !== 0;
}

function isText(vector: TextVector, numRows: number, hasFigures: boolean): boolean {
  for (let row = 0, last: string | undefined; row < Math.min(numRows, SAMPLE_SIZES.guessing.rows); row++) {
    const text = textAt(vector, row);
    if (text === last) continue;
    if (text === "" || isFigure(text) !== hasFigures || isNumberLike(text) || isPlaceholder(text)) return false;
    if (DOUBTFUL_TEXT.test(text)) return false;
    last = text;
  }
  return true;
}

function textAt(vector: TextVector, row: number): string {
  return isNull(vector, row) ? "" : byteString(vector.values, vector.offsets[row], vector.offsets[row + 1]);
}

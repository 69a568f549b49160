import { asciiBytes, byteString, isDigit } from "../../../core/bytes/ascii.js";
import { utf8Bytes } from "../../../core/bytes/text.js";
import { advice, type Hint, option } from "../../../core/hint.js";
import { isNumber, withPlainMinus } from "../../../fortran/numbers/words.js";
import type { ColumnCodec } from "../layout/layout.js";
import { bothReadings, THOUSANDS_MARKS, ungrouped } from "../layout/rows/thousands.js";

/** Cells that a spreadsheet or a person has spelled, and Fortran would not have. */

/** `12d3` in a CSV file is a code, and not Fortran's spelling of 12000. */
export function isCode(bytes: Uint8Array, start: number, end: number): boolean {
  while (start < end && isDigit(bytes[start])) start++;
  return start + 1 < end && (bytes[start] | 0x20) === 0x64 && isDigit(bytes[start + 1]);
}

/** The cell without a true minus sign or thousands marks. Undefined if it has neither. */
export function plainNumber(
  bytes: Uint8Array,
  start: number,
  end: number,
  { thousands }: ColumnCodec,
): Uint8Array | undefined {
  if (!thousands && !bytes.subarray(start, end).includes(0xe2)) return undefined;
  const text = byteString(bytes, start, end).trim();
  const plain = ungrouped(withPlainMinus(text), thousands);
  return plain === text ? undefined : asciiBytes(plain);
}

/** Why a number's marks kept it from being read. */
export function explainMarks(text: string): { cause: string; hint: Hint } | undefined {
  const cell = byteString(utf8Bytes(text));
  const mark = THOUSANDS_MARKS.find((one) => ungrouped(cell, one) !== cell);
  // A point is refused only where the comma is the decimal mark.
  if (mark === "," && isNumber(cell))
    return { cause: "its comma may part thousands, or be the decimal mark", hint: bothReadings(cell, mark) };
  if (mark) return { cause: "it has marks between its thousands", hint: advice`use ${option("thousands", mark)}` };
  if (!text.includes(",") || !isNumber(text)) return undefined;
  return { cause: "it has a comma", hint: advice`if the file has decimal commas, use ${option("decimalComma", true)}` };
}

import { BLANK, POINT } from "../../core/bytes/ascii.js";
import { Found, starsOrJunk } from "./syntax.js";

export interface LogicalSlot {
  value: boolean;
}

/** Fortran looks at one letter, after an optional point: `T`, `.true.` and `Tuesday` are all true. */
export function decodeLogical(bytes: Uint8Array, start: number, end: number, out: LogicalSlot): Found {
  let at = start;
  while (at < end && bytes[at] === BLANK) at++;
  if (at >= end) return Found.Blank;
  if (bytes[at] === POINT) at++;
  const letter = at < end ? String.fromCharCode(bytes[at] | 0x20) : "";
  if (letter !== "t" && letter !== "f") return starsOrJunk(bytes, start, end);
  out.value = letter === "t";
  return Found.Value;
}

export function encodeLogical(value: boolean, width: number): string {
  return (value ? "T" : "F").padStart(width);
}

import { asciiBytes, byteString, CR, LF } from "../../../core/bytes/ascii.js";
import { decodeText, legacyBytes } from "../../../core/bytes/text.js";

/** Gives new lines the line ends and the encoding of a file that is there. */

export function hasCrLf(start: Uint8Array): boolean {
  return start[start.indexOf(LF) - 1] === CR;
}

/** For whole lines. `encoding` is the file's, where the lines are UTF-8 and it is not. */
export function lineSpeller(endsInCrLf: boolean, encoding: string | undefined): (lines: Uint8Array) => Uint8Array {
  return (lines) => {
    const encoded = (encoding && legacyBytes(decodeText(lines), encoding)) || lines;
    if (!endsInCrLf) return encoded;
    // A line break between quotes is part of a value.
    return asciiBytes(
      byteString(encoded).replace(/((?:^|(?<=[,;\t|\n]))"(?:[^"]|"")*")|\n/g, (_, quoted) => quoted ?? "\r\n"),
    );
  };
}

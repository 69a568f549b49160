import { FortableError, quote } from "../errors.js";
import { byteString } from "./ascii.js";
import { DOS_PAGES } from "./dos.js";

export const WINDOWS_1252 = "windows-1252";

/** Bytes 0x80 to 0x9f. Some releases of Node decode Windows-1252 as Latin-1, so the table is here. */
const WINDOWS_1252_EXTRAS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const encoder = new TextEncoder();
let strictUtf8: TextDecoder | undefined;

export type TextReader = (bytes: Uint8Array) => string;

export function utf8Bytes(text: string): Uint8Array {
  return encoder.encode(text);
}

/** The text, or undefined if the bytes are not UTF-8. */
export function decodeUtf8(bytes: Uint8Array): string | undefined {
  if (bytes.length < 32 && bytes.every((byte) => byte < 0x80)) return byteString(bytes);
  // An error costs far more than this look, which settles most text that is in another encoding.
  if (bytes.length < 256 && bytes.some((byte, at) => byte >= 0xc0 && (bytes[at + 1] & 0xc0) !== 0x80)) return undefined;
  strictUtf8 ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}

function decodeWindows1252(bytes: Uint8Array): string {
  return byteString(bytes).replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252_EXTRAS[character.charCodeAt(0) - 0x80]);
}

/** UTF-8 where the bytes are valid as that, which other text all but never is; else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  return decodeUtf8(bytes) ?? decodeWindows1252(bytes);
}

/** The standard name for an encoding's label, such as `windows-1252` for `latin1`. */
export function encodingName(label: string): string {
  const page = /^(?:cp|ibm|dos)?-?(437|850)$/i.exec(label)?.[1];
  if (page) return `cp${page}`;
  try {
    return new TextDecoder(/^latin-1$/i.test(label) ? "latin1" : label.replace(/^utf16/i, "utf-16")).encoding;
  } catch {
    throw new FortableError("BAD_OPTION", `unknown encoding ${quote(String(label))}`);
  }
}

/** Reads the pieces of a file. UTF-16 has become UTF-8 by then, since its lines cannot be found as bytes. */
export function textReader(label: string | undefined): TextReader {
  const name = label === undefined ? "utf-8" : encodingName(label);
  if (name.startsWith("utf-")) return decodeText;
  if (name === WINDOWS_1252) return decodeWindows1252;
  const page = DOS_PAGES[name];
  if (page)
    return (bytes) => byteString(bytes).replace(/[\x80-\xff]/g, (character) => page[character.charCodeAt(0) - 0x80]);
  const decoder = new TextDecoder(name);
  return (bytes) => decoder.decode(bytes);
}

/** The text in Windows-1252, if that is the encoding and the bytes would read back: a reader tries UTF-8 first. */
export function legacyBytes(text: string, encoding: string | undefined): Uint8Array | undefined {
  if (encoding !== WINDOWS_1252) return undefined;
  const codes = Array.from(text, (character) => {
    const extra = WINDOWS_1252_EXTRAS.indexOf(character);
    return extra < 0 ? character.charCodeAt(0) : 0x80 + extra;
  });
  const bytes = Uint8Array.from(codes);
  return codes.every((code) => code < 0x100) && decodeUtf8(bytes) === undefined ? bytes : undefined;
}

/** The longest start of UTF-8 text that fits `width` bytes and splits no character. */
export function cutUtf8(bytes: Uint8Array, width: number): Uint8Array {
  if (bytes.length <= width) return bytes;
  while (width > 0 && (bytes[width] & 0xc0) === 0x80) width--;
  return bytes.subarray(0, width);
}

/** The text with single blanks between its words. */
export function wordsOf(text: string): string {
  return text.trim().replace(/\s+/g, " ");
}

/** Whether the bytes are UTF-8 of the usual kind, with no character above U+07FF. That needs no decoder, which is slow to call. */
export function isShortUtf8(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    if (bytes[at] < 0x80) continue;
    if (bytes[at] < 0xc2 || bytes[at] > 0xdf || ++at === end || (bytes[at] & 0xc0) !== 0x80) return false;
  }
  return true;
}

export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const BLANK = 0x20;
export const BANG = 0x21;
export const QUOTE = 0x22;
export const APOSTROPHE = 0x27;
export const STAR = 0x2a;
export const PLUS = 0x2b;
export const COMMA = 0x2c;

export const MINUS = 0x2d;
export const POINT = 0x2e;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const SEMICOLON = 0x3b;
export const BAR = 0x7c;

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

export function isSign(byte: number): boolean {
  return byte === PLUS || byte === MINUS;
}

/** The first position from `start` that holds neither a blank nor a tab, or `end`. */
export function skipBlanks(bytes: Uint8Array, start: number, end: number): number {
  while (start < end && (bytes[start] === BLANK || bytes[start] === TAB)) start++;
  return start;
}

/** Where the range ends without its trailing blanks and tabs. */
export function trimmedEnd(bytes: Uint8Array, start: number, end: number): number {
  while (end > start && (bytes[end - 1] === BLANK || bytes[end - 1] === TAB)) end--;
  return end;
}

export function isBlank(bytes: Uint8Array, start: number, end: number): boolean {
  return skipBlanks(bytes, start, end) >= end;
}

export function holdsOnly(byte: number, bytes: Uint8Array, start: number, end: number): boolean {
  while (start < end && bytes[start] === byte) start++;
  return start === end;
}

/** One character a byte, so that positions in the string are positions in the bytes. */
export function byteString(bytes: Uint8Array, start = 0, end: number = bytes.length): string {
  const MOST_ARGUMENTS = 8192;
  let text = "";
  for (let at = start; at < end; at += MOST_ARGUMENTS) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, Math.min(end, at + MOST_ARGUMENTS)));
  }
  return text;
}

/** Writes ASCII text at `at` and returns the position after it. */
export function putAscii(text: string, out: Uint8Array, at: number): number {
  for (let index = 0; index < text.length; index++) out[at++] = text.charCodeAt(index);
  return at;
}

/** The bytes of ASCII text, or of what `byteString` gave. */
export function asciiBytes(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  putAscii(text, bytes, 0);
  return bytes;
}

export function joinBytes(chunks: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    joined.set(chunk, at);
    at += chunk.length;
  }
  return joined;
}

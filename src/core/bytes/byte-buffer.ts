/** A growing run of bytes. Hot loops reserve room once, then write to `bytes` and move `length` themselves. */
export class ByteBuffer {
  bytes: Uint8Array;
  length = 0;

  constructor(capacity = 256) {
    this.bytes = new Uint8Array(capacity);
  }

  /** Makes room for `count` more bytes and returns the array that has it. */
  reserve(count: number): Uint8Array {
    if (this.length + count > this.bytes.length) {
      const larger = new Uint8Array(Math.max(this.length + count, 2 * this.bytes.length));
      larger.set(this.view());
      this.bytes = larger;
    }
    return this.bytes;
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length).set(bytes, this.length);
    this.length += bytes.length;
  }

  /** For a few bytes a loop beats `set`, which needs a view made first. */
  appendRange(source: Uint8Array, start: number, end: number): void {
    if (end - start > 96) {
      this.append(source.subarray(start, end));
      return;
    }
    const bytes = this.reserve(end - start);
    let at = this.length;
    while (start < end) bytes[at++] = source[start++];
    this.length = at;
  }

  appendByte(byte: number): void {
    this.reserve(1)[this.length++] = byte;
  }

  /** The bytes so far, valid until the next write. */
  view(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }
}

/** For short texts, a loop over words beats `set`, which needs a view made first. */
export function copyBytes(source: DataView, from: number, target: DataView, to: number, length: number): void {
  if (length > 192) {
    const bytes = new Uint8Array(source.buffer, source.byteOffset + from, length);
    new Uint8Array(target.buffer, target.byteOffset + to).set(bytes);
  } else if (length >= 4) {
    for (let at = 0; at < length - 4; at += 4) target.setInt32(to + at, source.getInt32(from + at, true), true);
    target.setInt32(to + length - 4, source.getInt32(from + length - 4, true), true);
  } else {
    for (let at = 0; at < length; at++) target.setUint8(to + at, source.getUint8(from + at));
  }
}

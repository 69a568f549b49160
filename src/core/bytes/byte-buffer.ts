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

/** The LZ4 frame format, in which pandas writes Arrow by default. */

import { ByteBuffer } from "../../core/bytes/byte-buffer.js";
import { viewOf } from "../../core/bytes/digits.js";

const MAGIC = 0x184d2204;
const FLAGS = { dictionary: 1, contentChecksum: 4, contentSize: 8, blockChecksum: 16 };
const STORED = 2 ** 31;

export function unpackLz4(frame: Uint8Array): Uint8Array {
  const view = viewOf(frame);
  if (view.getUint32(0, true) !== MAGIC) throw new Error("a buffer is no LZ4 frame");
  const flags = frame[4];
  const out = new ByteBuffer(4 * frame.length);
  let at = 7 + (flags & FLAGS.contentSize ? 8 : 0) + (flags & FLAGS.dictionary ? 4 : 0);
  for (let word = view.getUint32(at, true); word !== 0; word = view.getUint32(at, true)) {
    const block = frame.subarray(at + 4, at + 4 + (word % STORED));
    if (word >= STORED) out.append(block);
    else unpackBlock(block, out);
    at += 4 + (word % STORED) + (flags & FLAGS.blockChecksum ? 4 : 0);
  }
  return out.view();
}

/** A match may reach back into earlier blocks. */
function unpackBlock(block: Uint8Array, out: ByteBuffer): void {
  let at = 0;
  const lengthFrom = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more && at < block.length; at++) {
      length += block[at];
      more = block[at] === 255;
    }
    return length;
  };
  while (at < block.length) {
    const token = block[at++];
    const literals = lengthFrom(token >> 4);
    if (at + literals > block.length) throw new Error("an LZ4 block ends early");
    out.appendRange(block, at, at + literals);
    at += literals;
    if (at === block.length) return;
    const distance = block[at++] | (block[at++] << 8);
    const length = lengthFrom(token & 15) + 4;
    if (distance === 0 || distance > out.length) throw new Error("an LZ4 block points outside itself");
    const bytes = out.reserve(length);
    for (let to = out.length; to < out.length + length; to++) bytes[to] = bytes[to - distance];
    out.length += length;
  }
}

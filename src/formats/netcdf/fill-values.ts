/**
 * Gives new datasets their HDF5 fill value, which `h5wasm` cannot. Without one, a row that another program skips is 0.
 * The layout is that of "Version 2 Data Object Header" in the HDF5 file format specification.
 */

import { byteString, joinBytes } from "../../core/bytes/ascii.js";
import { viewOf } from "../../core/bytes/digits.js";
import type { Numbers } from "./dataset.js";

const MESSAGES = { spare: 0, fillValue: 5 };
const FLAGS = { sizeBytes: 3, hasOrder: 4, hasPhases: 16, hasTimes: 32, hasFillValue: 32 };

/** Changes the file's bytes in place. A `reference` is the address of a dataset's header. */
export function withFillValues(
  file: Uint8Array,
  fills: readonly { reference: Uint8Array; value: Numbers }[],
): Uint8Array {
  for (const { reference, value } of fills)
    setFillValue(file.subarray(Number(viewOf(reference).getBigUint64(0, true))), new Uint8Array(value.buffer));
  return file;
}

/** The fill value's message grows by what the spare one gives up. */
function setFillValue(header: Uint8Array, value: Uint8Array): void {
  if (byteString(header, 0, 4) !== "OHDR") throw new Error("a dataset's header is not where it should be");
  const flags = header[5];
  const sizeAt = 6 + (flags & FLAGS.hasTimes ? 16 : 0) + (flags & FLAGS.hasPhases ? 4 : 0);
  const start = sizeAt + 2 ** (flags & FLAGS.sizeBytes);
  const end = start + header.subarray(sizeAt, start).reduceRight((size, byte) => 256 * size + byte, 0);
  const opening = flags & FLAGS.hasOrder ? 6 : 4;
  const messages: Uint8Array[] = [];
  for (let at = start; at + opening <= end; at += messages[messages.length - 1].length)
    messages.push(header.slice(at, at + opening + viewOf(header).getUint16(at + 1, true)));

  const added = Uint8Array.of(value.length, 0, 0, 0, ...value);
  const fill = messages.findIndex(([type]) => type === MESSAGES.fillValue);
  const spare = messages.findIndex(
    (message) => message[0] === MESSAGES.spare && message.length >= opening + added.length,
  );
  if (fill < 0 || spare < 0) throw new Error("a dataset's header has no room for its fill value");
  messages[fill] = joinBytes([messages[fill], added]);
  messages[fill][opening + 1] |= FLAGS.hasFillValue;
  messages[spare] = messages[spare].subarray(0, -added.length);
  for (const message of messages) viewOf(message).setUint16(1, message.length - opening, true);
  header.set(joinBytes(messages), start);
  viewOf(header).setUint32(end, lookup3(header.subarray(0, end)), true);
}

/** Bob Jenkins's hash, which HDF5 uses as its checksum. */
function lookup3(bytes: Uint8Array): number {
  const padded = new Uint8Array(12 * Math.ceil(bytes.length / 12));
  padded.set(bytes);
  const state = new Uint32Array(3).fill(0xdeadbeef + bytes.length);
  const rotated = (index: number, bits: number): number => (state[index] << bits) | (state[index] >>> (32 - bits));
  for (let at = 0; at < padded.length; at += 12) {
    for (const index of state.keys()) state[index] += viewOf(padded).getUint32(at + 4 * index, true);
    for (const [step, bits] of at + 12 < padded.length ? [4, 6, 8, 16, 19, 4].entries() : []) {
      const [own, next, last] = [step % 3, (step + 1) % 3, (step + 2) % 3];
      state[own] = (state[own] - state[last]) ^ rotated(last, bits);
      state[last] += state[next];
    }
  }
  for (const [step, bits] of [14, 11, 25, 16, 4, 14, 24].entries()) {
    const [own, last] = [(step + 2) % 3, (step + 1) % 3];
    state[own] = (state[own] ^ state[last]) - rotated(last, bits);
  }
  return state[2];
}

/**
 * HDF5 keeps strings and lists of dimensions in heaps that have no checksum, and the library goes round a damaged one
 * for ever. So each heap is checked as the library reads it.
 */

import { byteString } from "../../core/bytes/ascii.js";
import { viewOf } from "../../core/bytes/digits.js";
import type { Hdf5 } from "../host.js";

const SIGNATURE = "GCOL\x01\0\0\0";
/** Both a heap and each of its objects start with this many bytes, of which the last eight are a size. */
const OPENING = 16;
const LARGEST = 2 ** 28;

export function guardingHeaps<Result>({ Module: { FS } }: Hdf5["library"], work: () => Result): Result {
  const { read } = FS;
  FS.read = (stream, buffer, offset, length, position): number => {
    const start = position ?? (stream as { position: number }).position;
    const count = read(stream, buffer, offset, length, position);
    const opening = new Uint8Array(buffer.buffer, buffer.byteOffset + offset, Math.min(count, OPENING));
    if (count < OPENING || byteString(opening, 0, SIGNATURE.length) !== SIGNATURE) return count;
    const heap = new Uint8Array(Math.min(sizeAt(opening, 0), LARGEST));
    // The library takes a negative count for a failed read.
    return isSound(heap.subarray(0, read(stream, heap, 0, heap.length, start))) ? count : -1;
  };
  try {
    return work();
  } finally {
    FS.read = read;
  }
}

function sizeAt(bytes: Uint8Array, at: number): number {
  return Number(viewOf(bytes).getBigUint64(at + 8, true));
}

/** Object 0 is the free space, and its size counts its opening. */
function isSound(heap: Uint8Array): boolean {
  for (let at = OPENING, length = 0; at + OPENING <= heap.length; at += length) {
    length = heap[at] + heap[at + 1] === 0 ? sizeAt(heap, at) : OPENING + 8 * Math.ceil(sizeAt(heap, at) / 8);
    if (length < OPENING || at + length > heap.length) return false;
  }
  return true;
}

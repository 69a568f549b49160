/** Memory costs most when it is first touched, so a large read should get back what it has already used. */

/**
 * glibc hands freed memory back to the system, and the next batch pays to touch it anew, until it has once seen a
 * block of this size freed. V8 frees no dead buffer until it has seen the larger size allocated. Such blocks are never
 * touched, so they cost nothing themselves.
 */
const BLOCKS = { glibc: 30 * 2 ** 20, v8: 33 * 2 ** 20 };
const BETWEEN_COLLECTIONS = 2 ** 23;

let hasFreedLargeBlock = false;
let sinceCollection = 0;

export function expectLargeRead(size: number): void {
  if (size > BLOCKS.glibc && !hasFreedLargeBlock) hasFreedLargeBlock = new ArrayBuffer(BLOCKS.glibc).byteLength > 0;
}

/** Counts bytes that were handed out in buffers of their own, and now and then has those that are dead collected. */
export function noteAllocated(bytes: number): void {
  sinceCollection += bytes;
  if (sinceCollection >= BETWEEN_COLLECTIONS && new ArrayBuffer(BLOCKS.v8).byteLength > 0) sinceCollection = 0;
}

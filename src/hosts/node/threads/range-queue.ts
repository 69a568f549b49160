/** Shared memory on which threads claim ranges in turn, and never far ahead of the one that is being used. */

export interface RangeQueue {
  /** The next range to claim, and the first that may not be claimed yet. */
  marks: Int32Array;
  count: number;
}

const [NEXT, LIMIT] = [0, 1];

export function newQueue(count: number): RangeQueue {
  return { marks: new Int32Array(new SharedArrayBuffer(8)), count };
}

export function allowUpTo({ marks }: RangeQueue, limit: number): void {
  Atomics.store(marks, LIMIT, limit);
  Atomics.notify(marks, LIMIT);
}

/** Undefined once all are claimed and, unless it `waits`, while none may be. */
export function claim({ marks, count }: RangeQueue, waits: boolean): number | undefined {
  for (;;) {
    const [index, limit] = [Atomics.load(marks, NEXT), Atomics.load(marks, LIMIT)];
    if (index >= count || (index >= limit && !waits)) return undefined;
    if (index >= limit) Atomics.wait(marks, LIMIT, limit);
    else if (Atomics.compareExchange(marks, NEXT, index, index + 1) === index) return index;
  }
}

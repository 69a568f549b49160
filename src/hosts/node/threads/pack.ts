/** A thread's result as a message. Cloning a view costs ten times as much as making one, and a batch has hundreds. */

import type { Batch } from "../../../core/batch.js";
import type { Vector } from "../../../core/vector.js";

/** What a thread makes of one piece of a job. */
export interface Result {
  batches: Batch[];
  printed?: Uint8Array[];
  /** Memory that is given back to its thread after use. */
  arena?: ArrayBuffer;
}

export interface Packed extends Omit<Result, "batches"> {
  batches: (Omit<Batch, "vectors"> & { types: Vector["type"][] })[];
  buffers: ArrayBufferLike[];
  /** For each vector's validity, values and offsets: which array it is, or -1, and its buffer, start and length. */
  views: Int32Array;
}

const ARRAYS = [Uint8Array, Int32Array, Float64Array, BigInt64Array];

export function pack({ batches, ...rest }: Result): Packed {
  const buffers = new Map<ArrayBufferLike, number>();
  const views: number[] = [];
  const add = (view: Vector["values"] | undefined): void => {
    if (view && !buffers.has(view.buffer)) buffers.set(view.buffer, buffers.size);
    if (view)
      views.push(
        ARRAYS.indexOf(view.constructor as never),
        buffers.get(view.buffer) ?? 0,
        view.byteOffset,
        view.length,
      );
    else views.push(-1);
  };
  for (const vector of batches.flatMap(({ vectors }) => vectors)) {
    add(vector.validity);
    add(vector.values);
    if (vector.type === "text") add(vector.offsets);
  }
  return {
    ...rest,
    batches: batches.map(({ vectors, ...batch }) => ({ ...batch, types: vectors.map(({ type }) => type) })),
    buffers: [...buffers.keys()],
    views: Int32Array.from(views),
  };
}

/** What can be handed over with no copy. */
export function transferable({ buffers, printed = [], arena }: Packed): ArrayBuffer[] {
  return [...new Set([...buffers, ...printed.map(({ buffer }) => buffer), ...(arena ? [arena] : [])])] as ArrayBuffer[];
}

export function unpack({ batches, buffers, views, ...rest }: Packed): Result {
  let at = 0;
  const next = (): unknown => {
    const kind = views[at++];
    return kind < 0 ? undefined : new ARRAYS[kind](buffers[views[at++]] as ArrayBuffer, views[at++], views[at++]);
  };
  const vectorOf = (type: Vector["type"]): Vector =>
    (type === "text"
      ? { type, validity: next(), values: next(), offsets: next() }
      : { type, validity: next(), values: next() }) as Vector;
  return { ...rest, batches: batches.map(({ types, ...batch }) => ({ ...batch, vectors: types.map(vectorOf) })) };
}

/** Pairs the rows of two tables as they stream in: in turn, or by a key. */

import type { Batch } from "../../core/batch.js";
import { vectorFromValues } from "../../core/build.js";
import type { Value } from "../../core/column.js";
import { roleOf } from "../../core/column.js";
import type { BatchStream } from "../../core/source.js";
import { sameForEachTime } from "../../core/time.js";
import type { Vector } from "../../core/vector.js";
import { valueAt, valuesOf } from "../../core/vector.js";

/** A place in one table. */
export interface Side {
  vectors: readonly Vector[];
  row: number;
  /** The row's number in its table, from 1. */
  number: number;
}

export interface Pairs {
  /** `count` rows from `a` on go with as many from `b` on. */
  onRun(a: Side, b: Side, count: number): void;
  onSingle(side: number, row: Side): void;
}

class Cursor implements Side {
  vectors: Vector[] = [];
  row = 0;
  number = 1;
  private keys: string[] = [];
  private length = 0;
  private readonly spell: (key: string) => string;
  private readonly batches: AsyncIterator<Batch>;

  constructor(
    stream: BatchStream,
    private readonly key: number | undefined,
  ) {
    this.spell = key !== undefined && roleOf(stream.columns[key]) === "time" ? sameForEachTime : String;
    this.batches = stream.batches({ borrow: true })[Symbol.asyncIterator]();
  }

  get left(): number {
    return this.length - this.row;
  }

  keyAt(ahead: number): string {
    return this.keys[this.row + ahead];
  }

  async refill(): Promise<void> {
    while (this.left === 0) {
      const { done, value } = await this.batches.next();
      if (done) return;
      [this.vectors, this.length, this.row] = [value.vectors, value.numRows, 0];
      if (this.key !== undefined)
        this.keys = valuesOf(value.vectors[this.key], value.numRows).map((key) => this.spell(String(key)));
    }
  }

  advance(count: number): void {
    this.row += count;
    this.number += count;
  }
}

/** A row that waits for its match keeps its values, and not its whole batch. */
interface Waiter {
  values: Value[];
  number: number;
}

/** With keys, only rows that are still waiting for their match are held: none while both files keep one order. */
export async function pairRows(
  streams: BatchStream[],
  keys: number[] | undefined,
  { onRun, onSingle }: Pairs,
): Promise<void> {
  const cursors = streams.map((stream, side) => new Cursor(stream, keys?.[side]));
  const [a, b] = cursors;
  const waiting = streams.map(() => new Map<string, Waiter[]>());
  const sideOf = ({ values, number }: Waiter, side: number): Side => {
    const vectors = streams[side].columns.map((column, index) => vectorFromValues(column, [values[index]]));
    return { vectors, row: 0, number };
  };
  const offer = (cursor: Cursor, side: number): void => {
    const key = cursor.keyAt(0);
    const others = waiting[1 - side].get(key);
    const other = others?.shift();
    if (others?.length === 0) waiting[1 - side].delete(key);
    if (other && side === 0) onRun(cursor, sideOf(other, 1), 1);
    else if (other) onRun(sideOf(other, 0), cursor, 1);
    else {
      const waiter = { values: cursor.vectors.map((vector) => valueAt(vector, cursor.row)), number: cursor.number };
      if (waiting[side].get(key)?.push(waiter) === undefined) waiting[side].set(key, [waiter]);
    }
  };

  for (;;) {
    for (const cursor of cursors) if (cursor.left === 0) await cursor.refill();
    if (a.left + b.left === 0) break;
    const most = Math.min(a.left, b.left);
    let count = keys ? 0 : most;
    while (count < most && a.keyAt(count) === b.keyAt(count) && !waiting.some((rows) => rows.has(a.keyAt(count))))
      count++;
    if (count > 0) onRun(a, b, count);
    for (const [side, cursor] of cursors.entries()) {
      if (count === 0 && cursor.left > 0 && keys) offer(cursor, side);
      else if (count === 0 && cursor.left > 0) onSingle(side, cursor);
      cursor.advance(count || Math.min(cursor.left, 1));
    }
  }
  for (const [side, rows] of waiting.entries()) {
    for (const row of [...rows.values()].flat().sort((x, y) => x.number - y.number)) onSingle(side, sideOf(row, side));
  }
}

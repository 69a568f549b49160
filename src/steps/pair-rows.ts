/** Pairs the rows of two tables as they stream in: in turn, or by a key. */
import type { BatchStream } from "../table/batch.js";
import type { Value } from "../table/column.js";
import { valuesOf } from "../table/vector.js";

export interface SideRow {
  /** From 1. */
  number: number;
  values: Value[];
}

export interface Pairs {
  onPair(a: SideRow, b: SideRow): void;
  onSingle(side: number, row: SideRow): void;
}

class Cursor {
  private readonly batches: ReturnType<BatchStream["batches"]>;
  private columns: Value[][] = [];
  private length = 0;
  private at = 0;
  private number = 0;

  constructor(stream: BatchStream) {
    this.batches = stream.batches();
  }

  get isDry(): boolean {
    return this.at === this.length;
  }

  async refill(): Promise<void> {
    while (this.isDry) {
      const { done, value } = await this.batches.next();
      if (done) return;
      [this.columns, this.length, this.at] = [
        value.vectors.map((vector) => valuesOf(vector, value.numRows)),
        value.numRows,
        0,
      ];
    }
  }

  take(): SideRow | undefined {
    if (this.isDry) return undefined;
    const row = this.at++;
    return { number: ++this.number, values: this.columns.map((values) => values[row]) };
  }
}

/** With keys, only rows that are still waiting for their match are held: none while both files keep one order. */
export async function pairRows(
  streams: BatchStream[],
  keys: number[] | undefined,
  { onPair, onSingle }: Pairs,
): Promise<void> {
  const cursors = streams.map((stream) => new Cursor(stream));
  const waiting = streams.map(() => new Map<string, SideRow[]>());

  const offer = (side: number, row: SideRow, key: string): void => {
    const others = waiting[1 - side].get(key);
    const other = others?.shift();
    if (others?.length === 0) waiting[1 - side].delete(key);
    if (other) onPair(side === 0 ? row : other, side === 0 ? other : row);
    else if (waiting[side].get(key)?.push(row) === undefined) waiting[side].set(key, [row]);
  };

  for (;;) {
    for (const cursor of cursors) if (cursor.isDry) await cursor.refill();
    const rows = cursors.map((cursor) => cursor.take());
    const [a, b] = rows;
    if (!a && !b) break;
    if (a && b && !keys) onPair(a, b);
    for (const [side, row] of rows.entries()) {
      if (row && keys) offer(side, row, String(row.values[keys[side]]));
      else if (row && !(a && b)) onSingle(side, row);
    }
  }
  for (const [side, rows] of waiting.entries()) {
    for (const row of [...rows.values()].flat().sort((x, y) => x.number - y.number)) onSingle(side, row);
  }
}

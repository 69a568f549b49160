import type { Batch } from "../../core/batch.js";
import type { Value } from "../../core/column.js";
import { FortableError } from "../../core/errors.js";
import { takeRows } from "../../core/filter.js";
import { valuesOf } from "../../core/vector.js";

/** Parts a table's rows by the values of some columns, for figures of each group. */

/** Each group takes some memory for each column, and more than this is no summary. */
const MOST_GROUPS = 10_000;

export class Groups<State> {
  private readonly groups = new Map<string, { key: Value[]; state: State }>();

  /** `places` are those of the columns to group by. */
  constructor(
    private readonly places: readonly number[],
    private readonly start: () => State,
  ) {}

  /** Each group that the batch has, with its rows. */
  *split({ vectors, numRows }: Batch): Generator<[State, Batch], void> {
    const columns = this.places.map((place) => valuesOf(vectors[place], numRows));
    const rowsOf = new Map<string, number[]>();
    for (let row = 0; row < numRows; row++) {
      const key = columns.map((values) => values[row]);
      const id = key.map((value) => (typeof value === "string" ? JSON.stringify(value) : String(value))).join();
      if (!this.groups.has(id)) this.add(id, key);
      if (!rowsOf.get(id)?.push(row)) rowsOf.set(id, [row]);
    }
    for (const [id, { state }] of this.groups) {
      const rows = rowsOf.has(id) && Int32Array.from(rowsOf.get(id) as number[]);
      if (rows) yield [state, { numRows: rows.length, vectors: vectors.map((vector) => takeRows(vector, rows)) }];
    }
  }

  /** In the order of their keys, with null last. */
  get list(): { key: Value[]; state: State }[] {
    const isAbsent = (value: Value): boolean => value === null || Number.isNaN(value);
    const compare = (a: Value, b: Value): number =>
      Number(isAbsent(a)) - Number(isAbsent(b)) ||
      Number((a as number) > (b as number)) - Number((a as number) < (b as number));
    return [...this.groups.values()].sort(
      (a, b) => a.key.map((value, at) => compare(value, b.key[at])).find(Boolean) ?? 0,
    );
  }

  private add(id: string, key: Value[]): void {
    if (this.groups.size === MOST_GROUPS)
      throw new FortableError("BAD_OPTION", `there are more than ${MOST_GROUPS} groups`, {
        hint: "for figures of each period, use resample",
      });
    this.groups.set(id, { key, state: this.start() });
  }
}

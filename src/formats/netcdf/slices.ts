/** Cuts a table of one or more dimensions into batches, and reads each variable's share of them. */

import { takeRows } from "../../core/filter.js";
import type { Vector } from "../../core/vector.js";
import type { ColumnReading } from "./columns.js";
import {
  type Box,
  type Dimension,
  placesIn,
  product,
  rowDimensions,
  type Stored,
  stridesOf,
  type Variable,
} from "./dataset.js";

/** Boxes of at most `mostRows` values, in the order of the table's rows. */
export function* slicesOf(lengths: readonly number[], mostRows: number): Generator<Box, void> {
  if (lengths.includes(0)) return;
  if (lengths.length === 0) return yield { starts: [], counts: [] };
  const [length, ...inner] = lengths;
  const whole = Math.floor(mostRows / product(inner));
  for (let start = 0; start < length; start += whole || 1) {
    const count = Math.min(whole || 1, length - start);
    for (const { starts, counts } of slicesOf(inner, mostRows))
      yield { starts: [start, ...starts], counts: [count, ...counts] };
  }
}

/** One variable's values for each slice. They are repeated along the table's dimensions that it lacks. */
export class Slicer {
  /** For each of the variable's dimensions, its place among the table's, or -1 for one of length 1. */
  private readonly axes: number[];
  /** Whole chunks, which would otherwise be unpacked again for each slice. */
  private held: (Box & { stored: Stored }) | undefined;

  constructor(
    private readonly variable: Variable,
    private readonly reading: ColumnReading,
    dimensions: readonly Dimension[],
    private readonly mostHeld: number,
  ) {
    this.axes = rowDimensions(variable).map((own) => dimensions.indexOf(own));
  }

  async vectorFor(slice: Box): Promise<Vector> {
    const { axes, variable } = this;
    const starts = axes.map((axis) => slice.starts[axis] ?? 0);
    const counts = axes.map((axis, own) =>
      Math.max(Math.min(slice.counts[axis] ?? 1, variable.shape[own] - starts[own]), 0),
    );
    const count = product(counts);
    const vector = this.reading.vectorOf(count > 0 ? await this.stored({ starts, counts }) : new Uint8Array(0), count);
    const isInOrder = axes.filter((axis) => axis >= 0).every((axis, at, all) => at === 0 || axis > all[at - 1]);
    if (isInOrder && count === product(slice.counts)) return vector;
    const strides = stridesOf(counts);
    const owners = slice.counts.map((_, axis) => axes.indexOf(axis));
    const reach = owners.map((own, axis) => counts[own] ?? slice.counts[axis]);
    return takeRows(
      vector,
      placesIn(
        slice.counts,
        owners.map((own) => strides[own] ?? 0),
        count > 0 ? 0 : -1,
        reach,
      ),
    );
  }

  private async stored(box: Box): Promise<Stored> {
    if (!this.held || !contains(this.held, box)) this.held = await this.read(this.widened(box));
    const { stored, starts, counts } = this.held;
    const [strides, count] = [stridesOf(counts), product(box.counts)];
    const origin = box.starts.reduce((sum, start, axis) => sum + (start - starts[axis]) * strides[axis], 0);
    const span = box.counts.reduce((sum, own, axis) => sum + (own - 1) * strides[axis], 1);
    const size = this.reading.rowBytes;
    if (span === count)
      return Array.isArray(stored)
        ? stored.slice(origin, origin + count)
        : stored.subarray(origin * size, (origin + count) * size);
    const places = placesIn(box.counts, strides, origin);
    if (Array.isArray(stored)) return Array.from(places, (place) => stored[place]);
    const bytes = new Uint8Array(count * size);
    for (let at = 0; at < bytes.length; at++) bytes[at] = stored[places[Math.floor(at / size)] * size + (at % size)];
    return bytes;
  }

  /** On to the end of its chunks along each dimension, the last first, as far as there is room. */
  private widened({ starts, counts }: Box): Box {
    const { chunk, shape } = this.variable;
    const wide = [...counts];
    for (let axis = counts.length - 1; chunk && axis >= 0; axis--) {
      const end = Math.min(Math.ceil((starts[axis] + counts[axis]) / chunk[axis]) * chunk[axis], shape[axis]);
      const room = Math.floor((this.mostHeld * wide[axis]) / product(wide));
      wide[axis] = Math.max(Math.min(end - starts[axis], room), counts[axis]);
    }
    return { starts, counts: wide };
  }

  private async read(box: Box): Promise<Box & { stored: Stored }> {
    const characters = this.variable.shape.slice(box.counts.length);
    const whole = { starts: [...box.starts, ...characters.map(() => 0)], counts: [...box.counts, ...characters] };
    return { ...box, stored: await this.variable.read(whole) };
  }
}

function contains(outer: Box, { starts, counts }: Box): boolean {
  return starts.every(
    (start, axis) => start >= outer.starts[axis] && start + counts[axis] <= outer.starts[axis] + outer.counts[axis],
  );
}

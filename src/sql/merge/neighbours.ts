/**
 * Finds the nearest of many rows to each of some places, in one pass and in any order. The places cut their line into
 * gaps, and only the first and the last row in a gap can be the nearest to any of them.
 */

/** One row for each gap: where it is, and its handle. */
interface Ends {
  places: Float64Array;
  handles: Float64Array;
}

export class Neighbours {
  /** Gap `n` runs from after `sorted[n - 1]` up to and with `sorted[n]`. */
  private readonly sorted: Float64Array;
  private readonly firsts: Ends;
  private readonly lasts: Ends;
  private gap = 0;

  /** A place that is not finite has no neighbour. */
  constructor(
    private readonly places: Float64Array,
    private readonly reach: number,
  ) {
    let rising = 0;
    while (
      rising < places.length &&
      Math.abs(places[rising]) < Infinity &&
      (rising === 0 || places[rising - 1] <= places[rising])
    )
      rising++;
    this.sorted = rising === places.length ? places : places.filter(Number.isFinite).sort();
    const gaps = this.sorted.length + 1;
    const endsAt = (place: number): Ends => ({
      places: new Float64Array(gaps).fill(place),
      handles: new Float64Array(gaps).fill(Number.NaN),
    });
    this.firsts = endsAt(Infinity);
    this.lasts = endsAt(-Infinity);
  }

  /** Looks at rows with these places. `keep` is told which of them may be needed, a byte a row, and gives those their handles. */
  add(places: Float64Array, keep: (isNeeded: Uint8Array) => Float64Array): void {
    const { firsts, lasts, sorted, reach } = this;
    const gaps = new Int32Array(places.length).fill(-1);
    for (let row = 0; row < places.length; row++) {
      const place = places[row];
      if (!(Math.abs(place) < Infinity)) continue;
      const gap = this.gapOf(place);
      gaps[row] = gap;
      if (place < firsts.places[gap]) firsts.places[gap] = place;
      if (place > lasts.places[gap]) lasts.places[gap] = place;
    }
    const isNeeded = new Uint8Array(places.length);
    for (let row = 0; row < places.length; row++) {
      const gap = gaps[row];
      const place = places[row];
      if (gap > 0 && place === firsts.places[gap]) {
        const distance = place - sorted[gap - 1];
        isNeeded[row] = Number(distance <= reach && distance < sorted[gap - 1] - lasts.places[gap - 1]);
      }
      if (gap >= 0 && gap < sorted.length && place === lasts.places[gap]) {
        const distance = sorted[gap] - place;
        isNeeded[row] |= Number(distance <= reach && distance <= firsts.places[gap + 1] - sorted[gap]);
      }
    }
    const handles = keep(isNeeded);
    for (let row = 0, next = 0; row < places.length; row++) {
      if (!isNeeded[row]) continue;
      if (places[row] === firsts.places[gaps[row]]) firsts.handles[gaps[row]] = handles[next];
      if (places[row] === lasts.places[gaps[row]]) lasts.handles[gaps[row]] = handles[next];
      next++;
    }
  }

  /** For each place, the handle of the nearest row within reach, or NaN. Of two that are as near, it is the earlier. */
  nearest(): Float64Array {
    const { firsts, lasts, reach } = this;
    // An empty gap takes the row of the nearest one that has any.
    for (let gap = 1; gap < lasts.places.length; gap++)
      if (lasts.places[gap] === -Infinity) copyEnd(lasts, gap - 1, gap);
    for (let gap = firsts.places.length - 2; gap >= 0; gap--)
      if (firsts.places[gap] === Infinity) copyEnd(firsts, gap + 1, gap);
    return this.places.map((place) => {
      if (!(Math.abs(place) < Infinity)) return Number.NaN;
      const gap = this.gapOf(place);
      const since = place - lasts.places[gap];
      const until = firsts.places[gap + 1] - place;
      if (Math.min(since, until) > reach) return Number.NaN;
      return since <= until ? lasts.handles[gap] : firsts.handles[gap + 1];
    });
  }

  /** Rows mostly come in order, so the last gap and the next are tried first. */
  private gapOf(place: number): number {
    const { sorted } = this;
    const isAfterStart = this.gap === 0 || sorted[this.gap - 1] < place;
    let low = isAfterStart ? this.gap : 0;
    let high = isAfterStart ? low : this.gap;
    for (let step = 1; high < sorted.length && sorted[high] < place; step *= 2) {
      low = high + 1;
      high = Math.min(high + step, sorted.length);
    }
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sorted[middle] < place) low = middle + 1;
      else high = middle;
    }
    this.gap = low;
    return low;
  }
}

function copyEnd({ places, handles }: Ends, from: number, to: number): void {
  places[to] = places[from];
  handles[to] = handles[from];
}

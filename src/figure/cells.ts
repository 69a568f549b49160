/** Marks that are too many to draw one by one, gathered into small squares. */

/** Neighbouring cells of one colour, as a stroke across the axis. */
export interface Run {
  along: number;
  from: number;
  to: number;
}

const EMPTY = -1;

/** Each cell keeps the least and the most of what fell in it, so that no extreme is lost. */
export class Cells {
  private readonly depth: number;
  private readonly owners: Int16Array;
  private readonly ranks: Int32Array;
  private readonly least: Float32Array;
  private readonly most: Float32Array;

  /** All three are in pixels. */
  constructor(
    readonly side: number,
    private readonly alongSize: number,
    private readonly acrossSize: number,
  ) {
    this.depth = Math.floor(acrossSize / side) + 1;
    const count = (Math.floor(alongSize / side) + 1) * this.depth;
    this.owners = new Int16Array(count).fill(EMPTY);
    this.ranks = new Int32Array(count);
    this.least = new Float32Array(count).fill(Infinity);
    this.most = new Float32Array(count).fill(-Infinity);
  }

  /** The cell goes to the `owner` whose mark in it has the highest rank. */
  add(along: number, across: number, owner: number, rank: number): void {
    if (!(along >= 0 && along <= this.alongSize && across >= 0 && across <= this.acrossSize)) return;
    const at = Math.floor(along / this.side) * this.depth + Math.floor(across / this.side);
    if (across < this.least[at]) this.least[at] = across;
    if (across > this.most[at]) this.most[at] = across;
    if (rank < this.ranks[at]) return;
    this.ranks[at] = rank;
    this.owners[at] = owner;
  }

  /** By owner. */
  runs(owners: number): Run[][] {
    const runs: Run[][] = Array.from({ length: owners }, () => []);
    for (let at = 0; at < this.owners.length; at++) {
      const owner = this.owners[at];
      if (owner === EMPTY) continue;
      const own = runs[owner];
      const goesOn = at % this.depth > 0 && this.owners[at - 1] === owner;
      if (goesOn) own[own.length - 1].to = this.most[at];
      else
        own.push({ along: (Math.floor(at / this.depth) + 0.5) * this.side, from: this.least[at], to: this.most[at] });
    }
    return runs;
  }
}

import { BLANK } from "../../../core/bytes/ascii.js";
import type { PlacedEdit } from "../../../fortran/format/fields.js";
import type { Losses } from "./losses.js";
import type { KeptText, OutputLayout } from "./output-layout.js";

/** Finds values that stood apart and now touch, since other programs split on blanks what a format reads by position. */

/** Rows of one length, of which at least the changed fields are filled. */
export interface Strip {
  bytes: Uint8Array;
  stride: number;
  first: number;
  end: number;
  rowsBefore: number;
}

export class TouchFinder {
  /** The columns whose field starts where the one before it ends, and that have not been found to touch. */
  private readonly adjacent: Set<number>;

  constructor(
    private readonly layout: OutputLayout,
    fields: readonly PlacedEdit[],
    private readonly offsets: readonly number[],
    private readonly losses: Losses,
  ) {
    this.adjacent = new Set(
      [...fields.keys()].filter((at) => at > 0 && offsets[at] === offsets[at - 1] + fields[at - 1].width),
    );
  }

  find(strip: Strip, kept: KeptText | undefined): void {
    for (const column of this.adjacent) {
      const row = kept ? this.firstChanged(strip, column, kept) : this.firstOfAll(strip, column);
      if (row < 0) continue;
      const [left, right] = this.layout.columns.slice(column - 1);
      this.losses.addTouch(left.name, right.name, strip.rowsBefore + row + 1);
      this.adjacent.delete(column);
    }
  }

  /** With no old text, only the kind of file says that they should not touch. */
  private firstOfAll({ bytes, stride, first, end }: Strip, column: number): number {
    if (!this.layout.isSplitOnBlanks) return -1;
    for (let row = first, at = this.offsets[column]; row < end; row++, at += stride)
      if (bytes[at] !== BLANK && bytes[at - 1] !== BLANK) return row;
    return -1;
  }

  private firstChanged({ bytes, stride, first, end }: Strip, column: number, kept: KeptText): number {
    const [left, right] = [kept.changed[column - 1], kept.changed[column]];
    if (!left && !right) return -1;
    const isNewPair = kept.isAdded[column - 1] || kept.isAdded[column];
    const width = this.offsets[column] - this.offsets[column - 1];
    const oldByte = (row: number, own: number, at: number): number => {
      const place = kept.startOf(row, own) + at;
      return place < kept.endOf(row, own) ? kept.text.values[kept.text.offsets[row] + place] : BLANK;
    };
    for (let row = first, at = this.offsets[column]; row < end; row++, at += stride) {
      if (!left?.[row] && !right?.[row]) continue;
      const after = right?.[row] ? bytes[at] : oldByte(row, column, 0);
      if (after === BLANK || (left?.[row] ? bytes[at - 1] : oldByte(row, column - 1, width - 1)) === BLANK) continue;
      if (isNewPair || oldByte(row, column, 0) === BLANK || oldByte(row, column - 1, width - 1) === BLANK) return row;
    }
    return -1;
  }
}

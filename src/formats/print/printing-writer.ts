/** What CSV and JSON put around their rows. */

import { utf8Bytes } from "../../core/bytes/text.js";
import type { RowSyntax } from "./row-printer.js";

export interface TextForm {
  opening: string;
  syntax: RowSyntax;
  /** How many bytes the first row does without: the comma that the others start with. */
  firstSkips?: number;
  closing(hasRows: boolean): string;
}

/** The opening waits for the first rows, so that a file that is refused at once prints nothing. */
export class Frame {
  private hasRows = false;

  constructor(private readonly form: TextForm) {}

  *pass(rows: Uint8Array): Generator<Uint8Array, void> {
    if (rows.length === 0) return;
    if (!this.hasRows) yield utf8Bytes(this.form.opening);
    yield this.hasRows ? rows : rows.subarray(this.form.firstSkips);
    this.hasRows = true;
  }

  end(): Uint8Array {
    return utf8Bytes((this.hasRows ? "" : this.form.opening) + this.form.closing(this.hasRows));
  }
}

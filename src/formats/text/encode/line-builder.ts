import { BLANK, LF, putAscii } from "../../../core/bytes/ascii.js";
import type { ByteBuffer } from "../../../core/bytes/byte-buffer.js";
import { viewOf } from "../../../core/bytes/digits.js";
import type { ColumnStyle } from "../../../core/style.js";
import type { QuickNotation } from "../../../fortran/numbers/notation-quickly.js";
import { anchorIn } from "../layout/styles.js";

/** Adds a line of separated values to a buffer, each cell at its style's place or as near as there is room for. */
export class LineBuilder {
  private view: DataView = new DataView(new ArrayBuffer(0));
  private readonly joint: number;
  /** Where the line starts, and where the next column does. */
  private lineStart = 0;
  private columnStart = 0;
  private isEmpty = true;

  /** With no delimiter, a blank parts the cells. */
  constructor(
    private readonly out: ByteBuffer,
    delimiter: string,
  ) {
    this.joint = (delimiter || " ").charCodeAt(0);
  }

  start(): void {
    this.lineStart = this.columnStart = this.out.length;
    this.isEmpty = true;
  }

  /** `cell` has a character for each byte. */
  add(cell: string, style: ColumnStyle): void {
    const at = this.roomFor(cell.length, anchorIn(cell, style.anchor), style);
    putAscii(cell, this.out.bytes, at);
  }

  addNumber(number: QuickNotation, style: ColumnStyle): void {
    const { anchor } = style;
    const offset =
      anchor === "end" ? number.length : anchor === "start" ? 0 : anchor === "digits" ? number.signs : number[anchor];
    const at = this.roomFor(number.length, offset, style);
    if (this.view.byteLength !== this.out.bytes.length) this.view = viewOf(this.out.bytes);
    number.put(this.view, at);
  }

  end(): void {
    const { out } = this;
    while (out.length > this.lineStart && out.bytes[out.length - 1] === BLANK) out.length--;
    out.appendByte(LF);
  }

  /** Gives where the cell goes. `anchor` counts from its first byte. */
  private roomFor(length: number, anchor: number, { at, width, follows }: ColumnStyle): number {
    const { out } = this;
    let next = out.length;
    const start = Math.max((follows ? next : this.columnStart) + at - anchor, next + Number(!this.isEmpty));
    const bytes = out.reserve(start + length - next);
    if (!this.isEmpty) bytes[next++] = this.joint;
    while (next < start) bytes[next++] = BLANK;
    out.length = start + length;
    this.columnStart += width;
    this.isEmpty = false;
    return start;
  }
}

import type { Batch } from "../../../core/batch.js";
import { byteString, isDigit, POINT, QUOTE, skipBlanks, ZERO } from "../../../core/bytes/ascii.js";
import { quote } from "../../../core/errors.js";
import { advice, type Hint, option } from "../../../core/hint.js";
import { isNull, type Vector } from "../../../core/vector.js";
import type { Warnings } from "../../../core/warnings.js";
import { numberOf } from "../../../fortran/numbers/words.js";
import type { Layout } from "../layout/layout.js";
import { bothReadings, markDoubt, ungrouped } from "../layout/rows/thousands.js";
import type { Block } from "./block.js";
import type { ColumnDecoder } from "./decode-column.js";

/** What would have been a doubt among the first rows is one after them too. Each is told once. */

/** Shorter numerals with a leading zero are months and hours. */
const SHORTEST_CODE = 3;

export const TOTAL = /^((grand |sub)?totals?|sum(me)?|gesamt|mean|average|avg|std|median)\b/i;

export class LateDoubts {
  private readonly coded: Set<ColumnDecoder>;
  private readonly ungrouped: Set<ColumnDecoder>;
  private hasToldOfTotal = false;
  private readonly called: Set<{ word: string; line: number }>;

  constructor(
    private readonly layout: Layout,
    private readonly decoders: readonly (ColumnDecoder | undefined)[],
    private readonly warnings: Warnings,
  ) {
    this.coded = new Set(
      decoders.filter((decoder): decoder is ColumnDecoder => !!decoder?.cell.mayBeCodes && decoder.cell.guessed),
    );
    this.ungrouped = new Set(layout.lines.mayPartThousands ? this.coded : []);
    this.called = new Set(layout.lines.calledMissing);
  }

  /** The batch has a vector for each of the decoders. */
  check(block: Block, batch: Batch): void {
    for (const decoder of this.coded) this.checkZeros(block, decoder);
    for (const decoder of this.ungrouped) this.checkPoints(block, decoder);
    for (const called of this.called) this.checkMissing(batch, called);
    if (this.layout.lines.startsWithFigure && block.numRows > 0) this.checkTotal(block);
  }

  private checkZeros({ bytes, cells, numRows, lines }: Block, decoder: ColumnDecoder): void {
    const stride = 2 * this.layout.columns.length;
    for (let row = 0, at = 2 * decoder.index; cells && row < numRows; row++, at += stride) {
      const start = cells[at] + Number(bytes[cells[at]] === QUOTE);
      if (bytes[start] !== ZERO || cells[at + 1] - start < SHORTEST_CODE) continue;
      const text = /^0\d{2,}(?="?$)/.exec(byteString(bytes, start, cells[at + 1]))?.[0];
      if (text === undefined) continue;
      const { name } = decoder.column;
      const hint = advice`if it is a code, give ${option("types", { [name]: "text" })}; if not, ${option("types", { [name]: "real" })}`;
      this.tell(
        lines[row],
        `${quote(text)} in column ${quote(name)} is read as a number, and loses its leading zeros`,
        hint,
      );
      this.coded.delete(decoder);
      return;
    }
  }

  private checkPoints({ bytes, cells, numRows, lines }: Block, decoder: ColumnDecoder): void {
    const stride = 2 * this.layout.columns.length;
    for (let row = 0, at = 2 * decoder.index; cells && row < numRows; row++, at += stride) {
      const end = cells[at + 1] - Number(bytes[cells[at + 1] - 1] === QUOTE);
      if (bytes[end - ".000".length] !== POINT) continue;
      const text = byteString(bytes, cells[at], end).replace('"', "");
      if (ungrouped(text, ".") === text) continue;
      this.tell(lines[row], markDoubt(text, "."), bothReadings(text, "."));
      this.ungrouped.clear();
      return;
    }
  }

  private checkMissing({ vectors, numRows }: Batch, called: { word: string; line: number }): void {
    const value = numberOf(called.word);
    const holds = (vector: Vector, at: number): boolean => {
      if (vector.type !== "real" || !this.decoders[at]) return false;
      const row = vector.values.subarray(0, numRows).indexOf(value);
      return row >= 0 && !isNull(vector, row);
    };
    if (!vectors.some(holds)) return;
    const hint = advice`use ${option("missing", called.word)}, or ${option("keepMissing", true)}`;
    this.tell(called.line, `this line seems to call ${called.word} missing, but it is read as a number`, hint);
    this.called.delete(called);
  }

  private checkTotal({ bytes, starts, ends, numRows, linesPerRow, lines }: Block): void {
    for (let row = 0; row < numRows && !this.hasToldOfTotal; row++) {
      const start = starts[row * linesPerRow];
      const end = Math.min(ends[row * linesPerRow], start + 40);
      const first = skipBlanks(bytes, start + Number(bytes[start] === QUOTE), end);
      if (isDigit(bytes[first]) || !TOTAL.test(byteString(bytes, first, end))) continue;
      const others = option("match", "^\\W*\\d");
      const hint = advice`if it is no row, pass over a footer with ${option("skipFooter")}, or take only the lines that start with a figure with ${others}; if it is one, use ${option("skipFooter", 0)}`;
      this.tell(lines[row], "this line is read as a row, but looks like a footer or a subtotal", hint);
      this.hasToldOfTotal = true;
    }
  }

  private tell(line: number, reason: string, hint: Hint): void {
    this.warnings.add("LAYOUT_DOUBT", [{ reason, hint, line }]);
  }
}

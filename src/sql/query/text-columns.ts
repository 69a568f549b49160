/** Watches the text columns of a query's tables, as they go to DuckDB. Names are in lower case. */

import type { Batch } from "../../core/batch.js";
import { byteString, isDigit } from "../../core/bytes/ascii.js";
import type { Column } from "../../core/column.js";
import { type Diagnostic, quote } from "../../core/errors.js";
import { advice, option } from "../../core/hint.js";
import { instantOfDate, instantsIn } from "../../core/time.js";
import { type TextVector, valueAt } from "../../core/vector.js";
import { type TextSample, textSample } from "../../steps/text-order.js";

export class TextColumns {
  /** The columns whose times are not all spelled alike, so that their order as text is not theirs. */
  readonly mixed = new Set<string>();
  /** The first texts of the columns that are no times. */
  readonly samples = new Map<string, TextSample>();
  /** For each column of times that has other text too. */
  readonly strays: Diagnostic[] = [];
  private readonly firstTimes = new Map<string, Uint8Array | undefined>();

  constructor(columns: readonly Column[]) {
    for (const { name, role } of columns) if (role === "time") this.firstTimes.set(name.toLowerCase(), undefined);
  }

  get timeNames(): string[] {
    return [...this.firstTimes.keys()];
  }

  holdsTimes(name: string): boolean {
    return this.firstTimes.has(name);
  }

  areSpelledAlike(names: readonly string[]): boolean {
    const [first, ...others] = names.flatMap((name) => this.firstTimes.get(name) ?? []);
    return (
      !names.some((name) => this.mixed.has(name)) && others.every((other) => spelledLike(first)(other, 0, other.length))
    );
  }

  add(columns: readonly Column[], { vectors, numRows, lines }: Batch): void {
    for (const [index, column] of columns.entries()) {
      const name = column.name.toLowerCase();
      const vector = vectors[index];
      if (vector.type !== "text" || column.isTime) continue;
      if (column.role !== "time") {
        if (!this.samples.get(name)?.texts.length) this.samples.set(name, textSample(column, vector, numRows));
        continue;
      }
      if (!this.mixed.has(name)) this.addTimes(name, vector, numRows);
      const row = instantsIn(vector, numRows, instantOfDate).indexOf(Infinity);
      if (row < 0 || this.strays.some(({ field }) => field === column.name)) continue;
      const reason = `${quote(String(valueAt(vector, row)))} among the times of column ${quote(column.name)} is compared as text`;
      const hint = advice`${option("missing", { [column.name]: String(valueAt(vector, row)) })} makes it null`;
      this.strays.push({ code: "TIME_DOUBT", reason, hint, field: column.name, line: lines?.[row] });
    }
  }

  private addTimes(name: string, { values, offsets }: TextVector, numRows: number): void {
    const filled = offsets.subarray(1, numRows + 1).findIndex((end) => end > offsets[0]);
    const first =
      this.firstTimes.get(name) ?? (filled < 0 ? undefined : values.slice(offsets[filled], offsets[filled + 1]));
    if (!first) return;
    this.firstTimes.set(name, first);
    const isAlike = spelledLike(first);
    for (let row = 0; row < numRows; row++)
      if (offsets[row + 1] > offsets[row] && !isAlike(values, offsets[row], offsets[row + 1])) this.mixed.add(name);
  }
}

/** Gives a test of whether some bytes differ from this time only in the digits of their date and clock. */
function spelledLike(first: Uint8Array): (bytes: Uint8Array, start: number, end: number) => boolean {
  const zoneAt = /(?<=[T ].*)[+-]|$/.exec(byteString(first))?.index ?? 0;
  return (bytes, start, end) => {
    for (let at = 0; at < first.length; at++) {
      const isFigure = at < zoneAt && isDigit(first[at]) && isDigit(bytes[start + at]);
      if (!isFigure && bytes[start + at] !== first[at]) return false;
    }
    return end - start === first.length;
  };
}

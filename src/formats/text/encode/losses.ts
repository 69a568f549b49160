/** What writing loses without failing, gathered so that each cause gets one warning. */

import { FortableError, plural, quote } from "../../../core/errors.js";
import { advice, option } from "../../../core/hint.js";
import type { Warnings } from "../../../core/warnings.js";
import type { WriteSettings } from "../../write-options.js";

interface Zeros {
  descriptor: string;
  /** How many values are not zero, and how many of those are written as zero. */
  values: number;
  zeros: number;
  /** The first of them. */
  row?: number;
  value?: number;
}

export class Losses {
  private readonly stars = new Map<string, { row: number; count: number }>();
  private readonly codes = new Map<string, { row: number; value: number }>();
  private readonly zeros = new Map<string, Zeros>();

  private readonly touches: { left: string; field: string; row: number }[] = [];
  private comments = 0;
  private hasStaleRows = false;

  /** For a comment that the new header has no mark for. */
  addComment(): void {
    this.comments++;
  }

  /** For commented rows that could not be laid out as the live ones now are. */
  addStaleRows(): void {
    this.hasStaleRows = true;
  }

  addStars(field: string, row: number): void {
    const tally = this.stars.get(field) ?? { row, count: 0 };
    tally.count++;
    this.stars.set(field, tally);
  }

  /** For a value that is written as a number that stands for null. */
  addCode(field: string, row: number, value: number): void {
    if (!this.codes.has(field)) this.codes.set(field, { row, value });
  }

  addTouch(left: string, field: string, row: number): void {
    this.touches.push({ left, field, row });
  }

  /** Whether a warning will say that some of this column's values do not read back. */
  concerns(field: string): boolean {
    return this.stars.has(field) || this.codes.has(field);
  }

  zerosOf(field: string, descriptor: string): Zeros {
    if (!this.zeros.has(field)) this.zeros.set(field, { descriptor, values: 0, zeros: 0 });
    return this.zeros.get(field) as Zeros;
  }

  report(log: Warnings, { onLoss }: WriteSettings): void {
    if (this.comments > 0) {
      const lost = `${plural(this.comments, "comment")} among the rows`;
      onLoss?.(lost);
      log.add("LEFT_OUT", [{ reason: `left out ${lost}, for which the new header has no mark` }]);
    }
    if (this.hasStaleRows) {
      const reason = "commented rows are written as they stood, and may no longer fit the columns";
      log.add("HEADERS_DIFFER", [{ reason, hint: advice`${option("markers", true)} makes rows of them` }]);
    }
    for (const { left, field, row } of this.touches) {
      const reason = `the values of ${quote(left)} and ${quote(field)} touch, so a program that splits rows on blanks will misread them`;
      log.add("VALUES_TOUCH", [
        { reason, row, field, hint: advice`give a wider field with ${option("format", undefined, "out-format")}` },
      ]);
    }
    for (const [field, { row, count }] of this.stars) {
      const reason = `column ${quote(field)} has ${plural(count, "null")}, written as asterisks, at which a Fortran READ stops`;
      log.add("NULL_AS_STARS", [{ reason, row, field, hint: advice`give a number for null with ${option("fill")}` }]);
    }
    for (const [field, { row, value }] of this.codes) {
      const reason = `${value} in column ${quote(field)} is written as a number that the header calls missing, so it will be read as null`;
      log.add("READS_AS_NULL", [{ reason, row, field }]);
    }
    for (const [field, { descriptor, values, zeros, row, value }] of this.zeros) {
      // A few small values among large ones are only rounded, as the descriptor asks.
      if (zeros === 0 || 2 * zeros < values) continue;
      const reason = `${descriptor} writes ${value} in column ${quote(field)} as zero, as it does ${zeros} of the ${values} that are not zero`;
      const hint = advice`give more decimals, or an ES descriptor, with ${option("format", undefined, "out-format")}`;
      log.add("ROUNDED_TO_ZERO", [{ reason, row, field, hint }]);
    }
  }
}

export function refusingLineBreaks(text: string, field: string): string {
  if (!/[\r\n]/.test(text)) return text;
  throw new FortableError("DOES_NOT_FIT", `column ${quote(field)} has a line break, which no format can hold`, {
    text,
  });
}

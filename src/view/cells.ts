/** How a column's values are written among the rows. */

import type { Column, Value } from "../browser.js";
import { spell } from "../chart/text.js";

const MOST_CHARACTERS = 48;
export const PADDING = 2;
/** Plain numbers outside these sizes have too many zeros to read. */
const PLAIN = { least: 1e-4, most: 1e12 };

/**
 * All of a column's numbers are plain, or all have an exponent. Its room before and after the point grows with what has been
 * seen, so that no number is cut.
 */
export class Fit {
  private head = 0;
  private tail = 0;
  private hasExponent = false;

  constructor(private readonly column: Column) {}

  /** In characters, with room for the mark of a sorted column. */
  get width(): number {
    return (
      Math.min(Math.max(this.head + this.tail, (this.column.name + unitOf(this.column)).length + 1), MOST_CHARACTERS) +
      PADDING
    );
  }

  see(values: readonly Value[]): void {
    const isOdd = (value: Value): boolean =>
      typeof value === "number" &&
      value !== 0 &&
      Number.isFinite(value) &&
      (Math.abs(value) < PLAIN.least || Math.abs(value) >= PLAIN.most);
    if (!this.hasExponent && this.column.type === "real" && values.some(isOdd))
      [this.hasExponent, this.head, this.tail] = [true, 0, 0];
    for (const value of values) {
      const [head, tail] = this.partsOf(value);
      [this.head, this.tail] = [Math.max(this.head, head.length), Math.max(this.tail, tail.length)];
    }
  }

  /** Exponents stand under each other, as points do. */
  textOf(value: Value): string {
    const [head, tail] = this.partsOf(value);
    if (value === null) return head;
    return (
      head + (this.hasExponent ? tail.replace("e", `${"0".repeat(this.tail - tail.length)}e`) : tail).padEnd(this.tail)
    );
  }

  /** Before the point, and from it on. */
  private partsOf(value: Value): string[] {
    if (typeof value !== "number" || !Number.isFinite(value)) return [spell(value), ""];
    const text = this.hasExponent
      ? value
          .toExponential()
          .replace(/^(-?\d)e/, "$1.0e")
          .replace(/e([+-])(\d)$/, "e$10$2")
      : String(value);
    const [, head, tail] = /^([^.]*)(.*)$/.exec(text) ?? [];
    return [head, tail];
  }
}

export function unitOf({ name, unit }: Column): string {
  return unit && !name.includes(`(${unit})`) ? ` ${unit}` : "";
}

/** Values and names as a chart writes them. */

import type { Column, Value } from "../core/column.js";
import { hasUnit } from "../steps/units.js";

/** One mark for each character that would move or reorder what follows it, or that XML cannot hold. */
export function visible(text: string): string {
  const unsafe = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu;
  return text.replace(unsafe, (character) => (character === "\t" ? "→" : "·"));
}

export function spell(value: Value): string {
  if (typeof value !== "number" || value === 0) return visible(String(value));
  return Math.abs(value) >= 1e15 ? value.toExponential() : String(value);
}

/** The name, with the unit unless the name has it already. */
export function labelOf(column: Column): string {
  const { name, unit, isTime } = column;
  if (isTime) return visible(`${name} (UTC)`);
  // netCDF gives a pure number the unit 1.
  const showsUnit = hasUnit(column) && unit !== "1" && !name.includes(`(${unit})`) && !name.includes(`[${unit}]`);
  return visible(showsUnit ? `${name} (${unit})` : name);
}

/** Names mostly differ at their ends, so it is the middle that is left out. */
export function shortened(text: string, length: number): string {
  const characters = Array.from(text);
  if (characters.length <= length) return text;
  const head = Math.floor((length - 1) / 2);
  return [...characters.slice(0, head), "…", ...characters.slice(head + 1 - length)].join("");
}

/** Builds a format for columns that no one format describes: kept fields where there are any, else derived ones. */

import { parseItems } from "../../../../../fortran/format/parse.js";
import { printItems, printNode } from "../../../../../fortran/format/print.js";
import type { KnownField } from "../../../encode/pairing.js";

export interface Composition {
  names: readonly string[];
  known: Map<string | undefined, KnownField>;
  /** The descriptor for a column that has no known field. */
  derive: (index: number) => string;
  needsMarker: boolean;
}

export function composeFormat({ names, known, derive, needsMarker }: Composition): {
  format: string;
  markerField?: number;
} {
  const knownOrder = [...known.keys()];
  const staysSecond =
    knownOrder[1] === undefined && knownOrder.length > 1 && knownOrder[0] === names[0] && names.length > 1;
  const markerField = known.has(undefined) || needsMarker ? Number(staysSecond) : undefined;
  const slots: (number | undefined)[] = [...names.keys()];
  if (markerField !== undefined) slots.splice(markerField, 0, undefined);

  const keyOf = (slot: number | undefined): string | undefined => (slot === undefined ? undefined : names[slot]);
  const positions = new Map(knownOrder.map((key, position) => [key, position]));
  const parts: string[] = [];
  let scale = 0;
  for (const [position, slot] of slots.entries()) {
    const kept = known.get(keyOf(slot));
    const keepsNeighbour =
      positions.get(keyOf(slot)) ===
      (position === 0 ? 0 : (positions.get(keyOf(slots[position - 1])) ?? Number.NaN) + 1);
    // Fields may touch only where they did before.
    if (kept && keepsNeighbour) parts.push(kept.gap > 0 ? `${kept.gap}x` : "");
    else if (slot !== undefined) parts.push("1x");

    const descriptor = slot === undefined ? "a1" : kept ? printNode(kept.field.data) : derive(slot);
    const wanted = kept?.field.modes.scale ?? 0;
    if (/^[fedg]/.test(descriptor) && wanted !== scale) {
      parts.push(`${wanted}p`);
      scale = wanted;
    }
    parts.push(descriptor);
  }
  return { format: compact(parts.filter(Boolean)), markerField };
}

/** Joins runs such as `1x,f8.2,1x,f8.2` into `2(1x,f8.2)`: GGG reads a format line into a short string. */
function compact(parts: string[]): string {
  const runs: string[] = [];
  for (let at = 0; at < parts.length; ) {
    let count = 1;
    while (parts[at] === "1x" && parts[at + 2 * count] === "1x" && parts[at + 2 * count + 1] === parts[at + 1]) count++;
    runs.push(count > 1 ? `${count}(1x,${parts[at + 1]})` : parts[at]);
    at += count > 1 ? 2 * count : 1;
  }
  return printItems(parseItems(`(${runs})`));
}

import { nearestName, unknownColumn } from "../../core/column.js";
import type { FortableError } from "../../core/errors.js";
import { faultIn, spanOf, type Tree } from "./parse.js";

/** What is said of a condition that cannot be used. */

/** People type a name without its unit, or one with odd characters as it stands. */
export function unknownName(text: string, tree: Tree, name: string, names: readonly string[]): FortableError {
  const span = spanOf(tree);
  const isOdd = (other: string): boolean => !/^[a-z_]\w*$/i.test(other);
  const covers = (other: string): boolean => {
    const at = text.lastIndexOf(other, span.start);
    return isOdd(other) && at >= 0 && at + other.length >= span.end;
  };
  const typed = names.find(covers);
  const meant = typed ?? nearestName(name, names);
  const { reason } = unknownColumn(name, typed === undefined ? names : [typed]);
  const ticked =
    meant !== undefined && isOdd(meant) ? `, which goes in backticks: \`${meant.replaceAll("`", "``")}\`` : "";
  return faultIn(text, span, reason + ticked, "UNKNOWN_COLUMN");
}

export function countInWords(least: number, most: number): string {
  const words = ["no value", "one value", "two values"];
  if (least === most) return words[least];
  return `${words[least]} or ${most === Infinity ? "more" : least === 1 ? "two" : "three"}`;
}

/** The `widths` option: a format whose types are guessed. */

import { describe, FortableError } from "../../errors.js";
import { enforce } from "../../limits.js";
import { missingOption } from "../options.js";
import { freeCell, guessType } from "./column-type.js";
import { type FixedClues, type FixedPlan, groupRows, planFixed } from "./fixed.js";

/** The format that takes each width as text. */
export function formatOfWidths(
  widths: readonly number[],
  descriptorOf = (width: number, _index: number): string => `a${width}`,
): string {
  const bad = widths.find((width) => !Number.isInteger(width) || width === 0);
  if (bad !== undefined)
    throw new FortableError("BAD_OPTION", `a width is a whole number other than 0, not ${describe(bad)}`);
  enforce("columns", widths.length);
  let index = 0;
  return `(${widths.map((width) => (width < 0 ? `${-width}x` : descriptorOf(width, index++)))})`;
}

export function planWidths(widths: readonly number[], clues: FixedClues): FixedPlan {
  const { options } = clues;
  const rows = groupRows(clues.lines, 1, undefined).flat();
  let start = 0;
  const storages = widths.flatMap((width) => {
    start += Math.abs(width);
    const texts = rows.map(({ text }) => text.slice(start - Math.abs(width), start).trim());
    return width < 0 ? [] : [guessType(texts, { missing: missingOption(options).texts, zerosMakeText: false })];
  });
  const letterOf = { real: "f", integer: "i", logical: "l", text: "a" };
  const format = formatOfWidths(widths, (width, index) => {
    const { type } = storages[index];
    return `${letterOf[type]}${width}${type === "real" ? ".0" : ""}`;
  });
  const plan = planFixed({ ...clues, format });
  // The descriptors only stand in for the widths: they say nothing of decimals.
  const columns = plan.columns.map(({ descriptor, ...column }) => column);
  return {
    ...plan,
    format: undefined,
    markerField: undefined,
    columns,
    cells: columns.map(({ type }) => freeCell(type, options.decimalComma, true)),
  };
}

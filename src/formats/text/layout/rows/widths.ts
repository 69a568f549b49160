/** Fields that are known by their places alone: a format whose types are guessed. */

import { describe, FortableError } from "../../../../core/errors.js";
import { enforce } from "../../../../core/limits.js";
import { missingOption } from "../../../../steps/missing.js";
import type { Stretch } from "../lines/split.js";
import { freeCodec, guessType } from "./column-type.js";
import type { FixedClues, FixedPlan } from "./fixed.js";
import { groupRows, planFixed } from "./fixed.js";

export function spansOfWidths(widths: readonly number[]): Stretch[] {
  const bad = widths.find((width) => !Number.isInteger(width) || width === 0);
  if (bad !== undefined)
    throw new FortableError("BAD_OPTION", `a width is a whole number other than 0, not ${describe(bad)}`);
  enforce("columns", widths.length);
  let end = 0;
  return widths.flatMap((width) => {
    end += Math.abs(width);
    return width < 0 ? [] : [{ start: end - width, end }];
  });
}

/** The inverse, for fields that are in order and apart. */
export function widthsOfSpans(spans: readonly Stretch[]): number[] {
  return spans.flatMap(({ start, end }, index) => {
    const gap = start - (spans[index - 1]?.end ?? 0);
    return gap > 0 ? [-gap, end - start] : [end - start];
  });
}

export function planSpans(spans: readonly Stretch[], clues: Omit<FixedClues, "format" | "origin">): FixedPlan {
  const { options, names } = clues;
  const rows = groupRows(clues.lines, 1, undefined).flat();
  const letterOf = { real: "f", integer: "i", logical: "l", text: "a" };
  const descriptors = spans.map(({ start, end }, index) => {
    const texts = rows.map(({ text }) => text.slice(start, end).trim());
    const { type } = guessType(texts, { missing: missingOption(options, names[index]).texts, zerosMakeText: false });
    return `t${start + 1},${letterOf[type]}${end - start}${type === "real" ? ".0" : ""}`;
  });
  const plan = planFixed({ ...clues, origin: "option", format: `(${descriptors})` });
  // The descriptors only stand in for the widths: they say nothing of decimals.
  const columns = plan.columns.map(({ descriptor, ...column }) => column);
  return {
    ...plan,
    format: undefined,
    markerField: undefined,
    columns,
    cells: columns.map(({ type }) => freeCodec(type, options.decimalComma, true)),
    unsettled: true,
  };
}

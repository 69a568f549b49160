/**
 * The build puts a copy of Vega in place of this file. How it measures text is global, so a program's own copy must
 * not be the one that learns our font.
 */
import * as vega from "vega";

export const { parse, View, resetSVGDefIds } = vega;

/** Vega's types leave it out. */
export const { textMetrics } = vega as unknown as {
  textMetrics: { width(item: { fontSize?: number }, text: unknown): number };
};
